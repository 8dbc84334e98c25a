//! Arithmetic in which an operand is a date, a timestamp or an interval.

use super::arithmetic::{Operator, fits};
use super::{infix, wider_type, wrong_operands};
use crate::datetime::{add_days, add_months, overflow, shift};
use crate::kit::{NUMERIC, Row};
use crate::{Bound, Call, Scalar};
use etincelle_columnar::time::{MICROS_PER_DAY, format_timestamp};
use etincelle_columnar::{CastMode, Zone, decimal};
use etincelle_plan::DataType::{self, *};
use etincelle_plan::{Error, ErrorKind, IntervalUnit, Result, Value};

const TOO_LONG: &str = "The result is too long for an interval.";
const DAYS: DataType = DayTimeInterval(IntervalUnit::Day, IntervalUnit::Day);

fn is_interval(data_type: &DataType) -> bool {
    matches!(data_type, YearMonthInterval(..) | DayTimeInterval(..) | CalendarInterval)
}

fn is_instant(data_type: &DataType) -> bool {
    matches!(data_type, Date | Timestamp | TimestampNtz)
}

/// None if the operands are for ordinary arithmetic to accept or refuse.
pub(super) fn bind(call: &Call, operator: Operator, mode: CastMode) -> Option<Result<Bound<Scalar>>> {
    let (left, right) = (call.type_of(0), call.type_of(1));
    let operation = Operation { call, operator, lenient: mode == CastMode::Try };
    let interval_or_null = |data_type| is_interval(data_type) || *data_type == Null;
    Some(match operator {
        _ if [left, right].iter().all(|own| !is_interval(own) && !is_instant(own)) => return None,
        Operator::Add | Operator::Subtract | Operator::Quotient
            if interval_or_null(left) && interval_or_null(right) =>
        {
            operation.combine_intervals()
        }
        Operator::Add if interval_or_null(right) => operation.move_instant(0),
        Operator::Add if interval_or_null(left) => operation.move_instant(1),
        Operator::Add if *left == Date && *right != String => operation.move_by_days(0),
        Operator::Add if *right == Date && *left != String => operation.move_by_days(1),
        Operator::Subtract if is_interval(right) => operation.move_instant(0),
        Operator::Subtract if *left == Date && right.is_numeric() => operation.move_by_days(0),
        Operator::Subtract if !is_interval(left) => operation.difference(),
        Operator::Multiply | Operator::Divide if is_interval(left) => operation.scale_interval(0),
        Operator::Multiply if is_interval(right) => operation.scale_interval(1),
        _ => return None,
    })
}

struct Operation<'a> {
    call: &'a Call<'a>,
    operator: Operator,
    /// Null instead of an error.
    lenient: bool,
}

/// The types of the arguments, given the index of the main one.
fn in_order(main: usize, main_type: DataType, other: DataType) -> Vec<DataType> {
    if main == 0 { vec![main_type, other] } else { vec![other, main_type] }
}

fn settle<T: Into<Value>>(result: Result<T>, lenient: bool) -> Result<Value> {
    result.map(Into::into).or_else(|error| if lenient { Ok(Value::Null) } else { Err(error) })
}

fn interval_overflow() -> Error {
    let condition = "INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION";
    Error::new(ErrorKind::Arithmetic, condition, TOO_LONG)
}

fn divided_by_zero() -> Error {
    let message = "An interval is divided by zero. `try_divide` gives NULL instead.";
    Error::new(ErrorKind::Arithmetic, "INTERVAL_DIVIDED_BY_ZERO", message)
}

/// The months, days and microseconds of any interval.
fn parts(row: &Row, index: usize, data_type: &DataType) -> [i64; 3] {
    match (row.value(index), data_type) {
        (Value::Interval { months, days, micros }, _) => [months.into(), days.into(), micros],
        (_, YearMonthInterval(..)) => [row.int(index), 0, 0],
        _ => [0, row.int(index) / MICROS_PER_DAY, row.int(index) % MICROS_PER_DAY],
    }
}

fn calendar_interval([months, days, micros]: [i128; 3]) -> Result<Value> {
    match (months.try_into(), days.try_into(), micros.try_into()) {
        (Ok(months), Ok(days), Ok(micros)) => Ok(Value::Interval { months, days, micros }),
        _ => Err(interval_overflow()),
    }
}

impl Operation<'_> {
    fn sign(&self) -> i64 {
        if self.operator == Operator::Subtract { -1 } else { 1 }
    }

    fn combine_intervals(self) -> Result<Bound<Scalar>> {
        let Self { call, operator, lenient } = self;
        let common = match wider_type(call.type_of(0), call.type_of(1), call.settings) {
            Some(common) if common != CalendarInterval || operator != Operator::Quotient => common,
            None if operator != Operator::Quotient && matches!(call.type_of(1), DayTimeInterval(..)) => {
                return Err(call.wrong_type(0, "a date, a timestamp or a day-time interval"));
            }
            _ => return Err(wrong_operands(call, "year-month or day-time intervals")),
        };
        let result_type = if operator == Operator::Quotient { Long } else { common.clone() };
        let binding = call.casts(vec![common.clone(); 2]).text(infix(call, operator.symbol()));
        let mode = CastMode::from_ansi(call.settings.ansi);
        binding.returns(result_type.clone()).null_unless(!operator.divides()).rows(move |row| {
            if common == CalendarInterval {
                let (a, b) = (parts(row, 0, &common), parts(row, 1, &common));
                return settle(
                    calendar_interval([0, 1, 2].map(|at| operator.exact(a[at].into(), b[at].into()))),
                    lenient,
                );
            }
            if operator.divides() && row.int(1) == 0 {
                return operator.by_zero::<i64>(mode).map(Value::from);
            }
            let result = operator.exact(row.int(0).into(), row.int(1).into());
            settle(fits(result, &result_type).then_some(result as i64).ok_or_else(interval_overflow), lenient)
        })
    }

    fn move_by_days(self, main: usize) -> Result<Bound<Scalar>> {
        let (call, sign) = (self.call, self.sign());
        if !matches!(call.type_of(1 - main), Byte | Short | Integer) {
            return Err(call.wrong_type(1 - main, "an INT, as a number of days, or an interval"));
        }
        let name = if sign < 0 { "date_sub" } else { "date_add" };
        let text = format!("{name}({}, {})", call.args[main].text, call.args[1 - main].text);
        let binding = call.casts(in_order(main, Date, Integer)).returns(Date).text(text);
        binding.ints(move |row| Ok(Some(row.int(main) + sign * row.int(1 - main))))
    }

    fn move_instant(self, main: usize) -> Result<Bound<Scalar>> {
        let (call, sign, lenient) = (self.call, self.sign(), self.lenient);
        let by = match call.type_of(1 - main) {
            Null => DataType::DAY_TO_SECOND,
            interval => interval.clone(),
        };
        let (instant, interval) = (&call.args[main].text, &call.args[1 - main].text);
        let mut text = format!("{instant} {} {interval}", self.operator.symbol());
        let (moved, result) = match (call.type_of(main), &by) {
            (Date, &DAYS) => {
                let days = format!("extractansiintervaldays({interval})");
                text =
                    format!("date_add({instant}, {})", if sign < 0 { format!("(- {days})") } else { days });
                (Date, Date)
            }
            (Date, DayTimeInterval(..)) => (Timestamp, Timestamp),
            (String, DayTimeInterval(..) | CalendarInterval) => (Timestamp, String),
            (own, _) if is_instant(own) => (own.clone(), own.clone()),
            (_, YearMonthInterval(..)) => {
                return Err(wrong_operands(call, "a date or a timestamp, and an interval"));
            }
            _ => return Err(call.wrong_type(main, "a date or a timestamp")),
        };
        let zone = if moved == Timestamp { call.zone()? } else { Zone::UTC };
        let ansi = call.settings.ansi;
        call.casts(in_order(main, moved.clone(), by.clone())).returns(result.clone()).text(text).rows(
            move |row| {
                let [months, days, micros] = parts(row, 1 - main, &by).map(|part| part.saturating_mul(sign));
                let answer = match moved {
                    Date if micros != 0 && ansi => {
                        let message = "A date cannot be moved by hours, minutes or seconds.";
                        Err(Error::ansi(
                            ErrorKind::IllegalArgument,
                            "INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION",
                            message,
                        ))
                    }
                    Date => add_months(row.int(main), months)
                        .and_then(|date| add_days(date, days + micros.div_euclid(MICROS_PER_DAY))),
                    _ => shift(row.int(main), [months, days, micros], &zone),
                };
                match (answer, &result) {
                    (Ok(micros), String) => Ok(format_timestamp(zone.to_local(micros)).into()),
                    (answer, _) => settle(answer, lenient),
                }
            },
        )
    }

    /// Counted on the local clock, so a change to summer time is not seen.
    fn difference(self) -> Result<Bound<Scalar>> {
        let (call, lenient) = (self.call, self.lenient);
        let types = [call.type_of(0), call.type_of(1)];
        if let Some(index) = types.iter().position(|own| !is_instant(own) && !matches!(own, String | Null)) {
            return Err(call.wrong_type(index, "a date or a timestamp"));
        }
        if let Some(index) = types.iter().position(|own| **own == String).filter(|_| {
            !call.settings.ansi && (types.contains(&&Timestamp) || types.contains(&&TimestampNtz))
        }) {
            return Err(call.wrong_type(index, "a timestamp"));
        }
        let common = [TimestampNtz, Timestamp].into_iter().find(|own| types.contains(&own)).unwrap_or(Date);
        let zone = if common == Timestamp { call.zone()? } else { Zone::UTC };
        let (result, unit) =
            if common == Date { (DAYS, MICROS_PER_DAY) } else { (DataType::DAY_TO_SECOND, 1) };
        call.casts(vec![common; 2]).returns(result).text(infix(call, "-")).rows(move |row| {
            let span = zone.to_local(row.int(0)).checked_sub(zone.to_local(row.int(1)));
            settle(span.and_then(|span| span.checked_mul(unit)).ok_or_else(overflow), lenient)
        })
    }

    fn scale_interval(self, main: usize) -> Result<Bound<Scalar>> {
        let Self { call, operator, lenient } = self;
        let factor = NUMERIC.implicit(call.type_of(1 - main), call.settings.ansi);
        let factor = factor.ok_or_else(|| call.wrong_type(1 - main, "a number"))?;
        let (interval, number) = (&call.args[main].text, &call.args[1 - main].text);
        let result_type = match call.type_of(main) {
            CalendarInterval => {
                let name = if operator.divides() { "divide_interval" } else { "multiply_interval" };
                let binding = call.casts(in_order(main, CalendarInterval, Double)).returns(CalendarInterval);
                let lenient = lenient || !call.settings.ansi;
                return binding.nullable(true).text(format!("{name}({interval}, {number})")).rows(
                    move |row| {
                        settle(
                            scale_calendar(
                                parts(row, main, &CalendarInterval),
                                operator,
                                row.double(1 - main),
                            ),
                            lenient,
                        )
                    },
                );
            }
            YearMonthInterval(..) => DataType::YEAR_TO_MONTH,
            _ => DataType::DAY_TO_SECOND,
        };
        let scale = if let Decimal(_, scale) = factor { scale } else { 0 };
        let binding =
            call.casts(in_order(main, call.type_of(main).clone(), factor)).returns(result_type.clone());
        binding.text(format!("({interval} {} {number})", operator.symbol())).rows(move |row| {
            let scaled = scale_amount(row.int(main), operator, row.value(1 - main), scale);
            let fitting = |amount| {
                fits(amount, &result_type)
                    .then_some(amount as i64)
                    .ok_or_else(|| Error::new(ErrorKind::Arithmetic, "", TOO_LONG))
            };
            settle(scaled.and_then(fitting), lenient)
        })
    }
}

fn scale_amount(amount: i64, operator: Operator, factor: Value, scale: u8) -> Result<i128> {
    let exact = |factor| match operator.divides() {
        true if factor == 0 => Err(divided_by_zero()),
        true => decimal::divide(amount.into(), factor, scale).ok_or_else(interval_overflow),
        false => decimal::multiply(amount.into(), factor, scale).ok_or_else(interval_overflow),
    };
    match factor {
        Value::Float(factor) => Ok(scale_double(amount, operator, factor)?.round() as i128),
        Value::Decimal(unscaled) => exact(unscaled),
        whole => exact(whole.as_int().unwrap_or(0).into()),
    }
}

fn scale_double(amount: i64, operator: Operator, factor: f64) -> Result<f64> {
    match if operator.divides() { amount as f64 / factor } else { amount as f64 * factor } {
        _ if operator.divides() && factor == 0.0 => Err(divided_by_zero()),
        scaled if scaled.is_finite() => Ok(scaled),
        _ => Err(interval_overflow()),
    }
}

/// A fraction of a month is dropped, and one of a day becomes microseconds.
fn scale_calendar(parts: [i64; 3], operator: Operator, factor: f64) -> Result<Value> {
    let [months, days, micros] = parts.map(|part| scale_double(part, operator, factor));
    let days = days?;
    let micros = micros? + days.fract() * MICROS_PER_DAY as f64;
    calendar_interval([months? as i128, days as i128, micros.round() as i128])
}
