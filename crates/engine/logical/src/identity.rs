//! Plans that differ only in their column ids.

use crate::{Attribute, ColumnId, Expr, Node, NodeRef, SubqueryKind};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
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

/// Equal for plans that compute the same rows from the same sources in the same way.
pub fn fingerprint(node: &NodeRef) -> u64 {
    let mut count = 0;
    let canonical = rename(node, &mut HashMap::new(), &mut || {
        count += 1;
        ColumnId(u32::MAX - count)
    });
    let mut hasher = DefaultHasher::new();
    hash_node(&canonical, &mut hasher);
    hasher.finish()
}

fn hash_node(node: &NodeRef, hasher: &mut DefaultHasher) {
    let mut nameless = (**node).clone();
    for attribute in nameless.attributes_mut() {
        // The name of an aggregate is the only record of its modifiers.
        if !matches!(**node, Node::Aggregate { .. } | Node::Window { .. }) {
            attribute.name = "".into();
        }
    }
    for expr in nameless.exprs_mut() {
        hash_expr(expr, hasher);
        *expr = Expr::boolean(None);
    }
    nameless.line().hash(hasher);
    if let Node::Scan { source, .. } = &**node {
        source.identity().unwrap_or_else(|| format!("{:p}", Arc::as_ptr(source).cast::<()>())).hash(hasher);
    }
    for child in node.children() {
        hash_node(child, hasher);
    }
}

fn hash_expr(expr: &Expr, hasher: &mut DefaultHasher) {
    (std::mem::discriminant(expr), expr.data_type().to_string(), expr.children().len()).hash(hasher);
    match expr {
        Expr::Column(column) => column.id.hash(hasher),
        Expr::Literal(value, _) => format!("{value:?}").hash(hasher),
        // Two calls of rand() have seeds of their own, which nothing else shows.
        Expr::Call(function, _) if !expr.is_deterministic() => Arc::as_ptr(function).hash(hasher),
        Expr::Call(function, _) => (&function.name, &function.variant).hash(hasher),
        Expr::Lambda(..) => {}
        Expr::Subquery(_, plan) => hash_node(plan, hasher),
    }
    for child in expr.children() {
        hash_expr(child, hasher);
    }
}
