use super::model::{BayesModel, Likelihood};
use crate::frame::MAX_TASKS;
use crate::instances::Instances;
use crate::linalg::{add_scaled, check_room};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::read(params, frame, job)?;
    let likelihood = match params.text("modelType")? {
        "bernoulli" => Likelihood::Bernoulli,
        "complement" => Likelihood::Complement,
        "gaussian" => Likelihood::Gaussian,
        _ => Likelihood::Multinomial,
    };
    let place = format!("Column {}: ", instances.features_field.name);
    instances.iter().try_for_each(|row| likelihood.check(row.features, &place))?;

    // As in Spark, a class that no row has gets no place, and those after it move up.
    let all_weights = instances.class_weights()?;
    let present: Vec<usize> = (0..all_weights.len()).filter(|&class| all_weights[class] > 0.0).collect();
    let weights: Vec<f64> = present.iter().map(|&class| all_weights[class]).collect();
    let size = instances.features;
    check_room(present.len(), size, "a naive Bayes model")?;
    // Each task takes whole classes, so that a large vocabulary is summed once and not once for each task.
    let share = present.len().div_ceil(MAX_TASKS);
    let sum_by_class = |squared: bool| -> Result<Vec<Vec<f64>>> {
        let parts = job.stage("sum by class", present.len().div_ceil(share), |task| {
            let own = &present[task.partition * share..present.len().min((task.partition + 1) * share)];
            let mut sums = vec![vec![0.0; size]; own.len()];
            instances.iter().for_each(|row| match own.binary_search(&(row.label as usize)) {
                Ok(class) if squared => row
                    .features
                    .entries()
                    .for_each(|(index, value)| sums[class][index] += row.weight * value * value),
                Ok(class) => row.features.add_to(&mut sums[class], row.weight),
                Err(_) => {}
            });
            Ok(sums)
        })?;
        Ok(parts.into_iter().flatten().collect())
    };

    let smoothing = if likelihood == Likelihood::Gaussian { 0.0 } else { params.number("smoothing")? };
    let total = weights.iter().sum::<f64>() + weights.len() as f64 * smoothing;
    let pi = weights.iter().map(|weight| (weight + smoothing).ln() - total.ln()).collect();
    let (theta, sigma) = match likelihood {
        Likelihood::Gaussian => means_and_variances(sum_by_class(false)?, sum_by_class(true)?, &weights),
        _ => (log_frequencies(likelihood, sum_by_class(false)?, &weights, smoothing), Vec::new()),
    };
    Ok(Arc::new(BayesModel::new(likelihood, pi, theta, sigma)))
}

fn column_sums(rows: &[Vec<f64>]) -> Vec<f64> {
    let mut totals = vec![0.0; rows[0].len()];
    rows.iter().for_each(|row| add_scaled(&mut totals, 1.0, row));
    totals
}

fn log_frequencies(
    likelihood: Likelihood,
    mut counts: Vec<Vec<f64>>,
    weights: &[f64],
    smoothing: f64,
) -> Vec<Vec<f64>> {
    let overall = column_sums(&counts);
    for (row, weight) in counts.iter_mut().zip(weights) {
        if likelihood == Likelihood::Complement {
            row.iter_mut().zip(&overall).for_each(|(count, all)| *count = all - *count);
        }
        let whole = match likelihood {
            Likelihood::Bernoulli => (weight + 2.0 * smoothing).ln(),
            _ => (row.iter().sum::<f64>() + row.len() as f64 * smoothing).ln(),
        };
        let sign = if likelihood == Likelihood::Complement { -1.0 } else { 1.0 };
        let log_share = |count: f64| sign * ((count + smoothing).ln() - whole);
        let of_unseen = log_share(0.0);
        row.iter_mut().for_each(|count| *count = if *count == 0.0 { of_unseen } else { log_share(*count) });
    }
    counts
}

fn means_and_variances(
    mut sums: Vec<Vec<f64>>,
    mut squares: Vec<Vec<f64>>,
    weights: &[f64],
) -> (Vec<Vec<f64>>, Vec<Vec<f64>>) {
    let total: f64 = weights.iter().sum();
    let overall = column_sums(&sums).into_iter().zip(column_sums(&squares));
    // Keeps a feature that is constant within a class from having no variance.
    let floor =
        1e-9 * overall.map(|(sum, square)| square / total - (sum / total).powi(2)).fold(0.0, f64::max);
    for ((sums, squares), weight) in sums.iter_mut().zip(&mut squares).zip(weights) {
        for (sum, square) in sums.iter_mut().zip(squares) {
            *sum /= weight;
            *square = floor + *square / weight - *sum * *sum;
        }
    }
    (sums, squares)
}
