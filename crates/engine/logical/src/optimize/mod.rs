//! Rewrites a plan into one that gives the same rows, in the order Spark would, with less work.

mod columns;
mod dependent;
mod filters;
mod join_order;
mod shape;
mod subqueries;

use crate::build::select;
use crate::{Attribute, NodeRef};
use etincelle_plan::Result;

/// The result has the same columns, no subquery, and the keys of its joins filled in.
pub fn optimize(plan: &NodeRef) -> Result<NodeRef> {
    Ok(trim(&filters::push_down(&subqueries::to_joins(plan)?, Vec::new()), &plan.output()))
}

/// A plan that gives exactly `output`, and carries no column that it does not need.
pub fn trim(plan: &NodeRef, output: &[Attribute]) -> NodeRef {
    let plan = columns::prune(plan, &output.iter().map(|column| column.id).collect());
    shape::simplify(&select(plan, output))
}
