//! The functions that only have a meaning over a window: ranks, and values of other rows.

use super::Sorted;
use crate::batches::take_column;
use arrow::array::{Array, ArrayRef, Float64Array, Int32Array, UInt32Array, new_null_array};
use arrow::compute::interleave;
use etincelle_columnar::arrow_type;
use etincelle_functions::WindowFunction;
use etincelle_logical::{Expr, Frame};
use etincelle_plan::{DataType, Error, Result};
use std::ops::Range;
use std::sync::Arc;

impl Sorted<'_> {
    pub(super) fn function(
        &self,
        function: &WindowFunction,
        args: &[Expr],
        frame: &Frame,
        result: &DataType,
    ) -> Result<ArrayRef> {
        let (args, peers) = (self.start(args)?.evaluate(self.rows)?, &self.peers);
        Ok(match *function {
            WindowFunction::RowNumber => self.integers(|row, window| row - window.start + 1),
            WindowFunction::Rank => self.integers(|row, window| peers[row].start - window.start + 1),
            WindowFunction::DenseRank => {
                let mut rank = 0;
                self.integers(|row, window| {
                    rank = if row == window.start { 1 } else { rank + usize::from(peers[row].start == row) };
                    rank
                })
            }
            WindowFunction::PercentRank => {
                self.shares(|row, window| (peers[row].start - window.start, window.len() - 1))
            }
            WindowFunction::CumeDist => {
                self.shares(|row, window| (peers[row].end - window.start, window.len()))
            }
            WindowFunction::Ntile(tiles) => {
                self.integers(|row, window| tile(row - window.start, window.len(), tiles))
            }
            WindowFunction::Shift { offset, ignore_nulls } => {
                let nulls = || new_null_array(&arrow_type(result), self.rows.num_rows());
                self.shift(&args[0], &args.get(2).cloned().unwrap_or_else(nulls), offset, ignore_nulls)?
            }
            WindowFunction::NthValue { n, ignore_nulls } => {
                let eligible = eligible_rows(&args[0], ignore_nulls);
                let nth = |frame: Range<usize>| {
                    let place =
                        eligible.partition_point(|&row| row < frame.start).checked_add(n.checked_sub(1)?)?;
                    eligible.get(place).filter(|&&row| row < frame.end).map(|&row| row as u32)
                };
                take_column(&args[0], &self.frames(frame)?.into_iter().map(nth).collect::<UInt32Array>())?
            }
        })
    }

    fn integers(&self, mut value: impl FnMut(usize, &Range<usize>) -> usize) -> ArrayRef {
        Arc::new(Int32Array::from(
            self.each_row().map(|(row, window)| value(row, window) as i32).collect::<Vec<_>>(),
        ))
    }

    fn shares(&self, fraction: impl Fn(usize, &Range<usize>) -> (usize, usize)) -> ArrayRef {
        let fractions = self.each_row().map(|(row, window)| fraction(row, window));
        Arc::new(Float64Array::from(
            fractions.map(|(part, whole)| part as f64 / whole.max(1) as f64).collect::<Vec<_>>(),
        ))
    }

    fn shift(
        &self,
        values: &ArrayRef,
        defaults: &ArrayRef,
        offset: i64,
        ignore_nulls: bool,
    ) -> Result<ArrayRef> {
        let eligible = (ignore_nulls && offset != 0).then(|| eligible_rows(values, true));
        let moved = |from: usize| usize::try_from((from as i64).checked_add(offset)?).ok();
        let source = |row: usize| match &eligible {
            None => moved(row),
            Some(rows) if offset < 0 => rows.get(moved(rows.partition_point(|&own| own < row))?).copied(),
            Some(rows) => rows.get(moved(rows.partition_point(|&own| own <= row))? - 1).copied(),
        };
        let place = |(row, window): (usize, &Range<usize>)| {
            source(row).filter(|source| window.contains(source)).map_or((1, row), |source| (0, source))
        };
        interleave(&[values.as_ref(), defaults.as_ref()], &self.each_row().map(place).collect::<Vec<_>>())
            .map_err(Error::internal)
    }
}

fn eligible_rows(values: &ArrayRef, ignore_nulls: bool) -> Vec<usize> {
    match values.logical_nulls().filter(|_| ignore_nulls) {
        Some(nulls) => nulls.valid_indices().collect(),
        None => (0..values.len()).collect(),
    }
}

/// The first tiles take one more row each when the rows do not divide evenly.
fn tile(position: usize, rows: usize, tiles: usize) -> usize {
    let (size, larger) = (rows / tiles.max(1), rows % tiles.max(1));
    1 + if position < larger * (size + 1) { position / (size + 1) } else { (position - larger) / size }
}
