//! Spark's built-in functions.
//!
//! A function is a [`Definition`] in the list of its family. Given the types of its arguments, it
//! decides the types it wants them cast to, its result, its column name and the code that runs.

mod aggregates;
mod api;
mod collections;
mod datetime;
mod formats;
mod generators;
mod kit;
mod math;
mod misc;
pub mod operators;
mod registry;
mod strings;

pub use api::*;
pub use collections::bind_extract;
pub use registry::{CHAPTERS, definitions, lookup};
pub use strings::java_regex::JavaRegex;
