//! DISTINCT for any aggregate. The distinct arguments of each group cross the shuffle as a list,
//! and the function itself only sees them at the end.

use super::{Fold, group_values};
use crate::batches::take_column;
use crate::shuffle::order_by_bucket;
use arrow::array::{ArrayRef, AsArray, ListArray, UInt32Array};
use arrow::buffer::OffsetBuffer;
use arrow::datatypes::{DataType, Field, UInt32Type};
use datafusion_expr::EmitTo;
use datafusion_physical_plan::aggregates::group_values::GroupValues;
use etincelle_columnar::{arrow_type, normalize};
use etincelle_logical::AggregateCall;
use etincelle_plan::{Error, Result};
use std::iter::{once, repeat_n};
use std::sync::Arc;

pub struct Distinct {
    /// A group, then the arguments.
    seen: Box<dyn GroupValues>,
    types: Vec<DataType>,
    inner: Box<dyn Fold>,
}

impl Distinct {
    pub fn new(call: &AggregateCall, inner: Box<dyn Fold>) -> Result<Self> {
        let types: Vec<_> = call.args.iter().map(|arg| arrow_type(arg.data_type())).collect();
        Ok(Self { seen: group_values(once(DataType::UInt32).chain(types.clone()))?, types, inner })
    }

    /// Each distinct row's group, and the arguments.
    fn drain(&mut self) -> Result<(Vec<u32>, Vec<ArrayRef>)> {
        if self.seen.is_empty() {
            return Ok((Vec::new(), self.types.iter().map(arrow::array::new_empty_array).collect()));
        }
        let mut columns = self.seen.emit(EmitTo::All).map_err(Error::internal)?;
        Ok((columns.remove(0).as_primitive::<UInt32Type>().values().to_vec(), columns))
    }
}

impl Fold for Distinct {
    fn update(&mut self, args: &[ArrayRef], groups: &[usize], _: usize) -> Result<()> {
        let groups: ArrayRef =
            Arc::new(UInt32Array::from_iter_values(groups.iter().map(|&group| group as u32)));
        let columns: Vec<_> = once(groups).chain(args.iter().map(normalize)).collect();
        self.seen.intern(&columns, &mut Vec::new()).map_err(Error::internal)
    }

    fn merge(&mut self, states: &[ArrayRef], groups: &[usize], total: usize) -> Result<()> {
        let Some(first) = states.first() else { return Ok(()) };
        let offsets = first.as_list::<i32>().offsets();
        let groups: Vec<_> =
            groups.iter().zip(offsets.lengths()).flat_map(|(&group, n)| repeat_n(group, n)).collect();
        let values = |state: &ArrayRef| {
            let lists = state.as_list::<i32>();
            lists.values().slice(lists.value_offsets()[0] as usize, groups.len())
        };
        self.update(&states.iter().map(values).collect::<Vec<_>>(), &groups, total)
    }

    fn state_columns(&self) -> usize {
        self.types.len()
    }

    fn state(mut self: Box<Self>, total: usize) -> Result<Vec<ArrayRef>> {
        let (groups, args) = self.drain()?;
        let (order, starts) = order_by_bucket(&groups, total);
        let (order, offsets) =
            (order.into(), OffsetBuffer::new(starts.into_iter().map(|at| at as i32).collect()));
        let lists = |values: &ArrayRef| -> Result<ArrayRef> {
            let field = Arc::new(Field::new_list_field(values.data_type().clone(), true));
            Ok(Arc::new(ListArray::new(field, offsets.clone(), take_column(values, &order)?, None)))
        };
        args.iter().map(lists).collect()
    }

    fn finish(mut self: Box<Self>, total: usize) -> Result<ArrayRef> {
        let (groups, args) = self.drain()?;
        self.inner.update(
            &args,
            &groups.into_iter().map(|group| group as usize).collect::<Vec<_>>(),
            total,
        )?;
        self.inner.finish(total)
    }

    fn bytes(&self) -> usize {
        self.seen.size()
    }
}
