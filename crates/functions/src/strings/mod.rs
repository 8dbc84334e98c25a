//! Text and bytes.

mod joining;
mod like;

use crate::Definition;
use crate::kit::{BINARY, STRING, Want};

pub const FAMILIES: &[&[Definition]] = &[joining::FUNCTIONS, like::FUNCTIONS];

const TEXT_OR_BYTES: Want = Want::OneOf(&[STRING, BINARY]);
