//! Spark's choice of column names and types for CSV.

use super::parser::CsvParser;
use super::tokens::Record;
use crate::text::scalars::{boolean, decimal_size, wider_number};
use etincelle_plan::{DataType, Field, Settings};
use std::collections::HashMap;

/// A repeated name takes its position as a suffix, and a missing one becomes `_c` and its position.
pub fn header_names(cells: &[Option<String>], settings: &Settings) -> Vec<String> {
    let key = |name: &String| if settings.case_sensitive { name.clone() } else { name.to_lowercase() };
    let mut counts = HashMap::new();
    cells.iter().flatten().for_each(|name| *counts.entry(key(name)).or_insert(0) += 1);
    let name = |(index, cell): (usize, &Option<String>)| match cell.as_ref().filter(|name| !name.is_empty()) {
        None => format!("_c{index}"),
        Some(name) if counts[&key(name)] > 1 => format!("{name}{index}"),
        Some(name) => name.clone(),
    };
    cells.iter().enumerate().map(name).collect()
}

/// Columns of which nothing is known are strings.
pub fn fields(names: Vec<String>, types: Vec<DataType>) -> Vec<Field> {
    let known = |data_type| if data_type == DataType::Null { DataType::String } else { data_type };
    names.into_iter().zip(types).map(|(name, data_type)| Field::new(name, known(data_type), true)).collect()
}

impl CsvParser {
    /// Widens the types so far to hold one more record.
    pub fn observe(&self, types: &mut [DataType], record: &Record, text: &str) {
        for (index, so_far) in types.iter_mut().enumerate().filter(|(_, so_far)| **so_far != DataType::String)
        {
            if let Some(cell) = self.cell(record, text, index).filter(|cell| !cell.is_empty()) {
                let own = self.type_of(cell, so_far);
                if own != *so_far {
                    *so_far = self.widen(so_far, &own);
                }
            }
        }
    }

    /// Types are tried in a fixed order, starting from the column's type so far.
    fn type_of(&self, cell: &str, so_far: &DataType) -> DataType {
        let from = match so_far {
            DataType::Null | DataType::Integer => 0,
            DataType::Long => 1,
            DataType::Decimal(..) => 2,
            DataType::Double => 3,
            DataType::Date => 4,
            DataType::Timestamp => 5,
            _ => 6,
        };
        if from == 0 && cell.parse::<i32>().is_ok() {
            DataType::Integer
        } else if from <= 1 && cell.parse::<i64>().is_ok() {
            DataType::Long
        } else if from <= 2
            && let Some((precision @ ..=38, 0)) =
                decimal_size(&self.scalars.locale.inferred_number(cell).unwrap_or_default())
        {
            DataType::Decimal(precision as u8, 0)
        } else if from <= 3 && self.value(cell, &DataType::Double).is_some() {
            DataType::Double
        } else if from <= 4 && self.prefer_date && self.scalars.is_date(cell) {
            DataType::Date
        } else if from <= 5 && self.scalars.is_timestamp(cell) {
            DataType::Timestamp
        } else if boolean(cell).is_some() {
            DataType::Boolean
        } else {
            DataType::String
        }
    }

    pub fn widen(&self, left: &DataType, right: &DataType) -> DataType {
        match (left, right) {
            _ if left == right => left.clone(),
            (DataType::Null, other) | (other, DataType::Null) => other.clone(),
            (DataType::Date, DataType::Timestamp) | (DataType::Timestamp, DataType::Date)
                if self.scalars.has_default_patterns() =>
            {
                DataType::Timestamp
            }
            _ => wider_number(left, right).unwrap_or(DataType::String),
        }
    }
}
