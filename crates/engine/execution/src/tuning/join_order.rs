//! Orders a run of inner joins greedily: the next pair to be joined is the one that gives fewest rows.

use super::cardinality::{key_values, largest_table, likely_rows, selectivity, values};
use crate::join::is_hinted;
use etincelle_logical::{ColumnSet, Expr, Join, JoinKey, JoinKind, Node, NodeRef, filter, select};
use std::collections::BTreeMap;
use std::sync::Arc;

/// None where the order must stay as written. `tune` is applied to each table of the run.
pub fn reorder(node: &NodeRef, tune: &dyn Fn(&NodeRef) -> NodeRef) -> Option<NodeRef> {
    let mut run = Run::default();
    run.add(node);
    if run.tables.len() < 3 {
        return None;
    }
    let mut trees: Vec<_> = run.tables.iter().map(|table| Tree::new(tune(table))).collect();
    let mut domains = Vec::new();
    for (class, keys) in run.classes.iter().enumerate() {
        let mut fewest = f64::INFINITY;
        for key in keys {
            let tree = trees.iter_mut().find(|tree| key.columns().is_subset(&tree.columns))?;
            tree.keys.entry(class).or_default().push(key.clone());
            fewest = fewest.min(values(key, &tree.node));
        }
        domains.push(fewest);
    }
    while trees.len() > 1 {
        let pairs = (0..trees.len()).flat_map(|right| (0..right).map(move |left| (left, right)));
        let sized = pairs.filter_map(|(a, b)| Some((trees[a].rows_with(&trees[b], &domains)?, a, b)));
        let (rows, left, right) = sized.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let right = trees.remove(right);
        trees[left].join(right, rows, &mut run.conditions);
    }
    Some(select(filter(trees.pop()?.node, run.conditions), &node.output()))
}

#[derive(Default)]
struct Run {
    tables: Vec<NodeRef>,
    /// Sets of keys that must all be equal.
    classes: Vec<Vec<Expr>>,
    conditions: Vec<Expr>,
}

impl Run {
    fn add(&mut self, node: &NodeRef) {
        let Some(join) = movable_join(node) else { return self.tables.push(node.clone()) };
        self.add(&join.left);
        self.add(&join.right);
        self.conditions.extend(join.condition.iter().flat_map(|condition| condition.operands("and")));
        for JoinKey { left, right, .. } in &join.keys {
            let linked = self.classes.extract_if(.., |class| class.contains(left) || class.contains(right));
            let mut class: Vec<_> = linked.flatten().collect();
            for key in [left, right] {
                if !class.contains(key) {
                    class.push(key.clone());
                }
            }
            self.classes.push(class);
        }
    }
}

/// In another order, keys and conditions meet rows that they would not have met: they must not fail on them.
fn movable_join(node: &Node) -> Option<&Join> {
    match node {
        Node::Project { input, items }
            if items.iter().all(|(own, value)| value.as_column() == Some(own.id)) =>
        {
            movable_join(input)
        }
        Node::Join(join) => {
            let keyed = !join.keys.is_empty() && join.keys.iter().all(|key| !key.null_safe);
            let free = !is_hinted(&join.left) && !is_hinted(&join.right);
            let harmless = node.exprs().iter().all(Expr::is_harmless);
            (join.kind == JoinKind::Inner && keyed && free && harmless).then_some(join)
        }
        _ => None,
    }
}

/// Tables that have been joined so far.
struct Tree {
    node: NodeRef,
    columns: ColumnSet,
    rows: f64,
    largest: f64,
    /// By class, the keys that no join has compared with one another yet.
    keys: BTreeMap<usize, Vec<Expr>>,
}

impl Tree {
    fn new(node: NodeRef) -> Self {
        let (columns, keys) = (node.output_ids().into_iter().collect(), BTreeMap::new());
        Self { columns, keys, rows: likely_rows(&node), largest: largest_table(&node), node }
    }

    /// None if no key links the two.
    fn rows_with(&self, other: &Self, domains: &[f64]) -> Option<f64> {
        let mut shared = self.keys.keys().filter(|class| other.keys.contains_key(class)).peekable();
        shared.peek()?;
        Some(
            self.rows * other.rows
                / key_values(shared.map(|class| domains[*class]), [self.largest, other.largest]),
        )
    }

    fn join(&mut self, other: Self, rows: f64, conditions: &mut Vec<Expr>) {
        let mut keys = Vec::new();
        for (class, theirs) in other.keys {
            let Some(own) = self.keys.get_mut(&class) else {
                self.keys.insert(class, theirs);
                continue;
            };
            let key = |left: &Expr, right: &Expr| JoinKey {
                left: left.clone(),
                right: right.clone(),
                null_safe: false,
            };
            keys.extend(theirs.iter().map(|right| key(&own[0], right)));
            keys.extend(own.drain(1..).map(|left| key(&left, &theirs[0])));
        }
        self.columns.extend(other.columns);
        let condition = Expr::all(conditions.extract_if(.., |part| part.columns().is_subset(&self.columns)));
        self.rows = rows * condition.as_ref().map_or(1.0, selectivity);
        self.largest = self.largest.max(other.largest);
        let join = Join::new(self.node.clone(), other.node, JoinKind::Inner, condition);
        self.node = Arc::new(Node::Join(Join { keys, any_order: true, ..join }));
    }
}
