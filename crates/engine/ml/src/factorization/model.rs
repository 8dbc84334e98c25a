use crate::classification::{self, Classifier};
use crate::linalg::{Matrix, Vector, VectorRef, dot};
use crate::params::Params;
use crate::regression::add_prediction;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct Machine {
    pub rank: usize,
    /// The factors of each feature in turn, the coefficient of each, then the intercept.
    pub weights: Vec<f64>,
    pub classifies: bool,
    #[serde(skip)]
    pub history: Vec<f64>,
}

/// Also gives `Σ vᵢ xᵢ`, from which the sum over pairs follows without visiting them.
pub fn score(weights: &[f64], rank: usize, features: VectorRef) -> (f64, Vec<f64>) {
    let (factors, linear) = weights.split_at(features.size * rank);
    let (mut sums, mut squares) = (vec![0.0; rank], 0.0);
    for (index, x) in features.nonzeros() {
        for (sum, factor) in sums.iter_mut().zip(&factors[index * rank..]) {
            *sum += factor * x;
            squares += (factor * x).powi(2);
        }
    }
    (linear[features.size] + features.dot(linear) + 0.5 * (dot(&sums, &sums) - squares), sums)
}

impl Machine {
    fn value(&self, features: VectorRef) -> f64 {
        score(&self.weights, self.rank, features).0
    }
}

impl Classifier for Machine {
    fn features(&self) -> usize {
        (self.weights.len() - 1) / (self.rank + 1)
    }

    fn classes(&self) -> usize {
        2
    }

    fn scores(&self, features: VectorRef) -> Result<Vec<f64>> {
        let margin = self.value(features);
        Ok(vec![-margin, margin])
    }

    fn to_probabilities(&self, scores: &mut [f64]) {
        scores[1] = 1.0 / (1.0 + (-scores[1]).exp());
        scores[0] = 1.0 - scores[1];
    }
}

impl Model for Machine {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        if self.classifies {
            return classification::add_columns(self, params, frame);
        }
        add_prediction(params, "predictionCol", frame, self.features(), move |features| self.value(features))
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        let size = self.features();
        let (factors, linear) = self.weights.split_at(size * self.rank);
        Ok(Some(match name {
            "factors" => Answer::Matrix(Matrix {
                rows: size,
                columns: self.rank,
                values: factors.to_vec(),
                by_rows: true,
            }),
            "linear" if !params.flag("fitLinear")? => Answer::Vector(Vector::sparse(size, [])),
            "linear" => Answer::dense(&linear[..size]),
            "intercept" => linear[size].into(),
            "predict" if !self.classifies => self.value(Vector::argument(args, size)?.view()).into(),
            _ => return classification::ask(self, name, args, params),
        }))
    }

    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        classification::summarize(self, params, frame, job)
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
