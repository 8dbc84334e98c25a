//! Spark's casts. Each conversion gives null where it fails; ANSI mode then turns the first new
//! null into an error.

mod failure;
mod nested;
mod numbers;
mod rules;
mod strings;
mod temporal;

pub use rules::{can_cast, cast_may_give_null, decimal_shape};

use crate::{Zone, arrow_type, value_at};
use arrow::array::{Array, ArrayRef, new_null_array};
use etincelle_plan::{DataType, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CastMode {
    /// Fails on a value that is malformed or does not fit.
    Ansi,
    /// Gives null for a malformed value, and lets integers wrap around.
    Legacy,
    /// Gives null wherever ANSI mode fails.
    Try,
}

impl CastMode {
    pub fn from_ansi(ansi: bool) -> Self {
        if ansi { Self::Ansi } else { Self::Legacy }
    }
}

pub fn cast(
    array: &ArrayRef,
    from: &DataType,
    to: &DataType,
    mode: CastMode,
    zone: &Zone,
) -> Result<ArrayRef> {
    if from == to {
        return Ok(array.clone());
    }
    if array.logical_null_count() == array.len() {
        return Ok(new_null_array(&arrow_type(to), array.len()));
    }
    let result = match (from, to) {
        (DataType::Variant, _) | (_, DataType::Variant) => {
            return crate::variant::cast(array, from, to, mode, zone);
        }
        (_, DataType::String) => return strings::to_text(array, from, mode, zone),
        _ if from.is_nested() => return nested::cast(array, from, to, mode, zone),
        (DataType::String, _) => strings::from_text(array, to, mode, zone)?,
        _ if is_temporal(from) || is_temporal(to) => temporal::cast(array, from, to, mode, zone)?,
        _ => numbers::cast(array, from, to, mode)?,
    };
    // Casts to and from intervals are younger than ANSI mode, and fail outside it too.
    let strict = mode == CastMode::Ansi || mode == CastMode::Legacy && (is_interval(from) || is_interval(to));
    if strict && result.null_count() > array.null_count() {
        let mut failed = (0..array.len()).filter(|&row| result.is_null(row) && array.is_valid(row));
        if let Some(error) = failed.find_map(|row| failure::explain(&value_at(array, row), from, to, zone)) {
            return Err(error);
        }
    }
    Ok(result)
}

fn is_interval(data_type: &DataType) -> bool {
    matches!(data_type, DataType::YearMonthInterval(..) | DataType::DayTimeInterval(..))
}

fn is_temporal(data_type: &DataType) -> bool {
    is_interval(data_type)
        || matches!(data_type, DataType::Date | DataType::Timestamp | DataType::TimestampNtz)
}
