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

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MlRequest {
    /// → the `Vec<Algorithm>` that the page offers
    Algorithms,
    /// → [`Trained`]
    Train(Box<Training>),
    /// Applies a model that `Train` made. → [`Applied`]
    Apply { model: ModelId, plan: Plan },
    /// The best `count` items for each user of an ALS model that `Train` made. → a [`Frame`](crate::frames::Frame)
    Recommend { model: ModelId, count: usize },
    /// → null
    Release { models: Vec<ModelId> },

    /// → the `Vec<ParamDefinition>` of a class
    Params { class: String },
    /// → a [`ModelId`]
    Fit { stage: Stage, plan: Plan },
    /// → a [`Frame`](crate::frames::Frame)
    Transform { stage: Stage, plan: Plan },
    /// Runs an evaluator or a statistic, or summarises a model's predictions. → its figures
    Measure { stage: Stage, plan: Plan },
    /// Reads an attribute of a model, or calls one of its methods. → its value
    Ask {
        stage: Stage,
        name: String,
        #[serde(default)]
        args: Vec<Json>,
    },
    /// Makes a model from its labels or its vocabulary. → a [`ModelId`]
    Build { class: String, given: Json },
    /// Writes what a model has learnt to a file. → null
    Save { stage: Stage, path: String },
    /// → a [`ModelId`]
    Load { class: String, path: String },
}
