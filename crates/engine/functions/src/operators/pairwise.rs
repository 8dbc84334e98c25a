//! The tight loop of arithmetic.

use crate::Input;
use arrow::array::{Array, ArrayRef, AsArray, PrimitiveArray};
use arrow::buffer::NullBuffer;
use arrow::datatypes::{ArrowPrimitiveType, DataType as ArrowType};
use std::sync::Arc;

/// Combines two operands without looking at nulls. Gives up if a row fails, and leaves it to the
/// function of each row to say why.
pub(super) fn pairwise<T: ArrowPrimitiveType>(
    inputs: &[Input],
    layout: &ArrowType,
    mut combine: impl FnMut(T::Native, T::Native) -> Option<T::Native>,
) -> Option<ArrayRef> {
    let operand = |index: usize| inputs[index].array().ok()?.as_primitive_opt::<T>();
    let (left, right) = (operand(0)?, operand(1)?);
    let mut failed = false;
    let mut attempt = |a, b| {
        let result = combine(a, b);
        failed |= result.is_none();
        result.unwrap_or_default()
    };
    let (values, nulls): (Vec<_>, _) = match inputs {
        [Input::Column(_), Input::Column(_)] => {
            let pairs = left.values().iter().zip(right.values());
            (pairs.map(|(a, b)| attempt(*a, *b)).collect(), NullBuffer::union(left.nulls(), right.nulls()))
        }
        [Input::Column(_), _] => {
            let b = right.iter().next()??;
            (left.values().iter().map(|a| attempt(*a, b)).collect(), left.nulls().cloned())
        }
        [_, Input::Column(_)] => {
            let a = left.iter().next()??;
            (right.values().iter().map(|b| attempt(a, *b)).collect(), right.nulls().cloned())
        }
        _ => return None,
    };
    if failed {
        let at = |operand: &PrimitiveArray<T>, row: usize| operand.value(row.min(operand.len() - 1));
        nulls
            .as_ref()?
            .valid_indices()
            .try_for_each(|row| combine(at(left, row), at(right, row)).map(drop))?;
    }
    Some(Arc::new(PrimitiveArray::<T>::new(values.into(), nulls).with_data_type(layout.clone())))
}
