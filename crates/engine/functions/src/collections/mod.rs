//! Arrays, maps and structs.

pub(crate) mod arrays;
mod editing;
pub(crate) mod elements;
mod extract;
mod higher_order;
mod map_lambdas;
pub(crate) mod maps;
mod ordering;
mod sequence;
mod sets;
mod structs;

pub use extract::bind_extract;

use crate::kit::{Binding, same_type};
use crate::operators::wider_type_without_strings;
use crate::{Call, Definition};
use etincelle_plan::{DataType, Error, Result};

pub const FAMILIES: &[&[Definition]] = &[
    structs::FUNCTIONS,
    arrays::FUNCTIONS,
    extract::FUNCTIONS,
    editing::FUNCTIONS,
    sets::FUNCTIONS,
    ordering::FUNCTIONS,
    sequence::FUNCTIONS,
    maps::FUNCTIONS,
    higher_order::FUNCTIONS,
    map_lambdas::FUNCTIONS,
];

/// The type of an array's elements, and whether they can be null.
pub(crate) fn element_of(array: &DataType) -> (DataType, bool) {
    match array {
        DataType::Array(element, nulls) => ((**element).clone(), *nulls),
        _ => (DataType::Null, true),
    }
}

/// The types of a map's keys and values, and whether a value can be null.
pub(crate) fn entry_of(map: &DataType) -> (DataType, DataType, bool) {
    match map {
        DataType::Map(key, value, nulls) => ((**key).clone(), (**value).clone(), *nulls),
        _ => (DataType::Null, DataType::Null, true),
    }
}

/// The common type of two that may differ in width only: an integer never meets a decimal here.
fn tightest(call: &Call, a: &DataType, b: &DataType) -> Option<DataType> {
    let wider = wider_type_without_strings(a, b, call.settings)?;
    let holds_both = !matches!(wider, DataType::Decimal(..))
        && !matches!(a, DataType::Decimal(..))
        && !matches!(b, DataType::Decimal(..));
    (holds_both || matches!(wider, DataType::Decimal(..)) && (same_type(&wider, a) || same_type(&wider, b)))
        .then_some(wider)
}

/// Brings the array that is the first argument, and the element at `index`, to one element type.
fn match_element(call: &Call, binding: &mut Binding, index: usize) -> Result<()> {
    let (element, nulls) = element_of(&binding.arguments[0]);
    let common = tightest(call, &element, call.type_of(index)).ok_or_else(|| {
        let reason = format!("the array holds {}, not {}", element.sql(), call.type_of(index).sql());
        call.mismatch("ARRAY_FUNCTION_DIFF_TYPES", reason)
    })?;
    binding.arguments[0] = DataType::array(common.clone(), nulls);
    binding.arguments[index] = common;
    Ok(())
}

/// The length of an array about to be made, if memory can hold it.
fn checked_length(length: i128) -> Result<usize> {
    const MAX: i128 = 20_000_000;
    if length > MAX {
        let message = format!("An array holds at most {MAX} elements, and this one would have {length}.");
        return Err(Error::runtime("COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER", message));
    }
    Ok(length.max(0) as usize)
}

pub(crate) fn zero_index() -> Error {
    Error::runtime(
        "INVALID_INDEX_OF_ZERO",
        "There is no position 0 here: the first is 1, and the last is -1.",
    )
}
