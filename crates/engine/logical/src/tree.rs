//! Walking and rewriting plans.

use crate::{
    AggregateCall, Attribute, ColumnSet, Expr, Frame, JoinKind, Node, NodeRef, Partitioning, RangeBound,
    WindowCall, WindowKind,
};
use std::sync::Arc;

impl Node {
    /// The inputs. The plan behind a cache is not one.
    pub fn children(&self) -> Vec<&NodeRef> {
        match self {
            Self::Scan { .. } | Self::Cached { .. } => Vec::new(),
            Self::Join(join) => vec![&join.left, &join.right],
            Self::Union { inputs, .. } => inputs.iter().collect(),
            Self::Project { input, .. }
            | Self::Filter { input, .. }
            | Self::Aggregate { input, .. }
            | Self::Expand { input, .. }
            | Self::Generate { input, .. }
            | Self::Window { input, .. }
            | Self::Sort { input, .. }
            | Self::Limit { input, .. }
            | Self::Tail { input, .. }
            | Self::Sample { input, .. }
            | Self::Repartition { input, .. }
            | Self::Coalesce { input, .. }
            | Self::Broadcast { input } => vec![input],
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut NodeRef> {
        match self {
            Self::Scan { .. } | Self::Cached { .. } => Vec::new(),
            Self::Join(join) => vec![&mut join.left, &mut join.right],
            Self::Union { inputs, .. } => inputs.iter_mut().collect(),
            Self::Project { input, .. }
            | Self::Filter { input, .. }
            | Self::Aggregate { input, .. }
            | Self::Expand { input, .. }
            | Self::Generate { input, .. }
            | Self::Window { input, .. }
            | Self::Sort { input, .. }
            | Self::Limit { input, .. }
            | Self::Tail { input, .. }
            | Self::Sample { input, .. }
            | Self::Repartition { input, .. }
            | Self::Coalesce { input, .. }
            | Self::Broadcast { input } => vec![input],
        }
    }

    /// The number of operators on the longest path to a source.
    pub fn depth(&self) -> usize {
        1 + self.children().iter().map(|child| child.depth()).max().unwrap_or(0)
    }

    pub fn map_children(&self, mut change: impl FnMut(&NodeRef) -> NodeRef) -> NodeRef {
        let mut node = self.clone();
        for child in node.children_mut() {
            *child = change(child);
        }
        Arc::new(node)
    }

    pub fn exprs_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Project { items, .. } => items.iter_mut().map(|(_, expr)| expr).collect(),
            Self::Filter { condition, .. } => vec![condition],
            Self::Aggregate { keys, aggregates, .. } => {
                let arguments = aggregates.iter_mut().flat_map(|(_, call)| call.exprs_mut());
                keys.iter_mut().map(|(_, key)| key).chain(arguments).collect()
            }
            Self::Expand { projections, .. } => projections.iter_mut().flatten().collect(),
            Self::Generate { args, .. } | Self::Repartition { by: Partitioning::Hash(args), .. } => {
                args.iter_mut().collect()
            }
            Self::Window { partition_by, order_by, functions, .. } => {
                let mut exprs: Vec<_> = partition_by.iter_mut().collect();
                exprs.extend(order_by.iter_mut().map(|key| &mut key.expr));
                exprs.extend(functions.iter_mut().flat_map(|(_, call)| call.exprs_mut()));
                exprs
            }
            Self::Join(join) => {
                let keys = join.keys.iter_mut().flat_map(|key| [&mut key.left, &mut key.right]);
                keys.chain(&mut join.condition).collect()
            }
            Self::Sort { keys, .. } | Self::Repartition { by: Partitioning::Range(keys), .. } => {
                keys.iter_mut().map(|key| &mut key.expr).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn exprs(&self) -> Vec<Expr> {
        self.clone().exprs_mut().into_iter().map(|expr| expr.clone()).collect()
    }

    /// The columns that this operator introduces, or passes on by name.
    pub fn attributes_mut(&mut self) -> Vec<&mut Attribute> {
        fn defined<T>(items: &mut [(Attribute, T)]) -> impl Iterator<Item = &mut Attribute> {
            items.iter_mut().map(|(attribute, _)| attribute)
        }
        match self {
            Self::Scan { output, .. }
            | Self::Expand { output, .. }
            | Self::Generate { output, .. }
            | Self::Union { output, .. }
            | Self::Cached { output, .. } => output.iter_mut().collect(),
            Self::Project { items, .. } => defined(items).collect(),
            Self::Aggregate { keys, aggregates, .. } => defined(keys).chain(defined(aggregates)).collect(),
            Self::Window { functions, .. } => defined(functions).collect(),
            Self::Join(join) => match &mut join.kind {
                JoinKind::Mark(mark) => vec![mark],
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    /// The columns that this operator's own expressions read.
    pub fn columns(&self) -> ColumnSet {
        self.exprs().iter().flat_map(Expr::columns).collect()
    }

    /// The columns of an enclosing query that this plan reads.
    pub fn outer_columns(&self) -> ColumnSet {
        let mut outer = self.columns();
        for id in self.children().iter().flat_map(|child| child.output_ids()) {
            outer.remove(&id);
        }
        outer.extend(self.children().iter().flat_map(|child| child.outer_columns()));
        outer
    }
}

impl AggregateCall {
    fn exprs_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.args.iter_mut().chain(&mut self.filter)
    }
}

impl WindowCall {
    pub fn exprs_mut(&mut self) -> Vec<&mut Expr> {
        let mut exprs: Vec<_> = match &mut self.function {
            WindowKind::Aggregate(call) => call.exprs_mut().collect(),
            WindowKind::Function { args, .. } => args.iter_mut().collect(),
        };
        if let Frame::Range { start, end } = &mut self.frame {
            exprs.extend(start.iter_mut().chain(end).filter_map(|bound| match bound {
                RangeBound::At(value) => Some(value),
                RangeBound::CurrentRow => None,
            }));
        }
        exprs
    }
}
