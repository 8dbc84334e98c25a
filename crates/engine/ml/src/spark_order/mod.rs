//! The draws and the orders that decide which of several good answers Spark gives.
//!
//! A seeded fit is only Spark's if it picks the same rows and visits things in the same order, even
//! where that order is an accident of a hash table.

mod sampling;
mod tables;

pub use etincelle_columnar::{map_order, text_hash};
pub use sampling::{reservoir, sample, take_sample};
pub use tables::{gathered_order, reduced_order, sequence_hash};
