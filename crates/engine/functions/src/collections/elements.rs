//! The elements of a column of arrays or maps, laid end to end.

use crate::Input;
use arrow::array::{Array, ArrayRef, AsArray, BooleanArray, Int32Array, UInt32Array};
use arrow::buffer::{NullBuffer, OffsetBuffer};
use arrow::compute;
use etincelle_columnar::{list_array, map_array};
use etincelle_plan::{Error, Result};
use std::ops::Range;
use std::sync::Arc;

pub struct Elements {
    /// One column for arrays; keys and values for maps.
    pub columns: Vec<ArrayRef>,
    /// They start at zero, and a null row has no element.
    pub offsets: OffsetBuffer<i32>,
    pub nulls: Option<NullBuffer>,
}

pub fn take(array: &dyn Array, indices: &UInt32Array) -> Result<ArrayRef> {
    compute::take(array, indices, None).map_err(Error::internal)
}

pub fn interleave(arrays: &[ArrayRef], places: &[(usize, usize)]) -> Result<ArrayRef> {
    let arrays: Vec<&dyn Array> = arrays.iter().map(AsRef::as_ref).collect();
    compute::interleave(&arrays, places).map_err(Error::internal)
}

/// The offsets and children of arrays or maps, as they are stored.
pub fn parts(array: &dyn Array) -> Result<(&OffsetBuffer<i32>, Vec<ArrayRef>)> {
    match (array.as_list_opt::<i32>(), array.as_map_opt()) {
        (Some(list), _) => Ok((list.offsets(), vec![list.values().clone()])),
        (_, Some(map)) => Ok((map.offsets(), vec![map.keys().clone(), map.values().clone()])),
        _ => Err(Error::internal("expected arrays or maps")),
    }
}

impl Elements {
    pub fn of(input: &Input, rows: usize) -> Result<Self> {
        Self::within(&input.column(rows)?, None)
    }

    /// Rows that are null in `mask` count as null.
    pub fn within(array: &ArrayRef, mask: Option<&NullBuffer>) -> Result<Self> {
        let (stored, children) = parts(array)?;
        let nulls = NullBuffer::union(array.nulls(), mask);
        let span = |row: usize| match &nulls {
            Some(nulls) if nulls.is_null(row) => 0..0,
            _ => stored[row] as u32..stored[row + 1] as u32,
        };
        let offsets = OffsetBuffer::<i32>::from_lengths((0..array.len()).map(|row| span(row).len()));
        let (first, count) = (stored[0] as usize, offsets[array.len()] as usize);
        let columns = if first + count == stored[array.len()] as usize {
            children.iter().map(|child| child.slice(first, count)).collect()
        } else {
            let kept = UInt32Array::from_iter_values((0..array.len()).flat_map(span));
            children.iter().map(|child| take(child, &kept)).collect::<Result<_>>()?
        };
        Ok(Self { columns, offsets, nulls })
    }

    pub fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row))
    }

    /// Where each row's elements are.
    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        self.offsets.windows(2).map(|ends| ends[0] as usize..ends[1] as usize)
    }

    /// The row of each element.
    pub fn rows(&self) -> UInt32Array {
        rows_of(&self.offsets)
    }

    /// The place of each element in its row, from 0.
    pub fn positions(&self) -> ArrayRef {
        Arc::new(Int32Array::from_iter_values(self.spans().flat_map(|span| 0..span.len() as i32)))
    }

    /// Arrays of the same lengths from one column, or maps from two.
    pub fn rebuild(&self, columns: Vec<ArrayRef>) -> Result<ArrayRef> {
        assemble(self.offsets.clone(), columns, self.nulls.clone())
    }

    /// The same arrays or maps, with only the elements for which `keep` is true.
    pub fn filter(&self, keep: &BooleanArray) -> Result<ArrayRef> {
        let lengths =
            self.spans().map(|span| span.filter(|at| keep.is_valid(*at) && keep.value(*at)).count());
        let columns =
            self.columns.iter().map(|column| compute::filter(column, keep).map_err(Error::internal));
        assemble(OffsetBuffer::from_lengths(lengths), columns.collect::<Result<_>>()?, self.nulls.clone())
    }
}

pub fn rows_of(offsets: &OffsetBuffer<i32>) -> UInt32Array {
    let lengths = (0..).zip(offsets.lengths());
    UInt32Array::from_iter_values(lengths.flat_map(|(row, length)| std::iter::repeat_n(row, length)))
}

fn assemble(
    offsets: OffsetBuffer<i32>,
    columns: Vec<ArrayRef>,
    nulls: Option<NullBuffer>,
) -> Result<ArrayRef> {
    match &columns[..] {
        [keys, values] => map_array(offsets, keys.clone(), values.clone(), nulls),
        _ => list_array(offsets, columns[0].clone(), nulls),
    }
}

/// Several columns of arrays side by side, the shorter ones padded with nulls. A row is null if
/// any of its arrays is.
pub fn zip(inputs: &[Input], rows: usize) -> Result<Elements> {
    let sides = inputs.iter().map(|input| Elements::of(input, rows)).collect::<Result<Vec<_>>>()?;
    let nulls = sides.iter().fold(None, |nulls, side| NullBuffer::union(nulls.as_ref(), side.nulls.as_ref()));
    let length = |row: usize| match &nulls {
        Some(nulls) if nulls.is_null(row) => 0,
        _ => sides.iter().map(|side| (side.offsets[row + 1] - side.offsets[row]) as usize).max().unwrap_or(0),
    };
    let offsets = OffsetBuffer::<i32>::from_lengths((0..rows).map(length));
    let padded = |side: &Elements| {
        let places = side.spans().zip(offsets.lengths()).flat_map(|(span, length)| {
            (span.start..span.start + length).map(move |at| (at < span.end).then_some(at as u32))
        });
        take(&side.columns[0], &places.collect())
    };
    Ok(Elements { columns: sides.iter().map(padded).collect::<Result<_>>()?, offsets, nulls })
}

/// One field of a column of structs, null where the struct is.
pub fn field(structs: &dyn Array, index: usize) -> Result<ArrayRef> {
    let child = structs.as_struct().column(index);
    match structs.nulls().filter(|nulls| nulls.null_count() > 0) {
        Some(nulls) => {
            compute::nullif(child, &BooleanArray::new(!nulls.inner(), None)).map_err(Error::internal)
        }
        None => Ok(child.clone()),
    }
}
