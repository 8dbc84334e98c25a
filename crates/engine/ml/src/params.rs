//! Parameters: how one is defined, and the checked values of a stage.

use crate::linalg::{Matrix, Vector};
use etincelle_plan::{Error, Result};
use etincelle_protocol::ml::{ParamDefinition, ParamKind, ParamValues};
use serde_json::Value as Json;

#[derive(Clone, Copy)]
pub enum Kind {
    Integer,
    Number,
    Boolean,
    Choice(&'static [&'static str]),
    Text,
    Texts,
    Integers,
    Numbers,
    NumberLists,
    Vector,
    Matrix,
}

#[derive(Clone, Copy)]
pub struct Param {
    pub name: &'static str,
    kind: Kind,
    doc: &'static str,
    default: Option<&'static str>,
    min: Option<f64>,
    max: Option<f64>,
}

impl Param {
    pub const fn new(name: &'static str, kind: Kind, doc: &'static str) -> Self {
        Self { name, kind, doc, default: None, min: None, max: None }
    }

    pub const fn integer(name: &'static str, doc: &'static str) -> Self {
        Self::new(name, Kind::Integer, doc)
    }

    pub const fn number(name: &'static str, doc: &'static str) -> Self {
        Self::new(name, Kind::Number, doc)
    }

    pub const fn flag(name: &'static str, default: bool, doc: &'static str) -> Self {
        Self::new(name, Kind::Boolean, doc).or(if default { "true" } else { "false" })
    }

    pub const fn text(name: &'static str, doc: &'static str) -> Self {
        Self::new(name, Kind::Text, doc)
    }

    /// The first option is the default.
    pub const fn choice(name: &'static str, options: &'static [&'static str], doc: &'static str) -> Self {
        Self::new(name, Kind::Choice(options), doc).or(options[0])
    }

    /// Gives it a default: the text itself for a text, its words for a list of texts, or else JSON.
    pub const fn or(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    pub const fn at_least(self, min: f64) -> Self {
        Self { min: Some(min), ..self }
    }

    pub const fn between(self, min: f64, max: f64) -> Self {
        Self { min: Some(min), max: Some(max), ..self }
    }

    fn default_value(&self) -> Option<Json> {
        let text = self.default?;
        Some(match self.kind {
            Kind::Text | Kind::Choice(_) => text.into(),
            Kind::Texts => text.split_whitespace().collect(),
            _ => serde_json::from_str(text).unwrap_or_else(|_| text.into()),
        })
    }

    pub fn definition(&self) -> ParamDefinition {
        let kind = match self.kind {
            Kind::Integer => ParamKind::Integer { min: self.min.map(|min| min as i64) },
            Kind::Number => ParamKind::Number { min: self.min, max: self.max },
            Kind::Boolean => ParamKind::Boolean,
            Kind::Choice(options) => ParamKind::Choice(options.iter().map(|&option| option.into()).collect()),
            Kind::Text => ParamKind::Text,
            Kind::Texts => ParamKind::Texts,
            Kind::Integers => ParamKind::Integers,
            Kind::Numbers => ParamKind::Numbers,
            Kind::NumberLists => ParamKind::NumberLists,
            Kind::Vector => ParamKind::Vector,
            Kind::Matrix => ParamKind::Matrix,
        };
        let default = self.default_value().unwrap_or_default();
        ParamDefinition { name: self.name.into(), kind, default, doc: self.doc.into() }
    }

    fn in_range(&self, value: f64) -> bool {
        self.min.is_none_or(|min| value >= min) && self.max.is_none_or(|max| value <= max)
    }

    /// The value as the getters expect it, if it is acceptable.
    fn accept(&self, value: &Json) -> Option<Json> {
        let integer = |value: &Json| value.as_i64().is_some_and(|value| self.in_range(value as f64));
        let number = |value: &Json| float(value).is_some_and(|value| self.in_range(value));
        let all = |list: &Json, test: &dyn Fn(&Json) -> bool| {
            list.as_array().is_some_and(|list| list.iter().all(test))
        };
        let acceptable = match self.kind {
            Kind::Choice(options) => {
                let text = value.as_str()?;
                return options
                    .iter()
                    .find(|option| option.eq_ignore_ascii_case(text))
                    .map(|&option| option.into());
            }
            Kind::Integer => integer(value),
            Kind::Number => number(value),
            Kind::Boolean => value.is_boolean(),
            Kind::Text => value.is_string(),
            Kind::Texts => all(value, &Json::is_string),
            Kind::Integers => all(value, &integer),
            Kind::Numbers => all(value, &number),
            Kind::NumberLists => all(value, &|list| all(list, &number)),
            Kind::Vector => Vector::from_json(value).is_ok(),
            Kind::Matrix => Matrix::rows_from_json(value).is_some(),
        };
        acceptable.then(|| value.clone())
    }

    fn expectation(&self) -> String {
        match (self.kind, self.min, self.max) {
            (Kind::Choice(options), ..) => format!("one of {}", options.join(", ")),
            (_, Some(min), Some(max)) => format!("between {min} and {max}"),
            (Kind::Integer, Some(min), _) => format!("a whole number of at least {min}"),
            (_, Some(min), _) => format!("at least {min}"),
            _ => self.doc.to_owned(),
        }
    }
}

/// Numbers that JSON lacks arrive as `"NaN"`, `"inf"` and `"-inf"`.
pub fn float(value: &Json) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.parse().ok())
}

fn floats(list: &Json) -> Option<Vec<f64>> {
    list.as_array()?.iter().map(float).collect()
}

/// The values of a stage's parameters, checked, and completed with the defaults. A getter fails when
/// its parameter has no value.
#[derive(Clone)]
pub struct Params {
    pub class: &'static str,
    values: ParamValues,
}

impl Params {
    pub fn new(class: &'static str, definitions: &[Param], given: &ParamValues) -> Result<Self> {
        let mut values: ParamValues = definitions
            .iter()
            .filter_map(|param| Some((param.name.to_owned(), param.default_value()?)))
            .collect();
        for (name, value) in given.iter().filter(|(_, value)| !value.is_null()) {
            let Some(param) = definitions.iter().find(|param| param.name == name) else {
                return Err(Error::illegal_argument(format!("{class} has no parameter {name}.")));
            };
            let accepted = param.accept(value).ok_or_else(|| {
                let expected = param.expectation();
                Error::illegal_argument(format!(
                    "{name} of {class} cannot be {value}: it must be {expected}."
                ))
            })?;
            values.insert(name.clone(), accepted);
        }
        Ok(Self { class, values })
    }

    pub fn has(&self, name: &str) -> bool {
        self.values.contains_key(name)
    }

    fn read<'a, T>(&'a self, name: &str, convert: fn(&'a Json) -> Option<T>) -> Result<T> {
        self.values.get(name).and_then(convert).ok_or_else(|| self.invalid(format!("set {name} first")))
    }

    /// `reason` completes a sentence that begins with the name of the class.
    pub fn invalid(&self, reason: impl std::fmt::Display) -> Error {
        Error::illegal_argument(format!("{}: {reason}.", self.class))
    }

    pub fn integer(&self, name: &str) -> Result<i64> {
        self.read(name, Json::as_i64)
    }

    /// Capped at the largest size of a vector.
    pub fn count(&self, name: &str) -> Result<usize> {
        Ok(self.integer(name)?.clamp(0, i32::MAX.into()) as usize)
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.read(name, float)
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        self.read(name, Json::as_bool)
    }

    pub fn text(&self, name: &str) -> Result<&str> {
        self.read(name, Json::as_str)
    }

    /// The name of a column that may be left out, which an empty name also does.
    pub fn optional(&self, name: &str) -> Option<&str> {
        self.text(name).ok().filter(|column| !column.is_empty())
    }

    pub fn texts(&self, name: &str) -> Result<Vec<&str>> {
        self.read(name, |list| list.as_array()?.iter().map(Json::as_str).collect())
    }

    pub fn counts(&self, name: &str) -> Result<Vec<usize>> {
        self.read(name, |list| list.as_array()?.iter().map(|item| item.as_u64()?.try_into().ok()).collect())
    }

    pub fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        self.read(name, floats)
    }

    pub fn number_lists(&self, name: &str) -> Result<Vec<Vec<f64>>> {
        self.read(name, |lists| lists.as_array()?.iter().map(floats).collect())
    }

    pub fn vector(&self, name: &str) -> Result<Vector> {
        self.read(name, |value| Vector::from_json(value).ok())
    }

    pub fn matrix(&self, name: &str) -> Result<Vec<Vec<f64>>> {
        self.read(name, Matrix::rows_from_json)
    }

    /// Those of all the columns that the stage reads or adds.
    pub fn column_names(&self) -> impl Iterator<Item = &str> {
        let named = self.values.iter().filter(|(name, _)| name.ends_with("Col") || name.ends_with("Cols"));
        named
            .flat_map(|(_, value)| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
            .filter_map(Json::as_str)
    }

    /// As `column_pairs`, for a model that was fitted on `count` columns.
    pub fn column_pairs_for(&self, count: usize) -> Result<Vec<(&str, &str)>> {
        let pairs = self.column_pairs()?;
        if pairs.len() == count {
            Ok(pairs)
        } else {
            Err(self.invalid(format!("the model is for {count} columns")))
        }
    }

    /// Each input column with its output, from either the singular or the plural parameters.
    pub fn column_pairs(&self) -> Result<Vec<(&str, &str)>> {
        if !self.has("inputCols") {
            return Ok(vec![(self.text("inputCol")?, self.text("outputCol")?)]);
        }
        if self.has("inputCol") {
            return Err(self.invalid("set either inputCol or inputCols, not both"));
        }
        let (inputs, outputs) = (self.texts("inputCols")?, self.texts("outputCols")?);
        if inputs.len() != outputs.len() {
            return Err(self.invalid("inputCols and outputCols must have the same length"));
        }
        Ok(inputs.into_iter().zip(outputs).collect())
    }
}
