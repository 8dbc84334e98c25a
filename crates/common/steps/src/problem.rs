//! What can be wrong with a form, as facts that the page words in its user's language.

use etincelle_plan::{DataType, Field};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    NoColumnChosen,
    NoTableChosen,
    NoName,
    NoFormula,
    NoColumnLeft,
    UnknownColumn(String),
    NameTaken(String),
    /// A value that the column's type cannot hold.
    WrongValue {
        value: String,
        column: String,
        expected: DataType,
    },
    NotANumber(String),
    NotACount(String),
    NotAPercentage(String),
    NotASeed(String),
}

/// Spark matches names whatever their case.
pub fn same_name(left: &str, right: &str) -> bool {
    left.to_lowercase() == right.to_lowercase()
}

pub(crate) fn find<'a>(fields: &'a [Field], name: &str) -> Result<&'a Field, Problem> {
    match fields.iter().find(|field| same_name(&field.name, name)) {
        Some(field) => Ok(field),
        None if name.is_empty() => Err(Problem::NoColumnChosen),
        None => Err(Problem::UnknownColumn(name.to_owned())),
    }
}
