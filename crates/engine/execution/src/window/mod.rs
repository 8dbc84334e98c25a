//! Window functions. A task sorts its rows so that each window partition is one run of them.

mod aggregates;
mod frames;
mod functions;

use crate::batches::{append, split};
use crate::dataset::Dataset;
use crate::expressions::Expressions;
use crate::layout::Layout;
use crate::planner::Planner;
use crate::sort::{Order, ascending, key_exprs};
use arrow::array::{ArrayRef, RecordBatch};
use etincelle_cluster::Task;
use etincelle_logical::{Attribute, Expr, NodeRef, SortKey, WindowCall, WindowKind};
use etincelle_plan::Result;
use std::ops::Range;

/// The sorted rows of a task.
struct Sorted<'a> {
    rows: &'a RecordBatch,
    columns: &'a [Attribute],
    partition: usize,
    task: &'a Task,
    order_by: &'a [SortKey],
    /// The window partitions.
    windows: Vec<Range<usize>>,
    /// For each row, those of its window partition that tie with it.
    peers: Vec<Range<usize>>,
}

impl Planner<'_> {
    pub fn window(
        &self,
        node: &NodeRef,
        partition_by: &[Expr],
        order_by: &[SortKey],
        functions: &[(Attribute, WindowCall)],
    ) -> Result<Dataset> {
        let mut input = self.plan(node)?;
        if !Layout::of(node, self.settings).satisfies(partition_by) {
            input = self.cluster_by(input, partition_by)?;
        }
        let keys: Vec<_> = partition_by.iter().map(ascending).chain(order_by.to_vec()).collect();
        let (columns, budget) = (input.columns.clone(), self.budget.clone());
        let output = columns.iter().chain(functions.iter().map(|(column, _)| column)).cloned().collect();
        let (partition_keys, functions) = (partition_by.len(), functions.to_vec());
        Ok(self.sort_within(input, &keys).then("Window", output, move |batches, partition, task| {
            let Some((rows, reservation)) =
                budget.hold("hold the rows of this window", batches)?.into_one()?
            else {
                return Ok(Box::new(std::iter::empty()));
            };
            let values = Expressions::new(&key_exprs(&keys), &columns, partition)?.keys(&rows)?;
            let ties = runs(&values, rows.num_rows())?.into_iter();
            let sorted = Sorted {
                windows: runs(&values[..partition_keys], rows.num_rows())?,
                peers: ties.flat_map(|run| std::iter::repeat_n(run.clone(), run.len())).collect(),
                order_by: &keys[partition_keys..],
                rows: &rows,
                columns: &columns,
                partition,
                task,
            };
            let results = functions.iter().map(|(column, call)| match &call.function {
                WindowKind::Aggregate(aggregate) => {
                    sorted.aggregate(aggregate, &call.frame, &column.data_type)
                }
                WindowKind::Function { function, args, .. } => {
                    sorted.function(function, args, &call.frame, &column.data_type)
                }
            });
            Ok(Box::new(reservation.during(split(append(&rows, results.collect::<Result<_>>()?)?).map(Ok))))
        }))
    }
}

impl Sorted<'_> {
    fn start(&self, exprs: &[Expr]) -> Result<Expressions> {
        Expressions::new(exprs, self.columns, self.partition)
    }

    /// Each row, with its window partition.
    fn each_row(&self) -> impl Iterator<Item = (usize, &Range<usize>)> {
        self.windows.iter().flat_map(|window| window.clone().map(move |row| (row, window)))
    }
}

/// The runs of rows with equal keys.
fn runs(keys: &[ArrayRef], rows: usize) -> Result<Vec<Range<usize>>> {
    let mut starts = vec![0];
    if !keys.is_empty() {
        let encoded = Order::ascending(keys.len()).encode(keys)?;
        starts.extend((1..rows).filter(|&row| encoded.row(row) != encoded.row(row - 1)));
    }
    starts.push(rows);
    Ok(starts.windows(2).map(|pair| pair[0]..pair[1]).collect())
}
