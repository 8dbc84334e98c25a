//! Where a plan's rows come from.

use crate::batch;
use arrow::array::RecordBatch;
use etincelle_plan::{Error, Field, Result};

/// The rows of one partition, produced on demand.
pub type Batches = Box<dyn Iterator<Item = Result<RecordBatch>> + Send>;

/// Partitioned rows that can be read again and again: files, a range, a table in memory.
pub trait Source: std::any::Any + Send + Sync {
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

    /// Equal for sources that always hold the same rows. By default, a source is only itself.
    fn identity(&self) -> Option<String> {
        None
    }

    /// For rows that earlier stages lead up to, the scheduler's `Stage` that reads them.
    fn lineage(&self) -> Option<Box<dyn std::any::Any>> {
        None
    }

    fn files(&self) -> Vec<String> {
        Vec::new()
    }

    fn in_memory(&self) -> Option<&MemorySource> {
        None
    }

    /// For files: the same source, whose last column is the hidden `_metadata`.
    fn with_metadata(&self) -> Option<std::sync::Arc<dyn Source>> {
        None
    }
}

/// Rows that are already in memory.
#[derive(Clone)]
pub struct MemorySource {
    pub fields: Vec<Field>,
    pub partitions: Vec<Vec<RecordBatch>>,
    pub planned_bytes: Option<u64>,
    pub description: String,
}

impl Source for MemorySource {
    fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn partitions(&self) -> usize {
        self.partitions.len()
    }

    fn read(&self, partition: usize, columns: &[usize]) -> Result<Batches> {
        let stored = self.partitions.get(partition);
        let stored = stored.ok_or_else(|| Error::internal(format!("there is no partition {partition}")))?;
        let project = |whole: &RecordBatch| {
            batch(columns.iter().map(|&index| whole.column(index).clone()).collect(), whole.num_rows())
        };
        Ok(Box::new(stored.iter().map(project).collect::<Vec<_>>().into_iter()))
    }

    fn planned_bytes(&self) -> Option<u64> {
        self.planned_bytes
    }

    fn rows(&self) -> u64 {
        self.partitions.iter().flatten().map(|stored| stored.num_rows() as u64).sum()
    }

    fn describe(&self) -> String {
        self.description.clone()
    }

    fn in_memory(&self) -> Option<&MemorySource> {
        Some(self)
    }
}
