use super::density::{Component, share_out};
use super::model::Mixture;
use crate::clustering::cluster_sizes;
use crate::columns::bad_row;
use crate::instances::{Instance, Instances};
use crate::linalg::{Symmetric, VectorRef, add_scaled, argmax, check_room, scale};
use crate::params::Params;
use crate::spark_order::take_sample;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

/// Each component starts from the mean and the variances of this many random rows.
const FIRST_ROWS: usize = 5;

/// Weighted sums of the rows that a component answers for, and of their products.
#[derive(Clone)]
struct Sums {
    weight: f64,
    x: Vec<f64>,
    xx: Symmetric,
}

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (instances, k) = (Instances::read(params, frame, job)?, params.count("k")?);
    check_room(k.saturating_mul(instances.features), instances.features, "a table of covariances")?;
    let unusable = || {
        let problem = "gives a cluster no finite covariance. Scale its values, and drop the rows of weight 0";
        bad_row(&instances.features_field.name, problem)
    };
    let drawn =
        instances.pick(&take_sample(&instances.partitions, k * FIRST_ROWS, true, params.integer("seed")?));
    let whole: f64 = drawn.iter().map(|row| row.weight).sum();
    let first = drawn.chunks(FIRST_ROWS).map(|rows| first_component(rows, whole));
    let mut components = first.collect::<Option<Vec<_>>>().ok_or_else(unusable)?;
    let (mut history, tolerance) = (Vec::<f64>::new(), params.number("tol")?);
    while history.len() < params.count("maxIter")?
        && history.last_chunk().is_none_or(|[before, last]| (last - before).abs() > tolerance)
    {
        let (sums, log_likelihood) = expect(&components, &instances, job)?;
        let whole: f64 = sums.iter().map(|own| own.weight).sum();
        components =
            sums.into_iter().map(|own| maximize(own, whole)).collect::<Option<_>>().ok_or_else(unusable)?;
        job.report_loss(-log_likelihood);
        history.push(-log_likelihood);
    }
    let mut model = Mixture { components, sizes: Vec::new(), history };
    model.sizes = cluster_sizes(&instances, k, job, &|row| argmax(&model.probabilities(row)))?;
    Ok(Arc::new(model))
}

fn first_component(rows: &[Instance], whole: f64) -> Option<Component> {
    let (size, weight) = (rows[0].features.size, rows.iter().map(|row| row.weight).sum::<f64>());
    let (mut mean, mut covariance) = (vec![0.0; size], Symmetric::zeros(size));
    rows.iter().for_each(|row| row.features.add_to(&mut mean, row.weight));
    scale(&mut mean, 1.0 / weight);
    for (index, centre) in mean.iter().enumerate() {
        let squares = rows.iter().map(|row| (row.features.get(index) - centre).powi(2) * row.weight);
        covariance.column_mut(index)[index] = squares.sum::<f64>() / weight;
    }
    Component::new(weight / whole, mean, covariance)
}

/// Also gives the log-likelihood.
fn expect(components: &[Component], instances: &Instances, job: &Job) -> Result<(Vec<Sums>, f64)> {
    let size = instances.features;
    let zero = || {
        (vec![Sums { weight: 0.0, x: vec![0.0; size], xx: Symmetric::zeros(size) }; components.len()], 0.0)
    };
    let parts = instances.pass(job, "weigh rows", &|part| {
        let ((mut sums, mut log_likelihood), mut shares) = (zero(), vec![0.0; components.len()]);
        part.iter().for_each(|row| {
            log_likelihood += row.weight * share_out(components, row.features, &mut shares).ln();
            for (own, share) in sums.iter_mut().zip(&shares) {
                own.weight += row.weight * share;
                row.features.add_to(&mut own.x, row.weight * share);
                own.xx.add_outer(row.weight * share, row.features);
            }
        });
        Ok((sums, log_likelihood))
    })?;
    Ok(parts.into_iter().fold(zero(), |(mut totals, so_far), (sums, log_likelihood)| {
        for (total, own) in totals.iter_mut().zip(sums) {
            total.weight += own.weight;
            add_scaled(&mut total.x, 1.0, &own.x);
            add_scaled(&mut total.xx.packed, 1.0, &own.xx.packed);
        }
        (totals, so_far + log_likelihood)
    }))
}

fn maximize(Sums { weight, x: mut mean, xx: mut covariance }: Sums, whole: f64) -> Option<Component> {
    scale(&mut mean, 1.0 / weight);
    covariance.add_outer(-weight, VectorRef::dense(&mean));
    scale(&mut covariance.packed, 1.0 / weight);
    Component::new(weight / whole, mean, covariance)
}
