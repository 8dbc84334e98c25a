//! Sizes, guessed before anything runs.

use crate::cache::is_filled;
use etincelle_logical::{JoinKind, Node};
use etincelle_plan::DataType;

/// The size that Spark plans a join with; infinite where it knows none. It ignores filters, and
/// takes a join for a product. It is a poor guess, but it decides the order of Spark's rows.
pub fn planned_bytes(node: &Node) -> f64 {
    let own_width = || width(node);
    match node {
        Node::Scan { source, .. } => source.planned_bytes().map_or(f64::INFINITY, |bytes| {
            bytes as f64 * own_width() / row_width(source.fields().iter().map(|field| &field.data_type))
        }),
        Node::Cached { cache, .. } if is_filled(cache) => most_rows(&cache.plan) * own_width(),
        Node::Cached { cache, .. } => planned_bytes(&cache.plan) * own_width() / width(&cache.plan),
        Node::Aggregate { keys, .. } if keys.is_empty() => own_width(),
        Node::Limit { count: Some(count), .. } | Node::Tail { count, .. } => *count as f64 * own_width(),
        Node::Join(join) if matches!(join.kind, JoinKind::Semi | JoinKind::Anti) => planned_bytes(&join.left),
        Node::Join(join) => planned_bytes(&join.left).max(1.0) * planned_bytes(&join.right).max(1.0),
        _ => {
            let scaled = |input: &Node| planned_bytes(input) * own_width() / width(input);
            node.children().into_iter().map(|input| scaled(input)).sum::<f64>() * multiplier(node)
        }
    }
}

/// As if filters and groupings kept every row.
pub fn most_rows(node: &Node) -> f64 {
    let input = || node.children().into_iter().map(|input| most_rows(input)).sum::<f64>();
    match node {
        Node::Scan { source, .. } => source.rows() as f64,
        Node::Cached { cache, .. } => most_rows(&cache.plan),
        Node::Aggregate { keys, .. } if keys.is_empty() => 1.0,
        Node::Limit { count: Some(count), .. } | Node::Tail { count, .. } => input().min(*count as f64),
        Node::Join(join) => match join.kind {
            JoinKind::Semi | JoinKind::Anti | JoinKind::Mark(_) | JoinKind::Single => most_rows(&join.left),
            _ if join.keys.is_empty() => most_rows(&join.left) * most_rows(&join.right),
            _ => most_rows(&join.left).max(most_rows(&join.right)),
        },
        _ => input() * multiplier(node),
    }
}

pub fn multiplier(node: &Node) -> f64 {
    match node {
        Node::Expand { projections, .. } => projections.len() as f64,
        Node::Sample { lower, upper, .. } => upper - lower,
        _ => 1.0,
    }
}

fn width(node: &Node) -> f64 {
    row_width(node.output().iter().map(|column| &column.data_type))
}

fn row_width<'a>(types: impl Iterator<Item = &'a DataType>) -> f64 {
    8.0 + types.map(value_width).sum::<f64>()
}

fn value_width(data_type: &DataType) -> f64 {
    match data_type {
        DataType::Null | DataType::Boolean | DataType::Byte => 1.0,
        DataType::Short => 2.0,
        DataType::Integer | DataType::Float | DataType::Date | DataType::YearMonthInterval(..) => 4.0,
        DataType::Decimal(19.., _) | DataType::CalendarInterval => 16.0,
        DataType::String | DataType::Vector | DataType::Matrix => 20.0,
        DataType::Binary => 100.0,
        DataType::Array(element, _) => value_width(element),
        DataType::Map(key, value, _) => value_width(key) + value_width(value),
        DataType::Struct(fields) => fields.iter().map(|field| value_width(&field.data_type)).sum(),
        _ => 8.0,
    }
}
