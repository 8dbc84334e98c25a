//! `sequence`, over integers, dates and timestamps.

use super::checked_length;
use crate::kit::*;
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::Zone;
use etincelle_columnar::time::{Date, MICROS_PER_DAY};
use etincelle_plan::{DataType, Error, Result, Value};

pub const FUNCTIONS: &[Definition] = &[scalar(
    &["sequence"],
    "start, stop[, step]",
    "The integers, dates or timestamps from one to another.",
    bind,
)];

fn bind(call: &Call) -> Result<Bound<Scalar>> {
    let wrong = || {
        let reason = "it takes integers, or two dates or timestamps and an interval";
        call.mismatch("SEQUENCE_WRONG_INPUT_TYPES", reason)
    };
    let bound = call.common_type(0..2).map_err(|_| wrong())?;
    if bound.is_integral() {
        let common =
            call.common_type(0..call.args.len()).ok().filter(DataType::is_integral).ok_or_else(wrong)?;
        return call
            .casts(vec![common.clone(); call.args.len()])
            .returns(DataType::array(common, false))
            .rows(integers);
    }
    let step = call.args.get(2).map(|step| step.data_type.clone());
    let interval = |step: &DataType| {
        matches!(
            step,
            DataType::YearMonthInterval(..) | DataType::DayTimeInterval(..) | DataType::CalendarInterval
        )
    };
    if !matches!(bound, DataType::Date | DataType::Timestamp | DataType::TimestampNtz)
        || !step.iter().all(interval)
    {
        return Err(wrong());
    }
    let zone = if bound == DataType::Timestamp { call.zone()? } else { Zone::UTC };
    let unit = if bound == DataType::Date { MICROS_PER_DAY } else { 1 };
    let in_months = matches!(step, Some(DataType::YearMonthInterval(..)));
    let binding = call.casts([bound.clone(), bound.clone()].into_iter().chain(step).collect());
    binding.returns(DataType::array(bound, false)).rows(move |row| {
        let (start, stop) = (row.int(0).saturating_mul(unit), row.int(1).saturating_mul(unit));
        let step = match row.value(2) {
            Value::Interval { months, days, micros } => {
                Step { months: months.into(), days: days.into(), micros }
            }
            Value::Int(months) if in_months => Step { months, days: 0, micros: 0 },
            Value::Int(micros) => {
                Step { months: 0, days: micros / MICROS_PER_DAY, micros: micros % MICROS_PER_DAY }
            }
            _ => Step { months: 0, days: if start <= stop { 1 } else { -1 }, micros: 0 },
        };
        if unit > 1 && step.months == 0 && step.days == 0 {
            return Err(Error::illegal_argument("A sequence of dates takes a step of at least a day."));
        }
        let count = count(start, stop, step.shortest_length())?;
        let instants = (0..=count as i64).map_while(|times| step.after(start, times, &zone));
        let within = instants.take_while(|instant| (start.min(stop)..=start.max(stop)).contains(instant));
        Ok(Value::Array(
            within
                .take(if start == stop { 1 } else { usize::MAX })
                .map(|instant| instant.div_euclid(unit).into())
                .collect(),
        ))
    })
}

fn count(start: i64, stop: i64, step: i128) -> Result<usize> {
    let distance = i128::from(stop) - i128::from(start);
    if distance == 0 {
        return Ok(1);
    }
    if distance.signum() != step.signum() {
        return Err(Error::illegal_argument("The step of a sequence must lead from its start to its stop."));
    }
    checked_length(distance / step + 1)
}

fn integers(row: &Row) -> Result<Value> {
    let (start, stop) = (row.int(0), row.int(1));
    let step = row.int_or(2, if start <= stop { 1 } else { -1 });
    let values = (0..count(start, stop, step.into())? as i64)
        .map(|times| start.wrapping_add(times.wrapping_mul(step)));
    Ok(Value::Array(values.map(Value::Int).collect()))
}

struct Step {
    months: i64,
    days: i64,
    micros: i64,
}

impl Step {
    fn shortest_length(&self) -> i128 {
        i128::from(self.months * 28 + self.days) * i128::from(MICROS_PER_DAY) + i128::from(self.micros)
    }

    /// Months and days move the local calendar, and are counted from the start so that the 31st stays.
    fn after(&self, start: i64, times: i64, zone: &Zone) -> Option<i64> {
        let mut instant = start;
        if self.months != 0 || self.days != 0 {
            let (date, time) = Date::split(zone.to_local(start));
            let local = date.add_months(self.months * times)?.at(time)?;
            instant = zone.to_utc(local.checked_add((self.days * times).checked_mul(MICROS_PER_DAY)?)?);
        }
        instant.checked_add(self.micros.checked_mul(times)?)
    }
}
