//! The error for a value that could not be cast.

use super::is_interval;
use crate::{Zone, display, parse_double};
use etincelle_plan::{DataType, Error, ErrorKind, Value};

/// None where the cast gives null even in ANSI mode.
pub(super) fn explain(value: &Value, from: &DataType, to: &DataType, zone: &Zone) -> Option<Error> {
    let shown = match value {
        Value::String(text) => format!("'{text}'"),
        _ => display(value, from, zone),
    };
    let (source, target) = (from.sql(), to.sql());
    let malformed = |kind| {
        let message =
            format!("The {source} value {shown} cannot be read as {target}. `try_cast` gives NULL instead.");
        Error::ansi(kind, "CAST_INVALID_INPUT", message)
    };
    let too_large = |condition| {
        let message =
            format!("The {source} value {shown} does not fit in {target}. `try_cast` gives NULL instead.");
        match is_interval(from) || is_interval(to) {
            true => Error::new(ErrorKind::Arithmetic, condition, message),
            false => Error::ansi(ErrorKind::Arithmetic, condition, message),
        }
    };
    let is_number =
        |text: &str| !text.ends_with(char::is_alphabetic) && parse_double(text).is_some_and(f64::is_finite);
    let error = match (value, to) {
        (Value::Float(number), DataType::Decimal(..)) if !number.is_finite() => return None,
        (_, DataType::CalendarInterval) => return None,
        (Value::String(text), DataType::Decimal(..)) if !is_number(text) => {
            malformed(ErrorKind::NumberFormat)
        }
        (_, DataType::Decimal(..)) => too_large("NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION"),
        (Value::String(_), _) if is_interval(to) => {
            let condition = match to {
                DataType::DayTimeInterval(..) => {
                    "INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING_WITH_NOTICE"
                }
                _ => "INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING",
            };
            Error::new(ErrorKind::IllegalArgument, condition, format!("{shown} cannot be read as {target}."))
        }
        (Value::String(_), DataType::Boolean) => malformed(ErrorKind::Runtime),
        (Value::String(_), _) if to.is_numeric() => malformed(ErrorKind::NumberFormat),
        (Value::String(_), _) => malformed(ErrorKind::DateTime),
        (Value::Float(number), DataType::Timestamp) if !number.is_finite() => malformed(ErrorKind::DateTime),
        _ => too_large("CAST_OVERFLOW"),
    };
    Some(error.with("expression", shown).with("sourceType", source).with("targetType", target))
}
