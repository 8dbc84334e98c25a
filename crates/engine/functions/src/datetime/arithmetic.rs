//! Moves dates and timestamps, and measures between them.

use super::zone_of;
use crate::kit::{ANY_TIMESTAMP, BOOLEAN, DATE, INT, LONG, STRING, TIMESTAMP, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::Zone;
use etincelle_columnar::time::{
    DAY_NAMES, Date, MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND,
};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["date_add", "dateadd"], "date, days", "The date so many days later.", |call| {
        by_days(call, "date_add", 1)
    }),
    scalar(&["date_sub"], "date, days", "The date so many days earlier.", |call| {
        by_days(call, "date_sub", -1)
    }),
    scalar(&["datediff", "date_diff"], "end, start", "The days from the start to the end.", |call| {
        call.wants(&[DATE])?.ints(|row| Ok(Some(row.int(0) - row.int(1))))
    }),
    scalar(
        &["add_months"],
        "date, months",
        "The date so many months later, at most the month's last.",
        |call| {
            call.wants(&[DATE, INT])?
                .returns(DataType::Date)
                .ints(|row| add_months(row.int(0), row.int(1)).map(Some))
        },
    ),
    scalar(
        &["months_between"],
        "end, start[, round]",
        "Months, with a fraction in months of 31 days.",
        months_between,
    ),
    scalar(&["last_day"], "date", "The last day of its month.", |call| {
        call.wants(&[DATE])?.returns(DataType::Date).ints(|row| {
            let date = Date::from_days(row.int(0));
            Ok(Some(Date { day: date.month_length(), ..date }.days()))
        })
    }),
    scalar(&["next_day"], "date, day_name", "The first later date on that day of the week.", next_day),
    scalar(&["timestampadd"], "unit, count, timestamp", "The timestamp so many units later.", timestamp_add),
    scalar(
        &["timestampdiff"],
        "unit, start, end",
        "The whole units from the start to the end.",
        timestamp_diff,
    ),
];

pub(crate) fn overflow() -> Error {
    Error::new(ErrorKind::Arithmetic, "DATETIME_OVERFLOW", "The result is too far from 1970 to be stored.")
}

pub(crate) fn add_days(date: i64, days: i64) -> Result<i64> {
    date.checked_add(days).filter(|sum| i32::try_from(*sum).is_ok()).ok_or_else(overflow)
}

pub(crate) fn add_months(date: i64, months: i64) -> Result<i64> {
    if months == 0 {
        Ok(date)
    } else {
        Date::from_days(date).add_months(months).map(Date::days).ok_or_else(overflow)
    }
}

/// Months and days move the local clock, so they keep the time of day. Microseconds move the instant.
pub(crate) fn shift(instant: i64, [months, days, micros]: [i64; 3], zone: &Zone) -> Result<i64> {
    let moved = zone.adjust(instant, |local| {
        let (date, time) = Date::split(local);
        date.add_months(months)?.at(time)?.checked_add(days.checked_mul(MICROS_PER_DAY)?)
    });
    moved.and_then(|moved| moved.checked_add(micros)).ok_or_else(overflow)
}

fn by_days(call: &Call, name: &str, sign: i64) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[DATE, INT])?.named(name).returns(DataType::Date);
    match call.type_of(1) {
        DataType::Byte | DataType::Short | DataType::Integer | DataType::String | DataType::Null => {
            binding.ints(move |row| Ok(Some(row.int(0) + sign * row.int(1))))
        }
        _ => Err(call.wrong_type(1, "INT, SMALLINT or TINYINT")),
    }
}

fn months_between(call: &Call) -> Result<Bound<Scalar>> {
    let zone = call.zone()?;
    call.wants(&[TIMESTAMP, TIMESTAMP, BOOLEAN])?.defaults(2, &["true"]).doubles(move |row| {
        let [(end, end_seconds), (start, start_seconds)] = [0, 1].map(|index| {
            let (date, time) = Date::split(zone.to_local(row.int(index)));
            let midnight = zone.to_utc(zone.to_local(row.int(index)).saturating_sub(time));
            (date, (row.int(index) - midnight) / MICROS_PER_SECOND)
        });
        let months = ((end.year - start.year) * 12 + end.month - start.month) as f64;
        if end.day == start.day || end.day == end.month_length() && start.day == start.month_length() {
            return Ok(Some(months));
        }
        let seconds = (end.day - start.day) * 86_400 + end_seconds - start_seconds;
        let exact = months + seconds as f64 / (31.0 * 86_400.0);
        Ok(Some(if row.bool_or(2, true) { (exact * 1e8 + 0.5).floor() / 1e8 } else { exact }))
    })
}

fn next_day(call: &Call) -> Result<Bound<Scalar>> {
    let ansi = call.settings.ansi;
    call.wants(&[DATE, STRING])?.returns(DataType::Date).nullable(true).ints(move |row| {
        let name = row.str(1);
        let is_named =
            |full: &&str| [&full[..2], &full[..3], full].iter().any(|form| form.eq_ignore_ascii_case(name));
        match DAY_NAMES.iter().position(is_named) {
            Some(wanted) => {
                let today = Date::from_days(row.int(0)).weekday();
                Ok(Some(row.int(0) + (wanted as i64 - today - 1).rem_euclid(7) + 1))
            }
            None if ansi => {
                let message = format!("'{name}' is not a day of the week in English.");
                Err(Error::ansi(ErrorKind::IllegalArgument, "ILLEGAL_DAY_OF_WEEK", message))
            }
            None => Ok(None),
        }
    })
}

#[derive(Clone, Copy)]
enum Unit {
    Months(i64),
    Micros(i64),
}

fn unit(call: &Call) -> Result<Unit> {
    let name = call.args[0].constant.as_ref().and_then(Value::as_str).unwrap_or_default();
    Ok(match name.to_lowercase().as_str() {
        "year" => Unit::Months(12),
        "quarter" => Unit::Months(3),
        "month" => Unit::Months(1),
        "week" => Unit::Micros(7 * MICROS_PER_DAY),
        "day" | "dayofyear" => Unit::Micros(MICROS_PER_DAY),
        "hour" => Unit::Micros(MICROS_PER_HOUR),
        "minute" => Unit::Micros(MICROS_PER_MINUTE),
        "second" => Unit::Micros(MICROS_PER_SECOND),
        "millisecond" => Unit::Micros(1000),
        "microsecond" => Unit::Micros(1),
        _ => {
            let message = format!("{} is not a unit of time, from MICROSECOND to YEAR.", call.args[0].text);
            return Err(Error::analysis("INVALID_PARAMETER_VALUE.DATETIME_UNIT", message));
        }
    })
}

fn timestamp_add(call: &Call) -> Result<Bound<Scalar>> {
    let (unit, binding) = (unit(call)?, call.wants(&[STRING, LONG, ANY_TIMESTAMP])?);
    let data_type = binding.arguments[2].clone();
    let zone = zone_of(call, &data_type)?;
    binding.returns(data_type).ints(move |row| {
        let by = match unit {
            Unit::Months(size) => row.int(1).checked_mul(size).map(|months| [months, 0, 0]),
            Unit::Micros(size @ ..MICROS_PER_DAY) => {
                row.int(1).checked_mul(size).map(|micros| [0, 0, micros])
            }
            Unit::Micros(size) => row.int(1).checked_mul(size / MICROS_PER_DAY).map(|days| [0, days, 0]),
        };
        shift(row.int(2), by.ok_or_else(overflow)?, &zone).map(Some)
    })
}

fn timestamp_diff(call: &Call) -> Result<Bound<Scalar>> {
    let (unit, zone) = (unit(call)?, call.zone()?);
    call.wants(&[STRING, TIMESTAMP])?.returns(DataType::Long).ints(move |row| {
        let (start, end) = (zone.to_local(row.int(1)), zone.to_local(row.int(2)));
        Ok(Some(match unit {
            Unit::Micros(size) => end.checked_sub(start).ok_or_else(overflow)? / size,
            Unit::Months(size) => whole_months(start, end) / size,
        }))
    })
}

/// Between two readings of a clock.
fn whole_months(start: i64, end: i64) -> i64 {
    let ((start, start_time), (end, end_time)) = (Date::split(start), Date::split(end));
    let last_whole_day = match end.cmp(&start) {
        std::cmp::Ordering::Greater if end_time < start_time => Date::from_days(end.days() - 1),
        std::cmp::Ordering::Less if end_time > start_time => Date::from_days(end.days() + 1),
        _ => end,
    };
    let packed = |date: Date| (date.year * 12 + date.month) * 32 + date.day;
    (packed(last_whole_day) - packed(start)) / 32
}
