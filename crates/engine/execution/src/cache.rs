//! Persisted DataFrames: a partition is kept by the first task that computes it.

use crate::batches::select;
use crate::dataset::Dataset;
use crate::planner::Planner;
use arrow::array::RecordBatch;
use etincelle_cluster::{Dependency, Persisted};
use etincelle_logical::{Attribute, Cache};
use etincelle_plan::{Error, Result};
use std::sync::Arc;

/// The blocks, and the lineage that makes a missing one again.
struct Stored {
    blocks: Arc<Persisted>,
    lineage: Dataset,
}

/// Frees the cached partitions.
pub fn uncache(cache: &Cache) {
    if let Some(stored) = stored(cache) {
        stored.blocks.unpersist();
    }
}

pub fn is_filled(cache: &Cache) -> bool {
    stored(cache).is_some_and(|stored| stored.blocks.is_whole())
}

fn stored(cache: &Cache) -> Option<Arc<Stored>> {
    cache.partitions.lock().ok()?.clone()?.downcast().ok()
}

impl Planner<'_> {
    pub fn cached(&self, cache: &Cache, columns: &[usize], output: &[Attribute]) -> Result<Dataset> {
        let stored = stored(cache).map_or_else(|| self.start_caching(cache), Ok)?;
        let mut stage = stored.lineage.stage_ending("InMemoryTableScan");
        stage.operators.iter_mut().rev().take(1).for_each(|operator| operator.cached = true);
        stage.dependencies = vec![Dependency::on_cache(&stored.blocks, stage.dependencies)];
        self.behind_caches.borrow_mut().extend(stage.dependencies.clone());
        let (columns, budget) = (columns.to_vec(), self.budget.clone());
        Ok(Dataset::new(stage, output.to_vec(), move |partition, task| {
            let block = match stored.blocks.get::<Vec<RecordBatch>>(partition, task) {
                Some(block) => block,
                None => {
                    let held = budget.hold("cache a partition", stored.lineage.compute(partition, task)?)?;
                    let block = Arc::new(held.batches);
                    stored.blocks.put(partition, block.clone(), held.volume, task);
                    block
                }
            };
            let columns = columns.clone();
            Ok(Box::new((0..block.len()).map(move |index| select(&block[index], columns.iter().copied()))))
        }))
    }

    fn start_caching(&self, cache: &Cache) -> Result<Arc<Stored>> {
        // Spark leaves a cached plan all its shuffle partitions, and the order of rows shows it.
        let adaptive = self.adaptive.replace(false);
        let lineage = self.plan_whole(&cache.plan);
        self.adaptive.set(adaptive);
        let lineage = lineage?;
        let names: Vec<_> = lineage.columns.iter().map(|column| &*column.name).collect();
        let blocks =
            self.job.cluster().persist(&format!("DataFrame[{}]", names.join(", ")), lineage.partitions());
        let stored = Arc::new(Stored { blocks, lineage });
        *cache.partitions.lock().map_err(Error::internal)? = Some(stored.clone());
        Ok(stored)
    }
}
