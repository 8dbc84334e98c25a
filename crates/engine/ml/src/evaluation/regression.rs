//! Metrics of the errors of a regression.

use super::{Judged, judged_rows};
use crate::params::{Param, Params};
use crate::shared::{LABEL_COL, PREDICTION_COL, WEIGHT_COL};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::Result;

const PARAMS: &[Param] = &[
    LABEL_COL,
    PREDICTION_COL,
    WEIGHT_COL,
    Param::choice("metricName", &["rmse", "mse", "r2", "mae", "var"], "the metric to compute"),
    Param::flag("throughOrigin", false, "whether R² compares the model with 0 rather than with the mean"),
];

pub const CLASS: Class = Class::measure("RegressionEvaluator", &[PARAMS], evaluate);

pub struct Residuals {
    pub weight: f64,
    pub mean_squared: f64,
    pub mean_absolute: f64,
    pub r2: f64,
    pub explained_variance: f64,
}

impl Residuals {
    pub fn new(rows: &[Judged], through_origin: bool) -> Self {
        let weight: f64 = rows.iter().map(|row| row.weight).sum();
        let mean = |value: &dyn Fn(&Judged) -> f64| {
            rows.iter().map(|row| row.weight * value(row)).sum::<f64>() / weight
        };
        let mean_label = mean(&|row| row.label);
        // Spark scales the unbiased weighted variance by one less than the total weight.
        let spread = match through_origin {
            true => mean(&|row| row.label * row.label),
            false if rows.len() < 2 => 0.0,
            false => {
                mean(&|row| (row.label - mean_label).powi(2)) * (weight - 1.0)
                    / (weight - mean(&|row| row.weight))
            }
        };
        let mean_squared = mean(&|row| (row.label - row.predicted).powi(2));
        Self {
            weight,
            mean_squared,
            mean_absolute: mean(&|row| (row.label - row.predicted).abs()),
            r2: 1.0 - mean_squared / spread,
            explained_variance: mean(&|row| (row.predicted - mean_label).powi(2)),
        }
    }

    pub fn metric(&self, name: &str) -> f64 {
        match name {
            "mse" => self.mean_squared,
            "r2" => self.r2,
            "mae" => self.mean_absolute,
            "var" => self.explained_variance,
            _ => self.mean_squared.sqrt(),
        }
    }
}

fn evaluate(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let rows = judged_rows(params, frame, &frame.numbers(params.text("predictionCol")?)?, job)?;
    Ok(Residuals::new(&rows, params.flag("throughOrigin")?).metric(params.text("metricName")?).into())
}
