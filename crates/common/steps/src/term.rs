//! The few expressions that forms can build, and the reading of typed values.

use crate::Problem;
use etincelle_plan::{DataType, Field};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Column(String),
    Constant(Constant),
    /// An operator, under its name in plans.
    Binary(&'static str, Box<Term>, Box<Term>),
    Not(Box<Term>),
    IsNull(Box<Term>),
    IsNotNull(Box<Term>),
    In(Box<Term>, Vec<Term>),
    /// A function that has the same name in SQL and PySpark.
    Call(&'static str, Vec<Term>),
    CountRows,
    CountDistinct(Box<Term>),
    Cast {
        term: Box<Term>,
        to: DataType,
        lenient: bool,
    },
    If {
        condition: Box<Term>,
        then: Box<Term>,
        otherwise: Box<Term>,
    },
    Sql(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    Null,
    Boolean(bool),
    Integer(i64),
    Double(f64),
    Text(String),
}

/// Reads a finite number written in the English or French way: `1234.5`, `1 234,5`.
pub fn parse_number(text: &str) -> Option<f64> {
    compact(text).parse().ok().filter(|number: &f64| number.is_finite() && !is_ambiguous_number(text))
}

/// `1,250` is over a thousand in English and under two in French, so it is read as neither.
pub fn is_ambiguous_number(text: &str) -> bool {
    let Some((before, after)) = text.trim().trim_start_matches(['-', '+']).split_once(',') else {
        return false;
    };
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && is_digits(before)
        && is_digits(after)
}

fn compact(number: &str) -> String {
    number.replace(char::is_whitespace, "").replace(',', ".")
}

impl Constant {
    pub(crate) fn number(text: &str) -> Option<Self> {
        compact(text).parse().ok().map(Self::Integer).or_else(|| parse_number(text).map(Self::Double))
    }

    fn boolean(text: &str) -> Option<Self> {
        match text.trim().to_lowercase().as_str() {
            "true" | "yes" | "vrai" | "oui" | "1" => Some(Self::Boolean(true)),
            "false" | "no" | "faux" | "non" | "0" => Some(Self::Boolean(false)),
            _ => None,
        }
    }

    /// What `text` means beside this column. Dates stay text, which the engine reads.
    pub(crate) fn beside(field: &Field, text: &str) -> Result<Self, Problem> {
        let constant = match &field.data_type {
            DataType::Boolean => Self::boolean(text),
            numeric if numeric.is_numeric() => Self::number(text),
            _ => Some(Self::Text(text.to_owned())),
        };
        constant.ok_or_else(|| wrong_value(field, text))
    }
}

pub(crate) fn wrong_value(field: &Field, text: &str) -> Problem {
    let (value, column) = (text.to_owned(), field.name.clone());
    Problem::WrongValue { value, column, expected: field.data_type.clone() }
}

impl Term {
    pub(crate) fn of(field: &Field) -> Self {
        Self::Column(field.name.clone())
    }

    pub(crate) fn text(text: &str) -> Self {
        Self::Constant(Constant::Text(text.to_owned()))
    }

    pub(crate) fn binary(self, operator: &'static str, right: Self) -> Self {
        Self::Binary(operator, Box::new(self), Box::new(right))
    }

    pub(crate) fn cast(self, to: DataType) -> Self {
        Self::Cast { term: Box::new(self), to, lenient: false }
    }

    pub(crate) fn as_text(field: &Field) -> Self {
        match field.data_type {
            DataType::String => Self::of(field),
            _ => Self::of(field).cast(DataType::String),
        }
    }
}
