//! Changes or keeps the sign of a number or an interval.

use super::arithmetic::fits;
use crate::kit::{Binding, DAY_TIME, NUMERIC, Want, YEAR_MONTH, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

const SIGNED: Want = Want::OneOf(&[NUMERIC, YEAR_MONTH, DAY_TIME, Want::Is(&DataType::CalendarInterval)]);

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["negative"], "value", "The value with the opposite sign.", |call| {
        negate(call, call.wants(&[SIGNED])?, true)
    }),
    scalar(&["-x"], "value", "The minus sign before a value.", |call| {
        negate(call, call.wants(&[SIGNED])?.text(format!("(- {})", call.args[0].text)), true)
    }),
    scalar(&["positive"], "value", "The value itself.", |call| {
        let text = format!("(+ {})", call.args[0].text);
        call.wants(&[SIGNED])?.text(text).kernel(|inputs, rows| inputs[0].column(rows))
    }),
    scalar(&["abs"], "value", "The value without its sign.", |call| {
        negate(call, call.wants(&[Want::OneOf(&[NUMERIC, YEAR_MONTH, DAY_TIME])])?, false)
    }),
];

/// Negates negative values and, if `always`, the others too.
fn negate(call: &Call, binding: Binding, always: bool) -> Result<Bound<Scalar>> {
    let data_type = binding.arguments[0].clone();
    let binding = binding.returns(data_type.clone());
    let checked = call.settings.ansi || !data_type.is_integral();
    match data_type {
        DataType::Float | DataType::Double => {
            binding.doubles(move |row| Ok(Some(if always { -row.double(0) } else { row.double(0).abs() })))
        }
        DataType::Decimal(..) | DataType::CalendarInterval => binding.rows(move |row| {
            Ok(match row.value(0) {
                Value::Interval { months, days, micros } => Value::Interval {
                    months: months.wrapping_neg(),
                    days: days.wrapping_neg(),
                    micros: micros.wrapping_neg(),
                },
                _ => Value::Decimal(if always { -row.decimal(0) } else { row.decimal(0).abs() }),
            })
        }),
        _ => binding.ints(move |row| {
            let value = i128::from(row.int(0));
            let result = if always { -value } else { value.abs() };
            if checked && !fits(result, &data_type) {
                let message = format!("{result} does not fit in {}.", data_type.sql());
                return Err(Error::ansi(ErrorKind::Arithmetic, "ARITHMETIC_OVERFLOW", message));
            }
            Ok(Some(result as i64))
        }),
    }
}
