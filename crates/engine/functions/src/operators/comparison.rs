//! Comparisons. NaN equals itself and exceeds every number; arrays and structs compare element by element.

use super::decimals::integer_literal;
use super::{comparison_type, infix, wider_type_without_strings, wrong_operands};
use crate::kit::{Row, scalar, spread};
use crate::{Bound, Call, Definition, Input, Scalar};
use Comparison::*;
use arrow::array::{Array, ArrayRef, AsArray, BooleanArray};
use arrow::compute::kernels::cmp;
use arrow::compute::{and_kleene, or_kleene};
use etincelle_columnar::{compare, normalize, value_at};
use etincelle_plan::{DataType, Error, Result, Value};
use std::cmp::Ordering;
use std::sync::Arc;

const TWO: &str = "left, right";

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["=", "=="], TWO, "Whether two values are equal.", |call| bind(call, Equal, infix(call, "="))),
    scalar(&["!=", "<>"], TWO, "Whether two values differ.", |call| {
        bind(call, Different, format!("(NOT {})", infix(call, "=")))
    }),
    scalar(&["<"], TWO, "Whether the left is smaller.", |call| bind(call, Less, infix(call, "<"))),
    scalar(&["<="], TWO, "Whether the left is not greater.", |call| bind(call, AtMost, infix(call, "<="))),
    scalar(&[">"], TWO, "Whether the left is greater.", |call| bind(call, Greater, infix(call, ">"))),
    scalar(&[">="], TWO, "Whether the left is not smaller.", |call| bind(call, AtLeast, infix(call, ">="))),
    scalar(&["<=>", "equal_null"], TWO, "Whether two values are equal or both null.", |call| {
        let text = match call.name {
            "equal_null" => format!("equal_null({})", call.texts().join(", ")),
            _ => infix(call, "<=>"),
        };
        Ok(Bound { nullable: false, ..bind(call, Same, text)? })
    }),
    scalar(
        &["between"],
        "value, low, high",
        "Whether a value lies within two bounds, both included.",
        between,
    ),
    scalar(&["in"], "value[, candidate, ...]", "Whether a value equals one of the candidates.", is_in),
    scalar(&["greatest"], "value, value, ...", "The greatest value that is not null.", |call| {
        extreme(call, Ordering::Greater)
    }),
    scalar(&["least"], "value, value, ...", "The smallest value that is not null.", |call| {
        extreme(call, Ordering::Less)
    }),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Different,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// Equal, with null as a value like any other.
    Same,
}

impl Comparison {
    /// Both operands are of one type.
    pub fn apply(self, left: &Input, right: &Input, rows: usize) -> Result<BooleanArray> {
        if let Some(result) = super::quick_comparison::compare(self, left, right) {
            return Ok(result);
        }
        let layout = left.array()?.data_type();
        if layout.is_nested() || layout.is_null() {
            let (left, right) = (left.column(rows)?, right.column(rows)?);
            return Ok((0..rows)
                .map(|row| self.holds(&value_at(&left, row), &value_at(&right, row)))
                .collect());
        }
        let normalized = |input: &Input| match input {
            Input::Column(array) => Input::Column(normalize(array)).datum(),
            _ => Input::Constant(normalize(input.array()?)).datum(),
        };
        let kernels = [cmp::eq, cmp::neq, cmp::lt, cmp::lt_eq, cmp::gt, cmp::gt_eq, cmp::not_distinct];
        let result =
            kernels[self as usize](&*normalized(left)?, &*normalized(right)?).map_err(Error::internal)?;
        Ok(spread(Arc::new(result), rows)?.as_boolean().clone())
    }

    fn holds(self, left: &Value, right: &Value) -> Option<bool> {
        let order = compare(left, right);
        Some(match self {
            Same => order.is_eq(),
            _ if left.is_null() || right.is_null() => return None,
            Equal => order.is_eq(),
            Different => order.is_ne(),
            Less => order.is_lt(),
            AtMost => order.is_le(),
            Greater => order.is_gt(),
            AtLeast => order.is_ge(),
        })
    }
}

fn orderable(call: &Call, data_type: DataType) -> Result<DataType> {
    match data_type.is_orderable() {
        true => Ok(data_type),
        false => {
            Err(call.mismatch("INVALID_ORDERING_TYPE", format!("{} cannot be compared", data_type.sql())))
        }
    }
}

/// The type in which the first two arguments are compared.
pub(super) fn operand_type(call: &Call, comparison: Comparison) -> Result<DataType> {
    let equality = matches!(comparison, Equal | Different | Same);
    let common = match (call.type_of(0), call.type_of(1)) {
        (DataType::Boolean, number) | (number, DataType::Boolean)
            if number.is_numeric() && equality && !call.settings.ansi =>
        {
            Some(number.clone())
        }
        (left, right) => comparison_type(left, right, call.settings),
    };
    orderable(call, common.ok_or_else(|| wrong_operands(call, "values with a common type"))?)
}

fn bind(call: &Call, comparison: Comparison, text: String) -> Result<Bound<Scalar>> {
    let binding = call.casts(vec![operand_type(call, comparison)?; 2]).returns(DataType::Boolean).text(text);
    // Spark narrows an integer literal beside a decimal, by a cast that counts as nullable.
    let narrowed = |(literal, other): (usize, usize)| {
        integer_literal(&call.args[literal]).is_some()
            && matches!(call.type_of(other), DataType::Decimal(..))
            && (call.args[other].constant.is_none() || matches!(comparison, Equal | Different))
    };
    binding
        .null_unless(![(0, 1), (1, 0)].into_iter().any(narrowed))
        .kernel(move |inputs, rows| Ok(Arc::new(comparison.apply(&inputs[0], &inputs[1], rows)?)))
}

fn between(call: &Call) -> Result<Bound<Scalar>> {
    let with_bound = |index| comparison_type(call.type_of(0), call.type_of(index), call.settings);
    let common =
        with_bound(1).zip(with_bound(2)).and_then(|(low, high)| comparison_type(&low, &high, call.settings));
    let common = common
        .ok_or_else(|| call.mismatch("BINARY_OP_DIFF_TYPES", "its bounds are not of the value's type"))?;
    call.casts(vec![orderable(call, common)?; 3]).returns(DataType::Boolean).kernel(|inputs, rows| {
        let (above, below) =
            (AtLeast.apply(&inputs[0], &inputs[1], rows)?, AtMost.apply(&inputs[0], &inputs[2], rows)?);
        Ok(Arc::new(and_kleene(&above, &below).map_err(Error::internal)?))
    })
}

/// With more constant candidates than this, a search beats comparing with each.
const FEW_CANDIDATES: usize = 10;

fn is_in(call: &Call) -> Result<Bound<Scalar>> {
    let count = call.args.len();
    let by_position = || {
        let mut types = call.args.iter().map(|arg| &arg.data_type);
        let common =
            types.try_fold(DataType::Null, |common, next| comparison_type(&common, next, call.settings));
        common.filter(|common| matches!(common, DataType::Struct(_)))
    };
    let common = call.common_type(0..count).or_else(|error| by_position().ok_or(error))?;
    let text = format!("({} IN ({}))", call.args[0].text, call.texts()[1..].join(", "));
    let binding = call.casts(vec![orderable(call, common)?; count]).returns(DataType::Boolean).text(text);
    let constants = (1..count).map(|index| binding.constant(index).ok().flatten());
    match (count > FEW_CANDIDATES + 1).then(|| constants.collect::<Option<Vec<_>>>()).flatten() {
        Some(mut candidates) => {
            candidates.sort_by(compare);
            binding.sees_nulls().booleans(move |row| Ok(search(row, &candidates)))
        }
        None => binding.kernel(any_equal),
    }
}

fn search(row: &Row, sorted: &[Value]) -> Option<bool> {
    if row.is_null(0) {
        return None;
    }
    let found = match sorted.last() {
        Some(Value::String(_)) => {
            sorted.binary_search_by(|candidate| candidate.as_str().cmp(&Some(row.str(0))))
        }
        _ => {
            let value = row.value(0);
            sorted.binary_search_by(|candidate| compare(candidate, &value))
        }
    };
    (found.is_ok() || !sorted[0].is_null()).then_some(found.is_ok())
}

fn any_equal(inputs: &[Input], rows: usize) -> Result<ArrayRef> {
    let mut found = BooleanArray::from(vec![false; rows]);
    for candidate in &inputs[1..] {
        found = or_kleene(&found, &Equal.apply(&inputs[0], candidate, rows)?).map_err(Error::internal)?;
    }
    Ok(Arc::new(found))
}

fn extreme(call: &Call, wanted: Ordering) -> Result<Bound<Scalar>> {
    let types: Vec<_> = call.args.iter().map(|arg| &arg.data_type).collect();
    let common = types
        .iter()
        .try_fold(DataType::Null, |common, next| wider_type_without_strings(&common, next, call.settings));
    let common = orderable(call, common.ok_or_else(|| call.different_types(&types))?)?;
    let binding = call.casts(vec![common; types.len()]);
    let nullable = (0..types.len()).all(|index| binding.is_nullable(index));
    binding.nullable(nullable).sees_nulls().rows(move |row| {
        let present = (0..row.count()).map(|index| row.value(index)).filter(|value| !value.is_null());
        Ok(present
            .reduce(|best, next| if compare(&next, &best) == wanted { next } else { best })
            .unwrap_or_default())
    })
}
