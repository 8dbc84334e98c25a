//! The start of the period that a date or timestamp falls in.

use super::{overflow, shift, zone_of};
use crate::kit::{ANY_TIMESTAMP, DATE, DAY_TIME, STRING, TIMESTAMP, Want, YEAR_MONTH, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::time::{Date, MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND};
use etincelle_columnar::{Zone, display};
use etincelle_plan::{DataType, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["trunc"], "date, unit", "The first day of its year, quarter, month or week.", |call| {
        let binding = call.wants(&[DATE, STRING])?.returns(DataType::Date).nullable(true);
        binding.ints(|row| Ok(first_day(Date::from_days(row.int(0)), row.str(1)).map(Date::days)))
    }),
    scalar(
        &["date_trunc"],
        "unit, timestamp",
        "The start of its year, month, day, hour or other unit.",
        |call| {
            let zone = call.zone()?;
            let binding = call.wants(&[STRING, TIMESTAMP])?.returns(DataType::Timestamp).nullable(true);
            binding.ints(move |row| Ok(truncate(row.int(1), row.str(0), &zone)))
        },
    ),
    scalar(
        &["time_bucket"],
        "size, timestamp[, origin]",
        "The start of its bucket of a fixed size.",
        time_bucket,
    ),
];

fn is_among(unit: &str, names: &[&str]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(unit))
}

fn first_day(date: Date, unit: &str) -> Option<Date> {
    Some(match unit {
        _ if is_among(unit, &["month", "mm", "mon"]) => Date { day: 1, ..date },
        _ if is_among(unit, &["year", "yyyy", "yy"]) => Date { month: 1, day: 1, ..date },
        _ if is_among(unit, &["quarter"]) => Date { month: date.quarter() * 3 - 2, day: 1, ..date },
        _ if is_among(unit, &["week"]) => Date::from_days(date.days() - date.weekday()),
        _ => return None,
    })
}

fn truncate(instant: i64, unit: &str, zone: &Zone) -> Option<i64> {
    const SIZES: [(&[&str], i64); 6] = [
        (&["day", "dd"], MICROS_PER_DAY),
        (&["hour"], MICROS_PER_HOUR),
        (&["minute"], MICROS_PER_MINUTE),
        (&["second"], MICROS_PER_SECOND),
        (&["millisecond"], 1000),
        (&["microsecond"], 1),
    ];
    match SIZES.iter().find(|(names, _)| is_among(unit, names)) {
        Some((_, size)) => zone.adjust(instant, |local| local.checked_sub(local.rem_euclid(*size))),
        None => Some(zone.to_utc(first_day(Date::split(zone.to_local(instant)).0, unit)?.at(0)?)),
    }
}

fn time_bucket(call: &Call) -> Result<Bound<Scalar>> {
    let mut binding = call.requires(&[Want::OneOf(&[DAY_TIME, YEAR_MONTH]), ANY_TIMESTAMP])?;
    let data_type = binding.arguments[1].clone();
    if binding.arguments.get(2).is_some_and(|origin| *origin != data_type) {
        return Err(call.wrong_type(2, &data_type.sql()));
    }
    if matches!(binding.required_constant(0)?, Some(Value::Int(..=0))) {
        return Err(call.mismatch("VALUE_OUT_OF_RANGE", "the size of a bucket must be positive"));
    }
    binding.required_constant(2)?;
    let zone = zone_of(call, &data_type)?;
    let epoch = zone.to_utc(0);
    let literal = format!("{} '{}'", data_type.sql(), display(&epoch.into(), &data_type, &zone));
    binding = binding.defaults(2, &[&literal]);
    let in_months = matches!(binding.arguments[0], DataType::YearMonthInterval(..));
    binding.returns(data_type).ints(move |row| {
        let (size, instant, origin) = (row.int(0), row.int(1), row.int_or(2, epoch));
        let start = |bucket: i64| match bucket.checked_mul(size).ok_or_else(overflow)? {
            months if in_months => shift(origin, [months, 0, 0], &zone),
            micros if size < MICROS_PER_DAY => origin.checked_add(micros).ok_or_else(overflow),
            micros => shift(origin, [0, micros / MICROS_PER_DAY, micros % MICROS_PER_DAY], &zone),
        };
        // Months, and days across a change of clock, vary in length: estimate, then step.
        const AVERAGE_MONTH: i64 = 2_629_746 * MICROS_PER_SECOND;
        let elapsed = instant.checked_sub(origin).ok_or_else(overflow)?;
        let mut bucket = if in_months { elapsed / AVERAGE_MONTH } else { elapsed }.div_euclid(size);
        while start(bucket)? > instant {
            bucket -= 1;
        }
        while start(bucket.saturating_add(1)).is_ok_and(|next| next <= instant) && bucket < i64::MAX {
            bucket += 1;
        }
        start(bucket).map(Some)
    })
}
