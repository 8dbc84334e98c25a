//! Moves each condition as near to the data as it can go, and finds the keys of joins.

use super::join_order;
use crate::build::filter;
use crate::{Attribute, ColumnSet, Expr, Join, JoinKey, JoinKind, Node, NodeRef};
use etincelle_plan::Value;
use std::sync::Arc;

/// A condition stays above a projection rather than grow past this many nodes.
const MAX_INLINED: usize = 200;

/// The plan, filtered by `conditions`, which are all deterministic.
pub fn push_down(node: &NodeRef, conditions: Vec<Expr>) -> NodeRef {
    let through = |allowed: &dyn Fn(&Expr) -> Option<Expr>, conditions: Vec<Expr>| {
        let (mut moved, mut kept) = (Vec::new(), Vec::new());
        for condition in conditions {
            match allowed(&condition) {
                Some(rewritten) => moved.push(rewritten),
                None => kept.push(condition),
            }
        }
        filter(node.map_children(|child| push_down(child, moved.clone())), kept)
    };
    let reading_only = |columns: ColumnSet| {
        move |condition: &Expr| condition.columns().is_subset(&columns).then(|| condition.clone())
    };
    match &**node {
        Node::Filter { input, condition } if condition.is_deterministic() => {
            push_down(input, conjuncts(condition).into_iter().chain(conditions).collect())
        }
        Node::Project { items, .. } if items.iter().all(|(_, expr)| expr.is_deterministic()) => {
            through(&|condition| inlined(condition, items), conditions)
        }
        Node::Aggregate { keys, .. } if !keys.is_empty() => {
            through(&|condition| inlined(condition, keys), conditions)
        }
        Node::Window { partition_by, .. } => {
            through(&reading_only(partition_by.iter().filter_map(Expr::as_column).collect()), conditions)
        }
        Node::Generate { input, args, .. } if args.iter().all(Expr::is_deterministic) => {
            through(&reading_only(ids(input)), conditions)
        }
        Node::Sort { .. } | Node::Repartition { .. } | Node::Coalesce { .. } | Node::Broadcast { .. }
            if node.exprs().iter().all(Expr::is_deterministic) =>
        {
            through(&|condition| Some(condition.clone()), conditions)
        }
        Node::Union { output, .. } => node.map_children(|input| {
            let own: Vec<_> =
                output.iter().cloned().zip(input.output().iter().map(Attribute::expr)).collect();
            push_down(input, conditions.iter().map(|condition| substituted(condition, &own)).collect())
        }),
        Node::Join(join) if is_plain_inner(join) => join_order::inner_joins(node, conditions),
        Node::Join(join) => other_join(join, conditions),
        _ => through(&|_| None, conditions),
    }
}

pub fn ids(node: &NodeRef) -> ColumnSet {
    node.output_ids().into_iter().collect()
}

pub fn is_plain_inner(join: &Join) -> bool {
    join.kind == JoinKind::Inner && join.keys.is_empty() && join.condition.iter().all(Expr::is_deterministic)
}

/// The parts that must all hold. `(a and b) or (a and c)` has two: `a`, and `b or c`.
pub fn conjuncts(condition: &Expr) -> Vec<Expr> {
    let mut parts = Vec::new();
    for part in condition.operands("and") {
        let mut branches: Vec<_> = part.operands("or").iter().map(|branch| branch.operands("and")).collect();
        let common: Vec<_> = branches[0]
            .iter()
            .filter(|own| branches[1..].iter().all(|other| other.contains(own)))
            .cloned()
            .collect();
        if branches.len() == 1 || common.is_empty() || !part.is_deterministic() {
            parts.push(part);
            continue;
        }
        branches.iter_mut().for_each(|branch| branch.retain(|own| !common.contains(own)));
        parts.extend(common);
        parts.extend(branches.into_iter().map(Expr::all).collect::<Option<Vec<_>>>().and_then(Expr::any_of));
    }
    parts.retain(|part| part.as_literal() != Some(&Value::Boolean(true)));
    parts
}

pub fn substituted(expr: &Expr, items: &[(Attribute, Expr)]) -> Expr {
    expr.replace(&mut |part| {
        let id = part.as_column()?;
        items.iter().find(|(attribute, _)| attribute.id == id).map(|(_, value)| value.clone())
    })
}

/// The condition in terms of the input of `items`, if it reads nothing else.
fn inlined(condition: &Expr, items: &[(Attribute, Expr)]) -> Option<Expr> {
    fn size(expr: &Expr) -> usize {
        1 + expr.children().iter().map(size).sum::<usize>()
    }
    let defined = condition.columns().iter().all(|id| items.iter().any(|(attribute, _)| attribute.id == *id));
    let inlined = defined.then(|| substituted(condition, items))?;
    (inlined.is_deterministic() && size(&inlined) <= MAX_INLINED.max(size(condition))).then_some(inlined)
}

/// Removes and gives the conditions that read only `columns`.
pub fn take_local(conditions: &mut Vec<Expr>, columns: &ColumnSet) -> Vec<Expr> {
    conditions
        .extract_if(.., |condition| condition.is_deterministic() && condition.columns().is_subset(columns))
        .collect()
}

/// A filter above the join can move to a side whose rows are all kept; the join's own condition
/// can move to a side whose unmatched rows are dropped.
fn other_join(join: &Join, mut above: Vec<Expr>) -> NodeRef {
    use JoinKind::{Full, Inner, Left, Right, Semi};
    let mut own: Vec<_> = join.condition.iter().flat_map(conjuncts).collect();
    let (left_ids, right_ids) = (ids(&join.left), ids(&join.right));
    let (mut left, mut right) = (Vec::new(), Vec::new());
    match join.kind {
        Full | Inner => {}
        Right => right = take_local(&mut above, &right_ids),
        _ => left = take_local(&mut above, &left_ids),
    }
    if matches!(join.kind, Right | Semi) {
        left.extend(take_local(&mut own, &left_ids));
    }
    if matches!(join.kind, Left | Semi | JoinKind::Anti | JoinKind::Mark(_) | JoinKind::Single) {
        right.extend(take_local(&mut own, &right_ids));
    }
    filter(keyed(push_down(&join.left, left), push_down(&join.right, right), join.kind.clone(), own), above)
}

/// A join whose equalities between the two sides are keys.
pub fn keyed(left: NodeRef, right: NodeRef, kind: JoinKind, conditions: Vec<Expr>) -> NodeRef {
    let (left_ids, right_ids) = (ids(&left), ids(&right));
    let (mut keys, mut others) = (Vec::new(), Vec::new());
    for condition in conditions {
        match as_key(&condition, &left_ids, &right_ids) {
            Some(key) => keys.push(key),
            None => others.push(condition),
        }
    }
    Arc::new(Node::Join(Join { keys, ..Join::new(left, right, kind, Expr::all(others)) }))
}

pub fn as_key(condition: &Expr, left: &ColumnSet, right: &ColumnSet) -> Option<JoinKey> {
    let null_safe = condition.as_call("<=>");
    let [a, b] = null_safe.or(condition.as_call("=")).or(condition.as_call("=="))? else { return None };
    let within = |expr: &Expr, side: &ColumnSet| {
        let read = expr.columns();
        !read.is_empty() && read.is_subset(side) && expr.is_deterministic()
    };
    let (a, b) = if within(a, left) { (a, b) } else { (b, a) };
    let same_layout =
        etincelle_columnar::arrow_type(a.data_type()) == etincelle_columnar::arrow_type(b.data_type());
    (within(a, left) && within(b, right) && same_layout).then(|| JoinKey {
        left: a.clone(),
        right: b.clone(),
        null_safe: null_safe.is_some(),
    })
}
