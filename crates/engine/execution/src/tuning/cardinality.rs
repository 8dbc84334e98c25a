//! How many rows a plan is likely to give. There are no statistics: a condition is judged by its form,
//! and a join is taken to link a foreign key to the smaller table's own.

use super::key_test::share_kept;
use crate::estimate::{most_rows, multiplier};
use etincelle_logical::{Expr, Join, JoinKind, Node};

pub fn likely_rows(node: &Node) -> f64 {
    let input = || node.children().into_iter().map(|input| likely_rows(input)).sum::<f64>();
    match node {
        Node::Scan { source, .. } => source.rows() as f64,
        Node::Cached { cache, .. } => likely_rows(&cache.plan),
        Node::Filter { condition, .. } => input() * selectivity(condition),
        Node::Aggregate { keys, .. } if keys.is_empty() => 1.0,
        Node::Aggregate { .. } => input() / 4.0,
        Node::Limit { count: Some(count), .. } | Node::Tail { count, .. } => input().min(*count as f64),
        Node::Join(join) => joined_rows(join),
        _ => input() * multiplier(node),
    }
}

fn joined_rows(join: &Join) -> f64 {
    let (left, right) = (likely_rows(&join.left), likely_rows(&join.right));
    let values =
        join.keys.iter().map(|key| values(&key.left, &join.left).min(values(&key.right, &join.right)));
    let tables = [largest_table(&join.left), largest_table(&join.right)];
    let matches =
        left * right / key_values(values, tables) * join.condition.as_ref().map_or(1.0, selectivity);
    match join.kind {
        JoinKind::Inner => matches,
        JoinKind::Left => matches.max(left),
        JoinKind::Right => matches.max(right),
        JoinKind::Full => matches.max(left + right),
        JoinKind::Semi => matches.min(left),
        JoinKind::Anti | JoinKind::Mark(_) | JoinKind::Single => left,
    }
}

/// The distinct values of several keys together, given those of each and the largest table of each side.
pub fn key_values(each: impl Iterator<Item = f64>, [left, right]: [f64; 2]) -> f64 {
    each.product::<f64>().min(left).min(right).max(1.0)
}

/// At most how many values `key` takes before any filter: the rows of the table that it comes from.
pub fn values(key: &Expr, node: &Node) -> f64 {
    let Some(id) = key.columns().first().copied() else { return 1.0 };
    if let Node::Project { input, items } | Node::Aggregate { input, keys: items, .. } = node
        && let Some((_, source)) = items.iter().find(|(column, _)| column.id == id)
    {
        return values(source, input);
    }
    match node.children().into_iter().find(|input| input.output_ids().contains(&id)) {
        Some(input) => values(key, input),
        None => most_rows(node),
    }
}

pub fn largest_table(node: &Node) -> f64 {
    let inputs = node.children().into_iter().map(|input| largest_table(input));
    inputs.reduce(f64::max).unwrap_or_else(|| most_rows(node))
}

/// The share of rows that a condition keeps.
pub fn selectivity(condition: &Expr) -> f64 {
    let Expr::Call(function, args) = condition else { return 0.5 };
    match function.name.as_str() {
        "and" => args.iter().map(selectivity).product(),
        "or" | "not" => {
            let rejected: f64 = args.iter().map(|arg| 1.0 - selectivity(arg)).product();
            if function.name == "or" { 1.0 - rejected } else { rejected }
        }
        "=" | "==" | "<=>" | "between" | "like" | "startswith" | "endswith" | "contains" | "isnull" => 0.1,
        "<" | "<=" | ">" | ">=" => 0.33,
        "!=" | "<>" | "isnotnull" => 0.9,
        "in" => (0.05 * args.len() as f64).min(0.5),
        _ => share_kept(condition).unwrap_or(0.5),
    }
}
