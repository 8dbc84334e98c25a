use super::model::SurvivalModel;
use crate::columns::bad_row;
use crate::instances::{Instance, Instances};
use crate::optim::{Intercept, LinearProblem, Penalty};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::read(params, frame, job)?;
    if let Some(row) = instances.iter().find(|row| row.label <= 0.0) {
        return Err(
            instances.bad_label(format!("has the value {}, but a lifetime must be above 0", row.label))
        );
    }
    if let Some(row) = instances.iter().find(|row| row.offset != 0.0 && row.offset != 1.0) {
        return Err(bad_row(
            params.text("censorCol")?,
            format!("has the value {}, where 0 or 1 is needed", row.offset),
        ));
    }
    let intercept = if params.flag("fitIntercept")? { Intercept::Fitted(vec![0.0]) } else { Intercept::None };
    let penalty = Penalty { l1: 0.0, l2: 0.0, standardized: true };
    let problem =
        LinearProblem { log_scale: Some(0.0), ..LinearProblem::new(1, &weibull_loss, intercept, penalty) };
    let fit = problem.solve(&instances, params, job)?;
    let (coefficients, intercept) = (fit.coefficients.concat(), fit.intercepts[0]);
    Ok(Arc::new(SurvivalModel { coefficients, intercept, scale: fit.scale, history: fit.history }))
}

fn weibull_loss(row: &Instance, scores: &mut [f64]) -> f64 {
    let (seen, log_scale, scale) = (row.offset, scores[1], scores[1].exp());
    let error = (row.label.ln() - scores[0]) / scale;
    let hazard = error.exp();
    (scores[0], scores[1]) = ((seen - hazard) / scale, seen + (seen - hazard) * error);
    seen * (log_scale - error) + hazard
}
