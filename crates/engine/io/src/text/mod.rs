//! From bytes to text, and from text to single values and back.

pub mod charset;
pub mod compression;
pub mod lines;
pub mod locale;
pub mod scalars;
