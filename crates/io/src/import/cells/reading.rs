//! How the cells of one column become values, here and in Spark SQL.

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
        let nulls = (*data_type != DataType::String).then_some(Absence::Possible);
        Self { data_type: data_type.clone(), nulls, ..self }
    }

    #[inline]
    fn is_null(&self, cell: &str) -> bool {
        cell.is_empty() || absence(cell).is_some_and(|absence| Some(absence) <= self.nulls)
    }

    #[inline]
    pub fn push(&self, cell: &str, column: &mut Column, scalars: &Scalars, scratch: &mut String) {
        match self.data_type {
            DataType::String if !self.is_null(cell) => column.push_text(cell),
            _ => column.push(self.value(cell, scalars, scratch).unwrap_or_default()),
        }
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

    /// Whether Spark's CSV reader gives the same values when told the type.
    pub fn is_plain(&self, has_nulls: bool) -> bool {
        let marks = self.seen >> DATE_MARKS.1 & 0b111;
        match self.data_type {
            DataType::String => !has_nulls,
            _ => {
                let has_thousands_points = self.comma && self.seen & TWO_VALUES != 0;
                self.seen & (LOCAL | UNUSUAL | NOT_FINITE | YEAR_LAST) == 0
                    && marks <= 1
                    && !has_thousands_points
            }
        }
    }

    /// An expression that does as much to a column of strings, if there is a short one.
    pub fn sql(&self, column: &str) -> Option<String> {
        let list = |words: &[&str]| {
            words
                .iter()
                .map(|word| format!("'{}'", word.replace('\\', "\\\\")))
                .collect::<Vec<_>>()
                .join(", ")
        };
        Some(match &self.data_type {
            DataType::String => {
                let likely = if self.nulls >= Some(Absence::Likely) { ", 'NA'" } else { "" };
                format!("if({column} IN ({}{likely}), NULL, {column})", list(&SURE_NULLS))
            }
            _ if self.seen & UNUSUAL != 0 => return None,
            DataType::Boolean => {
                let (yes, no) = (list(&TRUE_WORDS), list(&FALSE_WORDS));
                format!(
                    "CASE WHEN lower({column}) IN ({yes}) THEN true WHEN lower({column}) IN ({no}) THEN false END"
                )
            }
            number if number.is_numeric() => {
                let (decimal, thousands) = if self.comma { (',', '.') } else { ('.', ',') };
                let units = UNITS
                    .0
                    .into_iter()
                    .zip(UNITS.1..)
                    .filter(|(_, bit)| self.seen & 1 << bit != 0)
                    .map(|(unit, _)| unit);
                let dropped = numbers::GROUP_MARKS.replace('\'', "\\'") + &String::from_iter(units);
                format!(
                    "try_cast(translate({column}, '{decimal}{thousands}{dropped}', '.') AS {})",
                    number.sql()
                )
            }
            moment => {
                let marks = self.seen >> DATE_MARKS.1 & 0b111;
                let mark = char::from(
                    *DATE_MARKS.0.get(marks.trailing_zeros() as usize).filter(|_| marks.count_ones() == 1)?,
                );
                let order = match self.seen & (YEAR_FIRST | YEAR_LAST) {
                    YEAR_FIRST => "yyyy/M/d",
                    YEAR_LAST if self.day_first => "d/M/yyyy",
                    YEAR_LAST => "M/d/yyyy",
                    _ => return None,
                };
                let time = if self.seen & TIME != 0 { "[ H:mm[:ss]]" } else { "" };
                let pattern = order.replace('/', &mark.to_string());
                format!("CAST(try_to_timestamp({column}, '{pattern}{time}') AS {})", moment.sql())
            }
        })
    }
}
