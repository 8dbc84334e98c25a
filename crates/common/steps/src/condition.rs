//! One row of a filter: a column, a test and a value.

use crate::term::{Constant, Term};
use crate::{Problem, find};
use etincelle_plan::{DataType, Field};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Condition {
    pub column: String,
    pub test: Test,
    pub value: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Test {
    #[default]
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// The values are separated by semicolons, since a comma may be a decimal mark.
    OneOf,
    Contains,
    Lacks,
    StartsWith,
    EndsWith,
    Missing,
    Present,
}

impl Test {
    pub const ALL: [Self; 13] = [
        Self::Equal,
        Self::NotEqual,
        Self::Less,
        Self::AtMost,
        Self::Greater,
        Self::AtLeast,
        Self::OneOf,
        Self::Contains,
        Self::Lacks,
        Self::StartsWith,
        Self::EndsWith,
        Self::Missing,
        Self::Present,
    ];

    pub fn takes_value(self) -> bool {
        !matches!(self, Self::Missing | Self::Present)
    }
}

impl Condition {
    pub(crate) fn term(&self, input: &[Field]) -> Result<Term, Problem> {
        let field = find(input, &self.column)?;
        let column = Box::new(Term::of(field));
        let compare = |operator| Ok(Term::of(field).binary(operator, comparable(field, &self.value)?));
        let search = |function| Term::Call(function, vec![Term::as_text(field), Term::text(&self.value)]);
        match self.test {
            Test::Equal => compare("="),
            Test::NotEqual => compare("!="),
            Test::Less => compare("<"),
            Test::AtMost => compare("<="),
            Test::Greater => compare(">"),
            Test::AtLeast => compare(">="),
            Test::OneOf => {
                let values = self.value.split(';').map(|value| comparable(field, value.trim()));
                Ok(Term::In(column, values.collect::<Result<_, _>>()?))
            }
            Test::Contains => Ok(search("contains")),
            Test::Lacks => Ok(Term::Not(Box::new(search("contains")))),
            Test::StartsWith => Ok(search("startswith")),
            Test::EndsWith => Ok(search("endswith")),
            Test::Missing => Ok(Term::IsNull(column)),
            Test::Present => Ok(Term::IsNotNull(column)),
        }
    }
}

fn comparable(field: &Field, text: &str) -> Result<Term, Problem> {
    let value = Term::Constant(Constant::beside(field, text)?);
    Ok(match field.data_type {
        // A float that shows as 0.1 does not equal the double 0.1.
        DataType::Float | DataType::Date | DataType::Timestamp | DataType::TimestampNtz => {
            value.cast(field.data_type.clone())
        }
        _ => value,
    })
}
