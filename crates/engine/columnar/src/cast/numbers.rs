//! Casts between numbers and booleans.

use super::{CastMode, cast_may_give_null};
use crate::{arrow_type, decimal, parse_float};
use arrow::array::{ArrayRef, AsArray, BinaryArray, BooleanArray, Decimal128Array, Float64Array, Int64Array};
use arrow::compute;
use arrow::datatypes::{DataType as ArrowType, *};
use etincelle_plan::{DataType, Error, Result};
use std::sync::Arc;

pub(super) fn cast(array: &ArrayRef, from: &DataType, to: &DataType, mode: CastMode) -> Result<ArrayRef> {
    let wrap = mode == CastMode::Legacy;
    match from {
        DataType::Decimal(_, scale) => from_decimals(array.as_primitive(), from, *scale, to, wrap),
        DataType::Float | DataType::Double => {
            from_doubles(relayout(array, &ArrowType::Float64)?.as_primitive(), to, wrap)
        }
        _ => from_longs(&longs(array)?, from, to, wrap),
    }
}

/// Arrow's own cast, for where it agrees with Spark's. What does not fit becomes null.
pub(super) fn relayout(array: &dyn arrow::array::Array, layout: &ArrowType) -> Result<ArrayRef> {
    compute::cast(array, layout).map_err(Error::internal)
}

pub(super) fn longs(array: &ArrayRef) -> Result<Int64Array> {
    Ok(match array.data_type() {
        ArrowType::Int32 => array.as_primitive::<Int32Type>().unary(i64::from),
        ArrowType::Date32 => array.as_primitive::<Date32Type>().unary(i64::from),
        _ => relayout(array, &ArrowType::Int64)?.as_primitive().clone(),
    })
}

pub(super) fn decimals(unscaled: Decimal128Array, to: &DataType) -> ArrayRef {
    Arc::new(unscaled.with_data_type(arrow_type(to)))
}

pub(super) fn from_longs(
    values: &Int64Array,
    from: &DataType,
    to: &DataType,
    wrap: bool,
) -> Result<ArrayRef> {
    Ok(match to {
        DataType::Boolean => Arc::new(BooleanArray::from_unary(values, |value| value != 0)),
        DataType::Byte if wrap => Arc::new(values.unary::<_, Int8Type>(|value| value as i8)),
        DataType::Short if wrap => Arc::new(values.unary::<_, Int16Type>(|value| value as i16)),
        DataType::Integer if wrap => Arc::new(values.unary::<_, Int32Type>(|value| value as i32)),
        DataType::Double => Arc::new(values.unary::<_, Float64Type>(|value| value as f64)),
        DataType::Decimal(..) => return from_decimals(&values.unary(i128::from), from, 0, to, wrap),
        DataType::Binary => {
            let unused = 8 - arrow_type(from).primitive_width().unwrap_or(8);
            let bytes = values.iter().map(|value| Some(value?.to_be_bytes()[unused..].to_vec()));
            Arc::new(bytes.collect::<BinaryArray>())
        }
        _ => relayout(values, &arrow_type(to))?,
    })
}

pub(super) fn from_doubles(values: &Float64Array, to: &DataType, wrap: bool) -> Result<ArrayRef> {
    let whole: Int64Array = match to {
        DataType::Boolean => return Ok(Arc::new(BooleanArray::from_unary(values, |value| value != 0.0))),
        DataType::Float => return Ok(Arc::new(values.unary::<_, Float32Type>(|value| value as f32))),
        DataType::Double => return Ok(Arc::new(values.clone())),
        DataType::Decimal(precision, scale) => {
            return Ok(decimals(
                values.unary_opt(|value| decimal::from_double(value, *precision, *scale)),
                to,
            ));
        }
        DataType::Long if wrap => values.unary(|value| value as i64),
        // Java stops at the limits of an int, and only then wraps into narrower types.
        _ if wrap => values.unary(|value| i64::from(value as i32)),
        _ => values.unary_opt(|value| (value.abs() <= i64::MAX as f64).then_some(value as i64)),
    };
    from_longs(&whole, &DataType::Long, to, wrap)
}

pub(super) fn from_decimals(
    values: &Decimal128Array,
    from: &DataType,
    scale: u8,
    to: &DataType,
    wrap: bool,
) -> Result<ArrayRef> {
    Ok(match *to {
        DataType::Boolean => Arc::new(BooleanArray::from_unary(values, |value| value != 0)),
        DataType::Double => {
            Arc::new(values.unary::<_, Float64Type>(|value| decimal::to_double(value, scale)))
        }
        DataType::Float => {
            Arc::new(values.unary_opt::<_, Float32Type>(|value| parse_float(&decimal::format(value, scale))))
        }
        DataType::Decimal(precision, wanted) => {
            let rescale = |value| decimal::rescale(value, scale, wanted);
            let rescaled = match cast_may_give_null(from, to, CastMode::Legacy) {
                true => values.unary_opt(|value| rescale(value).filter(|own| decimal::fits(*own, precision))),
                false if scale == wanted => values.clone(),
                false => values.unary(|value| rescale(value).unwrap_or(0)),
            };
            decimals(rescaled, to)
        }
        _ => {
            let whole = |value: i128| value / decimal::power(scale);
            let longs =
                values.unary_opt(
                    |value| if wrap { Some(whole(value) as i64) } else { whole(value).try_into().ok() },
                );
            from_longs(&longs, &DataType::Long, to, wrap)?
        }
    })
}
