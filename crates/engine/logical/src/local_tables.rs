//! Spark filters and projects a local table while it plans, as one partition, and then deals the rows out again.
//! That shows in `monotonically_increasing_id`, in seeded draws, and in a split that follows a filter.

use crate::{Evaluator, Expr, Node, NodeRef};
use arrow::array::{AsArray, RecordBatch};
use arrow::compute::{concat_batches, filter_record_batch};
use etincelle_columnar::{MemorySource, batch};
use etincelle_plan::{Error, Field, Result};
use std::sync::Arc;

pub fn compute_local_tables(node: &NodeRef) -> NodeRef {
    let node = node.map_children(compute_local_tables);
    let would_show = match &*node {
        Node::Filter { .. } => true,
        Node::Project { items, .. } => !items.iter().all(|(_, expr)| expr.is_deterministic()),
        _ => false,
    };
    let table = would_show.then(|| table_under(&node)).flatten();
    // What fails here, as a UDF or a subquery does, is left to the job.
    table.and_then(|table| computed(&node, table.partitions.len()).ok().flatten()).unwrap_or(node)
}

fn table_under(node: &Node) -> Option<&MemorySource> {
    match node {
        Node::Project { input, .. } | Node::Filter { input, .. } => table_under(input),
        Node::Scan { source, .. } => source.in_memory().filter(|source| source.is_local_table()),
        _ => None,
    }
}

fn computed(node: &Node, parallelism: usize) -> Result<Option<NodeRef>> {
    let batches = rows_of(node)?;
    let Some(first) = batches.first() else { return Ok(None) };
    let whole = concat_batches(&first.schema(), &batches).map_err(Error::internal)?;
    let output = node.output();
    let fields = output.iter().map(|column| Field::new(&*column.name, column.data_type.clone(), true));
    let source = Arc::new(MemorySource::local_table(fields.collect(), &whole, parallelism)?);
    Ok(Some(Arc::new(Node::Scan { source, columns: (0..output.len()).collect(), output })))
}

fn rows_of(node: &Node) -> Result<Vec<RecordBatch>> {
    let ready = |expr: &Expr, input: &Node| Evaluator::new(expr, &input.output_ids(), 0);
    let on = |step: &Evaluator, rows: &RecordBatch| step.evaluate(rows.columns(), rows.num_rows());
    match node {
        Node::Project { input, items } => {
            let steps = items.iter().map(|(_, expr)| ready(expr, input)).collect::<Result<Vec<_>>>()?;
            let project = |rows: &RecordBatch| {
                batch(steps.iter().map(|step| on(step, rows)).collect::<Result<_>>()?, rows.num_rows())
            };
            rows_of(input)?.iter().map(project).collect()
        }
        Node::Filter { input, condition } => {
            let step = ready(condition, input)?;
            let keep = |rows: &RecordBatch| {
                let holds = on(&step, rows)?;
                let holds = holds.as_boolean_opt().ok_or_else(|| Error::internal("not a condition"))?;
                filter_record_batch(rows, holds).map_err(Error::internal)
            };
            rows_of(input)?.iter().map(keep).collect()
        }
        Node::Scan { source, columns, .. } => {
            let stored = source.in_memory().into_iter().flat_map(|table| table.partitions.iter().flatten());
            let pick = |rows: &RecordBatch| {
                batch(columns.iter().map(|&at| rows.column(at).clone()).collect(), rows.num_rows())
            };
            stored.map(pick).collect()
        }
        _ => Err(Error::internal("not a local table")),
    }
}
