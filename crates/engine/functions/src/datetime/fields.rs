//! One field of a date, a timestamp or an interval.

use super::zone_of;
use crate::kit::{ANY_TIMESTAMP, Binding, DATE, STRING, Want, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::time::{DAY_NAMES, Date, MICROS_PER_DAY, MICROS_PER_MINUTE, MONTH_NAMES, unit_size};
use etincelle_plan::{DataType, Error, IntervalUnit, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["year"], "date", "The year.", |call| of_date(call, |date| date.year)),
    scalar(&["quarter"], "date", "The quarter, from 1 to 4.", |call| of_date(call, Date::quarter)),
    scalar(&["month"], "date", "The month, from 1 to 12.", |call| of_date(call, |date| date.month)),
    scalar(&["day", "dayofmonth"], "date", "The day of the month.", |call| of_date(call, |date| date.day)),
    scalar(&["dayofyear"], "date", "The day of the year.", |call| of_date(call, Date::day_of_year)),
    scalar(&["dayofweek"], "date", "1 for Sunday to 7 for Saturday.", |call| of_date(call, from_sunday)),
    scalar(&["weekday"], "date", "0 for Monday to 6 for Sunday.", |call| of_date(call, Date::weekday)),
    scalar(&["weekofyear"], "date", "The number of the ISO week.", |call| {
        of_date(call, |date| date.iso_week().1)
    }),
    scalar(&["dayname"], "date", "Three letters, such as Mon.", |call| {
        name(call, |date| DAY_NAMES[date.weekday() as usize])
    }),
    scalar(&["monthname"], "date", "Three letters, such as Jan.", |call| {
        name(call, |date| MONTH_NAMES[date.month as usize - 1])
    }),
    scalar(&["hour"], "timestamp", "The hour, from 0 to 23.", |call| of_time(call, IntervalUnit::Hour)),
    scalar(&["minute"], "timestamp", "The minute.", |call| of_time(call, IntervalUnit::Minute)),
    scalar(&["second"], "timestamp", "The whole seconds.", |call| of_time(call, IntervalUnit::Second)),
    scalar(
        &["extract", "date_part", "datepart"],
        "field, source",
        "A field, such as YEAR, by its name.",
        extract,
    ),
];

type DateField = fn(Date) -> i64;

fn from_sunday(date: Date) -> i64 {
    (date.weekday() + 1) % 7 + 1
}

fn of_date(call: &Call, field: DateField) -> Result<Bound<Scalar>> {
    call.wants(&[DATE])?.ints(move |row| Ok(Some(field(Date::from_days(row.int(0))))))
}

fn name(call: &Call, full: fn(Date) -> &'static str) -> Result<Bound<Scalar>> {
    call.wants(&[DATE])?.strings(move |row, out| {
        out.push_str(&full(Date::from_days(row.int(0)))[..3]);
        Ok(true)
    })
}

/// The count of `unit` in months or microseconds, once the larger units are taken out.
fn part(amount: i64, unit: IntervalUnit) -> i64 {
    match unit {
        IntervalUnit::Year | IntervalUnit::Day => amount / unit_size(unit),
        _ => amount % unit_size(IntervalUnit::ALL[unit as usize - 1]) / unit_size(unit),
    }
}

fn of_time(call: &Call, unit: IntervalUnit) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[ANY_TIMESTAMP])?;
    let zone = zone_of(call, &binding.arguments[0])?;
    binding.ints(move |row| Ok(Some(part(zone.to_local(row.int(0)).rem_euclid(MICROS_PER_DAY), unit))))
}

fn unit_named(name: &str) -> Option<IntervalUnit> {
    Some(match name {
        "year" | "y" | "years" | "yr" | "yrs" => IntervalUnit::Year,
        "month" | "mon" | "mons" | "months" => IntervalUnit::Month,
        "day" | "d" | "days" => IntervalUnit::Day,
        "hour" | "h" | "hours" | "hr" | "hrs" => IntervalUnit::Hour,
        "minute" | "m" | "min" | "mins" | "minutes" => IntervalUnit::Minute,
        "second" | "s" | "sec" | "seconds" | "secs" => IntervalUnit::Second,
        _ => return None,
    })
}

fn date_field_named(name: &str) -> Option<DateField> {
    Some(match (unit_named(name), name) {
        (Some(IntervalUnit::Year), _) => |date| date.year,
        (Some(IntervalUnit::Month), _) => |date| date.month,
        (Some(IntervalUnit::Day), _) => |date| date.day,
        (_, "yearofweek") => |date| date.iso_week().0,
        (_, "quarter" | "qtr") => Date::quarter,
        (_, "week" | "w" | "weeks") => |date| date.iso_week().1,
        (_, "dayofweek" | "dow") => from_sunday,
        (_, "dayofweek_iso" | "dow_iso") => |date| date.weekday() + 1,
        (_, "doy") => Date::day_of_year,
        _ => return None,
    })
}

fn extract(call: &Call) -> Result<Bound<Scalar>> {
    let (field, source) = (&call.args[0], &call.args[1]);
    let text = format!(
        "{}({}{} {})",
        call.name,
        field.text,
        if call.name == "date_part" { "," } else { " FROM" },
        source.text
    );
    let start = |source: Want| Ok::<_, Error>(call.wants(&[STRING, source])?.text(&text));
    let Some(name) = field.constant.as_ref().filter(|name| matches!(name, Value::String(_) | Value::Null))
    else {
        let message = format!("The field of `{}` must be a constant string.", call.name);
        return Err(Error::analysis("NON_FOLDABLE_ARGUMENT", message));
    };
    let Some(name) = name.as_str().map(str::to_lowercase) else {
        return call.as_given().text(&text).returns(DataType::Double).nullable(true).value(Value::Null);
    };
    let (first, last) = match source.data_type {
        DataType::YearMonthInterval(first, last) | DataType::DayTimeInterval(first, last) => (first, last),
        DataType::CalendarInterval => (IntervalUnit::Year, IntervalUnit::Second),
        _ => match (date_field_named(&name), unit_named(&name)) {
            (Some(field), _) => {
                return start(DATE)?.ints(move |row| Ok(Some(field(Date::from_days(row.int(1))))));
            }
            (_, Some(unit)) => return extract_time(call, start(ANY_TIMESTAMP)?, unit),
            _ => return Err(no_such_field(call)),
        },
    };
    let unit =
        unit_named(&name).filter(|unit| (first..=last).contains(unit)).ok_or_else(|| no_such_field(call))?;
    extract_from_interval(call.as_given().text(&text), unit)
}

fn no_such_field(call: &Call) -> Error {
    let message = format!("{} is not a field of {}.", call.args[0].text, call.type_of(1).sql());
    Error::analysis("INVALID_EXTRACT_FIELD", message)
}

const SECONDS: DataType = DataType::Decimal(8, 6);

fn part_value(amount: i64, unit: IntervalUnit) -> Value {
    match unit {
        IntervalUnit::Second => Value::Decimal((amount % MICROS_PER_MINUTE).into()),
        _ => Value::Int(part(amount, unit)),
    }
}

fn extract_time(call: &Call, binding: Binding, unit: IntervalUnit) -> Result<Bound<Scalar>> {
    let zone = zone_of(call, &binding.arguments[1])?;
    let data_type = if unit == IntervalUnit::Second { SECONDS } else { DataType::Integer };
    binding
        .returns(data_type)
        .rows(move |row| Ok(part_value(zone.to_local(row.int(1)).rem_euclid(MICROS_PER_DAY), unit)))
}

fn extract_from_interval(binding: Binding, unit: IntervalUnit) -> Result<Bound<Scalar>> {
    let data_type = match unit {
        IntervalUnit::Year | IntervalUnit::Day => DataType::Integer,
        IntervalUnit::Second => SECONDS,
        _ => DataType::Byte,
    };
    binding.returns(data_type).rows(move |row| {
        Ok(match (row.value(1), unit) {
            (Value::Interval { months, .. }, IntervalUnit::Year | IntervalUnit::Month) => {
                part_value(months.into(), unit)
            }
            (Value::Interval { days, micros, .. }, IntervalUnit::Day) => {
                days.wrapping_add(part(micros, unit) as i32).into()
            }
            (Value::Interval { micros, .. }, _) => part_value(micros, unit),
            _ => part_value(row.int(1), unit),
        })
    })
}
