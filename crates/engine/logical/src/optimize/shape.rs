//! Merges neighbouring operators, and removes the sorts whose order nobody sees.

use super::filters::substituted;
use crate::{Attribute, ColumnId, Expr, Node, NodeRef};
use etincelle_functions::CommonAggregate::{Count, Max, Min};
use std::sync::Arc;

pub fn simplify(node: &NodeRef) -> NodeRef {
    merge(node.map_children(simplify))
}

/// The inputs of `node` are simplified already.
fn merge(node: NodeRef) -> NodeRef {
    match &*node {
        Node::Project { input, items } => match &**input {
            _ if items.iter().all(is_passed_on) && node.output_ids() == input.output_ids() => input.clone(),
            Node::Project { input, items: inner } if can_inline(items, inner) => {
                let items =
                    items.iter().map(|(attribute, expr)| (attribute.clone(), substituted(expr, inner)));
                merge(Arc::new(Node::Project { input: input.clone(), items: items.collect() }))
            }
            _ => node,
        },
        Node::Limit { input, offset, count } => match &**input {
            // Next to a sort, a limit lets it keep only the first rows.
            Node::Project { items, .. } if items.iter().all(|(_, expr)| expr.is_deterministic()) => input
                .map_children(|below| {
                    merge(Arc::new(Node::Limit { input: below.clone(), offset: *offset, count: *count }))
                }),
            Node::Limit { input, offset: skipped, count: inner } => {
                let left = inner.map(|inner| inner.saturating_sub(*offset));
                let count = count.iter().copied().chain(left).min();
                Arc::new(Node::Limit { input: input.clone(), offset: skipped.saturating_add(*offset), count })
            }
            _ => node,
        },
        Node::Sort { global: true, .. } | Node::Join(_)
            if node.exprs().iter().all(Expr::is_deterministic) =>
        {
            node.map_children(unsorted)
        }
        Node::Aggregate { aggregates, .. }
            if aggregates.iter().all(|(_, call)| matches!(call.function.common, Some(Count | Min | Max))) =>
        {
            node.map_children(unsorted)
        }
        _ => node,
    }
}

fn is_passed_on((attribute, expr): &(Attribute, Expr)) -> bool {
    expr.as_column() == Some(attribute.id)
}

/// Whether the inner items are each free, or computed once and for every row either way.
fn can_inline(outer: &[(Attribute, Expr)], inner: &[(Attribute, Expr)]) -> bool {
    fn uses(expr: &Expr, id: ColumnId) -> usize {
        let in_lambda = if matches!(expr, Expr::Lambda(..)) { 2 } else { 1 };
        usize::from(expr.as_column() == Some(id))
            + in_lambda * expr.children().iter().map(|child| uses(child, id)).sum::<usize>()
    }
    inner.iter().filter(|(_, expr)| matches!(expr, Expr::Call(..))).all(|(attribute, expr)| {
        let count: usize = outer.iter().map(|(_, user)| uses(user, attribute.id)).sum();
        count <= 1
            && (expr.is_deterministic()
                || outer.iter().any(|(_, user)| user.as_column() == Some(attribute.id)))
    })
}

fn unsorted(node: &NodeRef) -> NodeRef {
    match &**node {
        Node::Sort { input, .. } => unsorted(input),
        Node::Project { .. } | Node::Filter { .. } if node.exprs().iter().all(Expr::is_deterministic) => {
            node.map_children(unsorted)
        }
        _ => node.clone(),
    }
}
