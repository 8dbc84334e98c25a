//! A regression that outliers sway little. With `r` as the residual and `σ` as a scale that is also
//! fitted, the loss of a row is `(σ + r² / σ) / 2` up to `|r| = ε σ`, and grows linearly beyond.

use super::model::LinearModel;
use crate::instances::{Instance, Instances};
use crate::optim::{Intercept, LinearProblem, Penalty};
use crate::params::Params;
use crate::stat::Moments;
use etincelle_cluster::Job;
use etincelle_plan::Result;

pub fn fit(instances: &Instances, params: &Params, job: &Job) -> Result<LinearModel> {
    let epsilon = params.number("epsilon")?;
    if params.number("elasticNetParam")? > 0.0 || params.text("solver")? == "normal" || epsilon <= 1.0 {
        return Err(params
            .invalid("the huber loss takes an epsilon above 1, no L1 penalty, and not the normal solver"));
    }
    let loss = |row: &Instance, scores: &mut [f64]| {
        let (residual, scale) = (row.label - scores[0], scores[1].exp());
        let capped = (residual / scale).clamp(-epsilon, epsilon);
        (scores[0], scores[1]) = (-capped, 0.5 * scale * (1.0 - capped * capped));
        scores[1] + capped * residual
    };
    let labels = Moments::of_labels(instances);
    let intercept =
        if params.flag("fitIntercept")? { Intercept::Fitted(labels.means()) } else { Intercept::None };
    let problem = LinearProblem {
        log_scale: Some(labels.deviations()[0].max(1e-6).ln()),
        ..LinearProblem::new(1, &loss, intercept, Penalty::new(params, 1.0)?)
    };
    let fit = problem.solve(instances, params, job)?;
    Ok(LinearModel {
        coefficients: fit.coefficients.concat(),
        intercept: fit.intercepts[0],
        scale: Some(fit.scale),
        inverse_diagonal: Vec::new(),
        history: fit.history,
    })
}
