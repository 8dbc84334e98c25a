use super::model::SvcModel;
use crate::instances::{Instance, Instances};
use crate::optim::{Intercept, LinearProblem, Penalty};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::read(params, frame, job)?;
    let classes = instances.class_weights()?.len();
    if classes != 2 {
        return Err(instances.bad_label(format!("must have two classes for LinearSVC, and has {classes}")));
    }
    let intercept = if params.flag("fitIntercept")? { Intercept::Fitted(vec![0.0]) } else { Intercept::None };
    let problem = LinearProblem {
        has_corner: true,
        ..LinearProblem::new(1, &hinge, intercept, Penalty::new(params, 1.0)?)
    };
    let fit = problem.solve(&instances, params, job)?;
    Ok(Arc::new(SvcModel {
        coefficients: fit.coefficients.concat(),
        intercept: fit.intercepts[0],
        history: fit.history,
    }))
}

pub fn hinge(row: &Instance, scores: &mut [f64]) -> f64 {
    let sign = 2.0 * row.label - 1.0;
    let loss = (1.0 - sign * scores[0]).max(0.0);
    scores[0] = if loss > 0.0 { -sign } else { 0.0 };
    loss
}
