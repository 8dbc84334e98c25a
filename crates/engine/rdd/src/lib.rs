//! RDDs, as the scheduler sees them.
//!
//! The items are Python's, so a partition here is a list of opaque [`Block`]s. `pyspark` fuses
//! neighbouring steps into one function, and builds every transformation from the few kinds of
//! RDD in `lineage.rs`. Its tests are the programs that use it.

mod block;
mod frames;
mod lineage;
mod rows;

pub use block::Block;
pub use frames::RddSource;
pub use lineage::{Placement, Rdd};
