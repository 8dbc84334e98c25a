//! The ways to compute a derived column.

use crate::term::{Constant, Term};
use crate::{Condition, Problem, find};
use etincelle_plan::Field;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Formula {
    Combine(Combine),
    Apply(Apply),
    Choose(Choose),
    Sql(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Combine {
    pub left: Operand,
    pub operator: Operator,
    pub right: Operand,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Apply {
    pub function: Function,
    pub column: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choose {
    pub condition: Condition,
    pub then: Operand,
    pub otherwise: Operand,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operand {
    Column(String),
    Value(String),
}

impl Default for Operand {
    fn default() -> Self {
        Self::Value(String::new())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operator {
    #[default]
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Concatenate,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Function {
    #[default]
    Round,
    Floor,
    Absolute,
    SquareRoot,
    Logarithm,
    Upper,
    Lower,
    Trim,
    Length,
    Year,
    Month,
    Day,
    Hour,
}

impl Operator {
    pub const ALL: [Self; 6] =
        [Self::Add, Self::Subtract, Self::Multiply, Self::Divide, Self::Remainder, Self::Concatenate];

    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "||"][self as usize]
    }
}

impl Function {
    pub const ALL: [Self; 13] = [
        Self::Round,
        Self::Floor,
        Self::Absolute,
        Self::SquareRoot,
        Self::Logarithm,
        Self::Upper,
        Self::Lower,
        Self::Trim,
        Self::Length,
        Self::Year,
        Self::Month,
        Self::Day,
        Self::Hour,
    ];

    /// The name in SQL and in PySpark.
    pub fn name(self) -> &'static str {
        match self {
            Self::Round => "round",
            Self::Floor => "floor",
            Self::Absolute => "abs",
            Self::SquareRoot => "sqrt",
            Self::Logarithm => "ln",
            Self::Upper => "upper",
            Self::Lower => "lower",
            Self::Trim => "trim",
            Self::Length => "length",
            Self::Year => "year",
            Self::Month => "month",
            Self::Day => "dayofmonth",
            Self::Hour => "hour",
        }
    }
}

impl Operand {
    fn as_number(&self, input: &[Field]) -> Result<Term, Problem> {
        match self {
            Self::Column(name) => Ok(Term::of(find(input, name)?)),
            Self::Value(text) => {
                Constant::number(text).map(Term::Constant).ok_or_else(|| Problem::NotANumber(text.clone()))
            }
        }
    }

    fn as_text(&self, input: &[Field]) -> Result<Term, Problem> {
        match self {
            Self::Column(name) => Ok(Term::as_text(find(input, name)?)),
            Self::Value(text) => Ok(Term::text(text)),
        }
    }

    /// One result of a choice. A value takes the kind of the other result, and none is null.
    fn beside(&self, other: &Self, input: &[Field]) -> Result<Term, Problem> {
        let Self::Value(text) = self else { return self.as_number(input) };
        // A code such as 01 is not the number 1.
        let number = |text: &str| match text.as_bytes() {
            [b'0', b'0'..=b'9', ..] => None,
            _ => Constant::number(text),
        };
        Ok(Term::Constant(match (other, number(text)) {
            _ if text.is_empty() => Constant::Null,
            (Self::Column(name), _) => Constant::beside(find(input, name)?, text)?,
            (Self::Value(other), Some(own)) if other.is_empty() || number(other).is_some() => own,
            _ => Constant::Text(text.clone()),
        }))
    }
}

impl Formula {
    pub(crate) fn term(&self, input: &[Field]) -> Result<Term, Problem> {
        Ok(match self {
            Self::Combine(Combine { left, operator: Operator::Concatenate, right }) => {
                Term::Call("concat", vec![left.as_text(input)?, right.as_text(input)?])
            }
            Self::Combine(Combine { left, operator, right }) => {
                left.as_number(input)?.binary(operator.symbol(), right.as_number(input)?)
            }
            Self::Apply(Apply { function, column }) => {
                Term::Call(function.name(), vec![Term::of(find(input, column)?)])
            }
            Self::Choose(Choose { condition, then, otherwise }) => Term::If {
                condition: Box::new(condition.term(input)?),
                then: Box::new(then.beside(otherwise, input)?),
                otherwise: Box::new(otherwise.beside(then, input)?),
            },
            Self::Sql(text) if text.trim().is_empty() => return Err(Problem::NoFormula),
            Self::Sql(text) => Term::Sql(text.trim().to_owned()),
        })
    }
}
