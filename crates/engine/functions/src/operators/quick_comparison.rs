//! The comparisons that filters spend their time in: of integers, dates and timestamps, and of a string
//! with a constant.

use super::comparison::Comparison::{self, *};
use crate::Input;
use arrow::array::{Array, ArrayRef, AsArray, BooleanArray, StringArray};
use arrow::buffer::{BooleanBuffer, NullBuffer, ScalarBuffer};
use arrow::datatypes::{ArrowNativeType, DataType};
use etincelle_columnar::{mask_of, mask_of_pairs};

pub(super) fn compare(comparison: Comparison, left: &Input, right: &Input) -> Option<BooleanArray> {
    let (Input::Column(column), Input::Column(other) | Input::Constant(other)) = (left, right) else {
        return None;
    };
    let constant = matches!(right, Input::Constant(_));
    if comparison == Same || constant && other.is_null(0) {
        return None;
    }
    let holds = match column.data_type() {
        DataType::Int32 | DataType::Date32 => integers::<i32>(comparison, column, other, constant),
        DataType::Int64 | DataType::Timestamp(..) => integers::<i64>(comparison, column, other, constant),
        DataType::Utf8 if constant && matches!(comparison, Equal | Different) => {
            equal_to(column.as_string(), other.as_string::<i32>().value(0).as_bytes())
        }
        _ => return None,
    };
    let holds = if matches!(comparison, Different | AtLeast | AtMost) { !&holds } else { holds };
    Some(BooleanArray::new(holds, NullBuffer::union(column.nulls(), other.nulls().filter(|_| !constant))))
}

/// For `!=`, `>=` and `<=`, it gives the opposite.
fn integers<T: ArrowNativeType>(
    comparison: Comparison,
    left: &ArrayRef,
    right: &ArrayRef,
    constant: bool,
) -> BooleanBuffer {
    let values = |column: &ArrayRef| {
        let data = column.to_data();
        ScalarBuffer::<T>::new(data.buffers()[0].clone(), data.offset(), data.len())
    };
    let (left, right) = (values(left), values(right));
    match (comparison, right.first().copied().filter(|_| constant)) {
        (Less | AtLeast, Some(b)) => mask_of(&left, |a| a < b),
        (Greater | AtMost, Some(b)) => mask_of(&left, |a| a > b),
        (_, Some(b)) => mask_of(&left, |a| a == b),
        (Less | AtLeast, None) => mask_of_pairs(&left, &right, |a, b| a < b),
        (Greater | AtMost, None) => mask_of_pairs(&right, &left, |a, b| a < b),
        (_, None) => mask_of_pairs(&left, &right, |a, b| a == b),
    }
}

/// Length and first bytes rule out most rows without a branch, and settle it for a short constant.
fn equal_to(texts: &StringArray, wanted: &[u8]) -> BooleanBuffer {
    let (offsets, bytes) = (texts.value_offsets(), texts.value_data());
    let word = |bytes: &[u8]| match bytes.first_chunk() {
        Some(first) => u64::from_le_bytes(*first),
        None => bytes.iter().rev().fold(0, |word, byte| word << 8 | u64::from(*byte)),
    };
    let (head, used) = (word(wanted), word(&[0xff; 8][..wanted.len().min(8)]));
    mask_of_pairs(&offsets[..texts.len()], &offsets[1..], |start, end| {
        let (start, end) = (start as usize, end as usize);
        let alike = (end - start == wanted.len()) & (word(&bytes[start..]) & used == head);
        if wanted.len() <= 8 { alike } else { alike && bytes[start + 8..end] == wanted[8..] }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use arrow::array::{Datum, Int32Array, Int64Array, Scalar};
    use arrow::compute::kernels::cmp;
    use std::sync::Arc;

    #[test]
    fn agrees_with_arrows_kernels() {
        let numbers = || (0..300).map(|n: i32| (n % 11 != 0).then_some(n * n % 13 - 4));
        let text = |n: Option<i32>| {
            n.map(|n| {
                format!(
                    "{}{}",
                    "é".repeat(n.unsigned_abs() as usize),
                    ["", "\0", "x"][n.rem_euclid(3) as usize]
                )
            })
        };
        let columns: [ArrayRef; 3] = [
            Arc::new(numbers().collect::<Int32Array>()),
            Arc::new(numbers().map(|n| n.map(|n| i64::from(n) << 40)).collect::<Int64Array>()),
            Arc::new(numbers().map(text).collect::<StringArray>()),
        ];
        let kernels = [cmp::eq, cmp::neq, cmp::lt, cmp::lt_eq, cmp::gt, cmp::gt_eq];
        let mut compared = 0;
        for column in columns {
            let (left, right) = (column.slice(5, 295), column.slice(2, 295));
            for (comparison, kernel) in
                [Equal, Different, Less, AtMost, Greater, AtLeast].into_iter().zip(kernels)
            {
                let mut check = |input: Input, datum: &dyn Datum| {
                    if let Some(found) = compare(comparison, &Input::Column(left.clone()), &input) {
                        assert_eq!(found, kernel(&left, datum).unwrap());
                        compared += 1;
                    }
                };
                check(Input::Column(right.clone()), &right);
                for constant in (1..11).map(|row| column.slice(row, 1)) {
                    check(Input::Constant(constant.clone()), &Scalar::new(constant));
                }
            }
        }
        assert_eq!(compared, 2 * 6 * 11 + 2 * 10);
    }
}
