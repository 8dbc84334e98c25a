//! A column of the source, read as a number or as a category.

use crate::calendar::DAY;
use etincelle_plan::{DataType, Field};
use etincelle_protocol::charts::{Axis, Positions, Scale};

#[derive(Clone)]
pub struct Column {
    pub field: Field,
    /// Its name in queries.
    pub id: String,
    pub scale: Scale,
}

pub fn scale_of(data_type: &DataType) -> Scale {
    match data_type {
        DataType::Date => Scale::Date,
        DataType::Timestamp | DataType::TimestampNtz => Scale::Timestamp,
        DataType::Decimal(_, 0) => Scale::Whole,
        whole if whole.is_integral() => Scale::Whole,
        number if number.is_numeric() => Scale::Number,
        _ => Scale::Text,
    }
}

/// Whether values are grouped and ordered as they are, rather than by their text.
pub fn is_plain(data_type: &DataType) -> bool {
    scale_of(data_type) != Scale::Text || matches!(data_type, DataType::String | DataType::Boolean)
}

impl Column {
    pub fn new(index: usize, field: &Field) -> Self {
        Self { field: field.clone(), id: format!("c{index}"), scale: scale_of(&field.data_type) }
    }

    pub fn axis(&self, positions: Positions) -> Axis {
        Axis { column: Some(self.field.name.clone()), aggregate: None, scale: self.scale, positions }
    }

    /// SQL for its value as a double.
    pub fn number(&self) -> String {
        self.as_number(&self.id)
    }

    /// The same, for some SQL of its type.
    pub fn as_number(&self, value: &str) -> String {
        match self.scale {
            Scale::Date => format!("(unix_date({value}) * {DAY:e})"),
            Scale::Timestamp => format!(
                "(timestampdiff(MICROSECOND, TIMESTAMP_NTZ '1970-01-01 00:00:00', \
                 CAST({value} AS TIMESTAMP_NTZ)) / 1e3)"
            ),
            _ => format!("CAST({value} AS DOUBLE)"),
        }
    }

    /// SQL for whether it has a place on a scale. NaN is greater than infinity.
    pub fn is_finite(&self) -> String {
        match self.field.data_type.is_floating() {
            true => format!("abs({}) < CAST('inf' AS DOUBLE)", self.id),
            false => format!("{} IS NOT NULL", self.id),
        }
    }

    /// SQL that gives `value` where the column is finite, else null.
    pub fn where_finite(&self, value: &str) -> String {
        match self.field.data_type.is_floating() {
            true => format!("CASE WHEN {} THEN {value} END", self.is_finite()),
            false => value.to_owned(),
        }
    }

    /// SQL for what its categories are grouped by.
    pub fn key(&self) -> String {
        if is_plain(&self.field.data_type) { self.id.clone() } else { format!("CAST({} AS STRING)", self.id) }
    }

    pub fn key_type(&self) -> DataType {
        if is_plain(&self.field.data_type) { self.field.data_type.clone() } else { DataType::String }
    }
}
