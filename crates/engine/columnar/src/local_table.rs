//! Rows that Spark would hold in the plan itself, such as those of `VALUES` or of a small pandas frame.

use crate::{BATCH_ROWS, MemorySource, batch, take};
use arrow::array::{RecordBatch, UInt32Array};
use etincelle_plan::{DataType, Field, Result};
use std::ops::Range;

const LOCAL_TABLE: &str = "LocalTableScan";

impl MemorySource {
    /// Without `is_local`, rows that Spark would hold in an RDD, whose size it does not know.
    pub fn of_driver(fields: Vec<Field>, partitions: Vec<Vec<RecordBatch>>, is_local: bool) -> Self {
        let rows: usize = partitions.iter().flatten().map(RecordBatch::num_rows).sum();
        let width: u64 =
            fields.iter().map(|field| if field.data_type == DataType::String { 20 } else { 8 }).sum();
        let planned_bytes = is_local.then_some(rows as u64 * (8 + width));
        let description = if is_local { LOCAL_TABLE } else { "Scan ExistingRDD" }.into();
        Self { fields, partitions, planned_bytes, description }
    }

    /// In equal partitions, as many as `parallelism` if there are rows enough.
    pub fn local_table(fields: Vec<Field>, whole: &RecordBatch, parallelism: usize) -> Result<Self> {
        let count = parallelism.min(whole.num_rows()).max(1);
        let edge = |part: usize| (part as u64 * whole.num_rows() as u64 / count as u64) as usize;
        let partitions = (0..count).map(|part| copy_rows(whole, edge(part)..edge(part + 1)));
        Ok(Self::of_driver(fields, partitions.collect::<Result<_>>()?, true))
    }

    pub fn is_local_table(&self) -> bool {
        self.description == LOCAL_TABLE
    }
}

/// Batches of their own. Each slice would count as the whole against the memory that is allowed.
pub fn copy_rows(whole: &RecordBatch, rows: Range<usize>) -> Result<Vec<RecordBatch>> {
    let copy = |start: usize| {
        let picked = UInt32Array::from_iter_values(start as u32..rows.end.min(start + BATCH_ROWS) as u32);
        let columns = whole.columns().iter().map(|column| take(column, &picked));
        batch(columns.collect::<Result<_>>()?, picked.len())
    };
    rows.clone().step_by(BATCH_ROWS).map(copy).collect()
}
