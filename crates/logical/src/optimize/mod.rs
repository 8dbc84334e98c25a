//! Rewrites a plan into one that gives the same rows, in the order Spark would, with less work.

mod columns;
mod dependent;
mod filters;
mod join_order;
mod shape;
mod subqueries;

use crate::NodeRef;
use crate::build::select;
use etincelle_plan::Result;

/// The result has the same columns, no subquery, and the keys of its joins filled in.
pub fn optimize(plan: &NodeRef) -> Result<NodeRef> {
    let output = plan.output();
    let plan = subqueries::to_joins(plan)?;
    let plan = filters::push_down(&plan, Vec::new());
    let plan = columns::prune(&plan, &output.iter().map(|column| column.id).collect());
    Ok(shape::simplify(&select(plan, &output)))
}
