//! Features reduced to the bins that tests can tell apart. Zeros are not stored.

use crate::attributes::Slots;
use crate::columns::bad_row;
use crate::instances::Instances;
use etincelle_cluster::Job;
use etincelle_plan::{Error, Result};

/// Beyond about this many rows, thresholds come from an evenly spaced sample.
const SAMPLE_ROWS: usize = 50_000;

pub enum Binning {
    /// A bin holds the values up to its threshold, and the last holds the rest.
    Thresholds(Vec<f64>),
    Categories(usize),
}

impl Binning {
    pub fn bins(&self) -> usize {
        match self {
            Self::Thresholds(thresholds) => thresholds.len() + 1,
            Self::Categories(count) => *count,
        }
    }

    pub fn bin(&self, value: f64) -> Option<usize> {
        match self {
            Self::Thresholds(thresholds) => Some(thresholds.partition_point(|threshold| *threshold < value)),
            Self::Categories(count) => {
                (value.fract() == 0.0 && (0.0..*count as f64).contains(&value)).then_some(value as usize)
            }
        }
    }

    pub fn zero_bin(&self) -> usize {
        self.bin(0.0).unwrap_or_default()
    }
}

pub struct Binned {
    pub features: Vec<Binning>,
    /// `maxBins`, or the number of rows if that is less.
    pub most_bins: usize,
    /// Each row's features, in order, with their bins. Those in the bin of zero are left out.
    entries: Vec<(u32, u32)>,
    starts: Vec<usize>,
}

impl Binned {
    pub fn new(instances: &Instances, max_bins: usize, job: &Job) -> Result<Self> {
        let most_bins = max_bins.min(instances.rows);
        let features = binnings(instances, most_bins)?;
        let zero_bins: Vec<_> = features.iter().map(Binning::zero_bin).collect();
        let parts = instances.pass(job, "bin features", &|part| {
            let (mut entries, mut ends) = (Vec::new(), Vec::new());
            for row in part.iter() {
                for (index, value) in row.features.nonzeros() {
                    let bin = features[index].bin(value).ok_or_else(|| {
                        bad_row(
                            &instances.features_field.name,
                            format!("has {value} as feature {index}, which is none of its categories"),
                        )
                    })?;
                    entries.extend((bin != zero_bins[index]).then_some((index as u32, bin as u32)));
                }
                ends.push(entries.len());
            }
            Ok((entries, ends))
        })?;
        let (mut entries, mut starts) = (Vec::new(), vec![0]);
        for (part, ends) in parts {
            starts.extend(ends.iter().map(|end| entries.len() + end));
            entries.extend(part);
        }
        Ok(Self { features, most_bins, entries, starts })
    }

    pub fn row(&self, row: usize) -> &[(u32, u32)] {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }
}

fn binnings(instances: &Instances, most_bins: usize) -> Result<Vec<Binning>> {
    let (mut values, mut total, mut sampled) = (vec![Vec::new(); instances.features], 0.0, 0);
    for row in instances.iter().step_by(instances.rows.div_ceil(SAMPLE_ROWS)) {
        row.features.nonzeros().for_each(|(index, value)| values[index].push((value, row.weight)));
        (total, sampled) = (total + row.weight, sampled + 1);
    }
    let slots = Slots::of(&instances.features_field).unwrap_or_default();
    let binning = |(index, mut values): (usize, Vec<(f64, f64)>)| match slots
        .get(index)
        .and_then(|attribute| attribute.scale.arity())
    {
        Some(count) if count > most_bins.max(2) => Err(Error::illegal_argument(format!(
            "Feature {index} has {count} categories, so maxBins and the number of rows must both be at least {count}."
        ))),
        Some(count) if count > 1 => Ok(Binning::Categories(count)),
        _ => {
            if values.len() < sampled {
                values.push((0.0, total - values.iter().map(|(_, weight)| weight).sum::<f64>()));
            }
            Ok(Binning::Thresholds(thresholds(values, total, most_bins)))
        }
    };
    values.into_iter().enumerate().map(binning).collect()
}

/// Midway between neighbouring values, and spaced so that the bins weigh about the same.
fn thresholds(mut values: Vec<(f64, f64)>, total: f64, bins: usize) -> Vec<f64> {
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
    chosen
}
