//! Functions that only have a meaning over a window. The executors compute them.

use crate::kit::*;
use crate::{Bound, Call, Definition, WindowFunction};
use etincelle_plan::{DataType, Result};

pub const FUNCTIONS: &[Definition] = &[
    window(&["row_number"], "", "Numbers the rows from 1.", |call| {
        ranking(call, "row_number", DataType::Integer, WindowFunction::RowNumber)
    }),
    window(&["rank"], "", "Ranks the rows, leaving gaps after ties.", |call| {
        ranking(call, "RANK", DataType::Integer, WindowFunction::Rank)
    }),
    window(&["dense_rank"], "", "Ranks the rows, without gaps.", |call| {
        ranking(call, "DENSE_RANK", DataType::Integer, WindowFunction::DenseRank)
    }),
    window(&["percent_rank"], "", "The rank, scaled from 0 to 1.", |call| {
        ranking(call, "PERCENT_RANK", DataType::Double, WindowFunction::PercentRank)
    }),
    window(&["cume_dist"], "", "The share of rows that do not come after this one.", |call| {
        ranking(call, "cume_dist", DataType::Double, WindowFunction::CumeDist)
    }),
    window(&["ntile"], "[groups]", "Deals the rows into groups of even size, numbered from 1.", |call| {
        let binding = call.requires(&[INT])?.defaults(0, &["1"]);
        let groups = positive(call, &binding, 0)?;
        binding.returns(DataType::Integer).nullable(false).finish(WindowFunction::Ntile(groups))
    }),
    window(&["lag"], "value[, offset[, default]]", "The value so many rows before.", |call| shift(call, -1)),
    window(&["lead"], "value[, offset[, default]]", "The value so many rows after.", |call| shift(call, 1)),
    window(&["nth_value"], "value, n", "The value in the nth row of the frame.", |call| {
        let binding = call.wants(&[ANY, INT])?;
        let (n, ignore_nulls) = (positive(call, &binding, 1)?, call.ignore_nulls == Some(true));
        let text = format!(
            "nth_value({}){}",
            call.texts().join(", "),
            if ignore_nulls { " ignore nulls" } else { "" }
        );
        binding.text(text).nullable(true).finish(WindowFunction::NthValue { n, ignore_nulls })
    }),
];

fn ranking(
    call: &Call,
    name: &str,
    data_type: DataType,
    function: WindowFunction,
) -> Result<Bound<WindowFunction>> {
    call.as_given().named(name).returns(data_type).nullable(false).finish(function)
}

/// 1 if the argument is left out.
fn positive(call: &Call, binding: &Binding, index: usize) -> Result<usize> {
    let given = binding.required_constant(index)?.map_or(Some(1), |value| value.as_int());
    let count = given.and_then(|count| usize::try_from(count).ok()).filter(|count| *count > 0);
    count.ok_or_else(|| {
        call.mismatch("VALUE_OUT_OF_RANGE", format!("argument {} must be at least 1", index + 1))
    })
}

fn shift(call: &Call, direction: i64) -> Result<Bound<WindowFunction>> {
    let binding = call.wants(&[ANY, INT, Want::Is(call.type_of(0))])?.defaults(1, &["1", "NULL"]);
    let rows = binding.required_constant(1)?.map_or(Some(1), |offset| offset.as_int());
    let offset =
        direction * rows.ok_or_else(|| call.mismatch("UNEXPECTED_NULL", "the offset cannot be null"))?;
    let nullable = call.args.len() < 3 || binding.is_nullable(0) || binding.is_nullable(2);
    binding
        .nullable(nullable)
        .finish(WindowFunction::Shift { offset, ignore_nulls: call.ignore_nulls == Some(true) })
}
