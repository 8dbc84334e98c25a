//! Statistics of columns of vectors.

pub mod correlation;
pub mod distributions;
pub mod independence;
mod moments;

pub use moments::Moments;

use crate::Class;

pub const CLASSES: &[Class] = &[correlation::CLASS, independence::CLASS];

/// The smallest of the sorted values that has at least this share of them at or below it.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let rank = (share * sorted.len() as f64).ceil() as usize;
    sorted.get(rank.clamp(1, sorted.len().max(1)) - 1).copied().unwrap_or(f64::NAN)
}
