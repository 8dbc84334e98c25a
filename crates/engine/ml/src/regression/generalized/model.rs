use super::family::Response;
use crate::columns::{doubles, vectors_to_doubles};
use crate::instances::{Instances, finite_numbers};
use crate::linalg::{Vector, VectorRef};
use crate::params::Params;
use crate::{Answer, Frame, Model};
use arrow::array::Float64Array;
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Field, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct GeneralizedModel {
    pub response: Response,
    pub coefficients: Vec<f64>,
    pub intercept: f64,
    #[serde(skip)]
    pub inverse_diagonal: Vec<f64>,
    #[serde(skip)]
    pub iterations: usize,
}

impl GeneralizedModel {
    pub fn predictor(&self, features: VectorRef) -> f64 {
        features.dot(&self.coefficients) + self.intercept
    }
}

impl Model for GeneralizedModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let ((input, slot), response) = (frame.vectors(params.text("featuresCol")?)?, self.response);
        let mut predictor = frame.compute(&[slot], DataType::Double, move |arrays| {
            vectors_to_doubles(&arrays[0], &input.name, Some(self.coefficients.len()), &|features| {
                self.predictor(features)
            })
        });
        if let Some((field, offsets)) =
            params.optional("offsetCol").map(|name| frame.numbers(name)).transpose()?
        {
            predictor = frame.compute(&[predictor, offsets], DataType::Double, move |arrays| {
                let (bare, offsets) =
                    (doubles(&arrays[0])?, finite_numbers(&arrays[1], &field.name, f64::MIN)?);
                Ok(Arc::new(Float64Array::from_iter_values(
                    bare.values().iter().zip(&offsets).map(|(bare, offset)| bare + offset),
                )))
            });
        }
        if let Some(name) = params.optional("linkPredictionCol") {
            frame.publish(Field::new(name, DataType::Double, false), predictor)?;
        }
        let Some(name) = params.optional("predictionCol") else { return Ok(()) };
        frame.add(Field::new(name, DataType::Double, false), &[predictor], move |arrays| {
            Ok(Arc::new(Float64Array::from_iter_values(
                doubles(&arrays[0])?.values().iter().map(|&value| response.mean(value)),
            )))
        })
    }

    fn ask(&self, name: &str, args: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(Some(match name {
            "coefficients" => Answer::dense(&self.coefficients),
            "intercept" => self.intercept.into(),
            "numFeatures" => self.coefficients.len().into(),
            "predict" => self
                .response
                .mean(self.predictor(Vector::argument(args, self.coefficients.len())?.view()))
                .into(),
            _ => return Ok(None),
        }))
    }

    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        let instances = Instances::read(params, frame, job)?;
        instances.require_features(self.coefficients.len())?;
        super::summary::summarize(&self, &instances, params)
    }
}
