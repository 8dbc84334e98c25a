//! Operations on the bits of integers.

use super::{infix, wider_type, wrong_operands};
use crate::kit::{BOOLEAN, INT, INTEGRAL, LONG, Want, scalar};
use crate::{Bound, Call, Definition, Scalar};
use etincelle_columnar::arrow_type;
use etincelle_plan::{DataType, Error, ErrorKind, Result};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["&"], "left, right", "The bits set in both.", |call| combine(call, |a, b| a & b)),
    scalar(&["|"], "left, right", "The bits set in either.", |call| combine(call, |a, b| a | b)),
    scalar(&["^"], "left, right", "The bits set in one only.", |call| combine(call, |a, b| a ^ b)),
    scalar(&["~"], "integer", "Flips every bit.", |call| {
        let binding = call.requires(&[INTEGRAL])?.text(format!("~{}", call.args[0].text));
        let data_type = binding.arguments[0].clone();
        binding.returns(data_type).ints(|row| Ok(Some(!row.int(0))))
    }),
    scalar(&["shiftleft", "<<"], "integer, places", "Moves bits to the left.", |call| {
        shift(call, |value, places, _| value << places)
    }),
    scalar(&["shiftright", ">>"], "integer, places", "Moves bits to the right, keeping the sign.", |call| {
        shift(call, |value, places, _| value >> places)
    }),
    scalar(
        &["shiftrightunsigned", ">>>"],
        "integer, places",
        "Moves bits to the right, behind zeros.",
        |call| shift(call, |value, places, bits| ((value as u64 & u64::MAX >> (64 - bits)) >> places) as i64),
    ),
    scalar(&["bit_count"], "integer", "How many of its 64 bits are set.", |call| {
        call.requires(&[Want::OneOf(&[INTEGRAL, BOOLEAN])])?;
        call.casts(vec![DataType::Long]).ints(|row| Ok(Some(row.int(0).count_ones().into())))
    }),
    scalar(&["bit_get", "getbit"], "integer, position", "One bit; the lowest is at position 0.", bit_get),
];

fn width(data_type: &DataType) -> i64 {
    8 * arrow_type(data_type).primitive_width().unwrap_or(8) as i64
}

fn combine(call: &Call, operation: fn(i64, i64) -> i64) -> Result<Bound<Scalar>> {
    let common = wider_type(call.type_of(0), call.type_of(1), call.settings);
    let integral = common.as_ref().and_then(|common| INTEGRAL.exact(common));
    let integral = integral.ok_or_else(|| wrong_operands(call, "integers"))?;
    let binding = call.casts(vec![integral.clone(); 2]).returns(integral).text(infix(call, call.name));
    binding.ints(move |row| Ok(Some(operation(row.int(0), row.int(1)))))
}

/// As in Java, the number of places is taken modulo the width.
fn shift(call: &Call, operation: fn(i64, i64, i64) -> i64) -> Result<Bound<Scalar>> {
    let mut binding = call.wants(&[Want::OneOf(&[INT, LONG]), INT])?;
    if !call.name.starts_with("shift") {
        binding = binding.text(infix(call, call.name));
    }
    let data_type = binding.arguments[0].clone();
    let bits = width(&data_type);
    binding.returns(data_type).ints(move |row| Ok(Some(operation(row.int(0), row.int(1) & (bits - 1), bits))))
}

fn bit_get(call: &Call) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[INTEGRAL, INT])?.returns(DataType::Byte);
    let bits = width(&binding.arguments[0]);
    binding.ints(move |row| match row.int(1) {
        position if (0..bits).contains(&position) => Ok(Some(row.int(0) >> position & 1)),
        position => Err(Error::new(
            ErrorKind::IllegalArgument,
            "INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE",
            format!("There is no bit {position}: positions go from 0 to {}.", bits - 1),
        )),
    })
}
