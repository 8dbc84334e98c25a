use super::model::LinearModel;
use crate::instances::{Instance, Instances};
use crate::linalg::scale;
use crate::optim::{Intercept, LeastSquares, LeastSquaresFit, LinearProblem, MOST_FEATURES, Penalty};
use crate::params::Params;
use crate::stat::Moments;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let instances = Instances::read(params, frame, job)?;
    if params.text("loss")? == "huber" {
        return Ok(Arc::new(super::huber::fit(&instances, params, job)?));
    }
    let solver = params.text("solver")?;
    let fit = if solver == "normal" || solver == "auto" && instances.features <= MOST_FEATURES {
        let equations = LeastSquares {
            fit_intercept: params.flag("fitIntercept")?,
            strength: params.number("regParam")?,
            mix: params.number("elasticNetParam")?,
            standardize_features: params.flag("standardization")?,
            standardize_label: true,
            max_iterations: params.count("maxIter")?,
            tolerance: params.number("tol")?,
        };
        equations.fit(&instances, job, &|row| (row.label, row.weight))?
    } else {
        descend(&instances, params, job)?
    };
    let LeastSquaresFit { coefficients, intercept, inverse_diagonal, history } = fit;
    Ok(Arc::new(LinearModel { coefficients, intercept, scale: None, inverse_diagonal, history }))
}

fn descend(instances: &Instances, params: &Params, job: &Job) -> Result<LeastSquaresFit> {
    let (labels, fit_intercept) = (Moments::of_labels(instances), params.flag("fitIntercept")?);
    let (mean, deviation) = (labels.means()[0], labels.deviations()[0]);
    if deviation == 0.0 && (fit_intercept || mean == 0.0) {
        return Ok(LeastSquaresFit::constant(instances.features, mean));
    }
    if deviation == 0.0 && params.number("regParam")? > 0.0 {
        return Err(instances.bad_label("is constant, so a penalised model needs an intercept"));
    }
    let unit = if deviation > 0.0 { deviation } else { mean.abs() };
    let origin = if fit_intercept { mean } else { 0.0 };
    let loss = |row: &Instance, scores: &mut [f64]| {
        scores[0] -= (row.label - origin) / unit;
        0.5 * scores[0] * scores[0]
    };
    let intercept = if fit_intercept { Intercept::Centred } else { Intercept::None };
    let problem = LinearProblem::new(1, &loss, intercept, Penalty::new(params, unit)?);
    let fit = problem.solve(instances, params, job)?;
    let mut coefficients = fit.coefficients.concat();
    scale(&mut coefficients, unit);
    let intercept = origin + unit * fit.intercepts[0];
    Ok(LeastSquaresFit { coefficients, intercept, inverse_diagonal: Vec::new(), history: fit.history })
}
