//! What the page asks to train.

use super::ParamValues;
use etincelle_plan::Plan;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Training {
    pub plan: Plan,
    pub holdout: Holdout,
    /// The name of an [`Algorithm`](super::Algorithm).
    pub algorithm: String,
    /// For a classifier, a column of any plain type. None for clustering.
    pub label: Option<String>,
    pub features: Vec<Feature>,
    #[serde(default)]
    pub params: ParamValues,
    #[serde(default)]
    pub tuning: Option<Tuning>,
    /// Whether features are scaled to unit variance first.
    #[serde(default)]
    pub standardize: bool,
    /// Whether a classifier is fitted once for each class.
    #[serde(default)]
    pub one_vs_rest: bool,
    /// The language whose commonest words are dropped from texts.
    #[serde(default)]
    pub stop_words: Option<String>,
}

/// The rows that a model is judged on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Holdout {
    /// Those it was trained on.
    None,
    /// As `randomSplit([train, 1 - train], seed)`.
    Split {
        train: f64,
        seed: i64,
    },
    Plan(Plan),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feature {
    /// The exact name.
    pub column: String,
    pub kind: FeatureKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FeatureKind {
    /// Without `fill`, a row that lacks the value is skipped, and counted in the report.
    Numeric { fill: Option<f64> },
    /// One indicator for each value seen in training. A missing or new value sets none.
    Categorical,
    /// One count for each word seen in training. Missing text has no words.
    Text,
    /// Who rates, for ALS. A row that lacks it is skipped.
    User,
    /// What is rated.
    Item,
}

/// Cross-validation on the training rows, over every combination of the given values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tuning {
    pub grid: Vec<(String, Vec<Json>)>,
    pub folds: usize,
    pub seed: i64,
    /// By default, the task's main one.
    #[serde(default)]
    pub metric: Option<String>,
}
