//! Copies of a plan that differ only in their column ids.

use crate::{Attribute, ColumnId, Expr, Node, NodeRef, SubqueryKind};
use std::collections::HashMap;
use std::sync::Arc;

/// Gives a new id to each column that the plan defines, and notes the changes in `ids`.
pub fn renumber(node: &NodeRef, ids: &mut HashMap<ColumnId, ColumnId>) -> NodeRef {
    rename(node, ids, &mut ColumnId::fresh)
}

fn rename(
    node: &NodeRef,
    ids: &mut HashMap<ColumnId, ColumnId>,
    next: &mut dyn FnMut() -> ColumnId,
) -> NodeRef {
    let mut node = (**node).clone();
    for child in node.children_mut() {
        *child = rename(child, ids, next);
    }
    for expr in node.exprs_mut() {
        *expr = rename_in(expr, ids, next);
    }
    // A column passed on from an enclosing query keeps its id.
    let outer = if let Node::Project { .. } = node { node.columns() } else { Default::default() };
    for attribute in node.attributes_mut() {
        if ids.contains_key(&attribute.id) || !outer.contains(&attribute.id) {
            attribute.id = *ids.entry(attribute.id).or_insert_with(&mut *next);
        }
    }
    Arc::new(node)
}

fn rename_in(expr: &Expr, ids: &mut HashMap<ColumnId, ColumnId>, next: &mut dyn FnMut() -> ColumnId) -> Expr {
    match expr {
        Expr::Column(column) => {
            Expr::Column(Attribute { id: *ids.get(&column.id).unwrap_or(&column.id), ..column.clone() })
        }
        Expr::Lambda(parameters, body) => {
            let own = |parameter: &Attribute| Attribute {
                id: *ids.entry(parameter.id).or_insert_with(&mut *next),
                ..parameter.clone()
            };
            Expr::Lambda(parameters.iter().map(own).collect(), Box::new(rename_in(body, ids, next)))
        }
        Expr::Subquery(kind, plan) => {
            let kind = match kind {
                SubqueryKind::In(values) => {
                    SubqueryKind::In(values.iter().map(|value| rename_in(value, ids, next)).collect())
                }
                other => other.clone(),
            };
            Expr::Subquery(kind, rename(plan, ids, next))
        }
        _ => expr.map_children(|child| rename_in(child, ids, next)),
    }
}
