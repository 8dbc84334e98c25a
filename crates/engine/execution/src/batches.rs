//! Cutting batches and putting them together.

use arrow::array::{Array, ArrayRef, AsArray, BooleanArray, RecordBatch, UInt32Array, new_empty_array};
use arrow::compute::{self, FilterBuilder};
pub use etincelle_columnar::take as take_column;
use etincelle_columnar::{BATCH_ROWS, arrow_type, batch};
use etincelle_logical::Attribute;
use etincelle_plan::{Error, Result};
use etincelle_protocol::jobs::Volume;
use std::ops::Range;

pub fn volume(rows: &RecordBatch) -> Volume {
    Volume {
        rows: rows.num_rows() as u64,
        bytes: rows.columns().iter().map(|column| bytes(column) as u64).sum(),
    }
}

fn bytes(column: &ArrayRef) -> usize {
    let nulls = column.nulls().map_or(0, |nulls| nulls.len().div_ceil(8));
    match (column.data_type().primitive_width(), column.as_string_opt::<i32>()) {
        (Some(width), _) => nulls + width * column.len(),
        (_, Some(text)) => {
            let offsets = text.value_offsets();
            nulls + size_of::<i32>() * text.len() + (offsets[text.len()] - offsets[0]) as usize
        }
        _ => column.to_data().get_slice_memory_size().unwrap_or(0),
    }
}

pub fn empty(columns: &[Attribute]) -> Result<RecordBatch> {
    batch(columns.iter().map(|column| new_empty_array(&arrow_type(&column.data_type))).collect(), 0)
}

/// One batch, or none if there is no batch to join.
pub fn concat(batches: &[RecordBatch]) -> Result<Option<RecordBatch>> {
    let [first, _, ..] = batches else { return Ok(batches.first().cloned()) };
    let column = |index| {
        let pieces: Vec<&dyn Array> = batches.iter().map(|piece| piece.column(index).as_ref()).collect();
        compute::concat(&pieces).map_err(Error::internal)
    };
    let columns = (0..first.num_columns()).map(column).collect::<Result<_>>()?;
    batch(columns, batches.iter().map(RecordBatch::num_rows).sum()).map(Some)
}

pub fn take(rows: &RecordBatch, indices: &UInt32Array) -> Result<RecordBatch> {
    let columns = rows.columns().iter().map(|column| take_column(column, indices));
    batch(columns.collect::<Result<_>>()?, indices.len())
}

/// Keeps the rows where `keep` is true, rather than false or null.
pub fn filter(rows: &RecordBatch, keep: &BooleanArray) -> Result<RecordBatch> {
    let builder = FilterBuilder::new(keep);
    let predicate = if rows.num_columns() > 1 { builder.optimize() } else { builder }.build();
    let columns = rows.columns().iter().map(|column| predicate.filter(column).map_err(Error::internal));
    batch(columns.collect::<Result<_>>()?, predicate.count())
}

pub fn select(rows: &RecordBatch, columns: impl IntoIterator<Item = usize>) -> Result<RecordBatch> {
    batch(columns.into_iter().map(|index| rows.column(index).clone()).collect(), rows.num_rows())
}

pub fn append(rows: &RecordBatch, more: Vec<ArrayRef>) -> Result<RecordBatch> {
    batch([rows.columns().to_vec(), more].concat(), rows.num_rows())
}

/// Ranges of the size of a batch that cover so many rows.
pub fn spans(rows: usize) -> impl Iterator<Item = Range<usize>> + Send {
    (0..rows).step_by(BATCH_ROWS).map(move |start| start..rows.min(start + BATCH_ROWS))
}

/// Batches of the usual size, sharing the memory of a large one.
pub fn split(rows: RecordBatch) -> impl Iterator<Item = RecordBatch> + Send {
    spans(rows.num_rows()).map(move |span| rows.slice(span.start, span.len()))
}

/// The rows at `indices`, copied a batch at a time.
pub fn take_lazily(
    rows: RecordBatch,
    indices: UInt32Array,
) -> impl Iterator<Item = Result<RecordBatch>> + Send {
    spans(indices.len()).map(move |span| take(&rows, &indices.slice(span.start, span.len())))
}

/// The given rows, counted across all the batches.
pub fn slice(batches: &[RecordBatch], wanted: Range<usize>) -> Vec<RecordBatch> {
    let mut seen = 0;
    let part = |rows: &RecordBatch| {
        let (start, end) =
            (wanted.start.saturating_sub(seen), wanted.end.saturating_sub(seen).min(rows.num_rows()));
        seen += rows.num_rows();
        // Slicing allocates for each column, which adds up over a whole table.
        let is_whole = start == 0 && end == rows.num_rows();
        (start < end).then(|| if is_whole { rows.clone() } else { rows.slice(start, end - start) })
    };
    batches.iter().filter_map(part).collect()
}

pub fn count_rows(batches: &[RecordBatch]) -> usize {
    batches.iter().map(RecordBatch::num_rows).sum()
}

/// The same rows in the same order, as so many partitions of about the same size.
pub fn deal_evenly(batches: &[RecordBatch], partitions: usize) -> Vec<Vec<RecordBatch>> {
    let share = count_rows(batches).div_ceil(partitions);
    (0..partitions).map(|partition| slice(batches, partition * share..(partition + 1) * share)).collect()
}
