use crate::instances::finite_numbers;
use crate::params::{Params, float};
use crate::{Answer, Frame, Model};
use arrow::array::Float64Array;
use etincelle_plan::{DataType, Field, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

/// Straight between its points, and flat beyond them.
#[derive(Serialize, Deserialize)]
pub struct IsotonicModel {
    pub boundaries: Vec<f64>,
    pub predictions: Vec<f64>,
}

impl IsotonicModel {
    fn predict(&self, x: f64) -> f64 {
        let (xs, ys) = (&self.boundaries, &self.predictions);
        match xs.partition_point(|boundary| *boundary <= x) {
            0 => ys[0],
            next if next == xs.len() => ys[next - 1],
            next => ys[next - 1] + (ys[next] - ys[next - 1]) * (x - xs[next - 1]) / (xs[next] - xs[next - 1]),
        }
    }
}

impl Model for IsotonicModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (input, slot) = super::feature(params, frame)?;
        frame.add(
            Field::new(params.text("predictionCol")?, DataType::Double, false),
            &[slot],
            move |arrays| {
                let values = finite_numbers(&arrays[0], &input.name, f64::MIN)?;
                Ok(Arc::new(Float64Array::from_iter_values(values.iter().map(|&x| self.predict(x)))))
            },
        )
    }

    fn ask(&self, name: &str, args: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(match name {
            "boundaries" => Some(Answer::dense(&self.boundaries)),
            "predictions" => Some(Answer::dense(&self.predictions)),
            "predict" => args.first().and_then(float).map(|x| self.predict(x).into()),
            _ => None,
        })
    }
}
