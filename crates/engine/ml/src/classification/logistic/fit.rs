use super::model::LogisticModel;
use crate::instances::{Instance, Instances};
use crate::linalg::{argmax, softmax};
use crate::optim::{Intercept, LinearFit, LinearProblem, Loss, Penalty};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::read(params, frame, job)?;
    let mut totals = instances.class_weights()?;
    let multinomial = match params.text("family")? {
        "binomial" if totals.len() > 2 => {
            return Err(instances
                .bad_label(format!("has {} classes, but the binomial family takes two", totals.len())));
        }
        family => family == "multinomial" || totals.len() > 2,
    };
    if !multinomial {
        totals.resize(2, 0.0);
    }
    let outputs = if multinomial { totals.len() } else { 1 };
    let fit_intercept = params.flag("fitIntercept")?;
    let bounds = super::bounds::read(params, outputs, instances.features)?;
    let is_free = bounds.is_none();
    let mut fit = if is_free && fit_intercept && totals.iter().filter(|&&total| total > 0.0).count() == 1 {
        certainty(argmax(&totals), multinomial, outputs, instances.features)
    } else {
        let loss: Loss = if multinomial { &multinomial_loss } else { &binomial_loss };
        let intercept = if fit_intercept {
            Intercept::Fitted(prior_scores(&totals, multinomial))
        } else {
            Intercept::None
        };
        let problem = LinearProblem {
            bounds,
            ..LinearProblem::new(outputs, loss, intercept, Penalty::new(params, 1.0)?)
        };
        problem.solve(&instances, params, job)?
    };
    // Adding the same amount to every class's score changes nothing, so the solution is centred.
    if is_free && multinomial && fit.intercepts.iter().all(|intercept| intercept.is_finite()) {
        centre(&mut fit.intercepts);
        if params.number("regParam")? == 0.0 {
            for feature in 0..instances.features {
                let mean = fit.coefficients.iter().map(|row| row[feature]).sum::<f64>() / outputs as f64;
                fit.coefficients.iter_mut().for_each(|row| row[feature] -= mean);
            }
        }
    }
    let LinearFit { coefficients, intercepts, history, .. } = fit;
    Ok(Arc::new(LogisticModel { coefficients, intercepts, multinomial, history }))
}

/// A binomial fit from the given coefficients, which any intercept follows, as it does in the result.
/// Without an intercept it starts from zeros, as Spark does.
pub fn fit_from(
    start: &[f64],
    l1: bool,
    instances: &Instances,
    params: &Params,
    job: &Job,
) -> Result<Vec<f64>> {
    let (totals, given) = (instances.class_weights()?, &start[instances.features..]);
    let fit = if !given.is_empty() && totals.iter().filter(|&&total| total > 0.0).count() == 1 {
        certainty(argmax(&totals), false, 1, instances.features)
    } else {
        let intercept = if given.is_empty() { Intercept::None } else { Intercept::Fitted(given.to_vec()) };
        let strength = params.number("regParam")?;
        let penalty =
            Penalty { l1: f64::from(l1) * strength, l2: f64::from(!l1) * strength, standardized: true };
        let problem = LinearProblem {
            start: (!given.is_empty()).then_some(start),
            ..LinearProblem::new(1, &binomial_loss, intercept, penalty)
        };
        problem.solve(instances, params, job)?
    };
    Ok([&fit.coefficients[0], &fit.intercepts[..given.len()]].concat())
}

/// The limit that the fit tends to when every row has the same class.
fn certainty(class: usize, multinomial: bool, outputs: usize, features: usize) -> LinearFit {
    let mut intercepts = vec![0.0; outputs];
    match multinomial {
        true => intercepts[class] = f64::INFINITY,
        false => intercepts[0] = if class == 1 { f64::INFINITY } else { f64::NEG_INFINITY },
    }
    LinearFit { coefficients: vec![vec![0.0; features]; outputs], intercepts, scale: 1.0, history: vec![0.0] }
}

/// The best intercepts while all coefficients are 0.
fn prior_scores(totals: &[f64], multinomial: bool) -> Vec<f64> {
    if !multinomial {
        return vec![(totals[1] / totals[0]).ln().clamp(-1e3, 1e3)];
    }
    let mut scores: Vec<f64> = totals.iter().map(|total| total.ln_1p()).collect();
    centre(&mut scores);
    scores
}

fn centre(values: &mut [f64]) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
}

pub fn binomial_loss(row: &Instance, scores: &mut [f64]) -> f64 {
    let (label, margin) = (row.label, scores[0]);
    let tail = (-margin.abs()).exp();
    scores[0] = if margin >= 0.0 { 1.0 } else { tail } / (1.0 + tail) - label;
    tail.ln_1p() + margin.max(0.0) - label * margin
}

fn multinomial_loss(row: &Instance, scores: &mut [f64]) -> f64 {
    let own = scores[row.label as usize];
    let loss = softmax(scores) - own;
    scores[row.label as usize] -= 1.0;
    loss
}
