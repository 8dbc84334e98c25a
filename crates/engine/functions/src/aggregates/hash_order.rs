//! The order in which Spark's hash tables give their contents back.
//!
//! No one should rely on it, but courses print `collect_set` and `mode` as they come.

use etincelle_columnar::{decimal, murmur3_bytes, murmur3_standard};
use etincelle_plan::{DataType, Value};

/// The JVM's hash code. Nested values have none here, and so stay in the order they came in.
fn hash_code(value: &Value, data_type: &DataType) -> i32 {
    let long = |value: i64| (value ^ (value >> 32)) as i32;
    match (value, data_type) {
        (Value::Boolean(value), _) => {
            if *value {
                1231
            } else {
                1237
            }
        }
        (Value::Int(value), _) => i32::try_from(*value).unwrap_or(long(*value)),
        (Value::Float(value), DataType::Float) => (*value as f32).to_bits() as i32,
        (Value::Float(value), _) => long(value.to_bits() as i64),
        (Value::Decimal(unscaled), DataType::Decimal(_, scale)) => {
            match decimal::to_double(*unscaled, *scale) {
                whole if whole.fract() == 0.0 => hash_code(&Value::Int(whole as i64), &DataType::Long),
                short if f64::from(short as f32) == short => {
                    hash_code(&Value::Float(short), &DataType::Float)
                }
                other => hash_code(&Value::Float(other), &DataType::Double),
            }
        }
        (Value::String(text), _) => murmur3_bytes(text.as_bytes(), 42),
        _ => 0,
    }
}

/// Sorts values as a Scala `HashSet` with room for `room` iterates: by bucket, then by hash.
pub fn sort_as_set(values: &mut [Value], data_type: &DataType, room: usize) {
    let buckets = (room * 4 / 3 + 1).next_power_of_two().max(16) as i32;
    values.sort_by_cached_key(|value| {
        let code = hash_code(value, data_type);
        let spread = code ^ (code as u32 >> 16) as i32;
        (spread & (buckets - 1), spread)
    });
}

/// A value's slot in an open-addressing map of `count` values, collisions aside.
pub fn slot_in_map(value: &Value, data_type: &DataType, count: usize) -> i32 {
    let slots = (count * 10).div_ceil(7).next_power_of_two().max(64) as i32;
    murmur3_standard(&hash_code(value, data_type).to_le_bytes(), 0) & (slots - 1)
}
