//! Between MLlib's vectors and arrays.

use crate::Definition;
use crate::kit::scalar;
use etincelle_plan::{DataType, Error, Result, Value};

/// A longer array of values would not fit in the browser's memory.
const MOST_ENTRIES: i64 = 1 << 24;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["vector_to_array"], "vector", "The entries of a vector, zeros included.", |call| {
        if *call.type_of(0) != DataType::Vector {
            return Err(call.wrong_type(0, "a vector"));
        }
        let binding = call.as_given().named("UDF").returns(DataType::array(DataType::Double, false));
        binding.rows(|row| entries(&row.value(0)).map(Value::Array))
    }),
    scalar(&["array_to_vector"], "array", "The dense vector that holds an array of numbers.", |call| {
        if !matches!(call.type_of(0), DataType::Array(element, _) if element.is_numeric()) {
            return Err(call.wrong_type(0, "an array of numbers"));
        }
        let binding = call.casts(vec![DataType::array(DataType::Double, true)]).named("UDF");
        binding.returns(DataType::Vector).nullable(true).rows(|row| match row.list(0) {
            values if values.iter().any(Value::is_null) => {
                Err(Error::illegal_argument("A vector cannot hold a null."))
            }
            values => Ok(Value::Struct(vec![Value::Int(1), Value::Null, Value::Null, Value::Array(values)])),
        })
    }),
];

fn entries(vector: &Value) -> Result<Vec<Value>> {
    let malformed = || Error::illegal_argument("A vector is malformed, or too long to become an array.");
    match vector.as_slice() {
        Some([Value::Int(1), _, _, Value::Array(values)]) => Ok(values.clone()),
        Some([_, Value::Int(size @ 0..=MOST_ENTRIES), Value::Array(indices), Value::Array(values)]) => {
            let mut dense = vec![Value::Float(0.0); *size as usize];
            for (index, value) in indices.iter().zip(values) {
                *index.as_int().and_then(|index| dense.get_mut(index as usize)).ok_or_else(malformed)? =
                    value.clone();
            }
            Ok(dense)
        }
        _ => Err(malformed()),
    }
}
