//! Operators, conditionals, casts, and the rules that bring operands to one type.

mod cast;
mod coercion;

pub use cast::bind_cast;
pub use coercion::{common_type, comparison_type, wider_type, wider_type_without_strings};

use crate::Definition;

pub(crate) const FAMILIES: &[&[Definition]] = &[cast::FUNCTIONS];
