//! Between RDDs and DataFrames, a block is a JSON list of rows.

use crate::rows::read_rows;
use crate::{Block, Rdd};
use arrow::array::RecordBatch;
use etincelle_cluster::Task;
use etincelle_columnar::{Batches, Source, value_at};
use etincelle_plan::{Error, Field, Result};
use serde_json::Value as Json;
use std::any::Any;
use std::sync::Arc;

/// Nothing is known of an RDD's size. As for most in a course, joins take it to be small.
const ASSUMED_ROWS: u64 = 10_000;

pub(crate) fn rows_as_blocks(batches: Batches) -> Result<Vec<Block>> {
    let block = |rows: RecordBatch| {
        let row = |row| rows.columns().iter().map(|column| value_at(column, row).to_json()).collect::<Json>();
        let json: Json = (0..rows.num_rows()).map(row).collect();
        Block::new(rows.num_rows(), &[json.to_string().as_bytes()])
    };
    batches.map(|rows| rows.map(block)).collect()
}

/// An RDD that a query reads. Its steps run in the tasks of that query.
pub struct RddSource {
    pub rdd: Arc<Rdd>,
    pub fields: Vec<Field>,
}

impl Source for RddSource {
    fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn partitions(&self) -> usize {
        self.rdd.partitions
    }

    fn read(&self, partition: usize, columns: &[usize]) -> Result<Batches> {
        let task = Task::current().ok_or_else(|| Error::internal("an RDD was read outside a task"))?;
        let columns: Vec<_> =
            columns.iter().map(|&index| (index, self.fields[index].data_type.clone())).collect();
        let blocks = self.rdd.compute(partition, &task)?.into_iter();
        Ok(Box::new(blocks.map(move |block| read_rows(&block.content(), &columns))))
    }

    fn planned_bytes(&self) -> Option<u64> {
        None
    }

    fn rows(&self) -> u64 {
        ASSUMED_ROWS
    }

    fn describe(&self) -> String {
        "Scan ExistingRDD".to_owned()
    }

    fn lineage(&self) -> Option<Box<dyn Any>> {
        Some(Box::new(self.rdd.stage(&self.describe())))
    }
}
