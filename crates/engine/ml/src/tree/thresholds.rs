//! Where each feature is cut. With many rows, the cuts come from Spark's seeded sample of them.

use super::bins::Binning;
use crate::attributes::Slots;
use crate::frame::MAX_TASKS;
use crate::instances::Instances;
use crate::spark_order::sample;
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::{Error, Result};

const LEAST_SAMPLE: f64 = 10_000.0;

pub fn binnings(instances: &Instances, most_bins: usize, seed: i64, job: &Job) -> Result<Vec<Binning>> {
    let fraction = ((most_bins as f64).powi(2).max(LEAST_SAMPLE) / instances.rows as f64).min(1.0);
    let sampled = sample(&instances.partitions, fraction, false, XorShift::new(seed).next_bits(32).into());
    let mut values = vec![Vec::new(); instances.features];
    for row in instances.pick(&sampled) {
        row.features.nonzeros().for_each(|(index, value)| values[index].push((value, row.weight)));
    }
    let total = fraction * instances.total_weight();
    let slots = Slots::of(&instances.features_field).unwrap_or_default();
    let binning = |index: usize| match slots.get(index).and_then(|attribute| attribute.scale.arity()) {
        Some(count) if count > most_bins.max(2) => Err(Error::illegal_argument(format!(
            "Feature {index} has {count} categories, so maxBins and the number of rows must both be at least {count}."
        ))),
        Some(count) if count > 1 => Ok(Binning::Categories(count)),
        _ => Ok(Binning::Thresholds(thresholds(values[index].clone(), total, most_bins))),
    };
    let share = instances.features.div_ceil(if sampled.len() < 1000 { 1 } else { MAX_TASKS }).max(1);
    let parts = job.stage("find thresholds", instances.features.div_ceil(share), |task| {
        (task.partition * share..instances.features).take(share).map(binning).collect::<Result<Vec<_>>>()
    })?;
    Ok(parts.into_iter().flatten().collect())
}

/// Midway between neighbouring values, and spaced so that the bins weigh about the same. The weight
/// that `values` lack of `total` is that of the zeros.
fn thresholds(mut values: Vec<(f64, f64)>, total: f64, bins: usize) -> Vec<f64> {
    let zeros = total - values.iter().map(|(_, weight)| weight).sum::<f64>();
    if zeros > f64::EPSILON * values.len() as f64 * 100.0 {
        values.push((0.0, zeros));
    }
    values.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let runs = values.chunk_by(|a, b| a.0 == b.0);
    let distinct: Vec<(f64, f64)> =
        runs.map(|run| (run[0].0, run.iter().map(|(_, weight)| weight).sum())).collect();
    let stride = total / bins as f64;
    let (mut below, mut target, mut chosen) = (0.0, stride, Vec::new());
    for pair in distinct.windows(2) {
        below += pair[0].1;
        if distinct.len() <= bins || (below - target).abs() < (below + pair[1].1 - target).abs() {
            chosen.push((pair[0].0 + pair[1].0) / 2.0);
            target += stride;
        }
    }
    chosen.truncate(usize::from(u16::MAX));
    chosen
}
