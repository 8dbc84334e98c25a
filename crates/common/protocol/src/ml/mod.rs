//! Fitting models and applying them.
//!
//! The page sends [`MlRequest::Train`] and [`MlRequest::Apply`]. `pyspark.ml` drives the same
//! estimators one stage at a time.

mod params;
mod report;
mod training;

pub use params::*;
pub use report::*;
pub use training::*;

use crate::frames::Frame;
use crate::question::requests;
use etincelle_plan::Plan;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

pub type ModelId = u32;

/// One of Spark's classes, with the parameters that were set on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    /// For a fitted model, the class of its estimator.
    pub class: String,
    #[serde(default)]
    pub params: ParamValues,
    #[serde(default)]
    pub model: Option<ModelId>,
}

requests!(MlRequest in Ml {
    /// Those that the page offers.
    Algorithms -> Vec<Algorithm>,
    Train(training: Box<Training>) -> Trained,
    /// Applies a model that `Train` made.
    Apply { model: ModelId, plan: Plan } -> Applied,
    /// The best `count` items for each user of an ALS model that `Train` made.
    Recommend { model: ModelId, count: usize } -> Frame,
    Release { models: Vec<ModelId> } -> (),

    Params { class: String } -> Vec<ParamDefinition>,
    Fit { stage: Stage, plan: Plan } -> ModelId,
    Transform { stage: Stage, plan: Plan } -> Frame,
    /// Runs an evaluator or a statistic, or summarises a model's predictions. Its class decides the figures.
    Measure { stage: Stage, plan: Plan } -> Json,
    /// Reads an attribute of a model, or calls one of its methods.
    Ask {
        stage: Stage,
        name: String,
        #[serde(default)]
        args: Vec<Json>,
    } -> Json,
    /// Makes a model from its labels or its vocabulary.
    Build { class: String, given: Json } -> ModelId,
    /// Writes what a model has learnt to a file.
    Save { stage: Stage, path: String } -> (),
    Load { class: String, path: String } -> ModelId,
});
