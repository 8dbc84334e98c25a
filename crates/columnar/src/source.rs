//! Where a plan's rows come from.

use arrow::array::RecordBatch;
use etincelle_plan::{Field, Result};

/// The rows of one partition, produced on demand.
pub type Batches = Box<dyn Iterator<Item = Result<RecordBatch>> + Send>;

/// Partitioned rows that can be read again and again: files, a range, a table in memory.
pub trait Source: Send + Sync {
    fn fields(&self) -> &[Field];

    fn partitions(&self) -> usize;

    /// The given columns of one partition, in that order. With none, batches still count rows.
    fn read(&self, partition: usize, columns: &[usize]) -> Result<Batches>;

    /// The size that Spark would plan a join with. It knows none for an RDD.
    fn planned_bytes(&self) -> Option<u64>;

    /// Exact or estimated.
    fn rows(&self) -> u64;

    /// Its line in a plan, such as `FileScan csv`.
    fn describe(&self) -> String;

    fn files(&self) -> Vec<String> {
        Vec::new()
    }
}
