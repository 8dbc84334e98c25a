//! Values to text, and text to numbers.

mod display;
mod floats;
mod numbers;

pub use display::{Style, display, render};
pub use floats::{format_double, format_float};
pub use numbers::{parse_boolean, parse_decimal, parse_double, parse_float, parse_integer};

/// Casts ignore spaces and control characters around a value.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|c| c <= ' ' || c == '\x7f')
}
