use crate::class::Insight;
use crate::classification::classifier::Rule;
use crate::classification::{self, Classifier};
use crate::linalg::{Matrix, Vector, VectorRef, softmax};
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct LogisticModel {
    /// One row, or when multinomial one for each class.
    pub coefficients: Vec<Vec<f64>>,
    pub intercepts: Vec<f64>,
    pub multinomial: bool,
    #[serde(skip)]
    pub history: Vec<f64>,
}

impl Classifier for LogisticModel {
    fn features(&self) -> usize {
        self.coefficients[0].len()
    }

    fn classes(&self) -> usize {
        if self.multinomial { self.intercepts.len() } else { 2 }
    }

    fn scores(&self, features: VectorRef) -> Result<Vec<f64>> {
        let margins = self
            .coefficients
            .iter()
            .zip(&self.intercepts)
            .map(|(row, intercept)| features.dot(row) + intercept);
        Ok(if self.multinomial {
            margins.collect()
        } else {
            margins.flat_map(|margin| [-margin, margin]).collect()
        })
    }

    fn to_probabilities(&self, scores: &mut [f64]) {
        if self.multinomial {
            softmax(scores);
        } else {
            scores[0] = 1.0 / (1.0 + (-scores[0]).exp());
            scores[1] = 1.0 - scores[0];
        }
    }

    fn rule(&self, params: &Params) -> Result<Rule> {
        match Rule::from_thresholds(params, self.classes())? {
            Rule::HighestScore if !self.multinomial => params.number("threshold").map(Rule::ProbabilityAbove),
            rule => Ok(rule),
        }
    }
}

impl Model for LogisticModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        classification::add_columns(self, params, frame)
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        Ok(Some(match name {
            "coefficients" | "intercept" if self.multinomial => {
                return Err(
                    params.invalid("a multinomial model has coefficientMatrix and interceptVector instead")
                );
            }
            "coefficients" if Matrix::is_smaller_sparse(&self.coefficients) => Answer::Vector(
                Vector::sparse(self.features(), VectorRef::dense(&self.coefficients[0]).nonzeros()),
            ),
            "coefficients" => Answer::dense(&self.coefficients[0]),
            "intercept" => self.intercepts[0].into(),
            "coefficientMatrix" => Answer::compressed(&self.coefficients),
            "interceptVector" => Answer::Vector(VectorRef::dense(&self.intercepts).compressed()),
            _ => return classification::ask(self, name, args, params),
        }))
    }

    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        classification::summarize(self, params, frame, job)
    }

    fn insight(&self) -> Option<Insight<'_>> {
        Some(Insight::linear(&self.intercepts, &self.coefficients))
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
