//! Once one side of a join has run, its keys are known. Testing for them as near to the other side's
//! data as possible spares every operator in between the rows that could never match.

use super::cardinality::values;
use crate::expressions::Expressions;
use crate::keys::KeySet;
use arrow::array::RecordBatch;
use etincelle_functions::Scalar;
use etincelle_logical::{Attribute, Expr, Join, JoinKey, JoinKind, Node, NodeRef, filter};
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;

const NAME: &str = "has join key";
/// Eight megabytes of bits.
const WIDEST: u64 = 1 << 26;
/// A test that keeps more of the rows than this is not worth making.
const MOST_KEPT: f64 = 0.6;

pub fn is_key_test(condition: &Expr) -> bool {
    condition.as_call(NAME).is_some()
}

pub fn share_kept(condition: &Expr) -> Option<f64> {
    condition.as_call(NAME)?.get(1)?.as_literal()?.as_float()
}

/// The `left` or right side of a join, less rows that match none of `others`, the other side's.
pub fn narrow(join: &Join, left: bool, others: &[RecordBatch]) -> Result<NodeRef> {
    let (side, other) = if left { (&join.left, &join.right) } else { (&join.right, &join.left) };
    let mut narrowed = side.clone();
    for (column, other_key) in join.keys.iter().filter_map(|key| split(key, left)) {
        if !drops_unmatched(&join.kind, left) || !other_key.is_harmless() {
            continue;
        }
        let key = Expressions::new([other_key], &other.output(), 0)?;
        let keys = others.iter().map(|rows| key.evaluate(rows)).collect::<Result<Vec<_>>>()?.concat();
        let Some(keys) = KeySet::of(&keys, WIDEST).filter(|_| is_integer(&column.data_type)) else {
            continue;
        };
        let share = keys.count() as f64 / values(&column.expr(), side).min(values(other_key, other)).max(1.0);
        if share <= MOST_KEPT {
            narrowed = KeyTest { keys: Arc::new(keys), share }.push(&narrowed, column);
        }
    }
    Ok(narrowed)
}

fn is_integer(data_type: &DataType) -> bool {
    matches!(data_type, DataType::Integer | DataType::Long | DataType::Date)
}

/// A key's column on the `left` or right side, and what it equals on the other.
fn split(key: &JoinKey, left: bool) -> Option<(&Attribute, &Expr)> {
    match if left { (&key.left, &key.right) } else { (&key.right, &key.left) } {
        (Expr::Column(column), other) if !key.null_safe => Some((column, other)),
        _ => None,
    }
}

fn drops_unmatched(kind: &JoinKind, left: bool) -> bool {
    match kind {
        JoinKind::Inner | JoinKind::Semi => true,
        JoinKind::Full => false,
        JoinKind::Right => left,
        _ => !left,
    }
}

/// Whether each row that a join gives holds a real row of that side.
fn never_pads(kind: &JoinKind, left: bool) -> bool {
    match kind {
        JoinKind::Inner => true,
        JoinKind::Full => false,
        JoinKind::Right => !left,
        _ => left,
    }
}

struct KeyTest {
    keys: Arc<KeySet>,
    share: f64,
}

impl KeyTest {
    fn push(&self, node: &NodeRef, column: &Attribute) -> NodeRef {
        let below = |column: &Attribute| node.map_children(|input| self.push(input, column));
        let pushed = match &**node {
            _ if !node.exprs().iter().all(Expr::is_deterministic) => None,
            Node::Project { items, .. } | Node::Aggregate { keys: items, .. } => {
                match items.iter().find(|(own, _)| own.id == column.id) {
                    Some((_, Expr::Column(source))) => Some(below(source)),
                    _ => None,
                }
            }
            Node::Filter { input, condition } => {
                let input = self.push(input, column);
                Some(match &*input {
                    Node::Filter { input, condition: tests } if tests.is_deterministic() => {
                        filter(input.clone(), [tests.clone(), condition.clone()])
                    }
                    _ => filter(input.clone(), [condition.clone()]),
                })
            }
            Node::Broadcast { .. } => Some(below(column)),
            Node::Join(join) => self.through_join(join, column),
            _ => None,
        };
        pushed.unwrap_or_else(|| filter(node.clone(), [self.on(column)]))
    }

    /// Goes to the side that has the column, and to whatever equals it on the other.
    fn through_join(&self, join: &Join, column: &Attribute) -> Option<NodeRef> {
        let mut narrowed = join.clone();
        let left = join.left.output_ids().contains(&column.id);
        let (side, other) = if left {
            (&mut narrowed.left, &mut narrowed.right)
        } else {
            (&mut narrowed.right, &mut narrowed.left)
        };
        if !never_pads(&join.kind, left) {
            return None;
        }
        *side = self.push(side, column);
        for (own, equal) in join.keys.iter().filter_map(|key| split(key, left)) {
            if let (true, Expr::Column(equal)) = (own.id == column.id, equal) {
                *other = self.push(other, equal);
            }
        }
        Some(Arc::new(Node::Join(narrowed)))
    }

    fn on(&self, column: &Attribute) -> Expr {
        let keys = self.keys.clone();
        let kernel = Scalar::Pure(Arc::new(move |inputs, rows| {
            let found = keys.contains(&inputs[0].column(rows)?);
            Ok(Arc::new(found.ok_or_else(|| Error::internal("a key is no integer"))?))
        }));
        let share = Expr::Literal(Value::Float(self.share), DataType::Double);
        Expr::special(NAME, kernel, DataType::Boolean, vec![column.expr(), share])
    }
}
