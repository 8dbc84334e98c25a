use crate::classification::{self, Classifier};
use crate::linalg::{VectorRef, add_scaled};
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct Perceptron {
    pub layers: Vec<usize>,
    /// Layer by layer: the weights from each input in turn, then the biases.
    pub weights: Vec<f64>,
    #[serde(skip)]
    pub history: Vec<f64>,
}

/// Of each layer after the first. The last holds scores, before the softmax.
pub fn activations(layers: &[usize], mut weights: &[f64], features: VectorRef) -> Vec<Vec<f64>> {
    let mut outputs: Vec<Vec<f64>> = Vec::with_capacity(layers.len());
    for sizes in layers.windows(2) {
        let inputs = outputs.last().map_or(features, |hidden| VectorRef::dense(hidden));
        let mut sums = vec![0.0; sizes[1]];
        inputs
            .nonzeros()
            .chain([(sizes[0], 1.0)])
            .for_each(|(input, value)| add_scaled(&mut sums, value, &weights[input * sizes[1]..]));
        weights = &weights[(sizes[0] + 1) * sizes[1]..];
        if !weights.is_empty() {
            sums.iter_mut().for_each(|sum| *sum = 1.0 / (1.0 + (-*sum).exp()));
        }
        outputs.push(sums);
    }
    outputs
}

impl Classifier for Perceptron {
    fn features(&self) -> usize {
        self.layers[0]
    }

    fn classes(&self) -> usize {
        self.layers[self.layers.len() - 1]
    }

    fn scores(&self, features: VectorRef) -> Result<Vec<f64>> {
        Ok(activations(&self.layers, &self.weights, features).pop().unwrap_or_default())
    }
}

impl Model for Perceptron {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        classification::add_columns(self, params, frame)
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        if name == "weights" {
            Ok(Some(Answer::dense(&self.weights)))
        } else {
            classification::ask(self, name, args, params)
        }
    }

    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        classification::summarize(self, params, frame, job)
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
