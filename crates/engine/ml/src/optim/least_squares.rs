//! Weighted least squares from the normal equations, in one pass over the rows.

use super::{Minimum, Solver};
use crate::instances::{Instance, Instances};
use crate::linalg::{Symmetric, add_scaled, dot};
use etincelle_cluster::Job;
use etincelle_plan::{Error, Result};

/// Beyond this, the equations take too much room.
pub const MOST_FEATURES: usize = 4096;

#[derive(Clone, Copy)]
pub struct LeastSquares {
    pub fit_intercept: bool,
    pub strength: f64,
    /// The share of the penalty that is L1.
    pub mix: f64,
    pub standardize_features: bool,
    pub standardize_label: bool,
    /// For when the equations are solved iteratively: with an L1 penalty, or if they are singular.
    pub max_iterations: usize,
    pub tolerance: f64,
}

pub struct LeastSquaresFit {
    pub coefficients: Vec<f64>,
    pub intercept: f64,
    /// The diagonal of `(XᵀWX)⁻¹`, the intercept last. Empty unless they were solved directly.
    pub inverse_diagonal: Vec<f64>,
    pub history: Vec<f64>,
}

impl LeastSquaresFit {
    pub fn constant(features: usize, intercept: f64) -> Self {
        Self {
            coefficients: vec![0.0; features],
            intercept,
            inverse_diagonal: Vec::new(),
            history: vec![0.0],
        }
    }
}

/// Weighted sums of the features `x`, the target `y` and their products.
struct Sums {
    weight: f64,
    y: f64,
    yy: f64,
    x: Vec<f64>,
    xy: Vec<f64>,
    xx: Symmetric,
}

impl Sums {
    fn of(
        instances: &Instances,
        job: &Job,
        target: &(dyn Fn(Instance) -> (f64, f64) + Sync),
    ) -> Result<Self> {
        let size = instances.features;
        let zero = || Self {
            weight: 0.0,
            y: 0.0,
            yy: 0.0,
            x: vec![0.0; size],
            xy: vec![0.0; size],
            xx: Symmetric::zeros(size),
        };
        let parts = instances.pass(job, "normal equations", &|part| {
            let mut sums = zero();
            for row in part.iter() {
                let (y, weight) = target(row);
                sums.weight += weight;
                sums.y += weight * y;
                sums.yy += weight * y * y;
                row.features.add_to(&mut sums.x, weight);
                row.features.add_to(&mut sums.xy, weight * y);
                sums.xx.add_outer(weight, row.features);
            }
            Ok(sums)
        })?;
        let total = parts.into_iter().reduce(|mut total, part| {
            total.weight += part.weight;
            total.y += part.y;
            total.yy += part.yy;
            add_scaled(&mut total.x, 1.0, &part.x);
            add_scaled(&mut total.xy, 1.0, &part.xy);
            add_scaled(&mut total.xx.packed, 1.0, &part.xx.packed);
            total
        });
        Ok(total.unwrap_or_else(zero))
    }

    fn deviation(&self, sum: f64, squares: f64) -> f64 {
        let mean = sum / self.weight;
        (squares / self.weight - mean * mean).max(0.0).sqrt()
    }

    /// Turns the sums into means of features and target divided by their deviations.
    fn standardize(&mut self, deviations: &[f64], unit: f64) {
        let share = 1.0 / self.weight;
        let scaled = |sum: f64, divisor: f64| if divisor == 0.0 { 0.0 } else { sum * share / divisor };
        self.y = self.y / self.weight / unit;
        self.yy = self.yy / self.weight / (unit * unit);
        for (index, &deviation) in deviations.iter().enumerate() {
            self.x[index] = scaled(self.x[index], deviation);
            self.xy[index] = scaled(self.xy[index], deviation * unit);
            for (entry, other) in self.xx.column_mut(index).iter_mut().zip(deviations) {
                *entry = scaled(*entry, other * deviation);
            }
        }
    }
}

impl LeastSquares {
    /// `target` gives the value to fit for a row, and its weight.
    pub fn fit(
        &self,
        instances: &Instances,
        job: &Job,
        target: &(dyn Fn(Instance) -> (f64, f64) + Sync),
    ) -> Result<LeastSquaresFit> {
        let size = instances.features;
        if size > MOST_FEATURES {
            return Err(Error::illegal_argument(format!(
                "The normal equations take at most {MOST_FEATURES} features, not {size}."
            )));
        }
        let mut sums = Sums::of(instances, job, target)?;
        let (mean, spread) = (sums.y / sums.weight, sums.deviation(sums.y, sums.yy));
        if spread == 0.0 && (self.fit_intercept || mean == 0.0) {
            return Ok(LeastSquaresFit::constant(size, mean));
        }
        if spread == 0.0 && self.strength > 0.0 && self.standardize_label {
            return Err(instances.bad_label("is constant, so a penalised model needs an intercept"));
        }
        let unit = if spread == 0.0 { mean.abs() } else { spread };
        let deviations: Vec<_> =
            (0..size).map(|index| sums.deviation(sums.x[index], sums.xx.get(index, index))).collect();
        sums.standardize(&deviations, unit);

        let inverse = |deviation: f64| if deviation == 0.0 { 0.0 } else { 1.0 / deviation };
        let penalty_scale =
            |index: usize| if self.standardize_features { 1.0 } else { inverse(deviations[index]) };
        let strength = self.strength / unit;
        let l2 = (1.0 - self.mix) * strength * if self.standardize_label { 1.0 } else { unit };
        (0..size).for_each(|index| sums.xx.column_mut(index)[index] += l2 * penalty_scale(index).powi(2));
        let l1 = self.mix * strength;
        let l1 = (l1 > 0.0).then(|| (0..size).map(|index| l1 * penalty_scale(index)).collect());

        let direct = if l1.is_none() { self.solve_directly(&sums) } else { None };
        let mut fit = direct.map_or_else(|| self.solve_iteratively(&sums, l1), Ok)?;
        for (coefficient, &deviation) in fit.coefficients.iter_mut().zip(&deviations) {
            *coefficient = if deviation == 0.0 { 0.0 } else { *coefficient * (unit / deviation) };
        }
        fit.intercept *= unit;
        for (entry, deviation) in fit.inverse_diagonal.iter_mut().zip(deviations.iter().chain(&[1.0])) {
            *entry /= sums.weight * deviation * deviation;
        }
        Ok(fit)
    }

    fn solve_directly(&self, means: &Sums) -> Option<LeastSquaresFit> {
        let (mut matrix, mut solution) = (means.xx.clone(), means.xy.clone());
        if self.fit_intercept {
            matrix.size += 1;
            matrix.packed.extend(means.x.iter().chain(&[1.0]));
            solution.push(means.y);
        }
        let factor = matrix.cholesky()?;
        factor.solve(&mut solution);
        let intercept = if self.fit_intercept { solution.pop()? } else { 0.0 };
        Some(LeastSquaresFit {
            coefficients: solution,
            intercept,
            inverse_diagonal: factor.inverse_diagonal(),
            history: vec![0.0],
        })
    }

    fn solve_iteratively(&self, means: &Sums, l1: Option<Vec<f64>>) -> Result<LeastSquaresFit> {
        let best_intercept = |x: &[f64]| if self.fit_intercept { means.y - dot(x, &means.x) } else { 0.0 };
        let objective = |x: &[f64]| {
            let intercept = best_intercept(x);
            let mut gradient = means.xx.times(x);
            let value = 0.5 * (means.yy + dot(x, &gradient) - intercept * intercept) - dot(x, &means.xy);
            add_scaled(&mut gradient, intercept, &means.x);
            add_scaled(&mut gradient, -1.0, &means.xy);
            Ok((value, gradient))
        };
        let solver = Solver { max_iterations: self.max_iterations, tolerance: self.tolerance, l1 };
        let Minimum { x, history } = solver.minimize(&objective, vec![0.0; means.x.len()])?;
        Ok(LeastSquaresFit {
            intercept: best_intercept(&x),
            coefficients: x,
            inverse_diagonal: Vec::new(),
            history,
        })
    }
}
