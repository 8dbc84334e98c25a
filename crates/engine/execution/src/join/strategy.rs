//! How a join will run, as far as can be told before its inputs have.

use crate::estimate::{most_rows, planned_bytes};
use crate::planner::SMALL_ROWS;
use etincelle_logical::{Join, JoinKind, Node};
use etincelle_plan::Settings;
use etincelle_plan::setting::BROADCAST_THRESHOLD;

#[derive(Clone, Copy, PartialEq)]
pub enum Strategy {
    /// Every task of one side looks its rows up in the whole of the other.
    Broadcast { build_left: bool },
    /// Both sides are shuffled, and the rows come out by key.
    SortMerge,
    /// For large inputs: broadcast if a side turns out small, else shuffled. In no set order.
    Hash,
    /// A task for each pair of partitions.
    Cartesian,
    /// One task compares every pair of rows.
    SingleTask,
}

/// Whether a side can be shared by several tasks: none may need to know that no other matched a row.
pub fn can_broadcast(kind: &JoinKind, left: bool) -> bool {
    match kind {
        JoinKind::Inner => true,
        JoinKind::Full => false,
        JoinKind::Right => left,
        _ => !left,
    }
}

impl Strategy {
    pub fn of(join: &Join, settings: &Settings) -> Self {
        if join.any_order {
            return Self::Hash;
        }
        let (left, right) = (planned_bytes(&join.left), planned_bytes(&join.right));
        let pick = |left_fits: bool, right_fits: bool| {
            let left_fits = left_fits && can_broadcast(&join.kind, true);
            let right_fits = right_fits && can_broadcast(&join.kind, false);
            let build_left = left_fits && (!right_fits || left < right);
            (left_fits || right_fits).then_some(Self::Broadcast { build_left })
        };
        let threshold = broadcast_threshold(settings);
        let chosen = pick(is_hinted(&join.left), is_hinted(&join.right));
        chosen.or_else(|| pick(left <= threshold, right <= threshold)).unwrap_or_else(|| match join.kind {
            JoinKind::Inner if join.keys.is_empty() => Self::Cartesian,
            _ if join.keys.is_empty() => pick(true, true).unwrap_or(Self::SingleTask),
            _ if most_rows(&join.left).max(most_rows(&join.right)) <= SMALL_ROWS as f64 => Self::SortMerge,
            _ => Self::Hash,
        })
    }
}

/// Negative when the user has turned broadcasts off.
pub fn broadcast_threshold(settings: &Settings) -> f64 {
    settings.of(BROADCAST_THRESHOLD) as f64
}

pub fn is_hinted(node: &Node) -> bool {
    match (node, node.children().as_slice()) {
        (Node::Broadcast { .. }, _) => true,
        (_, [input]) => is_hinted(input),
        _ => false,
    }
}
