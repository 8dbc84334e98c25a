//! Gradient descent on random batches of rows. A batch is drawn as Spark draws it.

use super::Minimum;
use crate::frame::MAX_TASKS;
use crate::instances::{Instance, Instances};
use crate::linalg::{add_scaled, dot, norm, scale};
use crate::params::Params;
use crate::spark_order::sample;
use etincelle_cluster::Job;
use etincelle_plan::Result;

/// Given a row and the weights, adds the row's gradient to the sums and gives its loss.
pub type RowLoss<'a> = &'a (dyn Fn(Instance, &[f64], &mut [f64]) -> f64 + Sync);

/// The penalty, and how a step is taken. Steps shrink as `1 / √iteration`, except Adam's.
#[derive(Clone, Copy, PartialEq)]
pub enum Update {
    Plain,
    L1,
    L2,
    /// Adam, with weights that decay (Loshchilov and Hutter, 2019).
    AdamW,
}

impl Update {
    /// For a strength of 1.
    pub fn penalty(self, weights: &[f64]) -> f64 {
        match self {
            Self::Plain => 0.0,
            Self::L1 => weights.iter().map(|weight| weight.abs()).sum(),
            Self::L2 | Self::AdamW => 0.5 * dot(weights, weights),
        }
    }
}

/// The mean loss and gradient of all the rows.
pub fn mean_loss(instances: &Instances, loss: RowLoss, x: &[f64], job: &Job) -> Result<(f64, Vec<f64>)> {
    let mut sums = instances.sum(job, "gradient", x.len() + 1, &|part, sums| {
        let (gradient, total) = sums.split_at_mut(x.len());
        part.iter().for_each(|row| total[0] += loss(row, x, gradient));
    })?;
    sums.iter_mut().for_each(|sum| *sum /= instances.rows as f64);
    Ok((sums.pop().unwrap_or_default(), sums))
}

/// None if the batch has no row.
fn batch_loss(batch: &[Instance], loss: RowLoss, x: &[f64], job: &Job) -> Result<Option<(f64, Vec<f64>)>> {
    let shares: Vec<_> = batch.chunks(batch.len().div_ceil(MAX_TASKS).max(4096)).collect();
    let parts = job.stage("gradient", shares.len(), |task| {
        let mut gradient = vec![0.0; x.len()];
        Ok((shares[task.partition].iter().map(|&row| loss(row, x, &mut gradient)).sum::<f64>(), gradient))
    })?;
    let total = parts.into_iter().reduce(|(value, mut gradient), part| {
        add_scaled(&mut gradient, 1.0, &part.1);
        (value + part.0, gradient)
    });
    Ok(total.map(|(value, mut gradient)| {
        scale(&mut gradient, 1.0 / batch.len() as f64);
        (value / batch.len() as f64, gradient)
    }))
}

/// With the stage's `stepSize`, `regParam`, `miniBatchFraction`, `maxIter` and `tol`.
pub fn descend(
    instances: &Instances,
    loss: RowLoss,
    update: Update,
    mut x: Vec<f64>,
    params: &Params,
    job: &Job,
) -> Result<Minimum> {
    let (first_step, strength) = (params.number("stepSize")?, params.number("regParam")?);
    let (fraction, iterations) = (params.number("miniBatchFraction")?, params.count("maxIter")?);
    let (mut history, mut moments) = (Vec::new(), vec![(0.0, 0.0); x.len()]);
    for iteration in 1..=iterations + 1 {
        let found = if fraction < 1.0 {
            let rows = sample(&instances.partitions, fraction, false, 42 + iteration as i64);
            batch_loss(&instances.pick(&rows), loss, &x, job)?
        } else {
            Some(mean_loss(instances, loss, &x, job)?)
        };
        let Some((value, gradient)) = found else { continue };
        let value = value + strength * update.penalty(&x);
        job.report_loss(value);
        history.push(value);
        if iteration > iterations {
            break;
        }
        let (step, mut squares) = (first_step / (iteration as f64).sqrt(), 0.0);
        let unbiased = [0.9_f64, 0.999].map(|memory| 1.0 - memory.powi(history.len() as i32));
        for ((weight, slope), (mean, square)) in x.iter_mut().zip(gradient).zip(&mut moments) {
            let plain = *weight - step * slope;
            let next = match update {
                Update::Plain => plain,
                Update::L1 => plain.signum() * (plain.abs() - step * strength).max(0.0),
                Update::L2 => *weight * (1.0 - step * strength) - step * slope,
                Update::AdamW => {
                    *mean = *mean * 0.9 + slope * (1.0 - 0.9);
                    *square = *square * 0.999 + slope * slope * (1.0 - 0.999);
                    let pace = first_step * (*mean / unbiased[0]) / ((*square / unbiased[1]).sqrt() + 1e-8);
                    *weight - (pace + strength * *weight)
                }
            };
            squares += (std::mem::replace(weight, next) - next).powi(2);
        }
        if history.len() > 1 && squares.sqrt() < params.number("tol")? * norm(&x).max(1.0) {
            break;
        }
    }
    Ok(Minimum { x, history })
}
