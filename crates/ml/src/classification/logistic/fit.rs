use super::BOUNDS;
use super::model::LogisticModel;
use crate::instances::Instances;
use crate::linalg::{argmax, softmax};
use crate::optim::{Intercept, LinearFit, LinearProblem, Penalty};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::{Error, Result};
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    if let Some(bound) = BOUNDS.iter().find(|bound| params.has(bound.name)) {
        return Err(Error::unsupported(format!("{} in LogisticRegression", bound.name)));
    }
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
    let mut fit = if fit_intercept && totals.iter().filter(|&&total| total > 0.0).count() == 1 {
        certainty(argmax(&totals), multinomial, outputs, instances.features)
    } else {
        let problem = LinearProblem {
            outputs,
            loss: if multinomial { &multinomial_loss } else { &binomial_loss },
            intercept: if fit_intercept {
                Intercept::Fitted(prior_scores(&totals, multinomial))
            } else {
                Intercept::None
            },
            penalty: Penalty::new(params, 1.0)?,
            has_corner: false,
        };
        problem.solve(&instances, params, job)?
    };
    // Adding the same amount to every class's score changes nothing, so the solution is centred.
    if multinomial && fit.intercepts.iter().all(|intercept| intercept.is_finite()) {
        centre(&mut fit.intercepts);
        if params.number("regParam")? == 0.0 {
            for feature in 0..instances.features {
                let mean = fit.coefficients.iter().map(|row| row[feature]).sum::<f64>() / outputs as f64;
                fit.coefficients.iter_mut().for_each(|row| row[feature] -= mean);
            }
        }
    }
    let LinearFit { coefficients, intercepts, history } = fit;
    Ok(Arc::new(LogisticModel { coefficients, intercepts, multinomial, history }))
}

/// The limit that the fit tends to when every row has the same class.
fn certainty(class: usize, multinomial: bool, outputs: usize, features: usize) -> LinearFit {
    let mut intercepts = vec![0.0; outputs];
    match multinomial {
        true => intercepts[class] = f64::INFINITY,
        false => intercepts[0] = if class == 1 { f64::INFINITY } else { f64::NEG_INFINITY },
    }
    LinearFit { coefficients: vec![vec![0.0; features]; outputs], intercepts, history: vec![0.0] }
}

/// The best intercepts while all coefficients are 0.
fn prior_scores(totals: &[f64], multinomial: bool) -> Vec<f64> {
    if !multinomial {
        return vec![(totals[1] / totals[0]).ln()];
    }
    let mut scores: Vec<f64> = totals.iter().map(|total| total.ln_1p()).collect();
    centre(&mut scores);
    scores
}

fn centre(values: &mut [f64]) {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
}

fn binomial_loss(label: f64, scores: &mut [f64]) -> f64 {
    let margin = scores[0];
    let tail = (-margin.abs()).exp();
    scores[0] = if margin >= 0.0 { 1.0 } else { tail } / (1.0 + tail) - label;
    tail.ln_1p() + margin.max(0.0) - label * margin
}

fn multinomial_loss(label: f64, scores: &mut [f64]) -> f64 {
    let own = scores[label as usize];
    let loss = softmax(scores) - own;
    scores[label as usize] -= 1.0;
    loss
}
