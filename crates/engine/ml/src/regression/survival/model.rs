use crate::attributes::Slots;
use crate::class::Insight;
use crate::columns::map_vectors;
use crate::linalg::{Vector, VectorRef};
use crate::params::Params;
use crate::regression::add_prediction;
use crate::{Answer, Frame, Model};
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct SurvivalModel {
    pub coefficients: Vec<f64>,
    pub intercept: f64,
    pub scale: f64,
    #[serde(skip)]
    pub history: Vec<f64>,
}

impl SurvivalModel {
    fn predict(&self, features: VectorRef) -> f64 {
        (features.dot(&self.coefficients) + self.intercept).exp()
    }

    fn quantiles(&self, features: VectorRef, shares: &[f64]) -> Vector {
        let typical = self.predict(features);
        Vector::dense(
            shares.iter().map(|share| typical * ((-(-share).ln_1p()).ln() * self.scale).exp()).collect(),
        )
    }
}

impl Model for SurvivalModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (size, model) = (self.coefficients.len(), self.clone());
        add_prediction(params, "predictionCol", frame, size, move |features| model.predict(features))?;
        let Some(name) = params.optional("quantilesCol") else { return Ok(()) };
        let ((input, slot), shares) =
            (frame.vectors(params.text("featuresCol")?)?, params.numbers("quantileProbabilities")?);
        frame.add(Slots::field_of_size(name, Some(shares.len())), &[slot], move |arrays| {
            map_vectors(
                &arrays[0],
                &input.name,
                Some(size),
                &|features| Ok(self.quantiles(features, &shares)),
            )
        })
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        let row = || Vector::argument(args, self.coefficients.len());
        Ok(Some(match name {
            "coefficients" => Answer::dense(&self.coefficients),
            "intercept" => self.intercept.into(),
            "scale" => self.scale.into(),
            "numFeatures" => self.coefficients.len().into(),
            "predict" => self.predict(row()?.view()).into(),
            "predictQuantiles" => {
                Answer::Vector(self.quantiles(row()?.view(), &params.numbers("quantileProbabilities")?))
            }
            _ => return Ok(None),
        }))
    }

    fn insight(&self) -> Option<Insight<'_>> {
        Some(Insight::Linear(vec![(self.intercept, &self.coefficients)]))
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
