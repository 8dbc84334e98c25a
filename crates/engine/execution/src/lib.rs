//! Runs an optimised plan as stages on the cluster.
//!
//! Each operator becomes a `Dataset`: a recipe for the batches of each partition. Narrow operators
//! wrap the recipe of their input, so a task pipelines them. A wide one runs its input as a stage
//! of its own first, and plans what follows from the sizes that it finds.
//!
//! Rows come in Spark's order: exactly where there is no shuffle, and on small data after one too.
//! A partition computed twice must give the same rows, for that is how lost ones are recovered.

mod aggregate;
mod batches;
mod cache;
mod dataset;
mod estimate;
mod explain;
mod expressions;
mod filter;
mod join;
mod keys;
mod layout;
mod limit;
mod memory;
mod narrow;
mod planner;
mod sample;
mod shuffle;
mod sort;
mod tuning;
mod window;

pub use cache::{is_filled, uncache};
pub use dataset::Dataset;
pub use explain::explain;

use arrow::array::RecordBatch;
use etincelle_cluster::Job;
use etincelle_logical::NodeRef;
use etincelle_plan::{Result, Settings};
use planner::Planner;

/// The batches of each partition.
pub fn execute(plan: &NodeRef, job: &Job, settings: &Settings) -> Result<Vec<Vec<RecordBatch>>> {
    let planner = Planner::new(job, settings);
    let collected = planner.collect(&planner.plan_whole(plan)?, "Result")?;
    Ok(collected.partitions.into_iter().map(|partition| partition.batches).collect())
}

/// Runs every stage but the last, which is left for the caller to go on with.
pub fn prepare(plan: &NodeRef, job: &Job, settings: &Settings) -> Result<Dataset> {
    Planner::new(job, settings).plan_whole(plan)
}

pub fn count_partitions(plan: &NodeRef, job: &Job, settings: &Settings) -> Result<usize> {
    Ok(prepare(plan, job, settings)?.partitions())
}
