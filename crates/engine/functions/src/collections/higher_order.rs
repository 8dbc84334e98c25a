//! Functions that apply a lambda to the elements of arrays. It runs once on all those of a batch.

use super::element_of;
use super::elements::{self, Elements, interleave, take};
use crate::kit::*;
use crate::{Bound, Call, Definition, Input, Lambda, Scalar};
use arrow::array::{Array, ArrayRef, AsArray, BooleanArray, UInt32Array};
use etincelle_columnar::arrow_type;
use etincelle_plan::{DataType, Error, Field, Result};
use std::sync::Arc;

pub const FUNCTIONS: &[Definition] = &[
    higher_order(
        &["transform"],
        "array, function",
        "Applies a function to each element, and its index.",
        indexed,
        |call| {
            let binding = call.requires(&[ARRAY, ANY])?.returns(body_array(call, 1));
            binding.nullable(call.args[0].nullable).kernel(|inputs, rows| {
                let (elements, results) = apply_to_each(inputs, rows)?;
                elements.rebuild(vec![results])
            })
        },
    ),
    higher_order(&["filter"], "array, test", "Keeps the elements that pass a test.", indexed, |call| {
        keep_passing(call, ARRAY)
    }),
    higher_order(&["exists"], "array, test", "Whether some element passes a test.", unindexed, |call| {
        quantifier(call, true)
    }),
    higher_order(&["forall"], "array, test", "Whether every element passes a test.", unindexed, |call| {
        quantifier(call, false)
    }),
    higher_order(
        &["aggregate", "reduce"],
        "array, start, merge[, finish]",
        "Folds the elements into one value, from the left.",
        |call, index, count| {
            let running = Field::new("", call.type_of(1).clone(), true);
            let offered = if index == 2 { vec![running, element(call)?] } else { vec![running] };
            parameters(call, count, offered.len(), offered)
        },
        fold,
    ),
    higher_order(
        &["zip_with"],
        "a, b, function",
        "Applies a function to the elements of two arrays, padding the shorter with nulls.",
        |call, _, count| {
            call.requires(&[ARRAY, ARRAY, ANY])?;
            parameters(
                call,
                count,
                2,
                [0, 1].map(|index| Field::new("", element_of(call.type_of(index)).0, true)).into(),
            )
        },
        |call| {
            let binding = call.requires(&[ARRAY, ARRAY, ANY])?.returns(body_array(call, 2));
            binding.nullable(call.args[0].nullable || call.args[1].nullable).kernel(|inputs, rows| {
                let pairs = elements::zip(&inputs[..2], rows)?;
                pairs.rebuild(vec![lambda(&inputs[2])?.apply(&pairs.columns, &pairs.rows())?])
            })
        },
    ),
];

pub fn lambda<'a>(input: &Input<'a>) -> Result<&'a dyn Lambda> {
    match input {
        Input::Lambda(lambda) => Ok(*lambda),
        _ => {
            let message = "The last arguments of this function are lambdas, such as `x -> x + 1`.";
            Err(Error::analysis("INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION", message))
        }
    }
}

/// The first `count` of those offered, of which a lambda must take at least `least`.
pub fn parameters(call: &Call, count: usize, least: usize, mut offered: Vec<Field>) -> Result<Vec<Field>> {
    if !(least..=offered.len()).contains(&count) {
        let wanted =
            if least < offered.len() { format!("{least} or {}", offered.len()) } else { least.to_string() };
        let message =
            format!("`{}` gives its lambda {wanted} parameters, and this one takes {count}.", call.name);
        return Err(Error::analysis("INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH", message));
    }
    offered.truncate(count);
    Ok(offered)
}

fn element(call: &Call) -> Result<Field> {
    let (element, nulls) = element_of(&call.requires(&[ARRAY, ANY])?.arguments[0]);
    Ok(Field::new("", element, nulls))
}

fn indexed(call: &Call, _: usize, count: usize) -> Result<Vec<Field>> {
    parameters(call, count, 1, vec![element(call)?, Field::new("", DataType::Integer, false)])
}

fn unindexed(call: &Call, _: usize, count: usize) -> Result<Vec<Field>> {
    parameters(call, count, 1, vec![element(call)?])
}

fn body_array(call: &Call, index: usize) -> DataType {
    DataType::array(call.type_of(index).clone(), call.args[index].nullable)
}

/// Gives the lambda each element and its index, or each key and its value.
pub fn apply_to_each(inputs: &[Input], rows: usize) -> Result<(Elements, ArrayRef)> {
    let elements = Elements::of(&inputs[0], rows)?;
    let mut offered = elements.columns.clone();
    offered.push(elements.positions());
    let results = lambda(&inputs[1])?.apply(&offered, &elements.rows())?;
    Ok((elements, results))
}

pub fn keep_passing(call: &Call, collection: Want) -> Result<Bound<Scalar>> {
    call.requires(&[collection, BOOLEAN])?.nullable(call.args[0].nullable).kernel(|inputs, rows| {
        let (elements, passes) = apply_to_each(inputs, rows)?;
        elements.filter(passes.as_boolean())
    })
}

/// One element whose test gives `decisive` settles its row.
fn quantifier(call: &Call, decisive: bool) -> Result<Bound<Scalar>> {
    call.requires(&[ARRAY, BOOLEAN])?.returns(DataType::Boolean).kernel(move |inputs, rows| {
        let (elements, passes) = apply_to_each(inputs, rows)?;
        let passes = passes.as_boolean();
        let answers = elements.spans().enumerate().map(|(row, mut span)| {
            if span.clone().any(|at| passes.is_valid(at) && passes.value(at) == decisive) {
                return Some(decisive);
            }
            (!elements.is_null(row) && span.all(|at| passes.is_valid(at))).then_some(!decisive)
        });
        Ok(Arc::new(answers.collect::<BooleanArray>()))
    })
}

fn fold(call: &Call) -> Result<Bound<Scalar>> {
    let binding = call.requires(&[ARRAY, ANY])?;
    if arrow_type(call.type_of(1)) != arrow_type(call.type_of(2)) {
        return Err(call.wrong_type(2, &format!("{}, as the start is", call.type_of(1).sql())));
    }
    let finish = call.args.get(3);
    let result = finish.unwrap_or(&call.args[1]).data_type.clone();
    let nullable = call.args[0].nullable || finish.is_none_or(|finish| finish.nullable);
    let identity = "lambdafunction(namedlambdavariable(), namedlambdavariable())";
    binding.defaults(3, &[identity]).returns(result).nullable(nullable).kernel(fold_rows)
}

/// Each step merges the next element of every row that still has one.
fn fold_rows(inputs: &[Input], rows: usize) -> Result<ArrayRef> {
    let (elements, merge) = (Elements::of(&inputs[0], rows)?, lambda(&inputs[2])?);
    let present: Vec<u32> = (0..rows as u32).filter(|row| !elements.is_null(*row as usize)).collect();
    // The running value of each row is at a place in the result of some step.
    let mut steps = vec![inputs[1].column(rows)?];
    let mut places: Vec<_> = (0..rows).map(|row| (0, row)).collect();
    let mut open: Vec<_> = elements.spans().enumerate().collect();
    loop {
        open.retain(|(_, span)| !span.is_empty());
        if open.is_empty() {
            break;
        }
        let column = |each: &dyn Fn(usize, usize) -> usize| {
            UInt32Array::from_iter_values(open.iter().map(|(row, span)| each(*row, span.start) as u32))
        };
        let running = take(&steps[steps.len() - 1], &column(&|row, _| places[row].1))?;
        let next = take(&elements.columns[0], &column(&|_, at| at))?;
        steps.push(merge.apply(&[running, next], &column(&|row, _| row))?);
        for (place, (row, span)) in open.iter_mut().enumerate() {
            places[*row] = (steps.len() - 1, place);
            span.start += 1;
        }
    }
    let mut results =
        interleave(&steps, &present.iter().map(|row| places[*row as usize]).collect::<Vec<_>>())?;
    if let Some(finish) = inputs.get(3) {
        results = lambda(finish)?.apply(&[results], &present.into())?;
    }
    let mut next = 0..;
    take(&results, &(0..rows).map(|row| if elements.is_null(row) { None } else { next.next() }).collect())
}
