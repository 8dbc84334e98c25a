//! Joins of large inputs, which are planned as the sizes of their sides become known.

use super::strategy::can_broadcast;
use super::table::Matches;
use super::{Spec, broadcast};
use crate::batches::deal_evenly;
use crate::dataset::Dataset;
use crate::estimate::most_rows;
use crate::planner::{Collected, Planner, SMALL_ROWS};
use crate::tuning::{likely_rows, narrow};
use etincelle_columnar::BATCH_ROWS;
use etincelle_logical::{Join, NodeRef};
use etincelle_plan::Result;
use std::sync::Arc;

/// Executors share their memory, so a broadcast copies nothing. But one thread builds its table.
const LARGEST_BROADCAST_ROWS: u64 = 2_000_000;

impl Planner<'_> {
    /// Runs the side that seems smaller first. Its keys thin out the other, and if either is then small,
    /// nothing is shuffled.
    pub(super) fn hash_join(&self, join: &Join, spec: Arc<Spec>) -> Result<Dataset> {
        let seems_small = |side: &NodeRef| self.tunes && likely_rows(side) <= LARGEST_BROADCAST_ROWS as f64;
        let left_first = likely_rows(&join.left) < likely_rows(&join.right);
        let first = if left_first { &join.left } else { &join.right };
        if !seems_small(first) {
            return self.shuffle_both(spec, true, self.plan(&join.left)?, &join.right);
        }
        let first = self.collect(&self.plan(first)?, "BroadcastExchange")?;
        let second = self.narrowed(join, !left_first, &first)?;
        if first.rows() <= LARGEST_BROADCAST_ROWS && can_broadcast(&spec.kind, left_first) {
            return broadcast(spec, left_first, first.batches(), first.dependencies, || self.plan(&second));
        }
        let first = self.dealt_again(&spec, left_first, first);
        if !seems_small(&second) || !can_broadcast(&spec.kind, !left_first) {
            return self.shuffle_both(spec, left_first, first, &second);
        }
        let second = self.collect(&self.plan(&second)?, "BroadcastExchange")?;
        broadcast(spec, !left_first, second.batches(), second.dependencies, || Ok(first))
    }

    /// The `left` or right side of a join, given all the rows of the other.
    pub(super) fn narrowed(&self, join: &Join, left: bool, other: &Collected) -> Result<NodeRef> {
        let side = if left { &join.left } else { &join.right };
        if self.tunes && (join.any_order || most_rows(side) > SMALL_ROWS as f64) {
            narrow(join, left, &other.batches())
        } else {
            Ok(side.clone())
        }
    }

    fn dealt_again(&self, spec: &Spec, left: bool, side: Collected) -> Dataset {
        let partitions = (side.rows() as usize / BATCH_ROWS).clamp(1, self.settings.parallelism.max(1));
        let partitions = deal_evenly(&side.batches(), partitions);
        Dataset::from_partitions("BroadcastRead", spec.columns(left).to_vec(), partitions, side.dependencies)
    }

    fn shuffle_both(
        &self,
        spec: Arc<Spec>,
        left_first: bool,
        first: Dataset,
        second: &NodeRef,
    ) -> Result<Dataset> {
        let first = self.shuffle_side(&spec, left_first, first)?;
        let second = self.shuffle_side(&spec, !left_first, self.plan(second)?)?;
        let sides = if left_first { [first, second] } else { [second, first] };
        Ok(self.shuffled("ShuffledHashJoin", spec, sides, None, Matches::Forward))
    }
}
