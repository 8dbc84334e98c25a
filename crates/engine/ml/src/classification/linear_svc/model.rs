use crate::class::Insight;
use crate::classification::classifier::Rule;
use crate::classification::{self, Classifier};
use crate::linalg::VectorRef;
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct SvcModel {
    pub coefficients: Vec<f64>,
    pub intercept: f64,
    #[serde(skip)]
    pub history: Vec<f64>,
}

impl Classifier for SvcModel {
    fn features(&self) -> usize {
        self.coefficients.len()
    }

    fn classes(&self) -> usize {
        2
    }

    fn scores(&self, features: VectorRef) -> Result<Vec<f64>> {
        let margin = features.dot(&self.coefficients) + self.intercept;
        Ok(vec![-margin, margin])
    }

    fn rule(&self, params: &Params) -> Result<Rule> {
        params.number("threshold").map(Rule::ScoreAbove)
    }
}

impl Model for SvcModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        classification::add_columns(self, params, frame)
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        Ok(Some(match name {
            "coefficients" => Answer::dense(&self.coefficients),
            "intercept" => self.intercept.into(),
            _ => return classification::ask(self, name, args, params),
        }))
    }

    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        classification::summarize(self, params, frame, job)
    }

    fn insight(&self) -> Option<Insight<'_>> {
        Some(Insight::Linear(vec![(self.intercept, &self.coefficients)]))
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
