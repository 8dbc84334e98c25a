//! JSON, CSV and XML held in strings.

mod json_path;
mod records;
mod variant;
mod xpath;

use crate::Definition;

pub const FAMILIES: &[&[Definition]] =
    &[json_path::FUNCTIONS, records::FUNCTIONS, variant::FUNCTIONS, xpath::FUNCTIONS];
