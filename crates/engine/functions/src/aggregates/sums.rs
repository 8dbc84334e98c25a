//! Counts, sums and averages.

use super::starting_from;
use crate::kit::*;
use crate::{Accumulator, Aggregate, Bound, Call, CommonAggregate, Definition};
use etincelle_columnar::decimal;
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    aggregate(&["count"], "value, ...", "Counts the rows where no argument is null.", |call| {
        let common = (call.args.len() == 1).then_some(CommonAggregate::Count);
        count(call.as_given(), common, no_null)
    }),
    aggregate(&["count_if"], "condition", "Counts the rows where a condition is true.", |call| {
        count(call.wants(&[BOOLEAN])?, None, |row| row[0] == Value::Boolean(true))
    }),
    aggregate(&["regr_count"], "y, x", "Counts the pairs without a null.", |call| {
        count(call.wants(&[NUMERIC])?, None, no_null)
    }),
    aggregate(&["sum"], "number", "Adds up the values.", |call| total(call, 0, Goal::Sum, false)),
    aggregate(&["try_sum"], "number", "As `sum`, with null on overflow.", |call| {
        total(call, 0, Goal::Sum, true)
    }),
    aggregate(&["avg", "mean"], "number", "The arithmetic mean.", |call| total(call, 0, Goal::Mean, false)),
    aggregate(&["try_avg"], "number", "As `avg`, with null on overflow.", |call| {
        total(call, 0, Goal::Mean, true)
    }),
    aggregate(&["regr_avgy"], "y, x", "The mean of y over the pairs without a null.", |call| {
        total(call, 0, Goal::Mean, false)
    }),
    aggregate(&["regr_avgx"], "y, x", "The mean of x over the pairs without a null.", |call| {
        total(call, 1, Goal::Mean, false)
    }),
];

fn no_null(row: &[Value]) -> bool {
    !row.iter().any(Value::is_null)
}

fn count(
    binding: Binding,
    common: Option<CommonAggregate>,
    counts: fn(&[Value]) -> bool,
) -> Result<Bound<Aggregate>> {
    let aggregate = starting_from(Count { counts, count: 0 }, vec![DataType::Long]);
    binding.returns(DataType::Long).nullable(false).finish(Aggregate { common, ..aggregate })
}

#[derive(Clone)]
struct Count {
    counts: fn(&[Value]) -> bool,
    count: i64,
}

impl Accumulator for Count {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        self.count += i64::from((self.counts)(row));
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![self.count.into()]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        self.count += state[0].as_int().unwrap_or(0);
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        Ok(self.count.into())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Sum,
    Mean,
}

#[derive(Clone, Copy, PartialEq)]
enum OnOverflow {
    Fail,
    Wrap,
    Null,
}

fn total(call: &Call, index: usize, goal: Goal, lenient: bool) -> Result<Bound<Aggregate>> {
    use DataType::{DayTimeInterval, Decimal, Double, Long, YearMonthInterval};
    // Spark averages timestamps as seconds.
    let of_instants = call.args.len() == 1 && *call.type_of(0) == DataType::Timestamp;
    let mut binding = match of_instants {
        true => call.casts(vec![Double]),
        false => call.wants(&[Want::OneOf(&[NUMERIC, YEAR_MONTH, DAY_TIME])])?,
    };
    let given = binding.arguments[index].clone();
    let (input, result) = match (&given, goal) {
        (&Decimal(precision, scale), Goal::Sum) => (given, Decimal((precision + 10).min(38), scale)),
        (&Decimal(precision, scale), Goal::Mean) => {
            (given, Decimal((precision + 4).min(38), (scale + 4).min(38)))
        }
        (YearMonthInterval(..), Goal::Mean) => (given, DataType::YEAR_TO_MONTH),
        (DayTimeInterval(..), Goal::Mean) => (given, DataType::DAY_TO_SECOND),
        (YearMonthInterval(..) | DayTimeInterval(..), Goal::Sum) => (given.clone(), given),
        (_, Goal::Sum) if given.is_integral() => (Long, Long),
        _ => (Double, Double),
    };
    let on_overflow = match input {
        _ if lenient => OnOverflow::Null,
        Long if !call.settings.ansi => OnOverflow::Wrap,
        Decimal(..) if !call.settings.ansi => OnOverflow::Null,
        _ => OnOverflow::Fail,
    };
    let (zero, sum_type) = match input {
        Double => (Value::Float(0.0), Double),
        Decimal(_, scale) => (Value::Decimal(0), Decimal(38, scale)),
        _ => (Value::Int(0), Long),
    };
    let common = if goal == Goal::Sum { CommonAggregate::Sum } else { CommonAggregate::Average };
    let common = (call.args.len() == 1 && !lenient && input.is_numeric()).then_some(common);
    let scale = if let Decimal(_, scale) = input { scale } else { 0 };
    let empty = Total { index, goal, on_overflow, scale, result: result.clone(), sum: zero, count: 0 };
    binding.arguments[index] = input;
    binding
        .returns(result)
        .nullable(true)
        .finish(Aggregate { common, ..starting_from(empty, vec![sum_type, Long]) })
}

#[derive(Clone)]
struct Total {
    /// Which argument is added up.
    index: usize,
    goal: Goal,
    on_overflow: OnOverflow,
    scale: u8,
    result: DataType,
    /// Null once it has overflowed.
    sum: Value,
    count: i64,
}

impl Total {
    fn add(&mut self, value: &Value, count: i64) {
        self.count += count;
        self.sum = match (&self.sum, value) {
            (Value::Float(a), Value::Float(b)) => Value::Float(a + b),
            (Value::Int(a), Value::Int(b)) if self.on_overflow == OnOverflow::Wrap => {
                a.wrapping_add(*b).into()
            }
            (Value::Int(a), Value::Int(b)) => a.checked_add(*b).into(),
            (Value::Decimal(a), Value::Decimal(b)) => {
                a.checked_add(*b).filter(|sum| decimal::fits(*sum, 38)).map_or(Value::Null, Value::Decimal)
            }
            _ => Value::Null,
        };
    }

    /// None on overflow.
    fn value(&self) -> Option<Value> {
        let divisor = if self.goal == Goal::Mean { self.count } else { 1 };
        match (&self.sum, &self.result) {
            (Value::Float(sum), _) => Some(Value::Float(sum / divisor as f64)),
            (Value::Decimal(sum), DataType::Decimal(precision, scale)) => {
                let value = decimal::divide(*sum, divisor.into(), scale - self.scale)?;
                decimal::fits(value, *precision).then_some(Value::Decimal(value))
            }
            (Value::Int(sum), DataType::YearMonthInterval(..)) if i32::try_from(*sum).is_err() => None,
            (Value::Int(sum), _) => {
                Some(Value::Int(decimal::divide((*sum).into(), divisor.into(), 0)? as i64))
            }
            _ => None,
        }
    }
}

impl Accumulator for Total {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        if no_null(row) {
            self.add(&row[self.index], 1);
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![self.sum.clone(), self.count.into()]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        self.add(&state[0], state[1].as_int().unwrap_or(0));
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        if self.count == 0 {
            return Ok(Value::Null);
        }
        let message =
            || format!("The total does not fit in {}. `try_sum` and `try_avg` give null.", self.result.sql());
        match self.value() {
            Some(value) => Ok(value),
            None if self.on_overflow == OnOverflow::Null => Ok(Value::Null),
            None if self.result.is_numeric() => {
                Err(Error::ansi(ErrorKind::Arithmetic, "ARITHMETIC_OVERFLOW", message()))
            }
            None => Err(Error::new(
                ErrorKind::Arithmetic,
                "INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION",
                message(),
            )),
        }
    }
}
