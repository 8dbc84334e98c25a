//! Sorts and shuffles arrays.

use super::element_of;
use super::elements::{Elements, take};
use super::higher_order::{lambda, parameters};
use crate::kit::*;
use crate::{Bound, Call, Definition, Input, Scalar};
use arrow::array::{ArrayRef, UInt32Array};
use etincelle_columnar::{MersenneTwister, compare, value_at};
use etincelle_plan::{Error, Field, Result, Value};
use std::cmp::Ordering;
use std::sync::Arc;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["array_min"], "array", "The least element.", |call| extreme(call, compare)),
    scalar(&["array_max"], "array", "The greatest element.", |call| extreme(call, |a, b| compare(b, a))),
    scalar(&["sort_array"], "array[, ascending]", "Sorts an array, with nulls as the least.", |call| {
        call.check_orderable(call.type_of(0))?;
        call.requires(&[ARRAY, BOOLEAN])?
            .defaults(1, &["true"])
            .rows(|row| Ok(sorted(row, if row.bool_or(1, true) { compare } else { |a, b| compare(b, a) })))
    }),
    higher_order(
        &["array_sort"],
        "array[, comparator]",
        "Sorts an array with nulls last, or by a function of two elements that gives -1, 0 or 1.",
        |call, _, count| {
            let (element, nulls) = element_of(&call.requires(&[ARRAY, ANY])?.arguments[0]);
            parameters(call, count, 2, vec![Field::new("", element, nulls); 2])
        },
        array_sort,
    ),
    scalar(&["shuffle"], "array[, seed]", "Puts the elements in random order.", shuffle),
];

fn extreme(call: &Call, order: fn(&Value, &Value) -> Ordering) -> Result<Bound<Scalar>> {
    call.check_orderable(call.type_of(0))?;
    let binding = call.requires(&[ARRAY])?.returns(element_of(call.type_of(0)).0).nullable(true);
    binding.rows(move |row| {
        Ok(row.list(0).into_iter().filter(|element| !element.is_null()).min_by(order).into())
    })
}

fn sorted(row: &Row, order: fn(&Value, &Value) -> Ordering) -> Value {
    let mut elements = row.list(0);
    elements.sort_by(order);
    Value::Array(elements)
}

fn array_sort(call: &Call) -> Result<Bound<Scalar>> {
    let binding = call.requires(&[ARRAY, INT])?.nullable(call.args[0].nullable);
    if call.args.len() == 2 {
        return binding.kernel(sort_by_lambda);
    }
    call.check_orderable(call.type_of(0))?;
    // Spark names the column after the comparator that it supplies.
    let comparator = "lambdafunction((IF(((_ IS NULL) AND (_ IS NULL)), 0, (IF((_ IS NULL), 1, (IF((_ IS NULL), -1, \
        (IF((_ < _), -1, (IF((_ > _), 1, 0)))))))))), _, _)";
    binding
        .defaults(1, &[&comparator.replace('_', "namedlambdavariable()")])
        .rows(|row| Ok(sorted(row, |a, b| a.is_null().cmp(&b.is_null()).then_with(|| compare(a, b)))))
}

/// A binary insertion sort, which no comparator can derail. All rows take each step together, so
/// that the lambda runs on whole columns.
fn sort_by_lambda(inputs: &[Input], rows: usize) -> Result<ArrayRef> {
    let (elements, comparator) = (Elements::of(&inputs[0], rows)?, lambda(&inputs[1])?);
    let values = &elements.columns[0];
    let mut order: Vec<u32> = (0..values.len() as u32).collect();
    // For each row: the element being placed, and the range that its place is known to be in.
    let mut open: Vec<_> = (0..)
        .zip(elements.spans())
        .map(|(row, span)| (row, span.start + 1, span.start..span.start + 1, span))
        .collect();
    loop {
        open.retain(|(_, next, _, span)| *next < span.end);
        if open.is_empty() {
            return elements.rebuild(vec![take(values, &order.into())?]);
        }
        let middle = |range: &std::ops::Range<usize>| range.start.midpoint(range.end);
        let new = UInt32Array::from_iter_values(open.iter().map(|(_, next, ..)| order[*next]));
        let placed = UInt32Array::from_iter_values(open.iter().map(|(_, _, range, _)| order[middle(range)]));
        let owners = UInt32Array::from_iter_values(open.iter().map(|(row, ..)| *row));
        let answers = comparator.apply(&[take(values, &new)?, take(values, &placed)?], &owners)?;
        for (index, (_, next, range, span)) in open.iter_mut().enumerate() {
            let message = "The comparator of `array_sort` gave null, instead of -1, 0 or 1.";
            match value_at(&answers, index)
                .as_int()
                .ok_or_else(|| Error::runtime("COMPARATOR_RETURNS_NULL", message))?
            {
                ..0 => range.end = middle(range),
                0.. => range.start = middle(range) + 1,
            }
            if range.start == range.end {
                order[range.start..=*next].rotate_right(1);
                *next += 1;
                *range = span.start..*next;
            }
        }
    }
}

fn shuffle(call: &Call) -> Result<Bound<Scalar>> {
    let binding = call.requires(&[ARRAY, INTEGRAL])?.text(format!("shuffle({})", call.args[0].text));
    let seed = binding
        .required_constant(1)?
        .map_or(call.settings.seed, |seed| seed.as_int().unwrap_or(0).wrapping_add(call.settings.seed_shift));
    binding.finish(Scalar::PerPartition(Arc::new(move |partition| {
        let mut random = MersenneTwister::new(seed.wrapping_add(partition as i64));
        Box::new(move |inputs, rows| {
            let elements = Elements::of(&inputs[0], rows)?;
            let mut order: Vec<u32> = (0..elements.columns[0].len() as u32).collect();
            for span in elements.spans() {
                for (count, at) in (1..).zip(span.clone()) {
                    order.swap(at, span.start + random.next_int(count) as usize);
                }
            }
            elements.rebuild(vec![take(&elements.columns[0], &order.into())?])
        })
    })))
}
