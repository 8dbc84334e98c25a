//! Partitioned rows that have not been computed yet: the part that an RDD plays in Spark.

use arrow::array::RecordBatch;
use etincelle_cluster::{Dependency, Stage, Task};
use etincelle_columnar::Batches;
use etincelle_logical::Attribute;
use etincelle_plan::{ErrorKind, Result};
use etincelle_protocol::jobs::Operator;
use std::sync::Arc;

type Compute = Arc<dyn Fn(usize, &Task) -> Result<Batches> + Send + Sync>;

#[derive(Clone)]
pub struct Dataset {
    pub(crate) columns: Vec<Attribute>,
    /// The stage so far.
    pub(crate) stage: Stage,
    /// The only partition, when the driver has it already.
    pub(crate) on_driver: Option<Arc<[RecordBatch]>>,
    compute: Compute,
}

impl Dataset {
    /// The start of a stage.
    pub(crate) fn new(
        stage: Stage,
        columns: Vec<Attribute>,
        compute: impl Fn(usize, &Task) -> Result<Batches> + Send + Sync + 'static,
    ) -> Self {
        Self { columns, stage, on_driver: None, compute: Arc::new(compute) }
    }

    /// One partition of rows that earlier stages have brought to the driver.
    pub(crate) fn from_driver(
        name: &str,
        columns: Vec<Attribute>,
        rows: Vec<RecordBatch>,
        after: Vec<Dependency>,
    ) -> Self {
        Self {
            on_driver: Some(rows.as_slice().into()),
            ..Self::from_partitions(name, columns, vec![rows], after)
        }
    }

    /// Rows that earlier stages have brought to the driver, dealt out again.
    pub(crate) fn from_partitions(
        name: &str,
        columns: Vec<Attribute>,
        partitions: Vec<Vec<RecordBatch>>,
        after: Vec<Dependency>,
    ) -> Self {
        let stage = Stage { dependencies: after, ..Stage::new(name, partitions.len()) };
        Self::new(stage, columns, move |partition, _| {
            Ok(Box::new(partitions[partition].clone().into_iter().map(Ok)))
        })
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    pub fn partitions(&self) -> usize {
        self.stage.partitions
    }

    /// No batch is empty, and each is a chance to be cancelled.
    pub fn compute(&self, partition: usize, task: &Task) -> Result<Batches> {
        let (batches, task) = ((self.compute)(partition, task)?, task.clone());
        let checked = batches.map(move |rows| task.check_cancelled().and(rows));
        Ok(Box::new(checked.filter(|rows| !rows.as_ref().is_ok_and(|rows| rows.num_rows() == 0))))
    }

    /// The stage with one more operator, after which it is named.
    pub(crate) fn stage_ending(&self, name: &str) -> Stage {
        let mut stage = self.stage.clone();
        stage.name = name.to_owned();
        stage.operators.push(Operator { name: name.to_owned(), cached: false });
        stage
    }

    /// Pipelines an operator that turns each partition into another.
    pub(crate) fn then(
        self,
        name: &str,
        columns: Vec<Attribute>,
        operator: impl Fn(Batches, usize, &Task) -> Result<Batches> + Send + Sync + 'static,
    ) -> Self {
        let stage = self.stage_ending(name);
        Self::new(stage, columns, move |partition, task| {
            operator(self.compute(partition, task)?, partition, task)
        })
    }

    /// Pipelines an operator that turns each batch into another. It is started for each partition.
    pub(crate) fn map<F: FnMut(RecordBatch) -> Result<RecordBatch> + Send + 'static>(
        self,
        name: &str,
        columns: Vec<Attribute>,
        start: impl Fn(usize) -> Result<F> + Send + Sync + 'static,
    ) -> Self {
        self.then(name, columns, move |batches, partition, _| {
            let mut operator = start(partition)?;
            Ok(Box::new(batches.map(move |rows| operator(rows?))))
        })
    }

    /// As [`Self::map`], for an operator that takes each row by itself. If `is_deterministic`, the rows before
    /// a bad value come out ahead of its error, which a limit that they satisfy never meets.
    pub(crate) fn map_rows<F: FnMut(RecordBatch) -> Result<RecordBatch> + Send + 'static>(
        self,
        name: &str,
        columns: Vec<Attribute>,
        is_deterministic: bool,
        start: impl Fn(usize) -> Result<F> + Send + Sync + 'static,
    ) -> Self {
        use ErrorKind::{Arithmetic, ArrayIndex, DateTime, NoSuchElement, NumberFormat};
        self.then(name, columns, move |mut batches, partition, _| {
            let (mut operator, mut halves) = (start(partition)?, Vec::new());
            Ok(Box::new(std::iter::from_fn(move || {
                loop {
                    let rows: RecordBatch = match halves.pop().map(Ok).or_else(|| batches.next())? {
                        Ok(rows) => rows,
                        failed => return Some(failed),
                    };
                    let (result, half) = (operator(rows.clone()), rows.num_rows() / 2);
                    let is_bad_value = result.as_ref().is_err_and(|error| {
                        matches!(
                            error.kind,
                            Arithmetic | ArrayIndex | DateTime | NoSuchElement | NumberFormat
                        )
                    });
                    if !(is_bad_value && is_deterministic && half > 0) {
                        return Some(result);
                    }
                    halves.extend([rows.slice(half, rows.num_rows() - half), rows.slice(0, half)]);
                }
            })))
        })
    }
}

/// The batches of several parts in turn, with the failure to start a part in its place.
pub fn chain<P>(parts: impl Iterator<Item = Result<P>> + Send + 'static) -> Batches
where
    P: Iterator<Item = Result<RecordBatch>> + Send + 'static,
{
    Box::new(parts.flat_map(|part| {
        let (batches, error) = part.map_or_else(|error| (None, Some(Err(error))), |part| (Some(part), None));
        batches.into_iter().flatten().chain(error)
    }))
}
