//! Builds dates, timestamps and intervals from their fields.

use super::{overflow, prepared};
use crate::kit::{DATE, INT, Row, STRING, Want, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::Zone;
use etincelle_columnar::time::{Date, MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE};
use etincelle_plan::DataType::{self, Timestamp, TimestampNtz};
use etincelle_plan::{Error, ErrorKind, Result, Value};

const FIELDS: &str = "year[, month, day, hour, minute, second]";
const FIELDS_AND_ZONE: &str = "year[, month, day, hour, minute, second, zone]";
const INTERVAL_FIELDS: &str = "[years, months, weeks, days, hours, minutes, seconds]";
const SECONDS: Want = Want::Is(&DataType::Decimal(18, 6));

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["make_date"], "year, month, day", "A date from its fields.", |call| {
        let fails = call.settings.ansi;
        let binding = call.wants(&[INT])?.returns(DataType::Date).null_unless(fails);
        binding.ints(move |row| or_null(date(row).map(Date::days), fails))
    }),
    scalar(
        &["make_timestamp", "make_timestamp_ltz"],
        FIELDS_AND_ZONE,
        "A timestamp from its fields.",
        |call| timestamp(call, Timestamp, call.settings.ansi),
    ),
    scalar(&["make_timestamp_ntz"], FIELDS, "A timestamp without a zone, from its fields.", |call| {
        timestamp(call, TimestampNtz, call.settings.ansi)
    }),
    scalar(
        &["try_make_timestamp", "try_make_timestamp_ltz"],
        FIELDS_AND_ZONE,
        "A timestamp from its fields, or null if there is none.",
        |call| timestamp(call, Timestamp, false),
    ),
    scalar(
        &["try_make_timestamp_ntz"],
        FIELDS,
        "A timestamp without a zone, or null if there is none.",
        |call| timestamp(call, TimestampNtz, false),
    ),
    scalar(&["make_interval"], INTERVAL_FIELDS, "A calendar interval.", |call| {
        interval(call, call.settings.ansi)
    }),
    scalar(&["try_make_interval"], INTERVAL_FIELDS, "A calendar interval, or null on overflow.", |call| {
        interval(call, false)
    }),
    scalar(&["make_dt_interval"], "[days, hours, minutes, seconds]", "A day-time interval.", |call| {
        let binding = call.wants(&[INT, INT, INT, SECONDS])?.defaults(0, &["0", "0", "0", "0.000000"]);
        binding.returns(DataType::DAY_TO_SECOND).ints(|row| {
            let total = i128::from(row.int(0)) * i128::from(MICROS_PER_DAY) + time(row, 1);
            total
                .try_into()
                .map(Some)
                .map_err(|_| too_long("INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION"))
        })
    }),
    scalar(&["make_ym_interval"], "[years, months]", "A year-month interval.", |call| {
        call.wants(&[INT])?.defaults(0, &["0", "0"]).returns(DataType::YEAR_TO_MONTH).rows(|row| {
            let months = i32::try_from(row.int(0) * 12 + row.int(1));
            months.map(Value::from).map_err(|_| too_long("INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION"))
        })
    }),
];

fn or_null<T>(result: Result<T>, fails: bool) -> Result<Option<T>> {
    if fails { result.map(Some) } else { Ok(result.ok()) }
}

fn too_long(condition: &str) -> Error {
    Error::new(ErrorKind::Arithmetic, condition, "The fields add up to more than an interval holds.")
}

fn out_of_bounds(message: String) -> Error {
    Error::ansi(ErrorKind::DateTime, "DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION", message)
}

fn date(row: &Row) -> Result<Date> {
    let (year, month, day) = (row.int(0), row.int(1), row.int(2));
    Date::new(year, month, day)
        .ok_or_else(|| out_of_bounds(format!("There is no day {day} of month {month} in {year}.")))
}

/// The microseconds in hours, minutes and seconds, which start at an argument.
fn time(row: &Row, first: usize) -> i128 {
    let hours = i128::from(row.int(first)) * i128::from(MICROS_PER_HOUR);
    hours + i128::from(row.int(first + 1) * MICROS_PER_MINUTE) + row.decimal(first + 2)
}

/// The sixtieth second is allowed, and starts the next minute.
fn time_of_day(row: &Row) -> Result<i64> {
    match (row.int(3), row.int(4), row.decimal(5)) {
        (0..24, 0..60, 0..=60_000_000) => Ok(time(row, 3) as i64),
        (_, _, 60_000_001..61_000_000) => Err(Error::ansi(
            ErrorKind::DateTime,
            "INVALID_FRACTION_OF_SECOND",
            "Second 60 cannot have a fraction.",
        )),
        (hour, minute, micros) => {
            Err(out_of_bounds(format!("{hour}:{minute:02}:{:02} is not a time of day.", micros / 1_000_000)))
        }
    }
}

fn timestamp(call: &Call, data_type: DataType, fails: bool) -> Result<Bound<Scalar>> {
    match call.args.len() {
        1 if data_type == Timestamp => {
            let zone = call.zone()?;
            let binding = call.wants(&[DATE])?.returns(data_type).null_unless(!call.name.starts_with("try_"));
            binding
                .ints(move |row| Ok(row.int(0).checked_mul(MICROS_PER_DAY).map(|local| zone.to_utc(local))))
        }
        2 | 3 => Err(Error::unsupported("the TIME type")),
        6.. => {
            let (zone, zoned) = (prepared::zone(call, 6), data_type == Timestamp);
            let binding = call.wants(&[INT, INT, INT, INT, INT, SECONDS, STRING])?.returns(data_type);
            // Spark leaves the zone out of this one's column name.
            let shown = if call.name == "try_make_timestamp" { 6 } else { call.args.len() };
            let text = format!("{}({})", call.name, call.texts()[..shown].join(", "));
            binding.text(text).null_unless(fails).ints(move |row| {
                let zone = if zoned { *zone.get(row)? } else { Zone::UTC };
                let local = date(row).and_then(|date| date.at(time_of_day(row)?).ok_or_else(overflow));
                or_null(local.map(|local| zone.to_utc(local)), fails)
            })
        }
        _ => Err(call.wrong_count("6")),
    }
}

fn interval(call: &Call, fails: bool) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[INT, INT, INT, INT, INT, INT, SECONDS])?;
    let binding = binding.defaults(0, &["0", "0", "0", "0", "0", "0", "0.000000"]);
    binding.returns(DataType::CalendarInterval).null_unless(fails).rows(move |row| {
        let (months, days) = (row.int(0) * 12 + row.int(1), row.int(2) * 7 + row.int(3));
        match (months.try_into(), days.try_into(), time(row, 4).try_into()) {
            (Ok(months), Ok(days), Ok(micros)) => Ok(Value::Interval { months, days, micros }),
            _ if fails => Err(too_long("ARITHMETIC_OVERFLOW")),
            _ => Ok(Value::Null),
        }
    })
}
