//! What is known of how rows are spread over partitions, which can spare a shuffle.

use crate::join::Strategy;
use etincelle_logical::{Attribute, Expr, JoinKind, Node, Partitioning};
use etincelle_plan::Settings;

pub enum Layout {
    Unknown,
    Single,
    /// Rows that agree on these keys are in the same partition.
    Clustered(Vec<Expr>),
}

impl Layout {
    pub fn of(node: &Node, settings: &Settings) -> Self {
        let of = |node| Self::of(node, settings);
        match node {
            Node::Limit { .. }
            | Node::Tail { .. }
            | Node::Coalesce { partitions: 1, .. }
            | Node::Repartition { partitions: Some(1), .. } => Self::Single,
            Node::Repartition { by: Partitioning::Hash(keys), .. } => Self::Clustered(keys.clone()),
            Node::Project { input, items } => of(input).renamed(items),
            Node::Aggregate { input, keys, .. } => {
                of(input).shuffled(keys.iter().map(|(_, key)| key.clone()).collect()).renamed(keys)
            }
            Node::Window { input, partition_by, .. } => of(input).shuffled(partition_by.clone()),
            Node::Filter { input, .. }
            | Node::Generate { input, .. }
            | Node::Sample { input, .. }
            | Node::Sort { input, global: false, .. }
            | Node::Broadcast { input } => of(input),
            Node::Sort { input, .. } if matches!(of(input), Self::Single) => Self::Single,
            Node::Join(join) => match (Strategy::of(join, settings), &join.kind) {
                (Strategy::Broadcast { build_left }, _) => {
                    of(if build_left { &join.right } else { &join.left })
                }
                (Strategy::SortMerge, JoinKind::Full) => Self::Unknown,
                // Spark shuffles these by other expressions, and so again for whatever follows.
                _ if join.keys.iter().any(|key| key.null_safe) => Self::Unknown,
                (Strategy::SortMerge, JoinKind::Right) => {
                    Self::Clustered(join.keys.iter().map(|key| key.right.clone()).collect())
                }
                (Strategy::SortMerge, _) => {
                    Self::Clustered(join.keys.iter().map(|key| key.left.clone()).collect())
                }
                _ => Self::Unknown,
            },
            _ => Self::Unknown,
        }
    }

    /// Whether rows that agree on `keys` are together already.
    pub fn satisfies(&self, keys: &[Expr]) -> bool {
        match self {
            Self::Unknown => false,
            Self::Single => true,
            Self::Clustered(own) => own.iter().all(|key| key.is_deterministic() && keys.contains(key)),
        }
    }

    fn shuffled(self, keys: Vec<Expr>) -> Self {
        match self {
            _ if self.satisfies(&keys) => self,
            _ if keys.is_empty() => Self::Single,
            _ => Self::Clustered(keys),
        }
    }

    fn renamed(self, items: &[(Attribute, Expr)]) -> Self {
        let Self::Clustered(keys) = self else { return self };
        let renamed = |key| items.iter().find(|(_, expr)| expr == key).map(|(column, _)| column.expr());
        keys.iter().map(renamed).collect::<Option<_>>().map_or(Self::Unknown, Self::Clustered)
    }
}
