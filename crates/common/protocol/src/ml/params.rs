//! Parameters, with Spark's names and defaults. Each is defined beside its algorithm, and the
//! page's form and Python's accessors are derived from these descriptions.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::collections::BTreeMap;

/// By Spark's name. One that is absent takes its default.
pub type ParamValues = BTreeMap<String, Json>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ParamDefinition {
    /// Such as `regParam`.
    pub name: String,
    pub kind: ParamKind,
    /// Null when there is none.
    pub default: Json,
    /// In English, without a capital or a full stop.
    pub doc: String,
}

/// Bounds are inclusive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ParamKind {
    Integer { min: Option<i64> },
    Number { min: Option<f64>, max: Option<f64> },
    Boolean,
    Choice(Vec<String>),
    Text,
    Texts,
    Integers,
    Numbers,
    NumberLists,
    Vector,
    Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Task {
    Classification,
    Regression,
    /// Takes no label.
    Clustering,
    /// Takes texts, and no label.
    Topics,
    /// Takes a user and an item, and their rating as the label.
    Recommendation,
}

/// An estimator that the page offers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Algorithm {
    /// Spark's class, such as `LogisticRegression`.
    pub name: String,
    pub task: Task,
    /// Those that belong in a form: none names a column.
    pub params: Vec<ParamDefinition>,
}
