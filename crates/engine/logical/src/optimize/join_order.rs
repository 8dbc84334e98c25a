//! Orders a run of inner joins as Spark does: as written, except that a table waits until a
//! condition links it to the ones before, so that no needless cross product is made.

use super::filters::{conjuncts, ids, is_plain_inner, keyed, push_down, take_local};
use crate::build::select;
use crate::{ColumnSet, Expr, JoinKind, Node, NodeRef};

pub fn inner_joins(node: &NodeRef, above: Vec<Expr>) -> NodeRef {
    let (mut tables, mut conditions) = (Vec::new(), Vec::new());
    flatten(node, &mut tables, &mut conditions);
    conditions.extend(above);
    for table in &mut tables {
        let columns = ids(table);
        let mut own = take_local(&mut conditions, &columns);
        own.extend(conditions.iter().filter_map(|condition| implied(condition, &columns)));
        *table = push_down(table, own);
    }
    let mut joined = tables.remove(0);
    while !tables.is_empty() {
        let left = ids(&joined);
        let both = |table: &NodeRef| &left | &ids(table);
        let linked =
            |table: &NodeRef| conditions.iter().any(|condition| condition.columns().is_subset(&both(table)));
        let next = tables.remove(tables.iter().position(linked).unwrap_or(0));
        let own = if tables.is_empty() {
            std::mem::take(&mut conditions)
        } else {
            take_local(&mut conditions, &both(&next))
        };
        joined = keyed(joined, next, JoinKind::Inner, own);
    }
    select(joined, &node.output())
}

fn flatten(node: &NodeRef, tables: &mut Vec<NodeRef>, conditions: &mut Vec<Expr>) {
    match &**node {
        Node::Join(join) if is_plain_inner(join) => {
            flatten(&join.left, tables, conditions);
            tables.push(join.right.clone());
            conditions.extend(join.condition.iter().flat_map(conjuncts));
        }
        Node::Filter { input, condition }
            if condition.is_deterministic()
                && matches!(&**input, Node::Join(join) if is_plain_inner(join)) =>
        {
            flatten(input, tables, conditions);
            conditions.extend(conjuncts(condition));
        }
        _ => tables.push(node.clone()),
    }
}

/// What a condition on several tables says of one: `(a1 and b1) or (a2 and b2)` implies `a1 or a2`.
fn implied(condition: &Expr, columns: &ColumnSet) -> Option<Expr> {
    let branch = |branch: &Expr| Expr::all(take_local(&mut branch.operands("and"), columns));
    Expr::any_of(condition.operands("or").iter().map(branch).collect::<Option<Vec<_>>>()?)
}
