//! Fitting any loss of linear scores with an elastic net.
//!
//! The solver works on features divided by their standard deviation and, when there is an intercept,
//! centred. Centring is folded into the intercept, so sparse rows stay sparse. Constant features get
//! a coefficient of 0 and are left out, which spares the solver most of a hashed vocabulary.

use super::{Minimum, Solver};
use crate::instances::{Instances, Part};
use crate::linalg::{add_scaled, check_room, dot, scale};
use crate::params::Params;
use crate::stat::Moments;
use etincelle_cluster::Job;
use etincelle_plan::Result;

/// Given a label and the scores of a row, gives the loss and replaces each score by its derivative.
pub type Loss<'a> = &'a (dyn Fn(f64, &mut [f64]) -> f64 + Sync);

#[derive(Clone, Copy)]
pub struct Penalty {
    pub l1: f64,
    pub l2: f64,
    /// Whether it applies to the coefficients of the scaled features, or else of the original ones.
    pub standardized: bool,
}

impl Penalty {
    pub fn new(params: &Params, unit: f64) -> Result<Self> {
        let strength = params.number("regParam")? / unit;
        let mix = params.number("elasticNetParam").unwrap_or(0.0);
        Ok(Self {
            l1: mix * strength,
            l2: (1.0 - mix) * strength,
            standardized: params.flag("standardization")?,
        })
    }
}

pub enum Intercept {
    None,
    /// Features are centred, and the score at their mean is 0.
    Centred,
    /// With the starting value for each score.
    Fitted(Vec<f64>),
}

pub struct LinearProblem<'a> {
    /// The number of scores of a row.
    pub outputs: usize,
    pub loss: Loss<'a>,
    pub intercept: Intercept,
    pub penalty: Penalty,
    /// Whether to use OWL-QN even without an L1 term, as a loss with a corner needs.
    pub has_corner: bool,
}

/// On the scale of the original features.
pub struct LinearFit {
    pub coefficients: Vec<Vec<f64>>,
    pub intercepts: Vec<f64>,
    pub history: Vec<f64>,
}

/// The variables are one row of weights for each output, then the intercepts if they are fitted.
struct Standardized<'a> {
    problem: &'a LinearProblem<'a>,
    rows: Instances,
    total_weight: f64,
    centre: Vec<f64>,
    /// What each feature's weight is multiplied by before it is penalised.
    penalty_scales: Vec<f64>,
}

impl LinearProblem<'_> {
    pub fn solve(&self, instances: &Instances, params: &Params, job: &Job) -> Result<LinearFit> {
        check_room(self.outputs, instances.features, "a linear model")?;
        let moments = Moments::of(instances, job)?;
        let (means, deviations) = (moments.means(), moments.deviations());
        let varying = deviations.iter().enumerate().filter(|(_, deviation)| **deviation > 0.0);
        let kept: Vec<_> = varying.map(|(index, deviation)| (index, 1.0 / deviation)).collect();
        let centred = !matches!(self.intercept, Intercept::None);
        let scaled = Standardized {
            problem: self,
            rows: instances.rescaled(job, &kept)?,
            total_weight: moments.weight,
            centre: kept
                .iter()
                .map(|&(index, factor)| if centred { means[index] * factor } else { 0.0 })
                .collect(),
            penalty_scales: kept
                .iter()
                .map(|&(_, factor)| if self.penalty.standardized { 1.0 } else { factor })
                .collect(),
        };

        let mut start = vec![0.0; self.outputs * kept.len()];
        if let Intercept::Fitted(initial) = &self.intercept {
            start.extend(initial);
        }
        let l1 = (self.penalty.l1 > 0.0 || self.has_corner).then(|| {
            let mut weights = scaled.penalty_scales.repeat(self.outputs);
            scale(&mut weights, self.penalty.l1);
            weights
        });
        let solver =
            Solver { max_iterations: params.count("maxIter")?, tolerance: params.number("tol")?, l1 };
        let Minimum { x, history } = solver.minimize_in(job, &|x| scaled.evaluate(x, job), start)?;

        let coefficients = (0..self.outputs).map(|output| {
            let mut row = vec![0.0; instances.features];
            kept.iter()
                .zip(scaled.weights(&x, output))
                .for_each(|(&(index, factor), weight)| row[index] = weight * factor);
            row
        });
        Ok(LinearFit { coefficients: coefficients.collect(), intercepts: scaled.intercepts(&x), history })
    }
}

impl Standardized<'_> {
    fn weights<'x>(&self, x: &'x [f64], output: usize) -> &'x [f64] {
        &x[output * self.rows.features..][..self.rows.features]
    }

    /// For features that are not centred.
    fn intercepts(&self, x: &[f64]) -> Vec<f64> {
        let fitted = &x[self.problem.outputs * self.rows.features..];
        let intercept =
            |output| fitted.get(output).unwrap_or(&0.0) - dot(self.weights(x, output), &self.centre);
        (0..self.problem.outputs).map(intercept).collect()
    }

    fn evaluate(&self, x: &[f64], job: &Job) -> Result<(f64, Vec<f64>)> {
        let (outputs, width) = (self.problem.outputs, self.rows.features);
        let intercepts = self.intercepts(x);
        let add = |part: Part, sums: &mut [f64]| self.accumulate(part, x, &intercepts, sums);
        let mut gradient = self.rows.sum(job, "gradient", outputs * (width + 1) + 1, &add)?;
        for output in 0..outputs {
            let total = gradient[outputs * width + output];
            add_scaled(&mut gradient[output * width..][..width], -total, &self.centre);
        }
        let mut value = gradient.pop().unwrap_or_default() / self.total_weight;
        gradient.truncate(x.len());
        scale(&mut gradient, 1.0 / self.total_weight);

        let (l2, mut squares) = (self.problem.penalty.l2, 0.0);
        for ((slope, weight), factor) in
            gradient[..outputs * width].iter_mut().zip(x).zip(self.penalty_scales.iter().cycle())
        {
            squares += (weight * factor).powi(2);
            *slope += l2 * weight * factor * factor;
        }
        value += 0.5 * squares * l2;
        Ok((value, gradient))
    }

    /// `sums` takes the gradient of the weights, that of the intercepts, and the loss.
    fn accumulate(&self, part: Part, x: &[f64], intercepts: &[f64], sums: &mut [f64]) {
        let (outputs, width) = (self.problem.outputs, self.rows.features);
        let mut scores = vec![0.0; outputs];
        for row in part.iter().filter(|row| row.weight > 0.0) {
            for (output, score) in scores.iter_mut().enumerate() {
                *score = intercepts[output] + row.features.dot(self.weights(x, output));
            }
            sums[outputs * (width + 1)] += row.weight * (self.problem.loss)(row.label, &mut scores);
            for (output, slope) in scores.iter().enumerate().filter(|(_, slope)| **slope != 0.0) {
                row.features.add_to(&mut sums[output * width..][..width], row.weight * slope);
                sums[outputs * width + output] += row.weight * slope;
            }
        }
    }
}
