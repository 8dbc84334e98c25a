//! The first or last rows. They are looked for in one partition, then in more and more.

use crate::batches::{count_rows, slice};
use crate::dataset::Dataset;
use crate::planner::{Planner, SMALL_ROWS};
use arrow::array::RecordBatch;
use etincelle_columnar::Batches;
use etincelle_logical::{Node, NodeRef};
use etincelle_plan::Result;
use std::collections::VecDeque;

/// Each attempt reads so many times the partitions read so far.
const SCALE_UP: usize = 4;

/// Whether the first `count` rows of `input` are picked without sorting the rest.
pub fn is_top(input: &Node, count: usize) -> bool {
    match input {
        Node::Project { input, .. } => is_top(input, count),
        _ => matches!(input, Node::Sort { global: true, .. }) && (1..=SMALL_ROWS).contains(&count),
    }
}

impl Planner<'_> {
    pub fn limit(&self, input: &NodeRef, offset: usize, count: Option<usize>) -> Result<Dataset> {
        let end = count.map_or(usize::MAX, |count| count.saturating_add(offset));
        let input = self.at_least_first(input, end)?;
        let (mut rows, mut after, mut read) = (Vec::new(), Vec::new(), 0);
        while read < input.partitions() && count_rows(&rows) < end {
            let (next, lacking) =
                (input.partitions().min(read + (read * SCALE_UP).max(1)), end - count_rows(&rows));
            let collected =
                self.collect_some(&input, "Limit", read..next, |rows, _| Ok(first(rows, lacking)))?;
            rows.extend(collected.batches());
            after.extend(collected.dependencies);
            read = next;
        }
        Ok(Dataset::from_driver("Limit", input.columns, slice(&rows, offset..end), after))
    }

    fn at_least_first(&self, node: &NodeRef, count: usize) -> Result<Dataset> {
        match &**node {
            _ if !is_top(node, count) => self.plan(node),
            Node::Project { input, items } => Ok(self.at_least_first(input, count)?.project(items)),
            Node::Sort { input, keys, .. } => self.top(self.plan(input)?, keys, count),
            _ => self.plan(node),
        }
    }

    pub fn tail(&self, input: Dataset, count: usize) -> Result<Dataset> {
        let (mut rows, mut after, mut unread) = (Vec::new(), Vec::new(), input.partitions());
        while unread > 0 && count_rows(&rows) < count {
            let next = unread.saturating_sub(((input.partitions() - unread) * SCALE_UP).max(1));
            let collected = self.collect_some(&input, "Tail", next..unread, |rows, _| last(rows, count))?;
            rows = [collected.batches(), rows].concat();
            after.extend(collected.dependencies);
            unread = next;
        }
        let rows = slice(&rows, count_rows(&rows).saturating_sub(count)..usize::MAX);
        Ok(Dataset::from_driver("Tail", input.columns, rows, after))
    }
}

/// Asks for no batch once it has enough.
fn first(mut batches: Batches, mut lacking: usize) -> Batches {
    Box::new(std::iter::from_fn(move || {
        let rows = (lacking > 0).then(|| batches.next())??;
        Some(rows.map(|rows| {
            let taken = rows.num_rows().min(lacking);
            lacking -= taken;
            rows.slice(0, taken)
        }))
    }))
}

/// The batches that hold the last `count` rows.
fn last(batches: Batches, count: usize) -> Result<Batches> {
    let (mut kept, mut total) = (VecDeque::<RecordBatch>::new(), 0);
    for rows in batches {
        let rows = rows?;
        total += rows.num_rows();
        kept.push_back(rows);
        while let Some(oldest) =
            kept.front().map(RecordBatch::num_rows).filter(|oldest| total - oldest >= count)
        {
            total -= oldest;
            kept.pop_front();
        }
    }
    Ok(Box::new(kept.into_iter().map(Ok)))
}
