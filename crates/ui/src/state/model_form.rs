//! What a person has chosen in the Models tab, and the request that it stands for.

use etincelle_plan::{DataType, Field, Plan};
use etincelle_protocol::ml::{
    Algorithm, Feature, FeatureKind, Holdout, ParamKind, ParamValues, Task, Training,
};
use etincelle_steps::{Draw, Problem, parse_number};
use serde_json::Value as Json;
use std::collections::BTreeMap;

#[derive(Clone, PartialEq)]
pub struct ModelForm {
    pub table: String,
    pub algorithm: String,
    pub label: String,
    /// By column. They outlast a change of table, as a test table has the same columns.
    pub features: BTreeMap<String, FeatureChoice>,
    pub judge: Judge,
    /// The share of rows to train on.
    pub draw: Draw,
    pub test_table: String,
    /// As typed. One that is absent or empty takes Spark's default.
    pub params: BTreeMap<String, String>,
    pub shows_params: bool,
}

#[derive(Clone, PartialEq)]
pub struct FeatureChoice {
    pub used: bool,
    pub role: Role,
    pub fill: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Numeric,
    Categorical,
    Text,
}

/// The rows that the model is evaluated on.
#[derive(Clone, Copy, PartialEq)]
pub enum Judge {
    Split,
    Table,
    TrainingRows,
}

impl Default for ModelForm {
    fn default() -> Self {
        Self {
            table: String::new(),
            algorithm: String::new(),
            label: String::new(),
            features: BTreeMap::new(),
            judge: Judge::Split,
            draw: Draw { percent: "80".into(), seed: "42".into() },
            test_table: String::new(),
            params: BTreeMap::new(),
            shows_params: false,
        }
    }
}

impl ModelForm {
    pub fn feature(&self, field: &Field) -> FeatureChoice {
        let is_numeric = field.data_type.is_numeric() || field.data_type == DataType::Vector;
        let role = if is_numeric { Role::Numeric } else { Role::Categorical };
        self.features.get(&field.name).cloned().unwrap_or(FeatureChoice {
            used: false,
            role,
            fill: String::new(),
        })
    }

    /// The columns that can be features.
    pub fn candidates<'a>(&self, fields: &'a [Field], task: Task) -> Vec<&'a Field> {
        let is_plain = |field: &Field| !field.data_type.is_nested() || field.data_type == DataType::Vector;
        fields
            .iter()
            .filter(|field| is_plain(field) && (task == Task::Clustering || field.name != self.label))
            .collect()
    }

    pub fn training(&self, algorithm: &Algorithm, fields: &[Field]) -> Result<Training, Problem> {
        let table =
            |name: &String| if name.is_empty() { Err(Problem::NoTableChosen) } else { Ok(Plan::table(name)) };
        let plan = table(&self.table)?;
        let label = match algorithm.task {
            Task::Clustering => None,
            _ if !fields.iter().any(|field| field.name == self.label) => return Err(Problem::NoLabel),
            _ => Some(self.label.clone()),
        };
        let mut features = Vec::new();
        for field in self.candidates(fields, algorithm.task) {
            let kind = match self.feature(field) {
                FeatureChoice { used: false, .. } => continue,
                FeatureChoice { role: Role::Categorical, .. } => FeatureKind::Categorical,
                FeatureChoice { role: Role::Text, .. } => FeatureKind::Text,
                FeatureChoice { fill, .. } if fill.trim().is_empty() => FeatureKind::Numeric { fill: None },
                FeatureChoice { fill, .. } => FeatureKind::Numeric { fill: Some(number(&fill)?) },
            };
            features.push(Feature { column: field.name.clone(), kind });
        }
        if features.is_empty() {
            return Err(Problem::NoFeature);
        }
        let holdout = match self.judge {
            Judge::Split => {
                Holdout::Split { train: self.draw.percent()? / 100.0, seed: self.draw.seed()?.into() }
            }
            Judge::Table => Holdout::Plan(table(&self.test_table)?),
            Judge::TrainingRows => Holdout::None,
        };
        let params = self.param_values(algorithm)?;
        Ok(Training {
            plan,
            holdout,
            algorithm: algorithm.name.clone(),
            label,
            features,
            params,
            tuning: None,
            standardize: false,
            one_vs_rest: false,
            stop_words: None,
        })
    }

    fn param_values(&self, algorithm: &Algorithm) -> Result<ParamValues, Problem> {
        let mut values = ParamValues::new();
        for param in &algorithm.params {
            let Some(text) = self.params.get(&param.name).filter(|text| !text.trim().is_empty()) else {
                continue;
            };
            let value = match param.kind {
                ParamKind::Integer { .. } => {
                    text.trim().parse::<i64>().map_err(|_| Problem::NotACount(text.clone()))?.into()
                }
                ParamKind::Number { .. } => number(text)?.into(),
                ParamKind::Boolean => Json::Bool(text == "true"),
                _ => text.as_str().into(),
            };
            values.insert(param.name.clone(), value);
        }
        Ok(values)
    }
}

fn number(text: &str) -> Result<f64, Problem> {
    parse_number(text).ok_or_else(|| Problem::NotANumber(text.to_owned()))
}
