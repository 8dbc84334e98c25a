//! What a model cell stores in a notebook.
//!
//! Every field may be absent. Numbers are JSON values, so that a mistyped one can stay in its form as
//! text. Reading never fails and loses nothing: what this version cannot read is written back as it came.

use etincelle_protocol::ml::ParamValues;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value as Json};
use std::collections::BTreeMap;

pub(crate) const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", default, rename_all = "camelCase")]
pub struct ModelSpec {
    pub version: u64,
    pub table: String,
    /// Spark's class.
    pub algorithm: String,
    /// For ALS, the rating.
    pub label: String,
    /// Choices that the algorithm has no use for stay, for when it is changed back.
    pub features: Vec<FeatureSpec>,
    pub user: String,
    pub item: String,
    /// One that is absent takes its default.
    pub params: ParamValues,
    pub standardize: bool,
    pub one_vs_rest: bool,
    pub stop_words: Option<String>,
    pub evaluation: EvaluationSpec,
    pub tuning: Option<TuningSpec>,
    #[serde(flatten)]
    pub other_fields: Map<String, Json>,
    /// The whole of a spec that is damaged or of a later version.
    #[serde(skip)]
    pub unreadable: Option<Json>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct FeatureSpec {
    pub column: String,
    pub role: Role,
    /// For a missing number. Null skips the row.
    #[serde(skip_serializing_if = "Json::is_null")]
    pub fill: Json,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    #[default]
    Number,
    Category,
    Text,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct EvaluationSpec {
    pub on: Judge,
    /// The share of rows to train on.
    pub percent: Json,
    pub seed: Json,
    pub table: String,
}

/// The rows that the model is evaluated on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Judge {
    Split,
    Table,
    Training,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct TuningSpec {
    pub grid: BTreeMap<String, Vec<Json>>,
    pub folds: Json,
    /// None is the main one.
    pub metric: Option<String>,
    pub seed: Json,
}

impl Default for ModelSpec {
    fn default() -> Self {
        Self {
            version: VERSION,
            table: String::new(),
            algorithm: crate::OFFERS[0].name.into(),
            label: String::new(),
            features: Vec::new(),
            user: String::new(),
            item: String::new(),
            params: ParamValues::new(),
            standardize: false,
            one_vs_rest: false,
            stop_words: None,
            evaluation: EvaluationSpec::default(),
            tuning: None,
            other_fields: Map::new(),
            unreadable: None,
        }
    }
}

impl Default for EvaluationSpec {
    fn default() -> Self {
        Self { on: Judge::Split, percent: 80.into(), seed: 42.into(), table: String::new() }
    }
}

impl Default for TuningSpec {
    fn default() -> Self {
        Self { grid: BTreeMap::new(), folds: 3.into(), metric: None, seed: 42.into() }
    }
}

impl<'de> Deserialize<'de> for ModelSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = Json::deserialize(deserializer)?;
        let version = json["version"].as_u64().unwrap_or(VERSION);
        Ok(match ModelSpec::deserialize(&json) {
            Ok(spec) if version <= VERSION => spec,
            _ if json.is_null() => Self::default(),
            _ => Self { version, unreadable: Some(json), ..Self::default() },
        })
    }
}

impl Serialize for ModelSpec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.unreadable {
            Some(json) => json.serialize(serializer),
            None => ModelSpec::serialize(self, serializer),
        }
    }
}

impl ModelSpec {
    /// Those that a run reads.
    pub fn tables(&self) -> Vec<&str> {
        let test = (self.evaluation.on == Judge::Table).then_some(self.evaluation.table.as_str());
        [self.table.as_str()].into_iter().chain(test).filter(|name| !name.is_empty()).collect()
    }
}
