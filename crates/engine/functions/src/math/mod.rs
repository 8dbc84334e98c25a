//! Functions of numbers.

mod bases;
mod elementary;
mod rounding;

pub(crate) use bases::hexadecimal;

use crate::Definition;

pub const FAMILIES: &[&[Definition]] = &[elementary::FUNCTIONS, rounding::FUNCTIONS, bases::FUNCTIONS];
