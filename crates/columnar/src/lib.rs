//! Spark's values on Arrow: types, casts, text forms, hashes and random numbers.

mod source;

pub use source::{Batches, Source};
