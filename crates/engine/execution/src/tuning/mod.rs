//! Makes a plan over large inputs quicker, wherever nobody can rely on the order of its rows: Spark
//! would shuffle them, or they are about to be sorted or summed up.

mod cardinality;
mod join_order;
mod key_test;

pub use cardinality::likely_rows;
pub use key_test::{is_key_test, narrow};

use crate::batches::{count_rows, deal_evenly};
use crate::estimate::most_rows;
use crate::join::{Strategy, is_hinted};
use crate::planner::SMALL_ROWS;
use etincelle_columnar::MemorySource;
use etincelle_functions::CommonAggregate::{Average, Count, Max, Min, Sum};
use etincelle_logical::{AggregateCall, Expr, Join, JoinKind, Node, NodeRef, trim};
use etincelle_plan::{DataType, Settings};
use std::sync::Arc;

/// Below this, uneven partitions cost too little to be worth another order of groups than Spark's.
const REDEALT_ROWS: usize = 5 * SMALL_ROWS;

pub fn tune(plan: &NodeRef, settings: &Settings) -> NodeRef {
    if cardinality::largest_table(plan) <= SMALL_ROWS as f64 {
        return plan.clone();
    }
    trim(&tuned(plan, false, settings), &plan.output())
}

fn tuned(node: &NodeRef, any_order: bool, settings: &Settings) -> NodeRef {
    let below = |any_order| node.map_children(|child| tuned(child, any_order, settings));
    match &**node {
        _ if !node.exprs().iter().all(Expr::is_deterministic) => below(false),
        Node::Project { .. } | Node::Filter { .. } | Node::Expand { .. } | Node::Union { .. } => {
            below(any_order)
        }
        Node::Aggregate { keys, aggregates, .. } => {
            below((any_order || keys.is_empty()) && aggregates.iter().all(|(_, call)| ignores_order(call)))
        }
        // Sorts are stable, so the order of the input shows among ties. After a shuffle it is lost anyway.
        Node::Sort { input, global: true, .. } => below(any_order || is_grouped(input)),
        Node::Join(join)
            if is_large(join) && (any_order || Strategy::of(join, settings) == Strategy::Hash) =>
        {
            let tune = |input: &NodeRef| tuned(input, true, settings);
            join_order::reorder(node, &tune).unwrap_or_else(|| {
                let (left, right) = (tune(&join.left), tune(&join.right));
                Arc::new(Node::Join(Join { left, right, any_order: true, ..join.clone() }))
            })
        }
        Node::Join(join)
            if !matches!(join.kind, JoinKind::Inner | JoinKind::Left | JoinKind::Right | JoinKind::Full) =>
        {
            let (left, right) = (tuned(&join.left, any_order, settings), tuned(&join.right, true, settings));
            Arc::new(Node::Join(Join { left, right, ..join.clone() }))
        }
        Node::Join(_) => below(any_order),
        Node::Scan { source, columns, output } if any_order => {
            let Some(source) = source.in_memory().and_then(|source| redealt(source, settings)) else {
                return node.clone();
            };
            Arc::new(Node::Scan {
                source: Arc::new(source),
                columns: columns.clone(),
                output: output.clone(),
            })
        }
        _ => below(false),
    }
}

fn is_large(join: &Join) -> bool {
    let sides = [&join.left, &join.right];
    !join.keys.is_empty()
        && sides.iter().any(|side| most_rows(side) > SMALL_ROWS as f64)
        && !sides.iter().any(|side| is_hinted(side))
}

fn is_grouped(node: &Node) -> bool {
    match node {
        Node::Project { input, .. } | Node::Filter { input, .. } => is_grouped(input),
        _ => matches!(node, Node::Aggregate { .. }),
    }
}

/// The last digits of a sum of doubles depend on the order of its terms.
fn ignores_order(call: &AggregateCall) -> bool {
    match call.function.common {
        Some(Count | Min | Max) => true,
        Some(Sum | Average) => call.args.iter().all(|arg| *arg.data_type() != DataType::Double),
        None => false,
    }
}

/// The same rows in equal partitions, two for each core, so that none is left to finish alone.
fn redealt(source: &MemorySource, settings: &Settings) -> Option<MemorySource> {
    let batches = source.partitions.concat();
    (count_rows(&batches) >= REDEALT_ROWS).then(|| MemorySource {
        partitions: deal_evenly(&batches, 2 * settings.parallelism.max(1)),
        fields: source.fields.clone(),
        planned_bytes: source.planned_bytes,
        description: source.description.clone(),
    })
}
