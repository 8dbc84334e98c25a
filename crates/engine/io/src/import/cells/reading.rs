//! How the cells of one column become values.

use super::*;
use crate::column::Column;
use crate::text::scalars::Scalars;
use etincelle_columnar::Zone;
use etincelle_plan::{DataType, Value};

#[derive(Clone)]
pub struct Reading {
    pub data_type: DataType,
    pub(super) comma: bool,
    pub(super) day_first: bool,
    /// The least sure spellings that are null. None keeps them all as text.
    pub(super) nulls: Option<Absence>,
    pub(super) seen: Traits,
}

impl Reading {
    /// With the type that the user chose. A string then keeps every cell as it is.
    pub fn forced(self, data_type: &DataType) -> Self {
        let nulls = (*data_type != DataType::String).then_some(Absence::Statistical);
        Self { data_type: data_type.clone(), nulls, ..self }
    }

    /// For numbers that turn out to be codes.
    pub fn into_codes(self) -> Self {
        Self { data_type: DataType::String, nulls: Some(Absence::Likely), ..self }
    }

    #[inline]
    fn is_null(&self, cell: &str) -> bool {
        cell.is_empty() || absence(cell).is_some_and(|absence| Some(absence) <= self.nulls)
    }

    /// False if the cell became null for not being of the column's type.
    #[inline]
    pub fn push(&self, cell: &str, column: &mut Column, scalars: &Scalars, scratch: &mut String) -> bool {
        if matches!(self.data_type, DataType::String) && !self.is_null(cell) {
            column.push_text(cell);
            return true;
        }
        let value = self.value(cell, scalars, scratch);
        let fits = value.is_some();
        column.push(value.unwrap_or_default());
        fits
    }

    /// None if the cell is not of the column's type, which only happens when that was forced.
    #[inline]
    pub fn value(&self, cell: &str, scalars: &Scalars, scratch: &mut String) -> Option<Value> {
        let plain = match self.data_type {
            DataType::Integer => cell.parse::<i32>().ok().map(Value::from),
            DataType::Long => cell.parse().ok().map(Value::Int),
            DataType::Double if !self.comma => lexical_core::parse(cell.as_bytes()).ok().map(Value::Float),
            _ => None,
        };
        plain.or_else(|| self.spelled_value(cell, scalars, scratch))
    }

    fn spelled_value(&self, whole: &str, scalars: &Scalars, scratch: &mut String) -> Option<Value> {
        let cell = whole.trim();
        match &self.data_type {
            _ if self.is_null(cell) => Some(Value::Null),
            DataType::Date => Some(Value::Int(dates::parse(cell)?.date(self.day_first)?.days())),
            DataType::Timestamp => dates::parse(cell)?.micros(self.day_first, &scalars.zone).map(Value::Int),
            DataType::TimestampNtz => dates::parse(cell)?.micros(self.day_first, &Zone::UTC).map(Value::Int),
            DataType::Boolean if cell == "1" || cell == "0" => Some((cell == "1").into()),
            DataType::Boolean => {
                let is_in = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
                (is_in(TRUE_WORDS) || is_in(FALSE_WORDS)).then(|| is_in(TRUE_WORDS).into())
            }
            number if number.is_numeric() => {
                if numbers::normalize(cell, self.comma, scratch) == 0 {
                    return numbers::not_finite(cell).filter(|_| number.is_floating()).map(Value::Float);
                }
                let whole = scratch
                    .split_once('.')
                    .filter(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0'));
                scalars
                    .parse(whole.filter(|_| number.is_integral()).map_or(scratch, |(whole, _)| whole), number)
            }
            other => scalars.parse(whole, other),
        }
    }

    /// Whether cells converted by `guess` have the values that this reading gives them.
    pub fn agrees_with(&self, guess: &Self) -> bool {
        let has_marks =
            self.data_type.is_numeric() && self.seen & (LOCAL | POINT_FRACTION | COMMA_FRACTION) != 0;
        (&self.data_type, self.nulls) == (&guess.data_type, guess.nulls)
            && (self.comma == guess.comma || !has_marks)
            && (self.day_first == guess.day_first || self.seen & YEAR_LAST == 0)
    }
}
