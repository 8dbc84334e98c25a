//! Statistics of columns of vectors.

pub mod correlation;
mod counts;
pub mod distributions;
pub mod independence;
mod kolmogorov;
mod moments;

pub use moments::Moments;

use crate::columns::doubles;
use crate::{Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::Result;

pub const CLASSES: &[Class] = &[correlation::CLASS, counts::CLASS, independence::CLASS, kolmogorov::CLASS];

/// The smallest of the sorted values that has at least this share of them at or below it.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let rank = (share * sorted.len() as f64).ceil() as usize;
    sorted.get(rank.clamp(1, sorted.len().max(1)) - 1).copied().unwrap_or(f64::NAN)
}

/// A column's values in order, without nulls and NaN.
pub fn sorted_numbers(frame: &Frame, column: &str, job: &Job) -> Result<Vec<f64>> {
    let chunks = frame.scan(job, "read numbers", &[frame.numbers(column)?.1], &|chunk| {
        let mut values: Vec<f64> =
            doubles(&chunk[0])?.iter().flatten().filter(|value| !value.is_nan()).collect();
        values.sort_by(f64::total_cmp);
        Ok(values)
    })?;
    let mut values = chunks.concat();
    values.sort_by(f64::total_cmp);
    Ok(values)
}
