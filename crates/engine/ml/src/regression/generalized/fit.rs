use super::family::{Family, Link, Response};
use super::model::GeneralizedModel;
use crate::instances::Instances;
use crate::optim::{LeastSquares, LeastSquaresFit};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (response, instances) = (Response::new(params)?, Instances::read(params, frame, job)?);
    if let Some(row) = instances.iter().find(|row| !response.family.allows(row.label)) {
        return Err(instances.bad_label(format!(
            "has the value {}, which the {} family cannot give",
            row.label,
            params.text("family")?
        )));
    }
    let first = LeastSquares {
        fit_intercept: params.flag("fitIntercept")?,
        strength: params.number("regParam")?,
        mix: 0.0,
        standardize_features: true,
        standardize_label: true,
        max_iterations: 100,
        tolerance: 1e-6,
    };
    let mut fit = first.fit(&instances, job, &|row| {
        (response.link.apply(response.family.first_mean(row.label, row.weight)) - row.offset, row.weight)
    })?;

    let is_ordinary = response == Response { family: Family::Tweedie(0.0), link: Link::Power(1.0) };
    let mut iterations = usize::from(is_ordinary);
    let later = LeastSquares { standardize_features: false, standardize_label: false, ..first };
    while !is_ordinary && iterations < params.count("maxIter")? {
        let next = later.fit(&instances, job, &|row| {
            let (target, weight) = response.working(
                row.label,
                row.weight,
                row.features.dot(&fit.coefficients) + fit.intercept + row.offset,
            );
            (target - row.offset, weight)
        })?;
        let changes = next.coefficients.iter().zip(&fit.coefficients).map(|(new, old)| (new - old).abs());
        let change = changes.fold((next.intercept - fit.intercept).abs(), f64::max);
        (fit, iterations) = (next, iterations + 1);
        if job.is_watched() {
            let deviances = instances.iter().map(|row| {
                let mean = response.mean(row.features.dot(&fit.coefficients) + fit.intercept + row.offset);
                row.weight * response.family.deviance(row.label, mean)
            });
            job.report_loss(deviances.sum());
        }
        if change < params.number("tol")? {
            break;
        }
    }
    let LeastSquaresFit { coefficients, intercept, inverse_diagonal, .. } = fit;
    if !coefficients.iter().chain([&intercept]).all(|value| value.is_finite()) {
        return Err(instances.bad_label("has values that this link cannot fit: the iterations diverge"));
    }
    Ok(Arc::new(GeneralizedModel { response, coefficients, intercept, inverse_diagonal, iterations }))
}
