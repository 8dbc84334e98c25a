//! The Gaussians of a mixture, and how likely each is to have made a row.

use crate::linalg::{Symmetric, VectorRef, dot};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

#[derive(Serialize, Deserialize)]
pub struct Component {
    pub weight: f64,
    pub mean: Vec<f64>,
    /// Packed.
    pub covariance: Vec<f64>,
    /// The directions that have a variance, each scaled by its deviation and with the mean's place along it.
    axes: Vec<(Vec<f64>, f64)>,
    log_peak: f64,
}

impl Component {
    /// A singular covariance gives a density within the directions that vary. None if it is not finite.
    pub fn new(weight: f64, mean: Vec<f64>, covariance: Symmetric) -> Option<Self> {
        let mut pairs = covariance.eigen()?;
        let least = f64::EPSILON * pairs[0].0 * mean.len() as f64;
        pairs.retain(|(variance, _)| *variance > least.max(0.0));
        let log_volume: f64 = pairs.iter().map(|(variance, _)| variance.ln()).sum();
        let axes = pairs.into_iter().map(|(variance, mut axis)| {
            axis.iter_mut().for_each(|entry| *entry /= variance.sqrt());
            let centre = dot(&axis, &mean);
            (axis, centre)
        });
        let (axes, log_peak) = (axes.collect(), -0.5 * (mean.len() as f64 * TAU.ln() + log_volume));
        Some(Self { weight, mean, covariance: covariance.packed, axes, log_peak })
    }

    fn density(&self, row: VectorRef) -> f64 {
        let distance: f64 = self.axes.iter().map(|(axis, centre)| (row.dot(axis) - centre).powi(2)).sum();
        (self.log_peak - 0.5 * distance).exp()
    }
}

/// Fills `shares` with the probability of each component, and gives the density of the mixture.
pub fn share_out(components: &[Component], row: VectorRef, shares: &mut [f64]) -> f64 {
    for (share, component) in shares.iter_mut().zip(components) {
        *share = f64::EPSILON + component.weight * component.density(row);
    }
    let total: f64 = shares.iter().sum();
    shares.iter_mut().for_each(|share| *share /= total);
    total
}
