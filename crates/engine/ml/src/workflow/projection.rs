//! Rows as points of a plane, for the plot of clusters.

use crate::instances::Instances;
use crate::linalg::{add_scaled, dot, norm, scale};
use etincelle_columnar::XorShift;

pub const MOST_POINTS: usize = 2000;
const POWER_ITERATIONS: usize = 40;

/// The first two principal components of a sample, by power iteration, which keeps sparse rows sparse.
pub fn on_main_axes(instances: &Instances) -> Vec<(f64, f64, usize)> {
    let sample: Vec<_> = instances.iter().step_by(instances.rows.div_ceil(MOST_POINTS)).collect();
    let project = |axis: &[f64]| {
        let places: Vec<f64> = sample.iter().map(|row| row.features.dot(axis)).collect();
        let mean = places.iter().sum::<f64>() / places.len() as f64;
        places.into_iter().map(|place| place - mean).collect::<Vec<_>>()
    };
    let mut random = XorShift::new(0);
    let mut axis_across = |other: &[f64]| {
        let mut axis: Vec<f64> = (0..instances.features).map(|_| random.next_gaussian()).collect();
        for _ in 0..POWER_ITERATIONS {
            let places = project(&axis);
            axis.fill(0.0);
            sample.iter().zip(places).for_each(|(row, place)| row.features.add_to(&mut axis, place));
            let (whole, shared) = (norm(&axis), dot(&axis, other));
            add_scaled(&mut axis, -shared, other);
            let length = norm(&axis);
            scale(&mut axis, if length > 1e-9 * whole { 1.0 / length } else { 0.0 });
        }
        axis
    };
    let first = axis_across(&[]);
    let points = project(&first).into_iter().zip(project(&axis_across(&first))).zip(&sample);
    points.map(|((x, y), row)| (x, y, row.label as usize)).filter(|(x, y, _)| (x + y).is_finite()).collect()
}
