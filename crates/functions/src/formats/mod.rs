//! JSON and CSV held in strings.

mod json_path;
mod records;

use crate::Definition;

pub const FAMILIES: &[&[Definition]] = &[json_path::FUNCTIONS, records::FUNCTIONS];
