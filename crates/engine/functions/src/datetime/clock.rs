//! The present moment, counts since 1970, and changes of time zone.

use super::{overflow, prepared};
use crate::kit::{DATE, INT, INTEGRAL, NUMERIC, STRING, TIMESTAMP, TIMESTAMP_NTZ, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::decimal;
use etincelle_columnar::time::{MICROS_PER_DAY, MICROS_PER_SECOND};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["current_date", "curdate"], "", "The date on which the query began.", |call| {
        let today = call.zone()?.to_local(call.settings.now).div_euclid(MICROS_PER_DAY);
        call.as_given().named("current_date").returns(DataType::Date).value(today.into())
    }),
    scalar(&["current_timestamp", "now"], "", "The instant at which the query began.", |call| {
        call.as_given().returns(DataType::Timestamp).value(call.settings.now.into())
    }),
    scalar(&["localtimestamp"], "", "What the session's clock read when the query began.", |call| {
        call.as_given().returns(DataType::TimestampNtz).value(call.zone()?.to_local(call.settings.now).into())
    }),
    scalar(&["current_timezone"], "", "The session's time zone.", |call| {
        call.as_given().returns(DataType::String).value(call.settings.time_zone.as_str().into())
    }),
    scalar(&["unix_date"], "date", "Days since 1970.", |call| {
        call.requires(&[DATE])?.ints(|row| Ok(Some(row.int(0))))
    }),
    scalar(&["date_from_unix_date"], "days", "The date so many days after 1970-01-01.", |call| {
        call.wants(&[INT])?.returns(DataType::Date).ints(|row| Ok(Some(row.int(0))))
    }),
    scalar(&["unix_seconds"], "timestamp", "Seconds since 1970.", |call| to_count(call, MICROS_PER_SECOND)),
    scalar(&["unix_millis"], "timestamp", "Milliseconds since 1970.", |call| to_count(call, 1000)),
    scalar(&["unix_micros"], "timestamp", "Microseconds since 1970.", |call| to_count(call, 1)),
    scalar(&["timestamp_seconds"], "seconds", "The instant so many seconds after 1970.", from_seconds),
    scalar(&["timestamp_millis"], "count", "The instant so many milliseconds after 1970.", |call| {
        from_count(call, 1000)
    }),
    scalar(&["timestamp_micros"], "count", "The instant so many microseconds after 1970.", |call| {
        from_count(call, 1)
    }),
    scalar(
        &["from_utc_timestamp"],
        "timestamp, zone",
        "Moves a time in UTC to the clock of a zone.",
        |call| {
            let zone = prepared::zone(call, 1);
            let binding = call.wants(&[TIMESTAMP, STRING])?.returns(DataType::Timestamp);
            binding.ints(move |row| Ok(Some(zone.get(row)?.to_local(row.int(0)))))
        },
    ),
    scalar(&["to_utc_timestamp"], "timestamp, zone", "Moves a time on the clock of a zone to UTC.", |call| {
        let zone = prepared::zone(call, 1);
        let binding = call.wants(&[TIMESTAMP, STRING])?.returns(DataType::Timestamp);
        binding.ints(move |row| Ok(Some(zone.get(row)?.to_utc(row.int(0)))))
    }),
    scalar(
        &["convert_timezone"],
        "zone, zone_or_timestamp[, timestamp]",
        "Moves a time from the first zone, or the session's if only one is given, to the other.",
        convert_timezone,
    ),
];

fn to_count(call: &Call, unit: i64) -> Result<Bound<Scalar>> {
    call.requires(&[TIMESTAMP])?
        .returns(DataType::Long)
        .ints(move |row| Ok(Some(row.int(0).div_euclid(unit))))
}

fn from_count(call: &Call, unit: i64) -> Result<Bound<Scalar>> {
    let binding = call.requires(&[INTEGRAL])?.returns(DataType::Timestamp);
    binding.ints(move |row| row.int(0).checked_mul(unit).ok_or_else(overflow).map(Some))
}

fn from_seconds(call: &Call) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[NUMERIC])?.returns(DataType::Timestamp);
    match binding.arguments[0] {
        DataType::Float | DataType::Double => binding.nullable(true).ints(|row| {
            Ok(row
                .value(0)
                .as_float()
                .filter(|seconds| seconds.is_finite())
                .map(|seconds| (seconds * 1e6) as i64))
        }),
        DataType::Decimal(_, scale) => binding.rows(move |row| {
            if row.decimal(0) % decimal::power(scale.saturating_sub(6)) != 0 {
                return Err(Error::new(
                    ErrorKind::Arithmetic,
                    "",
                    "A timestamp has no digits after its microseconds.",
                ));
            }
            let micros = decimal::rescale(row.decimal(0), scale, 6).and_then(|micros| micros.try_into().ok());
            micros.map(Value::Int).ok_or_else(overflow)
        }),
        _ => from_count(call, MICROS_PER_SECOND),
    }
}

fn convert_timezone(call: &Call) -> Result<Bound<Scalar>> {
    let last = call.args.len() - 1;
    let mut binding =
        call.wants(&[STRING, STRING, TIMESTAMP_NTZ][2 - last..])?.returns(DataType::TimestampNtz);
    if last == 1 {
        binding = binding.text(format!("convert_timezone(current_timezone(), {})", call.texts().join(", ")));
    }
    let (from, to) = (prepared::zone(call, if last == 1 { 2 } else { 0 }), prepared::zone(call, last - 1));
    binding.ints(move |row| Ok(Some(to.get(row)?.to_local(from.get(row)?.to_utc(row.int(last))))))
}
