//! `count`, `min` and `max`, with DataFusion's accumulators.

use super::Fold;
use arrow::array::{ArrayRef, BooleanArray, new_empty_array};
use arrow::buffer::BooleanBuffer;
use arrow::datatypes::{DataType as ArrowType, Field, Schema};
use datafusion_expr::function::AccumulatorArgs;
use datafusion_expr::{AggregateUDFImpl, EmitTo, GroupsAccumulator};
use datafusion_functions_aggregate::count::Count;
use datafusion_functions_aggregate::min_max::{Max, Min};
use etincelle_columnar::{arrow_type, normalize};
use etincelle_functions::CommonAggregate;
use etincelle_logical::AggregateCall;
use etincelle_plan::{DataType, Error, Result};
use std::sync::Arc;

struct Vectorised {
    accumulator: Box<dyn GroupsAccumulator>,
    argument: ArrowType,
    /// Whether a group may get no row. Given no filter, an accumulator assumes that all get one.
    sparse: bool,
    /// Floats are ordered by their bits, so there must be one NaN.
    compares: bool,
}

pub fn start(call: &AggregateCall, result: &DataType) -> Result<Option<Box<dyn Fold>>> {
    let (Some(common), [argument]) = (call.function.common, call.args.as_slice()) else { return Ok(None) };
    let argument = arrow_type(argument.data_type());
    let (arguments, schema) = ([Arc::new(Field::new("value", argument.clone(), true))], Schema::empty());
    let args = AccumulatorArgs {
        return_field: Arc::new(Field::new("result", arrow_type(result), true)),
        schema: &schema,
        ignore_nulls: false,
        order_bys: &[],
        is_reversed: false,
        name: call.name,
        is_distinct: false,
        exprs: &[],
        expr_fields: &arguments,
    };
    let comparable = argument.is_numeric() || argument.is_temporal() || argument == ArrowType::Utf8;
    let accumulator = match common {
        CommonAggregate::Count => Count::new().create_groups_accumulator(args),
        CommonAggregate::Min if comparable => Min::new().create_groups_accumulator(args),
        CommonAggregate::Max if comparable => Max::new().create_groups_accumulator(args),
        _ => return Ok(None),
    };
    let (accumulator, sparse) = (accumulator.map_err(Error::internal)?, call.filter.is_some());
    Ok(Some(Box::new(Vectorised {
        accumulator,
        argument,
        sparse,
        compares: common != CommonAggregate::Count,
    })))
}

impl Vectorised {
    fn grow(&mut self, total: usize) -> Result<()> {
        self.sparse = true;
        self.update(&[new_empty_array(&self.argument)], &[], total)
    }
}

impl Fold for Vectorised {
    fn update(&mut self, args: &[ArrayRef], groups: &[usize], total: usize) -> Result<()> {
        let values = if self.compares { normalize(&args[0]) } else { args[0].clone() };
        let all = (self.sparse || groups.is_empty())
            .then(|| BooleanArray::from(BooleanBuffer::new_set(groups.len())));
        self.accumulator.update_batch(&[values], groups, all.as_ref(), total).map_err(Error::internal)
    }

    fn merge(&mut self, states: &[ArrayRef], groups: &[usize], total: usize) -> Result<()> {
        self.accumulator.merge_batch(states, groups, total).map_err(Error::internal)
    }

    fn state_columns(&self) -> usize {
        1
    }

    fn state(mut self: Box<Self>, total: usize) -> Result<Vec<ArrayRef>> {
        self.grow(total)?;
        self.accumulator.state(EmitTo::All).map_err(Error::internal)
    }

    fn finish(mut self: Box<Self>, total: usize) -> Result<ArrayRef> {
        self.grow(total)?;
        self.accumulator.evaluate(EmitTo::All).map_err(Error::internal)
    }

    fn bytes(&self) -> usize {
        self.accumulator.size()
    }
}
