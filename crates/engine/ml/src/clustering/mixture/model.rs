use super::density::{Component, share_out};
use crate::attributes::Slots;
use crate::clustering::add_cluster;
use crate::columns::map_vectors;
use crate::linalg::{Matrix, Symmetric, Vector, VectorRef, argmax};
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_plan::{DataType, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct Mixture {
    pub components: Vec<Component>,
    #[serde(skip)]
    pub sizes: Vec<usize>,
    /// Minus the log-likelihood.
    #[serde(skip)]
    pub history: Vec<f64>,
}

impl Mixture {
    pub fn probabilities(&self, row: VectorRef) -> Vec<f64> {
        let mut shares = vec![0.0; self.components.len()];
        share_out(&self.components, row, &mut shares);
        shares
    }

    fn features(&self) -> usize {
        self.components[0].mean.len()
    }

    fn gaussians(&self) -> Answer {
        let size = self.features();
        let row = |component: &Component| {
            let packed = Symmetric { size, packed: component.covariance.clone() };
            let values = (0..size * size).map(|at| packed.get(at / size, at % size)).collect();
            let covariance = Matrix { rows: size, columns: size, values, by_rows: false };
            vec![VectorRef::dense(&component.mean).to_value(), covariance.to_value()]
        };
        let columns = [("mean", DataType::Vector, true), ("cov", DataType::Matrix, true)];
        Answer::table(&columns, self.components.iter().map(row).collect())
    }
}

impl Model for Mixture {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let size = self.features();
        if let Some(name) = params.optional("probabilityCol") {
            let ((input, slot), model) =
                (frame.vectors_or_arrays(params.text("featuresCol")?)?, self.clone());
            frame.add(Slots::field_of_size(name, Some(self.components.len())), &[slot], move |arrays| {
                map_vectors(&arrays[0], &input.name, Some(size), &|row| {
                    Ok(Vector::dense(model.probabilities(row)))
                })
            })?;
        }
        add_cluster(params, frame, size, move |row| argmax(&self.probabilities(row)))
    }

    fn ask(&self, name: &str, args: &[Json], _: &Params) -> Result<Option<Answer>> {
        let probabilities =
            || Vector::argument(args, self.features()).map(|row| self.probabilities(row.view()));
        Ok(Some(match name {
            "weights" => Answer::list(self.components.iter().map(|component| component.weight)),
            "gaussiansDF" => self.gaussians(),
            "numFeatures" => self.features().into(),
            "predict" => argmax(&probabilities()?).into(),
            "predictProbability" => Answer::dense(&probabilities()?),
            "training" => Answer::Record(vec![
                ("clusterSizes", Answer::list(self.sizes.iter().copied())),
                ("logLikelihood", self.history.last().map_or(f64::MIN, |loss| -loss).into()),
                ("numIter", self.history.len().into()),
            ]),
            _ => return Ok(None),
        }))
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
