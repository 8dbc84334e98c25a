//! Turns each subquery into a join.

use super::dependent::{decorrelate, join, or_when_empty, pull_up};
use super::filters::{ids, substituted};
use crate::build::{filter, select};
use crate::{Attribute, Expr, Join, JoinKind, Node, NodeRef, SubqueryKind};
use etincelle_functions::Scalar;
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;

/// Works from the inside out: a nested subquery becomes a join that may still read outer columns.
pub fn to_joins(node: &NodeRef) -> Result<NodeRef> {
    let mut node = (**node).clone();
    for child in node.children_mut() {
        *child = to_joins(child)?;
    }
    if let Node::Join(lateral) = &mut node
        && !lateral.right.outer_columns().is_disjoint(&ids(&lateral.left))
    {
        let (right, links) = decorrelate(&lateral.left, &lateral.right)?;
        let output = Node::Join(lateral.clone()).output();
        (lateral.right, lateral.condition) =
            (right, Expr::all(links.into_iter().chain(lateral.condition.take())));
        return Ok(select(in_expressions(node)?, &output));
    }
    in_expressions(node)
}

fn in_expressions(mut node: Node) -> Result<NodeRef> {
    if !node.exprs_mut().iter().any(|expr| expr.has_subquery()) {
        return Ok(Arc::new(node));
    }
    let output = node.output();
    let rewritten = match node {
        Node::Filter { input, condition } => in_filter(input, &condition)?,
        Node::Join(own @ Join { kind: JoinKind::Inner, .. }) => {
            let condition = own.condition.clone().unwrap_or(Expr::boolean(Some(true)));
            in_filter(Arc::new(Node::Join(Join { condition: None, ..own })), &condition)?
        }
        _ => {
            let mut inputs: Vec<_> = node.children().into_iter().cloned().collect();
            for expr in node.exprs_mut() {
                *expr = as_value(expr, &mut inputs, false)?;
            }
            node.children_mut().into_iter().zip(inputs).for_each(|(child, input)| *child = input);
            Arc::new(node)
        }
    };
    Ok(select(rewritten, &output))
}

/// A filter only asks whether a condition is true, so EXISTS and IN become semi and anti joins.
fn in_filter(input: NodeRef, condition: &Expr) -> Result<NodeRef> {
    let (with_subquery, plain): (Vec<_>, Vec<_>) =
        condition.operands("and").into_iter().partition(Expr::has_subquery);
    with_subquery.iter().try_fold(filter(input, plain), |input, part| {
        let negated = part.as_call("not").and_then(<[Expr]>::first);
        let kind = if negated.is_some() { JoinKind::Anti } else { JoinKind::Semi };
        match negated.unwrap_or(part) {
            Expr::Subquery(SubqueryKind::Exists, query) => exists(input, &to_joins(query)?, kind),
            Expr::Subquery(SubqueryKind::In(values), query) if !values.iter().any(Expr::has_subquery) => {
                let query = to_joins(query)?;
                let mut kept = exists(input, &filter(query.clone(), equalities(values, &query)?), kind)?;
                if negated.is_some() {
                    for unknown in unknown_matches(values, &query)? {
                        kept = exists(kept, &unknown, JoinKind::Anti)?;
                    }
                }
                Ok(kept)
            }
            _ => {
                let mut inputs = [input];
                let part = as_value(part, &mut inputs, false)?;
                let [input] = inputs;
                Ok(filter(input, [part]))
            }
        }
    })
}

fn equalities(values: &[Expr], query: &NodeRef) -> Result<Vec<Expr>> {
    values
        .iter()
        .zip(query.output())
        .map(|(value, column)| Expr::call("=", vec![value.clone(), column.expr()]))
        .collect()
}

/// Queries that have a row when IN is neither true nor false, because of a null.
fn unknown_matches(values: &[Expr], query: &NodeRef) -> Result<Vec<NodeRef>> {
    let is_null = |expr: &Expr| Expr::call("isnull", vec![expr.clone()]);
    let copy =
        |conditions: Vec<Expr>| crate::renumber(&filter(query.clone(), conditions), &mut Default::default());
    if let ([value], [column]) = (values, query.output().as_slice()) {
        return Ok(vec![copy(vec![is_null(&column.expr())?]), copy(vec![is_null(value)?])]);
    }
    let not_false = |equal: Expr| Ok(Expr::any_of([is_null(&equal)?, equal.clone()]).unwrap_or(equal));
    Ok(vec![copy(equalities(values, query)?.into_iter().map(not_false).collect::<Result<_>>()?)])
}

fn exists(input: NodeRef, query: &NodeRef, kind: JoinKind) -> Result<NodeRef> {
    let (mut query, links) = decorrelate(&input, query)?;
    let inner = ids(&query);
    // When no link looks at its rows, one row says as much as all of them.
    if query.outer_columns().is_empty() && links.iter().all(|link| link.columns().is_disjoint(&inner)) {
        query = Arc::new(Node::Limit { input: query, offset: 0, count: Some(1) });
    }
    Ok(join(input, query, kind, links))
}

/// Joins each subquery of `expr` to the input that has its outer columns, and reads its value there.
///
/// Where the standard says null, Spark says false, for IN and for NOT IN alike. It also finds the latter
/// by moving NOT through AND and OR: `negated` says that this is where we are.
fn as_value(expr: &Expr, inputs: &mut [NodeRef], negated: bool) -> Result<Expr> {
    let mut failure = None;
    let is_connective = expr.as_call("and").or(expr.as_call("or")).is_some();
    let below = if expr.as_call("not").is_some() { !negated } else { negated && is_connective };
    let expr = expr.map_children(|child| {
        as_value(child, inputs, below).unwrap_or_else(|error| {
            failure = Some(error);
            child.clone()
        })
    });
    if let Some(error) = failure {
        return Err(error);
    }
    let Expr::Subquery(kind, query) = &expr else { return Ok(expr) };
    let (read, query) = (expr.columns(), to_joins(&crate::renumber(query, &mut Default::default()))?);
    let users: Vec<_> = (0..inputs.len()).filter(|side| !read.is_disjoint(&ids(&inputs[*side]))).collect();
    let input = match users[..] {
        [] => &mut inputs[0],
        [side] => &mut inputs[side],
        _ => return Err(Error::unsupported("a subquery that reads both sides of an outer join")),
    };
    let mut mark = |query: &NodeRef| {
        let found = Attribute::fresh("exists", DataType::Boolean);
        *input = exists(input.clone(), query, JoinKind::Mark(found.clone()))?;
        Ok(found.expr())
    };
    match kind {
        SubqueryKind::Exists => mark(&query),
        SubqueryKind::In(values) => {
            let mut branches =
                vec![mark(&filter(query.clone(), equalities(values, &query)?))?, Expr::boolean(Some(true))];
            let is_null = matches!(values[..], [Expr::Literal(Value::Null, _)]);
            if negated || is_null {
                for unknown in unknown_matches(values, &query)? {
                    branches.extend([mark(&unknown)?, Expr::boolean((!is_null).then_some(true))]);
                }
            }
            branches.push(Expr::boolean(Some(false)));
            Ok(Expr::special("when", Scalar::Case, DataType::Boolean, branches))
        }
        SubqueryKind::Scalar(_) => scalar(input, &query),
    }
}

fn scalar(input: &mut NodeRef, query: &NodeRef) -> Result<Expr> {
    if let Some(value) = grouped_scalar(input, query)? {
        return Ok(value);
    }
    let value = query.output()[0].expr();
    let (query, links) = decorrelate(input, query)?;
    *input = join(input.clone(), query, JoinKind::Single, links);
    Ok(value)
}

/// `(SELECT f(sum(x)) FROM t WHERE t.k = outer.k)` groups `t` by `k` once, for all outer rows.
fn grouped_scalar(input: &mut NodeRef, query: &NodeRef) -> Result<Option<Expr>> {
    let Node::Project { input: below, items } = &**query else { return Ok(None) };
    let Node::Aggregate { input: rows, keys, aggregates } = &**below else { return Ok(None) };
    let outer = ids(input);
    if !keys.is_empty() || rows.outer_columns().is_disjoint(&outer) {
        return Ok(None);
    }
    let always = Attribute::fresh("matched", DataType::Boolean);
    let keys = vec![(always.clone(), Expr::boolean(Some(true)))];
    let grouped = Arc::new(Node::Aggregate { input: rows.clone(), keys, aggregates: aggregates.clone() });
    let Some((grouped, links)) = pull_up(&grouped, &outer) else { return Ok(None) };
    *input = join(input.clone(), grouped, JoinKind::Left, links);
    Ok(Some(substituted(&items[0].1, &or_when_empty(aggregates, &always)?)))
}
