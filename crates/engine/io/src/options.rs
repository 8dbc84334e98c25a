//! The options of a reader or writer, whose names ignore case.

use etincelle_plan::setting::CORRUPT_RECORD_COLUMN;
use etincelle_plan::{Error, Result, Settings};
use std::collections::BTreeMap;
use std::str::FromStr;

#[derive(Clone, Debug, Default)]
pub struct Options(BTreeMap<String, String>);

/// What becomes of a record that does not fit its schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseMode {
    Permissive,
    DropMalformed,
    FailFast,
}

impl Options {
    pub fn new(given: &etincelle_plan::Options) -> Self {
        Self(given.iter().map(|(name, value)| (name.to_lowercase(), value.clone())).collect())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(&name.to_lowercase()).map(String::as_str)
    }

    pub fn text(&self, name: &str, default: &str) -> String {
        self.get(name).unwrap_or(default).to_owned()
    }

    pub fn optional_flag(&self, name: &str) -> Result<Option<bool>> {
        let parse =
            |value: &str| value.to_lowercase().parse().map_err(|_| invalid(name, value, "true or false"));
        self.get(name).map(parse).transpose()
    }

    pub fn flag(&self, name: &str, default: bool) -> Result<bool> {
        Ok(self.optional_flag(name)?.unwrap_or(default))
    }

    pub fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        self.get(name).map(|value| value.parse().map_err(|_| invalid(name, value, "a number"))).transpose()
    }

    /// An empty value turns the character off.
    pub fn character(&self, name: &str, default: Option<u8>) -> Result<Option<u8>> {
        let Some(value) = self.get(name) else { return Ok(default) };
        match value.as_bytes() {
            [] | [0] => Ok(None),
            [byte] => Ok(Some(*byte)),
            _ if value.chars().count() == 1 => {
                Err(Error::unsupported(format!("a {name} character outside ASCII")))
            }
            _ => Err(Error::runtime(
                "OPTION_VALUE_EXCEEDS_ONE_CHARACTER",
                format!("The option {name} takes one character, not \"{value}\"."),
            )),
        }
    }

    pub fn line_separator(&self) -> Result<Option<String>> {
        match self.get("lineSep") {
            Some("") => Err(invalid("lineSep", "", "at least one character")),
            given => Ok(given.map(str::to_owned)),
        }
    }

    /// Spark takes a mode that it does not know as permissive.
    pub fn mode(&self) -> ParseMode {
        match self.text("mode", "").to_uppercase().as_str() {
            "DROPMALFORMED" => ParseMode::DropMalformed,
            "FAILFAST" => ParseMode::FailFast,
            _ => ParseMode::Permissive,
        }
    }

    pub fn corrupt_column(&self, settings: &Settings) -> String {
        let configured = settings.values.get(CORRUPT_RECORD_COLUMN.entry.key);
        self.text("columnNameOfCorruptRecord", configured.map_or("_corrupt_record", String::as_str))
    }

    /// For options that Spark has and the lab lacks.
    pub fn refuse(&self, names: &[&str]) -> Result<()> {
        match names.iter().find(|name| self.get(name).is_some()) {
            Some(name) => Err(Error::unsupported(format!("the option {name}"))),
            None => Ok(()),
        }
    }
}

pub fn invalid(name: &str, value: &str, expected: &str) -> Error {
    Error::illegal_argument(format!("The option {name} takes {expected}, not \"{value}\"."))
}
