//! Fitting any loss of linear scores with an elastic net.
//!
//! The solver works on features divided by their standard deviation and, when there is an intercept,
//! centred. Centring is folded into the intercept, so sparse rows stay sparse. Constant features get
//! a coefficient of 0 and are left out, which spares the solver most of a hashed vocabulary.

use super::{Minimum, Solver};
use crate::instances::{Instance, Instances, Part};
use crate::linalg::{add_scaled, check_room, dot, scale};
use crate::params::Params;
use crate::stat::Moments;
use etincelle_cluster::Job;
use etincelle_plan::Result;

/// Given a row and its scores, gives the loss and replaces each score by its derivative.
pub type Loss<'a> = &'a (dyn Fn(&Instance, &mut [f64]) -> f64 + Sync);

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
    /// Where to start the logarithm of a scale that is fitted too. The loss gets it as a last score.
    pub log_scale: Option<f64>,
    /// The coefficients to start from, row by row, in place of zeros.
    pub start: Option<&'a [f64]>,
    /// The range of each coefficient, row by row, then of each intercept.
    pub bounds: Option<Vec<(f64, f64)>>,
}

/// On the scale of the original features.
pub struct LinearFit {
    pub coefficients: Vec<Vec<f64>>,
    pub intercepts: Vec<f64>,
    pub scale: f64,
    pub history: Vec<f64>,
}

/// The variables are one row of weights for each output, then the intercepts and the scale if they are fitted.
struct Standardized<'a> {
    problem: &'a LinearProblem<'a>,
    rows: Instances,
    total_weight: f64,
    centre: Vec<f64>,
    /// What each feature's weight is multiplied by before it is penalised.
    penalty_scales: Vec<f64>,
}

impl<'a> LinearProblem<'a> {
    pub fn new(outputs: usize, loss: Loss<'a>, intercept: Intercept, penalty: Penalty) -> Self {
        Self {
            outputs,
            loss,
            intercept,
            penalty,
            has_corner: false,
            log_scale: None,
            start: None,
            bounds: None,
        }
    }

    pub fn solve(&self, instances: &Instances, params: &Params, job: &Job) -> Result<LinearFit> {
        check_room(self.outputs, instances.features, "a linear model")?;
        let moments = Moments::of(instances, job)?;
        let (means, deviations) = (moments.means(), moments.deviations());
        let varying = deviations.iter().enumerate().filter(|(_, deviation)| **deviation > 0.0);
        let kept: Vec<_> = varying.map(|(index, deviation)| (index, 1.0 / deviation)).collect();
        let all_coefficients = self.outputs * instances.features;
        let on_intercepts = self.bounds.as_ref().map_or(&[][..], |bounds| &bounds[all_coefficients..]);
        // Centring would move an intercept away from its bounds.
        let centred = !matches!(self.intercept, Intercept::None)
            && on_intercepts.iter().all(|(low, high)| low.is_infinite() && high.is_infinite());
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

        // For each weight: the place of its coefficient, and what turns the one into the other.
        let places = || {
            let row = |output| {
                kept.iter().map(move |&(index, factor)| (output * instances.features + index, factor))
            };
            (0..self.outputs).flat_map(row)
        };
        let mut start: Vec<f64> =
            places().map(|(at, factor)| self.start.map_or(0.0, |given| given[at] / factor)).collect();
        if let Intercept::Fitted(initial) = &self.intercept {
            let at_centre =
                |(output, own): (usize, &f64)| own + dot(scaled.weights(&start, output), &scaled.centre);
            start.extend(initial.iter().enumerate().map(at_centre).collect::<Vec<_>>());
        }
        start.extend(self.log_scale);
        let l1 = (self.penalty.l1 > 0.0 || self.has_corner).then(|| {
            let mut weights = scaled.penalty_scales.repeat(self.outputs);
            scale(&mut weights, self.penalty.l1);
            weights
        });
        let solver =
            Solver { max_iterations: params.count("maxIter")?, tolerance: params.number("tol")?, l1 };
        let objective = |x: &[f64]| scaled.evaluate(x, job);
        let Minimum { x, history } = match &self.bounds {
            Some(bounds) => {
                let on_weights = places().map(|(at, factor)| (bounds[at].0 / factor, bounds[at].1 / factor));
                let bounds: Vec<_> = on_weights.chain(on_intercepts.iter().copied()).collect();
                solver.minimize_within(&bounds, &objective, start, &|value| job.report_loss(value))?
            }
            None => solver.minimize_in(job, &objective, start)?,
        };

        let coefficients = (0..self.outputs).map(|output| {
            let mut row = vec![0.0; instances.features];
            kept.iter()
                .zip(scaled.weights(&x, output))
                .for_each(|(&(index, factor), weight)| row[index] = weight * factor);
            row
        });
        Ok(LinearFit {
            coefficients: coefficients.collect(),
            intercepts: scaled.intercepts(&x),
            scale: scaled.log_scale(&x).exp(),
            history,
        })
    }
}

impl Standardized<'_> {
    fn weights<'x>(&self, x: &'x [f64], output: usize) -> &'x [f64] {
        &x[output * self.rows.features..][..self.rows.features]
    }

    fn log_scale(&self, x: &[f64]) -> f64 {
        self.problem.log_scale.and(x.last().copied()).unwrap_or_default()
    }

    /// For features that are not centred.
    fn intercepts(&self, x: &[f64]) -> Vec<f64> {
        let fitted = &x[self.problem.outputs * self.rows.features
            ..x.len() - usize::from(self.problem.log_scale.is_some())];
        let intercept =
            |output| fitted.get(output).unwrap_or(&0.0) - dot(self.weights(x, output), &self.centre);
        (0..self.problem.outputs).map(intercept).collect()
    }

    fn evaluate(&self, x: &[f64], job: &Job) -> Result<(f64, Vec<f64>)> {
        let (outputs, width) = (self.problem.outputs, self.rows.features);
        let intercepts = self.intercepts(x);
        let add = |part: Part, sums: &mut [f64]| self.accumulate(part, x, &intercepts, sums);
        let mut gradient = self.rows.sum(job, "gradient", outputs * (width + 1) + 2, &add)?;
        for output in 0..outputs {
            let total = gradient[outputs * width + output];
            add_scaled(&mut gradient[output * width..][..width], -total, &self.centre);
        }
        let mut value = gradient.pop().unwrap_or_default() / self.total_weight;
        let of_scale = self.problem.log_scale.and(gradient.pop());
        gradient.truncate(x.len() - of_scale.iter().len());
        gradient.extend(of_scale);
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

    /// `sums` takes the gradient of the weights, that of the intercepts, that of the scale, and the loss.
    fn accumulate(&self, part: Part, x: &[f64], intercepts: &[f64], sums: &mut [f64]) {
        let (outputs, width) = (self.problem.outputs, self.rows.features);
        let (log_scale, count) = (self.log_scale(x), outputs + usize::from(self.problem.log_scale.is_some()));
        let ((of_weights, rest), mut scores) = (sums.split_at_mut(outputs * width), vec![0.0; outputs + 1]);
        part.iter().filter(|row| row.weight > 0.0).for_each(|row| {
            for (output, score) in scores[..outputs].iter_mut().enumerate() {
                *score = intercepts[output] + row.features.dot(self.weights(x, output));
            }
            scores[outputs] = log_scale;
            rest[outputs + 1] += row.weight * (self.problem.loss)(&row, &mut scores[..count]);
            rest[outputs] += row.weight * scores[outputs];
            for (output, slope) in scores[..outputs].iter().enumerate().filter(|(_, slope)| **slope != 0.0) {
                row.features.add_to(&mut of_weights[output * width..][..width], row.weight * slope);
                rest[output] += row.weight * slope;
            }
        });
    }
}
