//! `sum` and `avg`, a column at a time. DataFusion's wrap on overflow and truncate decimals.

use super::Fold;
use arrow::array::{Array, ArrayRef, ArrowPrimitiveType, AsArray, Int64Array, PrimitiveArray};
use arrow::datatypes::{Decimal128Type, Float64Type, Int64Type};
use etincelle_columnar::{arrow_type, decimal};
use etincelle_functions::CommonAggregate::{Average, Sum};
use etincelle_logical::AggregateCall;
use etincelle_plan::{DataType, Error, ErrorKind, Result};
use std::sync::Arc;

/// A count that stays negative whatever is added to it.
const OVERFLOWED: i64 = i64::MIN;

pub fn start(call: &AggregateCall, result: &DataType) -> Option<Box<dyn Fold>> {
    let (common, [argument]) = (call.function.common?, call.args.as_slice()) else { return None };
    let (ansi, long_sum) = (call.ansi, |sum, _| Some(sum));
    Some(match (common, argument.data_type(), result) {
        (Sum, DataType::Long, DataType::Long) if ansi => {
            Sums::<Int64Type, _>::start(i64::checked_add, long_sum, result, ansi)
        }
        (Sum, DataType::Long, DataType::Long) => {
            Sums::<Int64Type, _>::start(|a, b| Some(a.wrapping_add(b)), long_sum, result, ansi)
        }
        (Sum | Average, DataType::Double, DataType::Double) => {
            let finish = move |sum, count| Some(if common == Sum { sum } else { sum / count as f64 });
            Sums::<Float64Type, _>::start(|a, b| Some(a + b), finish, result, ansi)
        }
        (Sum | Average, &DataType::Decimal(_, from), &DataType::Decimal(precision, to)) => {
            let places = to.checked_sub(from)?;
            let finish = move |sum: i128, count| {
                let divisor = if common == Sum { 1 } else { count };
                let value = match (places, divisor) {
                    (0, 1) => sum,
                    _ => decimal::divide(sum, divisor.into(), places)?,
                };
                decimal::fits(value, precision).then_some(value)
            };
            Sums::<Decimal128Type, _>::start(i128::checked_add, finish, result, ansi)
        }
        _ => return None,
    })
}

/// From a sum and a count to the result, or to nothing if that does not fit.
type Finish<N> = Box<dyn Fn(N, i64) -> Option<N>>;

struct Sums<T: ArrowPrimitiveType, Add> {
    /// The sum and the count of each group.
    groups: Vec<(T::Native, i64)>,
    add: Add,
    finish: Finish<T::Native>,
    result: DataType,
    ansi: bool,
}

impl<T: ArrowPrimitiveType, Add: Fn(T::Native, T::Native) -> Option<T::Native> + 'static> Sums<T, Add> {
    fn start(
        add: Add,
        finish: impl Fn(T::Native, i64) -> Option<T::Native> + 'static,
        result: &DataType,
        ansi: bool,
    ) -> Box<dyn Fold> {
        Box::new(Self { groups: Vec::new(), add, finish: Box::new(finish), result: result.clone(), ansi })
    }

    #[inline]
    fn add(&mut self, group: usize, value: T::Native, count: i64) {
        let own = &mut self.groups[group];
        *own = (self.add)(own.0, value).map_or((own.0, OVERFLOWED), |sum| (sum, own.1 + count));
    }

    fn overflow(&self) -> Error {
        let condition = match self.result {
            DataType::Long => "ARITHMETIC_OVERFLOW",
            _ => "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION",
        };
        let message = format!(
            "The total does not fit in {}. try_sum and try_avg give NULL instead.",
            self.result.sql()
        );
        Error::ansi(ErrorKind::Arithmetic, condition, message)
    }
}

impl<T: ArrowPrimitiveType, Add: Fn(T::Native, T::Native) -> Option<T::Native> + 'static> Fold
    for Sums<T, Add>
{
    fn update(&mut self, args: &[ArrayRef], groups: &[usize], total: usize) -> Result<()> {
        self.groups.resize(total, Default::default());
        let values = args[0].as_primitive::<T>();
        match values.nulls().filter(|nulls| nulls.null_count() > 0) {
            None => groups.iter().zip(values.values()).for_each(|(&group, &value)| self.add(group, value, 1)),
            Some(nulls) => nulls.valid_indices().for_each(|row| self.add(groups[row], values.value(row), 1)),
        }
        Ok(())
    }

    fn merge(&mut self, states: &[ArrayRef], groups: &[usize], total: usize) -> Result<()> {
        self.groups.resize(total, Default::default());
        let (sums, counts) = (states[0].as_primitive::<T>(), states[1].as_primitive::<Int64Type>());
        for ((&group, &sum), &count) in groups.iter().zip(sums.values()).zip(counts.values()) {
            match count {
                ..0 => self.groups[group].1 = OVERFLOWED,
                _ => self.add(group, sum, count),
            }
        }
        Ok(())
    }

    fn state_columns(&self) -> usize {
        2
    }

    fn state(mut self: Box<Self>, total: usize) -> Result<Vec<ArrayRef>> {
        self.groups.resize(total, Default::default());
        let sums = PrimitiveArray::<T>::from_iter_values(self.groups.iter().map(|group| group.0));
        Ok(vec![
            Arc::new(sums),
            Arc::new(Int64Array::from_iter_values(self.groups.iter().map(|group| group.1))),
        ])
    }

    fn finish(mut self: Box<Self>, total: usize) -> Result<ArrayRef> {
        self.groups.resize(total, Default::default());
        let value =
            |&(sum, count): &(T::Native, i64)| match (count > 0).then(|| (self.finish)(sum, count)).flatten()
            {
                None if count != 0 && self.ansi => Err(self.overflow()),
                value => Ok(value),
            };
        let values = self.groups.iter().map(value).collect::<Result<PrimitiveArray<T>>>()?;
        Ok(Arc::new(values.with_data_type(arrow_type(&self.result))))
    }

    fn bytes(&self) -> usize {
        self.groups.capacity() * size_of::<(T::Native, i64)>()
    }
}
