//! Fitting the estimator, alone or once for each class, and predicting with it.

use crate::columns::{doubles, vectors_to_doubles};
use crate::linalg::{VectorColumn, argmax};
use crate::{Frame, Stage};
use arrow::array::Float64Array;
use etincelle_cluster::Job;
use etincelle_model::{HIDDEN_LAYERS, Recipe};
use etincelle_plan::{DataType, Field, Result};
use etincelle_protocol::ml::{ParamValues, Task};
use serde_json::Value as Json;
use std::sync::Arc;

pub struct Learner<'a> {
    pub recipe: &'a Recipe,
    pub features: usize,
    pub classes: usize,
}

pub struct Predictor {
    /// One, or under one-vs-rest one for each class.
    pub models: Vec<Stage>,
    task: Task,
}

impl Learner<'_> {
    /// `chosen` goes over the recipe's parameters.
    pub fn stage(&self, chosen: &ParamValues) -> Result<Stage> {
        let mut params = self.recipe.estimator.params.clone();
        params.extend(chosen.clone());
        if let Some(hidden) = params.remove(HIDDEN_LAYERS) {
            let outputs = if self.recipe.one_vs_rest { 2 } else { self.classes };
            let hidden = if let Json::Array(sizes) = hidden { sizes } else { vec![hidden] };
            params.insert(
                "layers".into(),
                [vec![self.features.into()], hidden, vec![outputs.into()]].concat().into(),
            );
        }
        // Rows that ALS cannot predict are dropped later, and only to be judged.
        params.remove("coldStartStrategy");
        Stage::new(self.recipe.estimator.class, &params, None)
    }

    pub fn fit(&self, chosen: &ParamValues, rows: &Frame, job: &Job) -> Result<Predictor> {
        let stage = self.stage(chosen)?;
        let against_the_rest = |class: usize| {
            let mut rows = rows.clone();
            let label = rows.column("label")?.1;
            let is_own = rows.compute(&[label], DataType::Double, move |arrays| {
                let flags: Float64Array =
                    doubles(&arrays[0])?.unary(|label| f64::from(label == class as f64));
                Ok(Arc::new(flags))
            });
            rows.replace(Field::new("label", DataType::Double, false), is_own);
            stage.clone().fit(&rows, job)
        };
        let models = match self.recipe.one_vs_rest {
            true => (0..self.classes).map(against_the_rest).collect::<Result<_>>()?,
            false => vec![stage.clone().fit(rows, job)?],
        };
        Ok(Predictor { models, task: self.recipe.offer.task })
    }
}

impl Predictor {
    pub fn first(&self) -> &Stage {
        &self.models[0]
    }

    /// Adds `prediction` to encoded rows, and `probability` where the model has it.
    pub fn transform(&self, frame: &mut Frame) -> Result<()> {
        if self.models.len() > 1 {
            return self.vote(frame);
        }
        self.first().transform(frame)?;
        if self.task == Task::Topics {
            let (field, shares) = frame.column("topicDistribution")?;
            frame.publish(Field::new("probability", field.data_type, true), shares)?;
            let likeliest = frame.compute(&[shares], DataType::Double, |arrays| {
                vectors_to_doubles(&arrays[0], "", None, &|shares| argmax(shares.values) as f64)
            });
            let topic =
                frame.cast(&(Field::new("", DataType::Double, false), likeliest), &DataType::Integer)?;
            frame.publish(Field::new("prediction", DataType::Integer, false), topic)?;
        }
        Ok(())
    }

    /// As `transform`, without the rows whose user or item ALS has not seen.
    pub fn transform_known(&self, frame: &mut Frame) -> Result<()> {
        self.transform(frame)?;
        if self.task == Task::Recommendation {
            let prediction = frame.column("prediction")?.1;
            frame.filter(&[prediction], |arrays| {
                Ok(doubles(&arrays[0])?.iter().map(|score| score.map(|score| !score.is_nan())).collect())
            });
        }
        Ok(())
    }

    /// Predicts the class whose own model is surest.
    fn vote(&self, frame: &mut Frame) -> Result<()> {
        let (columns, mut scores) = (frame.columns().to_vec(), Vec::new());
        for model in &self.models {
            model.transform(frame)?;
            scores.push(frame.column("rawPrediction")?.1);
            frame.select(columns.clone());
        }
        frame.add(Field::new("prediction", DataType::Double, false), &scores, |arrays| {
            let columns = arrays.iter().map(VectorColumn::new).collect::<Result<Vec<_>>>()?;
            let best = |row| argmax(&Vec::from_iter(columns.iter().map(|own| own.value(row).get(1)))) as f64;
            Ok(Arc::new(Float64Array::from_iter_values((0..columns[0].len()).map(best))))
        })
    }

    /// The curve to show, given what the solver reported. One-vs-rest reports each class in turn.
    pub fn loss(&self, reported: Vec<f64>) -> Result<Vec<f64>> {
        let mut values =
            if reported.is_empty() { self.first().model()?.history().to_vec() } else { reported };
        values.retain(|value| value.is_finite());
        Ok(if values.len() > 1 { values } else { Vec::new() })
    }
}
