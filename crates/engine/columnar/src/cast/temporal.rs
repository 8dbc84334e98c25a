//! Casts to and from dates, timestamps and intervals, other than with text.

use super::CastMode;
use super::numbers::{from_decimals, from_doubles, from_longs, longs, relayout};
use crate::time::{MICROS_PER_DAY, MICROS_PER_SECOND, unit_size};
use crate::{Zone, arrow_type, decimal};
use arrow::array::{ArrayRef, AsArray, Int64Array, new_null_array};
use arrow::datatypes::{DataType as ArrowType, Decimal128Type, Float64Type};
use etincelle_plan::DataType::{self, *};
use etincelle_plan::{IntervalUnit, Result};

pub(super) fn cast(
    array: &ArrayRef,
    from: &DataType,
    to: &DataType,
    mode: CastMode,
    zone: &Zone,
) -> Result<ArrayRef> {
    let map = |convert: &dyn Fn(i64) -> Option<i64>| longs(array).map(|values| values.unary_opt(convert));
    let stored: Int64Array = match (from, to) {
        (Date, Timestamp) => map(&|days| Some(zone.to_utc(days.checked_mul(MICROS_PER_DAY)?)))?,
        (Date, TimestampNtz) => map(&|days| days.checked_mul(MICROS_PER_DAY))?,
        (Date, _) => return Ok(new_null_array(&arrow_type(to), array.len())),
        (Timestamp, Date) => map(&|micros| Some(zone.to_local(micros).div_euclid(MICROS_PER_DAY)))?,
        (Timestamp, TimestampNtz) => map(&|micros| Some(zone.to_local(micros)))?,
        (TimestampNtz, Date) => map(&|micros| Some(micros.div_euclid(MICROS_PER_DAY)))?,
        (TimestampNtz, _) => map(&|micros| Some(zone.to_utc(micros)))?,
        (Timestamp, Boolean) => return from_longs(&longs(array)?, &Long, to, false),
        (Timestamp, Float | Double | Decimal(..)) => {
            return from_doubles(&longs(array)?.unary(|micros| micros as f64 / 1e6), to, false);
        }
        (Timestamp, _) => map(&|micros| Some(micros.div_euclid(MICROS_PER_SECOND)))?,
        (Boolean, _) => longs(array)?,
        (Float | Double, _) => {
            relayout(array, &ArrowType::Float64)?.as_primitive::<Float64Type>().unary_opt(|seconds| {
                let fits = mode == CastMode::Legacy || (seconds * 1e6).abs() <= i64::MAX as f64;
                (seconds.is_finite() && fits).then_some((seconds * 1e6) as i64)
            })
        }
        (Decimal(_, scale), _) => {
            array.as_primitive::<Decimal128Type>().unary_opt(|unscaled| from_decimal(unscaled, *scale, to))
        }
        (_, Timestamp) => map(&|seconds| Some(seconds.saturating_mul(MICROS_PER_SECOND)))?,
        (DayTimeInterval(_, IntervalUnit::Second), Decimal(..)) => {
            return from_decimals(&longs(array)?.unary(i128::from), &Decimal(19, 6), 6, to, false);
        }
        (_, DayTimeInterval(_, IntervalUnit::Second)) if !from.is_integral() => longs(array)?,
        _ if to.is_numeric() => {
            return from_longs(&map(&|amount| Some(amount / last_unit(from)))?, &Long, to, false);
        }
        _ if from.is_integral() => map(&|count| count.checked_mul(last_unit(to)))?,
        _ => map(&|amount| Some(amount - amount % last_unit(to)))?,
    };
    relayout(&stored, &arrow_type(to))
}

fn last_unit(interval: &DataType) -> i64 {
    match interval {
        YearMonthInterval(_, last) | DayTimeInterval(_, last) => unit_size(*last),
        _ => 1,
    }
}

fn from_decimal(unscaled: i128, scale: u8, to: &DataType) -> Option<i64> {
    let stored = match to {
        Timestamp if scale > 6 => unscaled / decimal::power(scale - 6),
        Timestamp => decimal::rescale(unscaled, scale, 6)?,
        _ => decimal::multiply(unscaled, last_unit(to).into(), scale)?,
    };
    stored.try_into().ok()
}
