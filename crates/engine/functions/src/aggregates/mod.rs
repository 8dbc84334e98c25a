//! Functions of a group of rows, and of a window.

mod bitmaps;
mod collect;
mod distinct_count;
mod extremes;
mod hash_order;
mod histogram;
mod moments;
mod paired;
mod percentiles;
mod quantile_summary;
mod sums;
mod vectors;
mod windows;

use crate::{Accumulator, Aggregate, Call, Definition};
use etincelle_columnar::decimal;
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;

pub const FAMILIES: &[&[Definition]] = &[
    sums::FUNCTIONS,
    extremes::FUNCTIONS,
    moments::FUNCTIONS,
    paired::FUNCTIONS,
    percentiles::FUNCTIONS,
    quantile_summary::FUNCTIONS,
    distinct_count::FUNCTIONS,
    histogram::FUNCTIONS,
    collect::FUNCTIONS,
    bitmaps::FUNCTIONS,
    vectors::FUNCTIONS,
    windows::FUNCTIONS,
];

/// An aggregate whose every group starts as a copy of `empty`.
fn starting_from(empty: impl Accumulator + Clone + 'static, state: Vec<DataType>) -> Aggregate {
    Aggregate { common: None, state, start: Arc::new(move || Box::new(empty.clone())) }
}

fn items(array: &Value) -> &[Value] {
    array.as_slice().unwrap_or_default()
}

/// The doubles that make up a state.
fn doubles<const N: usize>(state: &[Value]) -> [f64; N] {
    std::array::from_fn(|index| state.get(index).and_then(Value::as_float).unwrap_or(0.0))
}

/// A number, date, timestamp or interval, for the aggregates that work on doubles.
fn to_double(value: &Value, data_type: &DataType) -> Option<f64> {
    match (value, data_type) {
        (Value::Int(value), _) => Some(*value as f64),
        (Value::Decimal(unscaled), DataType::Decimal(_, scale)) => {
            Some(decimal::to_double(*unscaled, *scale))
        }
        _ => value.as_float(),
    }
}

fn from_double(value: f64, data_type: &DataType) -> Value {
    match data_type {
        DataType::Double | DataType::Float => Value::Float(value),
        DataType::Decimal(precision, scale) => {
            decimal::from_double(value, *precision, *scale).map_or(Value::Null, Value::Decimal)
        }
        _ => Value::Int(value as i64),
    }
}

impl Call<'_> {
    pub(crate) fn check_orderable(&self, data_type: &DataType) -> Result<()> {
        if data_type.is_orderable() {
            return Ok(());
        }
        Err(self.mismatch("INVALID_ORDERING_TYPE", format!("values of {} have no order", data_type.sql())))
    }

    /// The one key of a WITHIN GROUP that the function cannot do without: whether it is descending.
    fn single_ordering(&self) -> Result<bool> {
        let message = format!("`{}` needs WITHIN GROUP (ORDER BY …), with one key.", self.name);
        match self.within_group {
            [key] => Ok(key.descending),
            [] => Err(Error::analysis("INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING", message)),
            _ => Err(Error::analysis("INVALID_WITHIN_GROUP_EXPRESSION.WRONG_NUM_ORDERINGS", message)),
        }
    }
}
