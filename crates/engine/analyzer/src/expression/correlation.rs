//! Where a subquery may read the columns of the query around it.
//!
//! The optimiser could run more than this. Spark cannot, and a query that works here has to work there.

use crate::Analyzer;
use crate::relation::Relation;
use etincelle_logical::{ColumnSet, Expr, Node};
use etincelle_plan::{Error, JoinKind, Result};

pub(super) fn misplaced(subclass: &str, place: &str) -> Error {
    let message = format!("A subquery cannot read a column of the outer query {place}.");
    Error::analysis(&format!("UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.{subclass}"), message)
}

fn reads_outer(node: &Node) -> bool {
    let given: ColumnSet = node.children().iter().flat_map(|child| child.output_ids()).collect();
    !node.columns().is_subset(&given)
}

impl Analyzer<'_> {
    pub(super) fn check_correlation(&self, node: &Node) -> Result<()> {
        // The parameters of a function stand for outer columns, and are allowed anywhere.
        if !self.invocations.is_empty() || node.outer_columns().is_empty() {
            return Ok(());
        }
        let place = match node {
            Node::Aggregate { .. } | Node::Expand { .. } => Some("in an aggregate or a grouping key"),
            Node::Project { input, .. } if matches!(&**input, Node::Aggregate { aggregates, .. } if !aggregates.is_empty()) => {
                Some("beside an aggregate")
            }
            Node::Sort { .. } => Some("in ORDER BY"),
            // Spark computes an expression before the window, where it may read outer columns.
            Node::Window { input, .. }
                if node
                    .exprs()
                    .iter()
                    .filter_map(Expr::as_column)
                    .any(|id| !input.output_ids().contains(&id)) =>
            {
                Some("in a window function")
            }
            _ => None,
        };
        match place.filter(|_| reads_outer(node)) {
            Some(place) => Err(misplaced("CORRELATED_REFERENCE", place)),
            None => node.children().into_iter().try_for_each(|child| self.check_correlation(child)),
        }
    }

    pub(crate) fn check_correlated_join(
        &self,
        left: &Relation,
        right: &Relation,
        kind: JoinKind,
    ) -> Result<()> {
        if self.outer.is_empty() || !self.invocations.is_empty() {
            return Ok(());
        }
        let lateral: ColumnSet = left.node.output_ids().into_iter().collect();
        let is_correlated = |side: &Relation| !side.node.outer_columns().is_subset(&lateral);
        let refused = match kind {
            JoinKind::Inner | JoinKind::Cross => false,
            JoinKind::Left | JoinKind::Semi | JoinKind::Anti => is_correlated(right),
            JoinKind::Right => is_correlated(left),
            JoinKind::Full => is_correlated(left) || is_correlated(right),
        };
        match refused {
            true => Err(misplaced("ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED", "on this side of a join")),
            false => Ok(()),
        }
    }
}
