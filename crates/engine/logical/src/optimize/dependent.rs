//! Frees a subquery from the outer row, so that it can be run once and joined.

use super::filters::{as_key, ids, substituted};
use crate::build::{filter, passed_on};
use crate::{
    AggregateCall, Attribute, ColumnSet, Expr, Frame, Join, JoinKind, Node, NodeRef, WindowCall, WindowKind,
    renumber,
};
use etincelle_functions::{Scalar, WindowFunction};
use etincelle_plan::{DataType, Error, Result, Value};
use std::collections::HashMap;
use std::sync::Arc;

/// A query that reads none of `input`'s columns, and the conditions that link its rows to `input`'s.
pub fn decorrelate(input: &NodeRef, query: &NodeRef) -> Result<(NodeRef, Vec<Expr>)> {
    let outer = ids(input);
    if let Some(pulled) = pull_up(query, &outer) {
        return Ok(pulled);
    }
    // Otherwise the query runs for each distinct value of the outer columns that it reads.
    let read = query.outer_columns();
    let columns: Vec<_> = input.output().into_iter().filter(|column| read.contains(&column.id)).collect();
    let rows = before_subqueries(input, &columns).unwrap_or_else(|| input.clone());
    let values = Arc::new(Node::Aggregate { input: rows, keys: passed_on(&columns), aggregates: Vec::new() });
    let (query, copies) = Domain { values, columns: columns.clone() }.push(query)?;
    Ok((query, same_values(&columns, &copies)?))
}

/// Rows that hold every value of `columns` in `node`, without the subqueries already joined to it, if it has any.
/// The domain is copied several times, so with them each subquery would multiply the size of the plan.
fn before_subqueries(node: &NodeRef, columns: &[Attribute]) -> Option<NodeRef> {
    use JoinKind::{Anti, Left, Mark, Semi, Single};
    let gives_all = |below: &NodeRef| {
        let given = ids(below);
        columns.iter().all(|column| given.contains(&column.id))
    };
    match &**node {
        Node::Join(Join { left, kind: Mark(_) | Single | Semi | Anti | Left, .. }) if gives_all(left) => {
            before_subqueries(left, columns).or_else(|| Some(left.clone()))
        }
        Node::Project { input, .. } if gives_all(input) => before_subqueries(input, columns),
        Node::Filter { input, condition } => {
            let rows = before_subqueries(input, columns)?;
            let given = ids(&rows);
            // The filters that remain keep the subquery from failing on a row that the query leaves out.
            let parts = condition.operands("and").into_iter().filter(|part| part.columns().is_subset(&given));
            Some(filter(rows, parts.filter(Expr::is_deterministic)))
        }
        _ => None,
    }
}

fn same_values(a: &[Attribute], b: &[Attribute]) -> Result<Vec<Expr>> {
    a.iter().zip(b).map(|(a, b)| a.expr().same_as(b.expr())).collect()
}

/// The usual case: outer columns appear only in filters that can move to the top.
pub fn pull_up(node: &NodeRef, outer: &ColumnSet) -> Option<(NodeRef, Vec<Expr>)> {
    if node.outer_columns().is_disjoint(outer) {
        return Some((node.clone(), Vec::new()));
    }
    let [input] = node.children()[..] else { return None };
    let (input, mut links) = pull_up(input, outer)?;
    let inner = input.output();
    let linked = |links: &[Expr]| {
        let read: ColumnSet = links.iter().flat_map(Expr::columns).collect();
        inner.iter().filter(|column| read.contains(&column.id)).cloned().collect::<Vec<_>>()
    };
    let mut node = (**node).clone();
    let own_outer = !node.columns().is_disjoint(outer);
    match &mut node {
        Node::Filter { condition, .. } => {
            let (moved, kept): (Vec<_>, Vec<_>) =
                condition.operands("and").into_iter().partition(|part| !part.columns().is_disjoint(outer));
            links.extend(moved);
            return Some((filter(input, kept), links));
        }
        _ if own_outer => return None,
        Node::Project { items, .. } => add_missing(items, &linked(&links)),
        Node::Aggregate { keys, .. } if !keys.is_empty() => {
            let inner_ids = ids(&input);
            let on_column = |link: &Expr| {
                as_key(link, &inner_ids, outer).is_some_and(|key| key.left.as_column().is_some())
            };
            if !links.iter().all(|link| on_column(link) || link.columns().is_disjoint(&inner_ids)) {
                return None;
            }
            add_missing(keys, &linked(&links));
        }
        Node::Sort { .. } | Node::Broadcast { .. } => {}
        _ => return None,
    }
    Some((node.map_children(|_| input.clone()), links))
}

fn add_missing(items: &mut Vec<(Attribute, Expr)>, columns: &[Attribute]) {
    for item in passed_on(columns) {
        if items.iter().all(|(own, _)| own.id != item.0.id) {
            items.push(item);
        }
    }
}

/// Each aggregate's result where `matched` is true, and its value over no rows elsewhere.
pub fn or_when_empty(
    aggregates: &[(Attribute, AggregateCall)],
    matched: &Attribute,
) -> Result<Vec<(Attribute, Expr)>> {
    let value = |(result, call): &(Attribute, AggregateCall)| {
        let data_type = &result.data_type;
        Ok(match (call.function.start)().finish()? {
            Value::Null => (result.clone(), result.expr()),
            empty => {
                let args = vec![matched.expr(), result.expr(), Expr::Literal(empty, data_type.clone())];
                (result.clone(), Expr::special("when", Scalar::Case, data_type.clone(), args))
            }
        })
    };
    aggregates.iter().map(value).collect()
}

/// The distinct values of the outer columns that a subquery reads.
struct Domain {
    values: NodeRef,
    columns: Vec<Attribute>,
}

impl Domain {
    fn copy(&self) -> (NodeRef, Vec<Attribute>) {
        let values = renumber(&self.values, &mut HashMap::new());
        let columns = values.output();
        (values, columns)
    }

    /// The rows of `node` for each value of the domain, and the added columns that hold that value.
    fn push(&self, node: &NodeRef) -> Result<(NodeRef, Vec<Attribute>)> {
        let read = node.outer_columns();
        if self.columns.iter().all(|column| !read.contains(&column.id)) {
            let (values, copies) = self.copy();
            return Ok((join(values, node.clone(), JoinKind::Inner, Vec::new()), copies));
        }
        let mut node = merged_limits(node);
        let mut copies = Vec::new();
        let outputs: Vec<_> = node.children().iter().map(|child| child.output()).collect();
        for child in node.children_mut() {
            let (pushed, own) = self.push(child)?;
            *child = pushed;
            copies.push(own);
        }
        let own = copies[0].clone();
        let replacements: Vec<_> =
            self.columns.iter().cloned().zip(own.iter().map(Attribute::expr)).collect();
        node.exprs_mut().into_iter().for_each(|expr| *expr = substituted(expr, &replacements));
        match &mut node {
            Node::Project { items, .. } => items.extend(passed_on(&own)),
            Node::Aggregate { keys, .. } if keys.is_empty() => return self.whole_aggregate(node, &own),
            Node::Aggregate { keys, .. } => keys.extend(passed_on(&own)),
            Node::Window { partition_by, .. } => partition_by.extend(own.iter().map(Attribute::expr)),
            Node::Expand { projections, output, .. } => {
                projections
                    .iter_mut()
                    .for_each(|projection| projection.extend(own.iter().map(Attribute::expr)));
                output.extend(own.clone());
            }
            Node::Join(join) => {
                join.condition =
                    Expr::all(same_values(&own, &copies[1])?.into_iter().chain(join.condition.take()));
                if matches!(join.kind, JoinKind::Right | JoinKind::Full) {
                    return Ok(from_either_side(node, &own, &copies[1]));
                }
            }
            Node::Union { inputs, output } => {
                for ((input, own), given) in inputs.iter_mut().zip(&copies).zip(outputs) {
                    *input = crate::build::select(input.clone(), &[given, own.clone()].concat());
                }
                let added: Vec<_> = own
                    .iter()
                    .map(|column| Attribute::fresh(&column.name, column.data_type.clone()))
                    .collect();
                output.extend(added.clone());
                return Ok((Arc::new(node), added));
            }
            Node::Limit { input, offset, count } => {
                return Ok((limit_each(input, *offset, *count, &own)?, own));
            }
            Node::Filter { .. }
            | Node::Sort { .. }
            | Node::Generate { .. }
            | Node::Broadcast { .. }
            | Node::Coalesce { .. }
            | Node::Repartition { .. } => {}
            _ => {
                return Err(Error::unsupported(format!(
                    "an outer column below {} in a subquery",
                    node.line()
                )));
            }
        }
        Ok((Arc::new(node), own))
    }

    /// An aggregate without keys gives a row even for a value that no row matches.
    fn whole_aggregate(&self, node: Node, own: &[Attribute]) -> Result<(NodeRef, Vec<Attribute>)> {
        let Node::Aggregate { input, aggregates, .. } = node else {
            return Err(Error::internal("not an aggregate"));
        };
        let results: Vec<_> = aggregates.iter().map(|(result, _)| result.clone()).collect();
        let inner = |(result, call): (Attribute, AggregateCall)| {
            (Attribute::fresh(&result.name, result.data_type), call)
        };
        let aggregates: Vec<_> = aggregates.into_iter().map(inner).collect();
        let matched = Attribute::fresh("matched", DataType::Boolean);
        let values = or_when_empty(&aggregates, &matched)?.into_iter().map(|(_, value)| value);
        let mut keys = passed_on(own);
        keys.push((matched, Expr::boolean(Some(true))));
        let (all, copies) = self.copy();
        let items = results.into_iter().zip(values).chain(passed_on(&copies)).collect();
        let input = join(
            all,
            Arc::new(Node::Aggregate { input, keys, aggregates }),
            JoinKind::Left,
            same_values(&copies, own)?,
        );
        Ok((Arc::new(Node::Project { input, items }), copies))
    }
}

/// In an outer join, only one side may hold the domain's value.
fn from_either_side(join: Node, left: &[Attribute], right: &[Attribute]) -> (NodeRef, Vec<Attribute>) {
    let either = left.iter().zip(right).map(|(a, b)| {
        let value =
            Expr::special("coalesce", Scalar::Coalesce, a.data_type.clone(), vec![a.expr(), b.expr()]);
        (Attribute::fresh(&a.name, a.data_type.clone()), value)
    });
    let either: Vec<_> = either.collect();
    let added = either.iter().map(|(column, _)| column.clone()).collect();
    let items = [passed_on(&join.output()), either].concat();
    (Arc::new(Node::Project { input: Arc::new(join), items }), added)
}

pub fn join(left: NodeRef, right: NodeRef, kind: JoinKind, conditions: Vec<Expr>) -> NodeRef {
    Arc::new(Node::Join(Join::new(left, right, kind, Expr::all(conditions))))
}

/// LIMIT above OFFSET as one operator, so that both count in the order of the sort below them.
fn merged_limits(node: &Node) -> Node {
    match node {
        Node::Limit { input, offset: 0, count } => match &**input {
            Node::Limit { input, offset, count: None } => {
                Node::Limit { input: input.clone(), offset: *offset, count: *count }
            }
            _ => node.clone(),
        },
        _ => node.clone(),
    }
}

/// A limit for each value of `groups`, in the order of the sort below it.
fn limit_each(input: &NodeRef, offset: usize, count: Option<usize>, groups: &[Attribute]) -> Result<NodeRef> {
    let (input, order_by) = match &**input {
        Node::Project { input: below, .. } if matches!(**below, Node::Sort { .. }) => {
            let limited = limit_each(below, offset, count, groups)?;
            return Ok(input.map_children(|_| limited.clone()));
        }
        Node::Sort { input, keys, .. } => (input.clone(), keys.clone()),
        _ => (input.clone(), Vec::new()),
    };
    let output = input.output();
    let number = Attribute::fresh("row_number", DataType::Integer);
    let function =
        WindowKind::Function { name: "row_number", function: WindowFunction::RowNumber, args: Vec::new() };
    let functions =
        vec![(number.clone(), WindowCall { function, frame: Frame::Rows { start: None, end: Some(0) } })];
    let numbered = Node::Window {
        input,
        partition_by: groups.iter().map(Attribute::expr).collect(),
        order_by,
        functions,
    };
    let bound = |operator, rows: usize| {
        let rows = i32::try_from(rows).unwrap_or(i32::MAX);
        Expr::call(operator, vec![number.expr(), Expr::Literal(rows.into(), DataType::Integer)])
    };
    let bounds = [bound(">", offset)?, bound("<=", offset.saturating_add(count.unwrap_or(usize::MAX)))?];
    Ok(crate::build::select(filter(Arc::new(numbered), bounds), &output))
}
