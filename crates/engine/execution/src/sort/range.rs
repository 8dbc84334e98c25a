//! Partitioning by range, and with it the global sort.
//!
//! Each map task sorts its own rows into a run. The driver samples the runs to choose the bounds,
//! and each reader cuts its range out of every run.

use super::{Order, key_exprs};
use crate::batches::{append, concat, select, take, take_column, take_lazily, volume};
use crate::dataset::Dataset;
use crate::expressions::Expressions;
use crate::memory::Reservation;
use crate::planner::Planner;
use arrow::array::{ArrayRef, RecordBatch, UInt32Array};
use etincelle_cluster::{Dependency, Stage};
use etincelle_logical::SortKey;
use etincelle_plan::Result;
use std::sync::Arc;

/// So many keys are sampled for each partition wanted.
const SAMPLES: usize = 300;

struct Run {
    /// The input's columns, the keys, and each row's place before the sort.
    rows: RecordBatch,
    keys: Vec<ArrayRef>,
    _reservation: Reservation,
}

type Runs = [Arc<Option<Run>>];

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Sorted,
    AsTheyCame,
}

impl Planner<'_> {
    pub fn sort(&self, input: Dataset, keys: &[SortKey]) -> Result<Dataset> {
        if keys.is_empty() { Ok(input) } else { self.ranges(input, keys, None, Within::Sorted) }
    }

    pub fn partition_by_range(
        &self,
        input: Dataset,
        keys: &[SortKey],
        partitions: Option<usize>,
    ) -> Result<Dataset> {
        self.ranges(input, keys, partitions, Within::AsTheyCame)
    }

    fn ranges(
        &self,
        input: Dataset,
        keys: &[SortKey],
        partitions: Option<usize>,
        within: Within,
    ) -> Result<Dataset> {
        let (output, order) = (input.columns.clone(), Order::of(keys));
        let (width, key_count) = (output.len(), keys.len());
        let (exprs, columns, budget, map_order) =
            (key_exprs(keys), output.clone(), self.budget.clone(), order.clone());
        let (shuffle, runs) = self.map_stage(input, "Exchange rangepartitioning", move |batches, task| {
            let held = budget.hold("sort these rows", batches)?;
            task.record(|metrics| metrics.shuffle_write += held.volume);
            let Some((rows, _reservation)) = held.into_one()? else { return Ok(None) };
            let keys = Expressions::new(&exprs, &columns, task.partition)?.keys(&rows)?;
            let places = map_order.indices(&keys)?;
            let rows = append(&take(&append(&rows, keys)?, &places)?, vec![Arc::new(places)])?;
            Ok(Some(Run { keys: rows.columns()[width..][..key_count].to_vec(), rows, _reservation }))
        })?;

        let bounds =
            choose_bounds(&runs, &order, partitions.unwrap_or_else(|| self.fitting_partitions(&runs)))?;
        let dependencies = vec![Dependency::on_shuffle(&shuffle)];
        let name = if within == Within::Sorted { "Sort" } else { "ShuffleRead" };
        let stage = Stage { dependencies, ..Stage::new(name, bounds.len() + 1) };
        Ok(Dataset::new(stage, output, move |partition, task| {
            let mut pieces = Vec::new();
            for run in shuffle.fetch(task)?.iter().filter_map(|run| run.as_ref().as_ref()) {
                let cut =
                    |bound: Option<&Vec<u8>>, or| bound.map_or(Ok(or), |bound| run.rows_up_to(bound, &order));
                let start = cut(partition.checked_sub(1).map(|before| &bounds[before]), 0)?;
                let mut piece =
                    run.rows.slice(start, cut(bounds.get(partition), run.rows.num_rows())? - start);
                if within == Within::AsTheyCame {
                    piece =
                        take(&piece, &Order::ascending(1).indices(&piece.columns()[width + key_count..])?)?;
                }
                let read = volume(&select(&piece, 0..width)?);
                task.record(|metrics| metrics.shuffle_read += read);
                pieces.push(piece);
            }
            let Some(rows) = concat(&pieces)? else { return Ok(Box::new(std::iter::empty())) };
            let indices = match within {
                Within::Sorted if pieces.len() > 1 => order.indices(&rows.columns()[width..][..key_count])?,
                _ => UInt32Array::from_iter_values(0..rows.num_rows() as u32),
            };
            Ok(Box::new(take_lazily(select(&rows, 0..width)?, indices)))
        }))
    }

    fn fitting_partitions(&self, runs: &Runs) -> usize {
        let bytes: u64 = filled(runs).map(|run| volume(&run.rows).bytes).sum();
        let fitting = if self.adaptive.get() {
            bytes.div_ceil(self.partition_bytes(bytes)) as usize
        } else {
            usize::MAX
        };
        fitting.min(self.settings.shuffle_partitions).max(1)
    }
}

fn filled(runs: &Runs) -> impl Iterator<Item = &Run> {
    runs.iter().filter_map(|run| run.as_ref().as_ref())
}

/// The greatest key of each partition but the last, so that they hold about as many rows.
fn choose_bounds(runs: &Runs, order: &Order, partitions: usize) -> Result<Vec<Vec<u8>>> {
    let mut samples = Vec::new();
    for run in filled(runs).filter(|_| partitions > 1) {
        let step = run.rows.num_rows().div_ceil((SAMPLES * partitions).div_ceil(runs.len()));
        let picked = UInt32Array::from_iter_values((0..run.rows.num_rows() as u32).step_by(step));
        let keys = run.keys.iter().map(|key| take_column(key, &picked)).collect::<Result<Vec<_>>>()?;
        samples.extend(order.encode(&keys)?.iter().map(|key| (key.data().to_vec(), step as f64)));
    }
    samples.sort_by(|a, b| a.0.cmp(&b.0));
    let partitions = partitions.min(samples.len());
    let share = samples.iter().map(|(_, weight)| weight).sum::<f64>() / partitions as f64;
    let (mut bounds, mut seen, mut target) = (Vec::new(), 0.0, share);
    for (key, weight) in samples {
        seen += weight;
        if bounds.len() + 1 < partitions && seen >= target && bounds.last() != Some(&key) {
            bounds.push(key);
            target += share;
        }
    }
    Ok(bounds)
}

impl Run {
    /// How many rows have a key that is not above `bound`.
    fn rows_up_to(&self, bound: &[u8], order: &Order) -> Result<usize> {
        let (mut low, mut high) = (0, self.rows.num_rows());
        while low < high {
            let middle = low.midpoint(high);
            let key: Vec<_> = self.keys.iter().map(|key| key.slice(middle, 1)).collect();
            if order.encode(&key)?.row(0).data() <= bound { low = middle + 1 } else { high = middle }
        }
        Ok(low)
    }
}
