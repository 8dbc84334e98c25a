//! Aggregates over the frame of each row.

use super::Sorted;
use crate::aggregate::start_fold;
use crate::batches::take_column;
use arrow::array::{ArrayRef, UInt32Array};
use etincelle_columnar::{to_array, value_at};
use etincelle_logical::{AggregateCall, Frame};
use etincelle_plan::{DataType, Error, Result, Value};
use std::ops::Range;

impl Sorted<'_> {
    pub(super) fn aggregate(
        &self,
        call: &AggregateCall,
        frame: &Frame,
        result: &DataType,
    ) -> Result<ArrayRef> {
        let (args, frames) = (self.start(&call.args)?.evaluate(self.rows)?, self.frames(frame)?);
        if call.filter.is_none() && self.each_row().all(|(row, window)| frames[row] == *window) {
            return self.over_whole_windows(call, &args, result);
        }
        if call.distinct {
            return Err(Error::unsupported("DISTINCT over a window frame"));
        }
        let keep = self.start(call.filter.as_slice())?.condition(self.rows)?;
        let keep: Vec<_> = keep.map_or_else(|| vec![Some(true); frames.len()], |keep| keep.iter().collect());
        let (mut results, mut of_row) = (Vec::new(), Vec::with_capacity(frames.len()));
        for window in &self.windows {
            let values: Vec<Value> =
                window.clone().flat_map(|row| args.iter().map(move |arg| value_at(arg, row))).collect();
            // A frame that only grows goes on from the one before. Any other starts afresh.
            let (mut accumulator, mut covered) = ((call.function.start)(), None::<Range<usize>>);
            for frame in &frames[window.clone()] {
                if covered.as_ref() != Some(frame) {
                    self.task.check_cancelled()?;
                    let grown =
                        covered.filter(|covered| covered.start == frame.start && covered.end <= frame.end);
                    if grown.is_none() {
                        accumulator = (call.function.start)();
                    }
                    for row in (grown.map_or(frame.start, |grown| grown.end)..frame.end)
                        .filter(|&row| keep[row] == Some(true))
                    {
                        accumulator.update(&values[(row - window.start) * args.len()..][..args.len()])?;
                    }
                    results.push(accumulator.finish()?);
                    covered = Some(frame.clone());
                }
                of_row.push(results.len() as u32 - 1);
            }
        }
        take_column(&to_array(&results, result)?, &of_row.into())
    }

    /// Such a frame is a group.
    fn over_whole_windows(
        &self,
        call: &AggregateCall,
        args: &[ArrayRef],
        result: &DataType,
    ) -> Result<ArrayRef> {
        let numbered = self.windows.iter().enumerate();
        let groups: Vec<_> =
            numbered.flat_map(|(group, window)| std::iter::repeat_n(group, window.len())).collect();
        let mut fold = start_fold(call, result)?;
        fold.update(args, &groups, self.windows.len())?;
        let of_row = UInt32Array::from_iter_values(groups.into_iter().map(|group| group as u32));
        take_column(&fold.finish(self.windows.len())?, &of_row)
    }
}
