//! One aggregate, for all the groups at once.

use super::distinct::Distinct;
use super::{sums, vectorised};
use crate::batches::volume;
use arrow::array::ArrayRef;
use etincelle_columnar::{batch, to_array, value_at};
use etincelle_functions::{Accumulator, Aggregate};
use etincelle_logical::AggregateCall;
use etincelle_plan::{DataType, Result, Value};

/// `groups` gives the group of each row, and `total` how many groups there are by now.
pub trait Fold {
    fn update(&mut self, args: &[ArrayRef], groups: &[usize], total: usize) -> Result<()>;
    fn merge(&mut self, states: &[ArrayRef], groups: &[usize], total: usize) -> Result<()>;
    fn state_columns(&self) -> usize;
    fn state(self: Box<Self>, total: usize) -> Result<Vec<ArrayRef>>;
    fn finish(self: Box<Self>, total: usize) -> Result<ArrayRef>;
    fn bytes(&self) -> usize;
}

/// The quickest fold that gives Spark's answer. FILTER is the caller's business.
pub fn start_fold(call: &AggregateCall, result: &DataType) -> Result<Box<dyn Fold>> {
    let fold = match (sums::start(call, result), vectorised::start(call, result)?) {
        (Some(fold), _) | (_, Some(fold)) => fold,
        _ => Box::new(RowByRow {
            function: call.function.clone(),
            result: result.clone(),
            groups: Vec::new(),
            fed: 0,
        }),
    };
    if call.distinct { Ok(Box::new(Distinct::new(call, fold)?)) } else { Ok(fold) }
}

/// Works for any function, with an [`Accumulator`] for each group.
struct RowByRow {
    function: Aggregate,
    result: DataType,
    groups: Vec<Box<dyn Accumulator>>,
    /// The size of the values taken in, if the function collects them.
    fed: usize,
}

impl RowByRow {
    fn grow(&mut self, total: usize) {
        self.groups.resize_with(total, &*self.function.start);
    }

    fn feed(
        &mut self,
        columns: &[ArrayRef],
        groups: &[usize],
        total: usize,
        step: fn(&mut dyn Accumulator, &[Value]) -> Result<()>,
    ) -> Result<()> {
        self.grow(total);
        if matches!(self.result, DataType::Array(..)) {
            let bytes = volume(&batch(columns.to_vec(), groups.len())?).bytes as usize;
            self.fed = self.fed.saturating_add(bytes);
        }
        let mut values = Vec::with_capacity(columns.len());
        for (row, &group) in groups.iter().enumerate() {
            values.clear();
            values.extend(columns.iter().map(|column| value_at(column, row)));
            step(&mut *self.groups[group], &values)?;
        }
        Ok(())
    }
}

impl Fold for RowByRow {
    fn update(&mut self, args: &[ArrayRef], groups: &[usize], total: usize) -> Result<()> {
        self.feed(args, groups, total, |accumulator, row| accumulator.update(row))
    }

    fn merge(&mut self, states: &[ArrayRef], groups: &[usize], total: usize) -> Result<()> {
        self.feed(states, groups, total, |accumulator, state| accumulator.merge(state))
    }

    fn state_columns(&self) -> usize {
        self.function.state.len()
    }

    fn state(mut self: Box<Self>, total: usize) -> Result<Vec<ArrayRef>> {
        self.grow(total);
        let mut columns = vec![Vec::new(); self.state_columns()];
        for group in self.groups {
            columns.iter_mut().zip(group.state()).for_each(|(column, value)| column.push(value));
        }
        columns
            .iter()
            .zip(&self.function.state)
            .map(|(values, data_type)| to_array(values, data_type))
            .collect()
    }

    fn finish(mut self: Box<Self>, total: usize) -> Result<ArrayRef> {
        self.grow(total);
        let values = self.groups.into_iter().map(|group| group.finish()).collect::<Result<Vec<_>>>()?;
        to_array(&values, &self.result)
    }

    fn bytes(&self) -> usize {
        const TYPICAL_ACCUMULATOR: usize = 64;
        self.fed.saturating_add(self.groups.len() * TYPICAL_ACCUMULATOR)
    }
}
