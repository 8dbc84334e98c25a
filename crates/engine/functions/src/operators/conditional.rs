//! Logic, choices, and tests for null and NaN.

use super::comparison::{Comparison, operand_type};
use super::{infix, wider_type, wrong_operands};
use crate::kit::{BOOLEAN, Binding, DOUBLE, Want, scalar};
use crate::{Argument, Bound, Call, Definition, Input, Scalar};
use arrow::array::{ArrayRef, AsArray};
use arrow::compute;
use etincelle_columnar::{CastMode, cast};
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;

const FLOATING: Want = Want::OneOf(&[DOUBLE, Want::Is(&DataType::Float)]);

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["and"], "left, right", "Whether both are true.", |call| logic(call, "AND", Scalar::And)),
    scalar(&["or"], "left, right", "Whether either is true.", |call| logic(call, "OR", Scalar::Or)),
    scalar(&["not", "!"], "condition", "The opposite.", |call| {
        call.wants(&[BOOLEAN])?.text(format!("(NOT {})", call.args[0].text)).kernel(|inputs, rows| {
            Ok(Arc::new(compute::not(inputs[0].column(rows)?.as_boolean()).map_err(Error::internal)?))
        })
    }),
    scalar(&["isnull"], "value", "Whether a value is null.", |call| {
        null_test(call, "IS NULL").kernel(|inputs, rows| {
            Ok(Arc::new(compute::is_null(&inputs[0].column(rows)?).map_err(Error::internal)?))
        })
    }),
    scalar(&["isnotnull"], "value", "Whether a value is not null.", |call| {
        null_test(call, "IS NOT NULL").kernel(|inputs, rows| {
            Ok(Arc::new(compute::is_not_null(&inputs[0].column(rows)?).map_err(Error::internal)?))
        })
    }),
    scalar(&["isnan"], "number", "Whether a number is NaN. Null is not.", |call| {
        call.wants(&[FLOATING])?.nullable(false).sees_nulls().booleans(|row| Ok(Some(row.double(0).is_nan())))
    }),
    scalar(&["nanvl"], "number, fallback", "The number, or the fallback if it is NaN.", |call| {
        let mut binding = call.wants(&[FLOATING])?;
        if binding.arguments[0] != binding.arguments[1] {
            binding.arguments.fill(DataType::Double);
        }
        binding.finish(Scalar::UnlessNan)
    }),
    scalar(
        &["when"],
        "condition, result[, ...]",
        "The result of the first true condition, else the default.",
        |call| {
            let parts = call.args.chunks(2).map(|branch| match branch {
                [condition, result] => format!("WHEN {} THEN {} ", condition.text, result.text),
                _ => format!("ELSE {} ", branch[0].text),
            });
            choose(call, format!("CASE {}END", parts.collect::<String>()))
        },
    ),
    scalar(&["if"], "condition, then, otherwise", "One of two values.", |call| {
        choose(call, format!("(IF({}))", call.texts().join(", ")))
    }),
    scalar(&["coalesce"], "value, ...", "The first value that is not null.", coalesce),
    scalar(&["nvl", "ifnull"], "value, fallback", "The value, or the fallback if it is null.", coalesce),
    scalar(&["nullif"], "value, other", "The value, or null if it equals the other.", |call| {
        null_if(call, call)
    }),
    scalar(&["nullifzero"], "value", "The value, or null if it is zero.", |call| {
        null_if(call, &Call { args: &[call.args[0].clone(), zero()], ..*call })
    }),
    scalar(&["zeroifnull"], "value", "The value, or zero if it is null.", zero_if_null),
];

fn logic(call: &Call, symbol: &str, implementation: Scalar) -> Result<Bound<Scalar>> {
    match wider_type(call.type_of(0), call.type_of(1), call.settings) {
        Some(DataType::Boolean | DataType::Null) => {
            call.casts(vec![DataType::Boolean; 2]).text(infix(call, symbol)).finish(implementation)
        }
        _ => Err(wrong_operands(call, "booleans")),
    }
}

fn null_test<'a>(call: &'a Call, test: &str) -> Binding<'a> {
    call.as_given().returns(DataType::Boolean).nullable(false).text(format!("({} {test})", call.args[0].text))
}

fn choose(call: &Call, text: String) -> Result<Bound<Scalar>> {
    let count = call.args.len();
    let is_result = |index: &usize| index % 2 == 1 || index + 1 == count;
    let common = call.common_type((0..count).filter(is_result))?;
    let types = (0..count).map(|index| match is_result(&index) {
        true => Ok(common.clone()),
        false => BOOLEAN.exact(call.type_of(index)).ok_or_else(|| call.wrong_type(index, "BOOLEAN")),
    });
    let binding = call.casts(types.collect::<Result<_>>()?);
    // No branch of a CASE is reached after the literal `true`.
    let always = |index: &usize| call.name == "when" && !is_result(index) && call.args[*index].text == "true";
    let certain = (0..count).filter(always).find(|index| call.args[*index].constant.is_some());
    let nullable = certain.is_none() && count.is_multiple_of(2)
        || (0..certain.map_or(count, |index| index + 2))
            .filter(is_result)
            .any(|index| binding.is_nullable(index));
    binding.returns(common).nullable(nullable).text(text).finish(Scalar::Case)
}

fn coalesce(call: &Call) -> Result<Bound<Scalar>> {
    let count = call.args.len();
    let binding = call.casts(vec![call.common_type(0..count)?; count]);
    let nullable = (0..count).all(|index| binding.is_nullable(index));
    binding.nullable(nullable).finish(Scalar::Coalesce)
}

fn present_or(tested: &ArrayRef, present: &ArrayRef, absent: &ArrayRef) -> Result<ArrayRef> {
    let mask = compute::is_not_null(tested).map_err(Error::internal)?;
    compute::kernels::zip::zip(&mask, present, absent).map_err(Error::internal)
}

fn zero() -> Argument {
    let constant = Some(Value::Int(0));
    Argument { data_type: DataType::Integer, nullable: false, constant, text: "0".into(), name: None }
}

fn zero_as(data_type: &DataType, call: &Call) -> Result<ArrayRef> {
    let zero = etincelle_columnar::to_array(&[Value::Int(0)], &DataType::Integer)?;
    cast(&zero, &DataType::Integer, data_type, CastMode::Legacy, &call.zone()?)
}

/// `pair` is the call with both operands, of which `call` may leave out the second, a zero.
fn null_if(call: &Call, pair: &Call) -> Result<Bound<Scalar>> {
    let (own, compared) = (call.type_of(0).clone(), operand_type(pair, Comparison::Equal)?);
    let (mode, zone) = (CastMode::from_ansi(call.settings.ansi), call.zone()?);
    let implied = (call.args.len() == 1).then(|| zero_as(&compared, call)).transpose()?;
    let types = [own.clone(), compared.clone()][..call.args.len()].to_vec();
    call.casts(types).nullable(true).kernel(move |inputs, rows| {
        let values = inputs[0].column(rows)?;
        let other = implied.clone().map_or_else(|| inputs[1].clone(), Input::Constant);
        let equal = Comparison::Equal.apply(
            &Input::Column(cast(&values, &own, &compared, mode, &zone)?),
            &other,
            rows,
        )?;
        compute::nullif(&values, &equal).map_err(Error::internal)
    })
}

fn zero_if_null(call: &Call) -> Result<Bound<Scalar>> {
    let types = [call.type_of(0), &DataType::Integer];
    let common = wider_type(types[0], types[1], call.settings).ok_or_else(|| call.different_types(&types))?;
    let zero = zero_as(&common, call)?;
    call.casts(vec![common]).nullable(false).kernel(move |inputs, rows| {
        let values = inputs[0].column(rows)?;
        present_or(&values, &values, &Input::Constant(zero.clone()).column(rows)?)
    })
}
