//! Adds elements to arrays, and takes some away.

use super::elements::Elements;
use super::{checked_length, element_of, match_element, zero_index};
use crate::kit::*;
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::compare;
use etincelle_plan::{DataType, Error, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["array_append"], "array, element", "Adds an element at the end.", |call| {
        insert(call, call.requires(&[ARRAY, ANY])?, |_| Some(-1))
    }),
    scalar(&["array_prepend"], "array, element", "Adds an element at the start.", |call| {
        insert(call, call.requires(&[ARRAY, ANY])?, |_| Some(1))
    }),
    scalar(
        &["array_insert"],
        "array, position, element",
        "Adds an element so that it has a position.",
        |call| insert(call, call.wants(&[ARRAY, INT, ANY])?, |row| row.value(1).as_int()),
    ),
    scalar(&["array_remove"], "array, element", "Removes every occurrence of an element.", |call| {
        let mut binding = call.requires(&[ARRAY, ANY])?;
        match_element(call, &mut binding, 1)?;
        call.check_orderable(&binding.arguments[1])?;
        binding.rows(|row| {
            let (mut elements, unwanted) = (row.list(0), row.value(1));
            elements.retain(|element| compare(element, &unwanted).is_ne());
            Ok(Value::Array(elements))
        })
    }),
    scalar(&["array_compact"], "array", "Removes the nulls.", |call| {
        let binding = call.requires(&[ARRAY])?.returns(DataType::array(element_of(call.type_of(0)).0, false));
        binding.kernel(|inputs, rows| {
            let elements = Elements::of(&inputs[0], rows)?;
            elements.filter(&arrow::compute::is_not_null(&elements.columns[0]).map_err(Error::internal)?)
        })
    }),
    scalar(
        &["slice"],
        "array, start, length",
        "So many elements from a position, counting from 1 or -1.",
        |call| call.wants(&[ARRAY, INT])?.rows(|row| slice(row.list(0), row.int(1), row.int(2))),
    ),
];

/// The element is the last argument.
fn insert(call: &Call, mut binding: Binding, position: fn(&Row) -> Option<i64>) -> Result<Bound<Scalar>> {
    let last = call.args.len() - 1;
    match_element(call, &mut binding, last)?;
    let nullable = (0..last).any(|index| binding.is_nullable(index));
    let result = DataType::array(binding.arguments[last].clone(), true);
    binding.returns(result).nullable(nullable).sees_nulls().rows(move |row| {
        let (Value::Array(mut elements), Some(position)) = (row.value(0), position(row)) else {
            return Ok(Value::Null);
        };
        let others = checked_length(position.abs().into())?.checked_sub(1).ok_or_else(zero_index)?;
        let padding = vec![Value::Null; others.saturating_sub(elements.len())];
        if position > 0 {
            elements.extend(padding);
            elements.insert(others, row.value(last));
        } else {
            elements.splice(..0, padding);
            elements.insert(elements.len() - others, row.value(last));
        }
        Ok(Value::Array(elements))
    })
}

fn slice(elements: Vec<Value>, start: i64, length: i64) -> Result<Value> {
    if start == 0 {
        return Err(Error::runtime(
            "INVALID_PARAMETER_VALUE.START",
            "A slice starts at 1 or -1, never at 0.",
        ));
    }
    let length = usize::try_from(length).map_err(|_| {
        Error::runtime("INVALID_PARAMETER_VALUE.LENGTH", format!("A slice cannot have a length of {length}."))
    })?;
    let first = usize::try_from(if start > 0 { start - 1 } else { elements.len() as i64 + start });
    Ok(Value::Array(elements.into_iter().skip(first.unwrap_or(usize::MAX)).take(length).collect()))
}
