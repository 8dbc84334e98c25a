//! Dates and timestamps to and from text, by a pattern or as a cast reads them.

use super::overflow;
use super::prepared::{self, DEFAULT_PATTERN};
use crate::kit::{Binding, DATE, LONG, NUMERIC, STRING, TIMESTAMP, TIMESTAMP_NTZ, Want, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::time::{MICROS_PER_DAY, MICROS_PER_SECOND};
use etincelle_columnar::{CastMode, cast, cast_may_give_null};
use etincelle_plan::DataType::{self, Date, Long, Timestamp, TimestampNtz};
use etincelle_plan::{Error, ErrorKind, Result};

const READABLE: Want = Want::OneOf(&[STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ]);
const TEXT: &str = "text[, pattern]";

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["date_format"], "timestamp, pattern", "Prints by a pattern, such as dd/MM/yyyy.", |call| {
        print(call, call.wants(&[TIMESTAMP, STRING])?, 1)
    }),
    scalar(
        &["from_unixtime"],
        "seconds[, pattern]",
        "Prints seconds since 1970 as a date and time.",
        |call| {
            print(
                call,
                call.wants(&[LONG, STRING])?.defaults(1, &[DEFAULT_PATTERN]).nullable(true),
                MICROS_PER_SECOND,
            )
        },
    ),
    scalar(&["to_date"], TEXT, "Reads a date.", |call| read(call, Date, false)),
    scalar(&["try_to_date"], TEXT, "Reads a date, or gives null.", |call| read(call, Date, true)),
    scalar(&["to_timestamp", "to_timestamp_ltz"], TEXT, "Reads a timestamp.", |call| {
        read(call, Timestamp, false)
    }),
    scalar(&["try_to_timestamp"], TEXT, "Reads a timestamp, or gives null.", |call| {
        read(call, Timestamp, true)
    }),
    scalar(&["to_timestamp_ntz"], TEXT, "Reads a timestamp without a zone.", |call| {
        read(call, TimestampNtz, false)
    }),
    scalar(&["to_unix_timestamp"], TEXT, "Reads a time as seconds since 1970.", unix_timestamp),
    scalar(
        &["unix_timestamp"],
        "[text, pattern]",
        "Reads a time, by default now, as seconds since 1970.",
        unix_timestamp,
    ),
];

/// The first argument counts units of so many microseconds.
fn print(call: &Call, binding: Binding, unit: i64) -> Result<Bound<Scalar>> {
    let (pattern, zone) = (prepared::pattern(call, 1, false), call.zone()?);
    binding.strings(move |row, out| {
        *out = pattern.get(row)?.format(row.int(0).checked_mul(unit).ok_or_else(overflow)?, &zone);
        Ok(true)
    })
}

fn unix_timestamp(call: &Call) -> Result<Bound<Scalar>> {
    if call.args.is_empty() {
        let binding = call.as_given().defaults(0, &["current_timestamp()", DEFAULT_PATTERN]).returns(Long);
        return binding.value(call.settings.now.div_euclid(MICROS_PER_SECOND).into());
    }
    by_pattern(
        call,
        call.wants(&[READABLE, STRING])?.defaults(1, &[DEFAULT_PATTERN]),
        Long,
        call.settings.ansi,
    )
}

fn read(call: &Call, to: DataType, lenient: bool) -> Result<Bound<Scalar>> {
    let fails = call.settings.ansi && !lenient;
    if call.args.len() == 2 {
        return by_pattern(call, call.wants(&[READABLE, STRING])?, to, fails);
    }
    let binding =
        call.wants(&[if to == Timestamp { Want::OneOf(&[READABLE, NUMERIC]) } else { READABLE }])?;
    let (from, zone) = (binding.arguments[0].clone(), call.zone()?);
    let nullable = binding.is_nullable(0) || cast_may_give_null(&from, &to, CastMode::Legacy);
    let binding = binding.returns(to.clone()).nullable(nullable);
    binding.kernel(move |inputs, rows| {
        cast(&inputs[0].column(rows)?, &from, &to, CastMode::from_ansi(fails), &zone)
    })
}

/// The pattern applies to strings only. A `to` of BIGINT stands for seconds since 1970.
fn by_pattern(call: &Call, binding: Binding, to: DataType, fails: bool) -> Result<Bound<Scalar>> {
    let from = binding.arguments[0].clone();
    let pattern = prepared::pattern(call, 1, true);
    let zone = if to == TimestampNtz { etincelle_columnar::Zone::UTC } else { call.zone()? };
    binding.returns(to.clone()).null_unless(fails).ints(move |row| {
        let instant = match from {
            DataType::String if to == TimestampNtz => {
                pattern.get(row)?.parse_local(row.str(0)).map(|(local, _)| local)
            }
            DataType::String => pattern.get(row)?.parse(row.str(0), &zone),
            Date => Some(zone.to_utc(row.int(0).checked_mul(MICROS_PER_DAY).ok_or_else(overflow)?)),
            _ => Some(row.int(0)),
        };
        match (instant, &to) {
            (Some(instant), Date) => Ok(Some(zone.to_local(instant).div_euclid(MICROS_PER_DAY))),
            (Some(instant), Long) => Ok(Some(instant / MICROS_PER_SECOND)),
            (None, _) if fails => {
                let (text, pattern) = (row.str(0), row.str_or(1, DEFAULT_PATTERN));
                let lenient = if to == Date { "try_to_date" } else { "try_to_timestamp" };
                let message = format!(
                    "'{text}' is not a date of the form '{pattern}'. `{lenient}` gives NULL instead."
                );
                Err(Error::ansi(ErrorKind::DateTime, "CANNOT_PARSE_TIMESTAMP", message))
            }
            _ => Ok(instant),
        }
    })
}
