//! Aggregates that keep one value: the least, the first, the bits common to all.

use super::{items, starting_from};
use crate::kit::*;
use crate::{Accumulator, Aggregate, Bound, Call, CommonAggregate, Definition};
use etincelle_columnar::compare;
use etincelle_plan::{DataType, Result, Value};
use std::cmp::Ordering;

pub const FUNCTIONS: &[Definition] = &[
    aggregate(&["min"], "value", "The least value.", |call| {
        extreme(call, CommonAggregate::Min, |kept, new| compare(new, kept).is_lt().then(|| new.clone()))
    }),
    aggregate(&["max"], "value", "The greatest value.", |call| {
        extreme(call, CommonAggregate::Max, |kept, new| compare(new, kept).is_gt().then(|| new.clone()))
    }),
    aggregate(
        &["min_by"],
        "value, key[, k]",
        "The value of the row with the least key, or of k rows.",
        |call| ranked(call, Ordering::Less),
    ),
    aggregate(
        &["max_by"],
        "value, key[, k]",
        "The value of the row with the greatest key, or of k rows.",
        |call| ranked(call, Ordering::Greater),
    ),
    aggregate(&["first", "first_value"], "value[, ignore_nulls]", "The first value.", |call| {
        end(call, "first")
    }),
    aggregate(&["last", "last_value"], "value[, ignore_nulls]", "The last value.", |call| end(call, "last")),
    aggregate(&["any_value"], "value[, ignore_nulls]", "One of the values.", |call| end(call, "any_value")),
    aggregate(&["bool_and", "every"], "condition", "Whether every value is true.", |call| {
        fold(call.wants(&[BOOLEAN])?, |a, b| Some((a.as_bool()? && b.as_bool()?).into()))
    }),
    aggregate(&["bool_or", "any", "some"], "condition", "Whether any value is true.", |call| {
        fold(call.wants(&[BOOLEAN])?, |a, b| Some((a.as_bool()? || b.as_bool()?).into()))
    }),
    aggregate(&["bit_and"], "integer", "The bits set in every value.", |call| {
        fold(call.requires(&[INTEGRAL])?, |a, b| Some((a.as_int()? & b.as_int()?).into()))
    }),
    aggregate(&["bit_or"], "integer", "The bits set in any value.", |call| {
        fold(call.requires(&[INTEGRAL])?, |a, b| Some((a.as_int()? | b.as_int()?).into()))
    }),
    aggregate(&["bit_xor"], "integer", "The bits set in an odd number of values.", |call| {
        fold(call.requires(&[INTEGRAL])?, |a, b| Some((a.as_int()? ^ b.as_int()?).into()))
    }),
    aggregate(&["product"], "number", "Multiplies the values together.", |call| {
        fold(call.wants(&[DOUBLE])?, |a, b| Some((a.as_float()? * b.as_float()?).into()))
    }),
];

/// From the value kept and a new one, neither null: what to keep instead, if it changes.
type Combine = fn(&Value, &Value) -> Option<Value>;

fn fold(binding: Binding, combine: Combine) -> Result<Bound<Aggregate>> {
    let state = binding.arguments.clone();
    binding.nullable(true).finish(starting_from(Fold { combine, kept: Value::Null }, state))
}

fn extreme(call: &Call, common: CommonAggregate, combine: Combine) -> Result<Bound<Aggregate>> {
    call.check_orderable(call.type_of(0))?;
    let mut bound = fold(call.as_given(), combine)?;
    bound.implementation.common = Some(common);
    Ok(bound)
}

#[derive(Clone)]
struct Fold {
    combine: Combine,
    kept: Value,
}

impl Accumulator for Fold {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        if self.kept.is_null() {
            self.kept = row[0].clone();
        } else if !row[0].is_null()
            && let Some(combined) = (self.combine)(&self.kept, &row[0])
        {
            self.kept = combined;
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![self.kept.clone()]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        self.update(state)
    }

    fn finish(&self) -> Result<Value> {
        Ok(self.kept.clone())
    }
}

fn end(call: &Call, canonical: &str) -> Result<Bound<Aggregate>> {
    let binding = call.requires(&[ANY, BOOLEAN])?;
    let skips_nulls = call.ignore_nulls == Some(true) || binding.required_constant(1)? == Some(true.into());
    let name = if call.ignore_nulls == Some(true) { canonical } else { call.name };
    let distinct = if call.distinct { "DISTINCT " } else { "" };
    let empty = End { last: canonical == "last", skips_nulls, kept: None };
    let state = vec![call.type_of(0).clone(), DataType::Boolean];
    binding
        .nullable(true)
        .text(format!("{name}({distinct}{})", call.args[0].text))
        .finish(starting_from(empty, state))
}

#[derive(Clone)]
struct End {
    last: bool,
    skips_nulls: bool,
    kept: Option<Value>,
}

impl Accumulator for End {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        if (self.last || self.kept.is_none()) && !(self.skips_nulls && row[0].is_null()) {
            self.kept = Some(row[0].clone());
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![self.kept.clone().into(), self.kept.is_some().into()]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        if state[1] == Value::Boolean(true) { self.update(state) } else { Ok(()) }
    }

    fn finish(&self) -> Result<Value> {
        Ok(self.kept.clone().into())
    }
}

fn ranked(call: &Call, best: Ordering) -> Result<Bound<Aggregate>> {
    call.check_orderable(call.type_of(1))?;
    let binding = call.wants(&[ANY, ANY, INT])?;
    let k = binding.required_constant(2)?.map(|k| k.as_int().unwrap_or(0));
    if k.is_some_and(|k| !(1..=100_000).contains(&k)) {
        return Err(call.mismatch("VALUE_OUT_OF_RANGE", "k must be from 1 to 100000"));
    }
    let list = |index| DataType::array(call.type_of(index).clone(), true);
    let result = if k.is_some() { list(0) } else { call.type_of(0).clone() };
    let empty = Ranked { best, k: k.map(|k| k as usize), rows: Vec::new() };
    binding.returns(result).nullable(true).finish(starting_from(empty, vec![list(0), list(1)]))
}

#[derive(Clone)]
struct Ranked {
    best: Ordering,
    k: Option<usize>,
    /// Values and keys, the best first.
    rows: Vec<(Value, Value)>,
}

impl Ranked {
    /// Between equal keys, the later row wins when one is wanted, and the earlier when k are.
    fn offer(&mut self, value: &Value, key: &Value) {
        let room = self.k.unwrap_or(1);
        let place = self.rows.partition_point(|(_, kept)| match compare(kept, key) {
            Ordering::Equal => self.k.is_some(),
            order => order == self.best,
        });
        if place < room && !key.is_null() {
            self.rows.truncate(room - 1);
            self.rows.insert(place, (value.clone(), key.clone()));
        }
    }
}

impl Accumulator for Ranked {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        self.offer(&row[0], &row[1]);
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        let (values, keys) = self.rows.iter().cloned().unzip();
        vec![Value::Array(values), Value::Array(keys)]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        items(&state[0]).iter().zip(items(&state[1])).for_each(|(value, key)| self.offer(value, key));
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        let mut values = self.rows.iter().map(|(value, _)| value.clone());
        Ok(if self.k.is_some() && !self.rows.is_empty() {
            Value::Array(values.collect())
        } else {
            values.next().into()
        })
    }
}
