use crate::class::Insight;
use crate::evaluation::{Residuals, judged_rows};
use crate::linalg::{Vector, VectorRef};
use crate::optim::MOST_FEATURES;
use crate::params::Params;
use crate::regression::{Inference, add_prediction};
use crate::stat::distributions::student_tails;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::{Result, Value};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct LinearModel {
    pub coefficients: Vec<f64>,
    pub intercept: f64,
    /// Of the huber loss.
    #[serde(deserialize_with = "crate::class::if_saved")]
    pub scale: Option<f64>,
    #[serde(skip)]
    pub inverse_diagonal: Vec<f64>,
    #[serde(skip)]
    pub history: Vec<f64>,
}

impl LinearModel {
    fn predict(&self, features: VectorRef) -> f64 {
        features.dot(&self.coefficients) + self.intercept
    }
}

impl Model for LinearModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        add_prediction(params, "predictionCol", frame, self.coefficients.len(), move |features| {
            self.predict(features)
        })
    }

    fn ask(&self, name: &str, args: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(Some(match name {
            "coefficients" if self.coefficients.len() > MOST_FEATURES => {
                Answer::Vector(VectorRef::dense(&self.coefficients).compressed())
            }
            "coefficients" => Answer::dense(&self.coefficients),
            "intercept" => self.intercept.into(),
            "scale" => self.scale.unwrap_or(1.0).into(),
            "numFeatures" => self.coefficients.len().into(),
            "predict" => self.predict(Vector::argument(args, self.coefficients.len())?.view()).into(),
            _ => return Ok(None),
        }))
    }

    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        let mut frame = frame.clone();
        self.clone().transform(params, &mut frame)?;
        let rows = judged_rows(params, &frame, &frame.numbers(params.text("predictionCol")?)?, job)?;
        let fit_intercept = params.flag("fitIntercept")?;
        let errors = Residuals::new(&rows, !fit_intercept);
        let spare = rows.len() as f64 - f64::from(fit_intercept);
        let degrees = spare - self.coefficients.len() as f64;
        let weighted = || rows.iter().map(|row| (row.label - row.predicted) * row.weight.sqrt());
        let mut figures = vec![
            ("explainedVariance", errors.explained_variance.into()),
            ("meanAbsoluteError", errors.mean_absolute.into()),
            ("meanSquaredError", errors.mean_squared.into()),
            ("rootMeanSquaredError", errors.mean_squared.sqrt().into()),
            ("r2", errors.r2.into()),
            ("r2adj", (1.0 - (1.0 - errors.r2) * spare / degrees).into()),
            ("numInstances", rows.len().into()),
            ("degreesOfFreedom", Answer::Plain(Value::Int(degrees as i64))),
            (
                "devianceResiduals",
                Answer::list([weighted().fold(f64::NAN, f64::min), weighted().fold(f64::NAN, f64::max)]),
            ),
        ];
        let variance = errors.mean_squared * errors.weight / degrees;
        let tails = |t| student_tails(t, degrees);
        figures.extend(
            Inference::new(&self.coefficients, self.intercept, &self.inverse_diagonal, variance, &tails)
                .figures(),
        );
        Ok(Answer::Record(figures))
    }

    fn insight(&self) -> Option<Insight<'_>> {
        Some(Insight::Linear(vec![(self.intercept, &self.coefficients)]))
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
