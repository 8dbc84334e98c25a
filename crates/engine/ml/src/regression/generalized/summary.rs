//! Deviances, standard errors and residuals, as R reports them.

use super::family::{Family, Response};
use super::model::GeneralizedModel;
use crate::Answer;
use crate::attributes::Slots;
use crate::instances::{Instance, Instances};
use crate::params::Params;
use crate::regression::Inference;
use crate::stat::distributions::{normal_cdf, student_tails};
use etincelle_plan::{DataType, Result, Value};
use libm::lgamma;
use std::f64::consts::PI;

/// A row with the mean that the model gives it.
type Fitted<'a> = (Instance<'a>, f64);

pub fn summarize(model: &GeneralizedModel, instances: &Instances, params: &Params) -> Result<Answer> {
    let (response, fit_intercept) = (model.response, params.flag("fitIntercept")?);
    let family = response.family;
    let rows: Vec<Fitted> = instances
        .iter()
        .map(|row| (row, response.mean(model.predictor(row.features) + row.offset)))
        .collect();
    let deviance: f64 = rows.iter().map(|(row, mean)| row.weight * family.deviance(row.label, *mean)).sum();
    let constant = if fit_intercept { best_constant(response, instances) } else { 0.0 };
    let null_deviance: f64 = instances
        .iter()
        .map(|row| row.weight * family.deviance(row.label, response.mean(constant + row.offset)))
        .sum();
    let rank = model.coefficients.len() + usize::from(fit_intercept);
    let (degrees, null_degrees) =
        (rows.len() as i64 - rank as i64, rows.len() as i64 - i64::from(fit_intercept));

    let residuals: Vec<_> = rows.iter().map(|row| residuals(response, row)).collect();
    let known_scale = matches!(params.text("family")?, "binomial" | "poisson");
    let dispersion = if known_scale {
        1.0
    } else {
        residuals.iter().map(|[_, pearson, ..]| pearson * pearson).sum::<f64>() / degrees as f64
    };
    let tails =
        |t: f64| if known_scale { 2.0 * normal_cdf(-t.abs()) } else { student_tails(t, degrees as f64) };
    let inference =
        Inference::new(&model.coefficients, model.intercept, &model.inverse_diagonal, dispersion, &tails);
    let aic = minus_twice_log_likelihood(family, &rows, deviance).map(|value| value + 2.0 * rank as f64);

    let lines = [format!("Null deviance: {null_deviance:.4}"), format!("Residual deviance: {deviance:.4}")];
    let width = lines.iter().map(String::len).max().unwrap_or_default();
    let report = format!(
        "Coefficients:\n{}\n(Dispersion parameter for {} family taken to be {dispersion:.4})\n\
         {:>width$} on {degrees} degrees of freedom\n{:>width$} on {degrees} degrees of freedom\n{}",
        table(&inference, instances),
        params.text("family")?,
        lines[0],
        lines[1],
        aic.map(|aic| format!("AIC: {aic:.4}")).unwrap_or_default(),
    );
    let columns = ["devianceResiduals", "pearsonResiduals", "workingResiduals", "responseResiduals"]
        .map(|name| (name, DataType::Double, false));
    let mut figures = vec![
        ("deviance", deviance.into()),
        ("nullDeviance", null_deviance.into()),
        ("dispersion", dispersion.into()),
        ("rank", rank.into()),
        ("numInstances", rows.len().into()),
        ("numIterations", model.iterations.into()),
        ("solver", "irls".into()),
        ("degreesOfFreedom", Answer::Plain(degrees.into())),
        ("residualDegreeOfFreedom", Answer::Plain(degrees.into())),
        ("residualDegreeOfFreedomNull", Answer::Plain(null_degrees.into())),
        ("report", report.as_str().into()),
        (
            "residualTable",
            Answer::table(&columns, residuals.iter().map(|row| row.map(Value::from).to_vec()).collect()),
        ),
    ];
    figures.extend(aic.map(|aic| ("aic", aic.into())));
    figures.extend(inference.figures());
    Ok(Answer::Record(figures))
}

/// Deviance, Pearson, working and response residuals.
fn residuals(Response { family, link }: Response, (row, mean): &Fitted) -> [f64; 4] {
    let error = row.label - mean;
    let deviance = (row.weight * family.deviance(row.label, *mean)).max(0.0).sqrt();
    [
        if error > 0.0 { deviance } else { -deviance },
        error * (row.weight / family.variance(*mean)).sqrt(),
        error * link.slope(*mean),
        error,
    ]
}

/// The intercept of the model that has no feature.
fn best_constant(response: Response, instances: &Instances) -> f64 {
    let mean = |value: &dyn Fn(Instance) -> (f64, f64)| {
        let (sum, total) = instances
            .iter()
            .map(value)
            .fold((0.0, 0.0), |(sum, total), (value, weight)| (sum + weight * value, total + weight));
        sum / total
    };
    let mut constant =
        response.link.apply(mean(&|row| (row.label, row.weight))) - mean(&|row| (row.offset, row.weight));
    for _ in 0..if instances.iter().any(|row| row.offset != 0.0) { 25 } else { 0 } {
        constant = mean(&|row| {
            let (target, weight) = response.working(row.label, row.weight, constant + row.offset);
            (target - row.offset, weight)
        });
    }
    constant
}

/// With 2 added where a dispersion is estimated. None for a Tweedie family with no closed form.
fn minus_twice_log_likelihood(family: Family, rows: &[Fitted], deviance: f64) -> Option<f64> {
    let sum =
        |term: &dyn Fn(&Instance, f64) -> f64| rows.iter().map(|(row, mean)| term(row, *mean)).sum::<f64>();
    let count = rows.len() as f64;
    Some(match family {
        Family::Binomial => {
            -2.0 * sum(&|row, mean| {
                let (trials, hits) = (row.weight.round(), (row.label * row.weight).round());
                lgamma(trials + 1.0) - lgamma(hits + 1.0) - lgamma(trials - hits + 1.0)
                    + hits * mean.ln()
                    + (trials - hits) * (-mean).ln_1p()
            })
        }
        Family::Tweedie(0.0) => {
            count * ((deviance / count * 2.0 * PI).ln() + 1.0) + 2.0 - sum(&|row, _| row.weight.ln())
        }
        Family::Tweedie(1.0) => {
            -2.0 * sum(&|row, mean| {
                row.weight * (row.label.trunc() * mean.ln() - mean - lgamma(row.label.trunc() + 1.0))
            })
        }
        Family::Tweedie(2.0) => {
            let shape = sum(&|row, _| row.weight) / deviance;
            let log_density =
                |y: f64, scale: f64| (shape - 1.0) * y.ln() - y / scale - lgamma(shape) - shape * scale.ln();
            2.0 - 2.0 * sum(&|row, mean| row.weight * log_density(row.label, mean / shape))
        }
        Family::Tweedie(_) => return None,
    })
}

fn table(inference: &Inference, instances: &Instances) -> String {
    let slots = Slots::of(&instances.features_field).unwrap_or_default();
    let name = |index: usize| match slots.get(index) {
        _ if index == instances.features => "(Intercept)".to_owned(),
        Some(attribute) if !attribute.name.is_empty() => attribute.name.clone(),
        _ => format!("{}_{index}", instances.features_field.name),
    };
    let mut lines: Vec<Vec<String>> = (inference.rows.iter().enumerate())
        .map(|(index, figures)| {
            [name(index)].into_iter().chain(figures.map(|figure| format!("{figure:.4}"))).collect()
        })
        .collect();
    let intercepts = lines.len().saturating_sub(instances.features);
    lines.rotate_right(intercepts);
    lines.insert(0, ["Feature", "Estimate", "Std Error", "T Value", "P Value"].map(String::from).to_vec());
    let width =
        |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or_default();
    let widths = [0, 1, 2, 3, 4].map(width);
    let pad = |line: &Vec<String>| {
        line.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}")).collect::<Vec<_>>().join(" ")
            + "\n"
    };
    lines.iter().map(pad).collect()
}
