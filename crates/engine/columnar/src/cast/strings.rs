//! Casts to and from text.

use super::CastMode;
use super::numbers::{decimals, relayout};
use crate::time::{parse_calendar_interval, parse_interval, parse_local_timestamp};
use crate::{Style, Zone, arrow_type, render, to_array, value_at};
use crate::{
    parse_boolean, parse_date, parse_decimal, parse_double, parse_float, parse_integer, parse_timestamp,
};
use arrow::array::{
    Array, ArrayRef, AsArray, BooleanArray, Float32Array, Float64Array, Int64Array, StringArray,
};
use etincelle_plan::{DataType, Result, Value};
use std::sync::Arc;

pub(super) fn to_text(array: &ArrayRef, from: &DataType, mode: CastMode, zone: &Zone) -> Result<ArrayRef> {
    if from.is_integral() {
        return relayout(array, &arrow_type(&DataType::String));
    }
    let style = if mode == CastMode::Legacy { Style::LegacyCast } else { Style::Cast };
    let text = |row| array.is_valid(row).then(|| render(&value_at(array, row), from, zone, style));
    Ok(Arc::new((0..array.len()).map(text).collect::<StringArray>()))
}

pub(super) fn from_text(array: &ArrayRef, to: &DataType, mode: CastMode, zone: &Zone) -> Result<ArrayRef> {
    let texts = array.as_string::<i32>().iter();
    let parse_long: &dyn Fn(&str) -> Option<i64> = match *to {
        DataType::Binary => return relayout(array, &arrow_type(to)),
        DataType::Boolean => {
            return Ok(Arc::new(texts.map(|text| parse_boolean(text?)).collect::<BooleanArray>()));
        }
        DataType::Float => {
            return Ok(Arc::new(texts.map(|text| parse_float(text?)).collect::<Float32Array>()));
        }
        DataType::Double => {
            return Ok(Arc::new(texts.map(|text| parse_double(text?)).collect::<Float64Array>()));
        }
        DataType::Decimal(precision, scale) => {
            return Ok(decimals(texts.map(|text| parse_decimal(text?, precision, scale)).collect(), to));
        }
        DataType::CalendarInterval => {
            let intervals = texts.map(|text| Value::from(text.and_then(parse_calendar_interval)));
            return to_array(&intervals.collect::<Vec<_>>(), to);
        }
        DataType::Date => &|text| parse_date(text).map(i64::from),
        DataType::Timestamp => &|text| parse_timestamp(text, zone),
        DataType::TimestampNtz => &|text| Some(parse_local_timestamp(text)?.0),
        DataType::YearMonthInterval(first, last) | DataType::DayTimeInterval(first, last) => {
            &move |text| parse_interval(text, first, last)
        }
        _ => &|text| parse_integer(text, mode == CastMode::Legacy),
    };
    relayout(&texts.map(|text| parse_long(text?)).collect::<Int64Array>(), &arrow_type(to))
}
