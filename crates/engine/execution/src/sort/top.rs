//! The first rows of a sort, without sorting the others.

use super::{Order, key_exprs};
use crate::batches::{append, concat, select, take};
use crate::dataset::Dataset;
use crate::expressions::Expressions;
use crate::planner::{Planner, SMALL_ROWS};
use arrow::array::{RecordBatch, UInt32Array};
use etincelle_columnar::Batches;
use etincelle_logical::SortKey;
use etincelle_plan::Result;

impl Planner<'_> {
    pub fn top(&self, input: Dataset, keys: &[SortKey], count: usize) -> Result<Dataset> {
        const NAME: &str = "TakeOrdered";
        let (order, exprs, width) = (Order::of(keys), key_exprs(keys), input.columns.len());
        let collected = self.collect_some(&input, NAME, 0..input.partitions(), |batches, partition| {
            let keys = Expressions::new(&exprs, &input.columns, partition)?;
            Ok(Box::new(least(batches, &keys, &order, count)?.into_iter().map(Ok)))
        })?;
        let mut best = Vec::new();
        if let Some(rows) = concat(&collected.batches())? {
            let indices = order.indices(&rows.columns()[width..])?;
            best.push(take(&select(&rows, 0..width)?, &indices.slice(0, count.min(indices.len())))?);
        }
        Ok(Dataset::from_driver(NAME, input.columns, best, collected.dependencies))
    }
}

/// The `count` least rows in order, with their keys as further columns.
fn least(batches: Batches, keys: &Expressions, order: &Order, count: usize) -> Result<Option<RecordBatch>> {
    let mut selection = Selection { count, candidates: Vec::new(), threshold: Vec::new() };
    let (mut stored, mut stored_rows) = (Vec::new(), 0);
    for rows in batches {
        let rows = rows?;
        let keys = keys.keys(&rows)?;
        let mut entered = Vec::new();
        for (row, key) in (0..).zip(&order.encode(&keys)?) {
            if selection.offer(key.data(), (stored_rows + entered.len()) as u32) {
                entered.push(row);
            }
        }
        if !entered.is_empty() {
            stored_rows += entered.len();
            stored.push(take(&append(&rows, keys)?, &UInt32Array::from(entered))?);
        }
        if stored_rows > 2 * count + SMALL_ROWS {
            stored = selection.compact(&stored)?.into_iter().collect();
            stored_rows = selection.candidates.len();
        }
    }
    selection.candidates.sort_by(|a, b| a.0.cmp(&b.0));
    selection.candidates.truncate(count);
    selection.compact(&stored)
}

/// Gathers up to twice as many candidates as are wanted, then drops the worse half by
/// quickselect. A heap would do, but this way ties come out as they do in Spark.
struct Selection {
    count: usize,
    /// A key, and the place of its row among those stored.
    candidates: Vec<(Vec<u8>, u32)>,
    /// The greatest key that is sure to be kept so far.
    threshold: Vec<u8>,
}

impl Selection {
    fn offer(&mut self, key: &[u8], place: u32) -> bool {
        if self.candidates.len() < self.count {
            if key > self.threshold.as_slice() {
                self.threshold = key.to_vec();
            }
        } else if key >= self.threshold.as_slice() {
            return false;
        }
        self.candidates.push((key.to_vec(), place));
        if self.candidates.len() == 2 * self.count {
            self.halve();
        }
        true
    }

    fn halve(&mut self) {
        let (mut low, mut high) = (0, self.candidates.len() - 1);
        let mut rounds_left = 3 * high.next_power_of_two().ilog2();
        while low < high {
            let pivot = self.partition(low, high);
            match pivot.cmp(&self.count) {
                std::cmp::Ordering::Greater => high = pivot - 1,
                std::cmp::Ordering::Less => low = pivot.max(low + 1),
                std::cmp::Ordering::Equal => break,
            }
            if rounds_left <= 1 {
                self.candidates[low..=high].sort_by(|a, b| a.0.cmp(&b.0));
                break;
            }
            rounds_left -= 1;
        }
        self.candidates.truncate(self.count);
        self.threshold = self.candidates.iter().map(|(key, _)| key).max().cloned().unwrap_or_default();
    }

    /// Lomuto's scheme around the middle candidate. Gives the place where that one ends up.
    fn partition(&mut self, low: usize, high: usize) -> usize {
        let candidates = &mut self.candidates;
        candidates.swap((low + high).div_ceil(2), high);
        let mut boundary = low;
        for index in low..high {
            if candidates[index].0 < candidates[high].0 {
                candidates.swap(boundary, index);
                boundary += 1;
            }
        }
        candidates.swap(boundary, high);
        boundary
    }

    /// The rows of the candidates alone, which are numbered anew.
    fn compact(&mut self, stored: &[RecordBatch]) -> Result<Option<RecordBatch>> {
        let renumbered =
            (0..).zip(&mut self.candidates).map(|(new, (_, place))| std::mem::replace(place, new));
        let places = UInt32Array::from_iter_values(renumbered);
        concat(stored)?.map(|rows| take(&rows, &places)).transpose()
    }
}
