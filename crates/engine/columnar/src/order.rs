//! Spark's order and equality: null first, NaN last and equal to itself, one zero.

use crate::{list_array, map_array, struct_array};
use arrow::array::{Array, ArrayRef, AsArray};
use arrow::datatypes::{DataType as ArrowType, Float32Type, Float64Type};
use etincelle_plan::Value;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Both values are of the same type.
pub fn compare(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::Boolean(a), Value::Boolean(b)) => a.cmp(b),
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        (Value::Float(a), Value::Float(b)) => a.partial_cmp(b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan())),
        (Value::Decimal(a), Value::Decimal(b)) => a.cmp(b),
        (Value::String(a), Value::String(b)) => a.cmp(b),
        (Value::Binary(a), Value::Binary(b)) => a.cmp(b),
        (Value::Interval { months, days, micros }, Value::Interval { months: m, days: d, micros: u }) => {
            (months, days, micros).cmp(&(m, d, u))
        }
        (Value::Array(a), Value::Array(b)) | (Value::Struct(a), Value::Struct(b)) => {
            let mut elements = a.iter().zip(b).map(|(a, b)| compare(a, b));
            elements.find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
        }
        (Value::Map(a), Value::Map(b)) => {
            let mut pairs =
                a.iter().zip(b).map(|(a, b)| compare(&a.0, &b.0).then_with(|| compare(&a.1, &b.1)));
            pairs.find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
        }
        _ => right.is_null().cmp(&left.is_null()),
    }
}

/// A value as the key of a hash table or tree, equal and ordered as [`compare`] says.
#[derive(Clone, Debug)]
pub struct Key(pub Value);

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        compare(&self.0, &other.0)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        feed(&self.0, state);
    }
}

fn feed(value: &Value, state: &mut impl Hasher) {
    match value {
        Value::Null => state.write_u8(0),
        Value::Boolean(value) => value.hash(state),
        Value::Int(value) => value.hash(state),
        Value::Float(value) => canonical(*value).to_bits().hash(state),
        Value::Decimal(value) => value.hash(state),
        Value::String(value) => value.hash(state),
        Value::Binary(value) => value.hash(state),
        Value::Interval { months, days, micros } => (months, days, micros).hash(state),
        Value::Array(values) | Value::Struct(values) => values.iter().for_each(|value| feed(value, state)),
        Value::Map(pairs) => {
            pairs.iter().flat_map(|(key, value)| [key, value]).for_each(|own| feed(own, state))
        }
    }
}

/// Adding zero turns -0.0 into 0.0.
pub(crate) fn canonical(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value + 0.0 }
}

pub(crate) fn canonical_float(value: f32) -> f32 {
    if value.is_nan() { f32::NAN } else { value + 0.0 }
}

fn holds_floats(layout: &ArrowType) -> bool {
    match layout {
        ArrowType::List(child) | ArrowType::Map(child, _) => holds_floats(child.data_type()),
        ArrowType::Struct(fields) => fields.iter().any(|field| holds_floats(field.data_type())),
        _ => layout.is_floating(),
    }
}

/// Leaves one NaN and one zero, so that Arrow's order and equality, which are bitwise, become Spark's.
pub fn normalize(array: &ArrayRef) -> ArrayRef {
    if !holds_floats(array.data_type()) {
        return array.clone();
    }
    let nulls = array.nulls().cloned();
    let rebuilt = match array.data_type() {
        ArrowType::Float32 => {
            return Arc::new(array.as_primitive::<Float32Type>().unary::<_, Float32Type>(canonical_float));
        }
        ArrowType::Float64 => {
            return Arc::new(array.as_primitive::<Float64Type>().unary::<_, Float64Type>(canonical));
        }
        ArrowType::List(_) => {
            let list = array.as_list::<i32>();
            list_array(list.offsets().clone(), normalize(list.values()), nulls)
        }
        ArrowType::Map(..) => {
            let map = array.as_map();
            map_array(map.offsets().clone(), normalize(map.keys()), normalize(map.values()), nulls)
        }
        _ => struct_array(array.as_struct().columns().iter().map(normalize).collect(), nulls, array.len()),
    };
    rebuilt.unwrap_or_else(|_| array.clone())
}
