//! Exact percentiles.

use super::{from_double, items, starting_from, to_double};
use crate::kit::*;
use crate::{Accumulator, Aggregate, Bound, Call, Definition};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    aggregate(&["percentile"], "number, fraction[, frequency]", "Exact percentiles, interpolated.", |call| {
        let binding = call.wants(&[MEASURE, FRACTIONS, INTEGRAL])?.defaults(2, &["1"]);
        let fractions = Fractions::read(call, &binding, 1)?;
        bind(binding, Exact { weighted: call.args.len() == 3, ..Exact::of(fractions) })
    }),
    aggregate(&["median"], "number", "The middle value, interpolated.", |call| {
        bind(call.wants(&[MEASURE])?, Exact::of(Fractions { values: vec![0.5], many: false }))
    }),
    aggregate(
        &["percentile_cont"],
        "fraction, ...",
        "A percentile of the WITHIN GROUP key, interpolated.",
        |call| within_group(call, false),
    ),
    aggregate(
        &["percentile_disc"],
        "fraction, ...",
        "The first WITHIN GROUP key at or past a fraction.",
        |call| within_group(call, true),
    ),
];

const MEASURE: Want = Want::OneOf(&[NUMERIC, YEAR_MONTH, DAY_TIME]);
pub const FRACTIONS: Want = Want::OneOf(&[DOUBLE, ARRAY]);

/// The percentiles asked for: one, or an array of them.
#[derive(Clone)]
pub struct Fractions {
    values: Vec<f64>,
    many: bool,
}

impl Fractions {
    pub fn read(call: &Call, binding: &Binding, index: usize) -> Result<Self> {
        let constant = binding.required_constant(index)?.unwrap_or_default();
        let (given, data_type) = match &binding.arguments[index] {
            DataType::Array(element, _) if !constant.is_null() => (items(&constant), &**element),
            data_type => (std::slice::from_ref(&constant), data_type),
        };
        let values = given.iter().map(|fraction| match to_double(fraction, data_type) {
            Some(fraction) if (0.0..=1.0).contains(&fraction) => Ok(fraction),
            None if fraction.is_null() => Err(call.mismatch("UNEXPECTED_NULL", "a fraction cannot be null")),
            _ => Err(call.mismatch("VALUE_OUT_OF_RANGE", "a fraction must be a number from 0 to 1")),
        });
        Ok(Self { values: values.collect::<Result<_>>()?, many: matches!(constant, Value::Array(_)) })
    }

    pub fn result_type(&self, one: DataType) -> DataType {
        if self.many { DataType::array(one, false) } else { one }
    }

    pub fn answer(&self, percentile: impl Fn(f64) -> Value) -> Value {
        match self.values[..] {
            [] => Value::Null,
            [only] if !self.many => percentile(only),
            _ => Value::Array(self.values.iter().copied().map(percentile).collect()),
        }
    }
}

fn within_group(call: &Call, discrete: bool) -> Result<Bound<Aggregate>> {
    let descending = call.single_ordering()?;
    let [fraction, key] = call.texts()[..] else { return Err(call.wrong_count("1")) };
    let order = if descending { " DESC" } else { "" };
    let binding = call.wants(&[FRACTIONS, MEASURE])?;
    let empty = Exact { index: 1, discrete, descending, ..Exact::of(Fractions::read(call, &binding, 0)?) };
    bind(binding.text(format!("{}({fraction}) WITHIN GROUP (ORDER BY {key}{order})", call.name)), empty)
}

fn bind(mut binding: Binding, mut empty: Exact) -> Result<Bound<Aggregate>> {
    match binding.arguments[empty.index] {
        DataType::YearMonthInterval(..) => empty.data_type = DataType::YEAR_TO_MONTH,
        DataType::DayTimeInterval(..) => empty.data_type = DataType::DAY_TO_SECOND,
        _ => binding.arguments[empty.index] = DataType::Double,
    }
    let result = empty.fractions.result_type(empty.data_type.clone());
    let state = [DataType::Double, DataType::Long].map(|element| DataType::array(element, false));
    binding.returns(result).nullable(true).finish(starting_from(empty, state.into()))
}

#[derive(Clone)]
struct Exact {
    fractions: Fractions,
    /// Which argument is measured.
    index: usize,
    data_type: DataType,
    weighted: bool,
    discrete: bool,
    descending: bool,
    /// Each value, and how many rows it stands for.
    seen: Vec<(f64, i64)>,
}

impl Exact {
    fn of(fractions: Fractions) -> Self {
        let (data_type, seen) = (DataType::Double, Vec::new());
        Self { fractions, index: 0, data_type, weighted: false, discrete: false, descending: false, seen }
    }

    /// In order, with equal values counted together.
    fn tally(&self) -> Vec<(f64, i64)> {
        let mut seen = self.seen.clone();
        seen.sort_unstable_by(|(a, _), (b, _)| {
            a.partial_cmp(b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
        });
        seen.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 = kept.1.saturating_add(if same { next.1 } else { 0 });
            same
        });
        seen
    }
}

impl Accumulator for Exact {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        let weight = if self.weighted { row[2].as_int().unwrap_or(0) } else { 1 };
        if weight < 0 {
            let message = format!("A frequency cannot be negative, and one is {weight}.");
            return Err(Error::new(
                ErrorKind::IllegalArgument,
                "NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION",
                message,
            ));
        }
        self.seen.extend(
            to_double(&row[self.index], &self.data_type).filter(|_| weight > 0).map(|value| (value, weight)),
        );
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        let (values, weights) =
            self.tally().into_iter().map(|(value, weight)| (value.into(), weight.into())).unzip();
        vec![Value::Array(values), Value::Array(weights)]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        let pairs = items(&state[0]).iter().zip(items(&state[1]));
        self.seen.extend(pairs.filter_map(|(value, weight)| value.as_float().zip(weight.as_int())));
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        let mut running = self.tally();
        if self.descending {
            running.reverse();
        }
        let mut total = 0_i64;
        for (_, weight) in &mut running {
            total = total.saturating_add(*weight);
            *weight = total;
        }
        if total == 0 {
            return Ok(Value::Null);
        }
        let at_rank =
            |rank: f64| running[running.partition_point(|(_, upto)| *upto <= (rank as i64).min(total - 1))].0;
        Ok(self.fractions.answer(|fraction| {
            let position = (total - 1) as f64 * fraction;
            let (below, above) = (at_rank(position.floor()), at_rank(position.ceil()));
            let value = if self.discrete {
                at_rank((total as f64 * fraction).ceil() - 1.0)
            } else if below == above {
                below
            } else {
                (position.ceil() - position) * below + (position - position.floor()) * above
            };
            from_double(value, &self.data_type)
        }))
    }
}
