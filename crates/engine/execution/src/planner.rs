//! Turns each operator of a plan into a dataset.

use crate::dataset::Dataset;
use crate::join::broadcast_threshold;
use crate::memory::{Budget, Held};
use crate::tuning::tune;
use arrow::array::RecordBatch;
use etincelle_cluster::{Dependency, Job};
use etincelle_columnar::Batches;
use etincelle_logical::{ColumnSet, Node, NodeRef};
use etincelle_plan::setting::{ADAPTIVE, COALESCE_PARTITIONS};
use etincelle_plan::{Result, Settings};
use std::cell::{Cell, RefCell};

/// Up to so many rows, the order after a shuffle is made Spark's. Beyond, speed decides.
pub const SMALL_ROWS: usize = 100_000;

pub struct Planner<'a> {
    pub job: &'a Job<'a>,
    pub settings: &'a Settings,
    pub budget: Budget,
    /// Whether small shuffle partitions are merged, as adaptive execution does.
    pub adaptive: Cell<bool>,
    /// Whether large joins may run otherwise than planned.
    pub tunes: bool,
    /// Shuffles that a cache keeps for their lineage. Their output is freed when the query ends.
    pub behind_caches: RefCell<Vec<Dependency>>,
}

/// What a stage brought to the driver.
pub struct Collected {
    pub partitions: Vec<Held>,
    /// For the stages that go on from it.
    pub dependencies: Vec<Dependency>,
}

impl<'a> Planner<'a> {
    pub fn new(job: &'a Job<'a>, settings: &'a Settings) -> Self {
        let adaptive = Cell::new(settings.of(ADAPTIVE) && settings.of(COALESCE_PARTITIONS));
        let tunes = settings.of(ADAPTIVE) && broadcast_threshold(settings) >= 0.0;
        let budget = Budget::new(settings);
        Self { job, settings, budget, adaptive, tunes, behind_caches: RefCell::default() }
    }

    /// For a plan whose rows someone sees in their order.
    pub fn plan_whole(&self, plan: &NodeRef) -> Result<Dataset> {
        if self.tunes { self.plan(&tune(plan, self.settings)) } else { self.plan(plan) }
    }

    pub fn plan(&self, node: &NodeRef) -> Result<Dataset> {
        self.job.check_cancelled()?;
        match &**node {
            Node::Scan { source, columns, output } => Ok(Dataset::scan(source, columns, output)),
            Node::Project { input, items } => Ok(self.plan_for(input, &node.columns())?.project(items)),
            Node::Filter { .. } | Node::Join(_) => {
                self.plan_for(node, &node.output_ids().into_iter().collect())
            }
            Node::Aggregate { input, keys, aggregates } => {
                self.aggregate(input, self.plan_for(input, &node.columns())?, keys, aggregates)
            }
            Node::Expand { input, projections, output } => Ok(self.plan(input)?.expand(projections, output)),
            Node::Generate { input, generator, args, output, .. } => {
                Ok(self.plan(input)?.generate(generator, args, output))
            }
            Node::Window { input, partition_by, order_by, functions } => {
                self.window(input, partition_by, order_by, functions)
            }
            Node::Union { inputs, output } => Ok(Dataset::union(
                inputs.iter().map(|input| self.plan(input)).collect::<Result<_>>()?,
                output,
            )),
            Node::Sort { input, keys, global: true } => self.sort(self.plan(input)?, keys),
            Node::Sort { input, keys, global: false } => Ok(self.sort_within(self.plan(input)?, keys)),
            Node::Limit { input, offset, count } => self.limit(input, *offset, *count),
            Node::Tail { input, count } => self.tail(self.plan(input)?, *count),
            Node::Sample { input, lower, upper, with_replacement, seed } => {
                Ok(self.plan(input)?.sample(*lower..*upper, *with_replacement, *seed))
            }
            Node::Repartition { input, partitions, by } => {
                self.repartition(self.plan(input)?, *partitions, by)
            }
            Node::Coalesce { input, partitions } => Ok(self.plan(input)?.coalesce(*partitions)),
            Node::Broadcast { input } => self.plan(input),
            Node::Cached { cache, columns, output } => self.cached(cache, columns, output),
        }
    }

    /// Filters and joins copy their columns, so they leave out those that are not `wanted`.
    fn plan_for(&self, node: &NodeRef, wanted: &ColumnSet) -> Result<Dataset> {
        let output = || node.output().into_iter().filter(|column| wanted.contains(&column.id)).collect();
        match &**node {
            Node::Filter { input, condition } => Ok(self.plan(input)?.filter(condition, wanted)),
            Node::Join(join) => self.join(join, output()),
            _ => self.plan(node),
        }
    }

    pub fn collect(&self, dataset: &Dataset, name: &str) -> Result<Collected> {
        self.collect_some(dataset, name, 0..dataset.partitions(), |batches, _| Ok(batches))
    }

    /// Runs a stage that sends the driver what `reduce` makes of each of the given partitions.
    pub fn collect_some(
        &self,
        dataset: &Dataset,
        name: &str,
        partitions: std::ops::Range<usize>,
        reduce: impl Fn(Batches, usize) -> Result<Batches> + Sync,
    ) -> Result<Collected> {
        const PURPOSE: &str = "bring these rows to the driver";
        let budget = &self.budget;
        if let Some(rows) = &dataset.on_driver {
            let rows = reduce(Box::new(Vec::from(&**rows).into_iter().map(Ok)), 0)?;
            let dependencies = dataset.stage.dependencies.clone();
            return Ok(Collected { partitions: vec![budget.hold(PURPOSE, rows)?], dependencies });
        }
        let results = self.job.run(&dataset.stage_ending(name), partitions, |task| {
            let held =
                budget.hold(PURPOSE, reduce(dataset.compute(task.partition, task)?, task.partition)?)?;
            task.record(|metrics| metrics.output += held.volume);
            Ok((task.stage(), held))
        })?;
        let dependencies =
            results.first().map(|(stage, _)| Dependency::on_results(*stage)).into_iter().collect();
        Ok(Collected { partitions: results.into_iter().map(|(_, held)| held).collect(), dependencies })
    }
}

impl Collected {
    pub fn rows(&self) -> u64 {
        self.partitions.iter().map(|partition| partition.volume.rows).sum()
    }

    pub fn batches(&self) -> Vec<RecordBatch> {
        self.partitions.iter().flat_map(|partition| partition.batches.clone()).collect()
    }
}

impl Drop for Planner<'_> {
    fn drop(&mut self) {
        self.behind_caches.get_mut().iter().for_each(Dependency::release);
    }
}
