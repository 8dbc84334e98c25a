//! The structural identity of a plan.
//!
//! Every operator is taken apart without `..`, so that a new field cannot be left out unnoticed.

use crate::{
    AggregateCall, Attribute, ColumnId, Expr, Frame, Function, Join, JoinKey, JoinKind, Node, Partitioning,
    RangeBound, SortKey, SubqueryKind, Variant, WindowCall, WindowKind,
};
use etincelle_columnar::Source;
use etincelle_functions::{Generator, Scalar};
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use std::sync::Arc;

/// Equal for plans that compute the same rows from the same sources in the same way, whatever their columns
/// are called. It holds the whole structure, not a hash of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PlanKey {
    bytes: Vec<u8>,
    /// It holds an address or a serial number, and means something only while its plan is alive.
    is_local: bool,
}

impl PlanKey {
    pub fn of(node: &Node) -> Self {
        Self::identifying(node, &|source| source.identity())
    }

    /// A source that `identify` has no text for is only itself.
    pub fn identifying(node: &Node, identify: &dyn Fn(&dyn Source) -> Option<String>) -> Self {
        let mut writer = Writer { key: Self::default(), columns: HashMap::new(), identify };
        writer.node(node);
        writer.key
    }

    /// The key, if another engine would give the same one.
    pub fn portable(&self) -> Option<&[u8]> {
        (!self.is_local).then_some(&self.bytes)
    }
}

struct Writer<'a> {
    key: PlanKey,
    /// Numbered in the order of their definitions.
    columns: HashMap<ColumnId, usize>,
    identify: &'a dyn Fn(&dyn Source) -> Option<String>,
}

/// `Hash` already spells values out so that none is the start of another.
impl Hasher for Writer<'_> {
    fn write(&mut self, bytes: &[u8]) {
        self.key.bytes.extend(bytes);
    }

    fn finish(&self) -> u64 {
        self.key.bytes.len() as u64
    }
}

impl Writer<'_> {
    fn put(&mut self, value: impl Hash) {
        value.hash(self);
    }

    fn put_local(&mut self, value: impl Hash) {
        self.key.is_local = true;
        self.put(value);
    }

    fn each<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.put(items.len());
        items.iter().for_each(|item| write(self, item));
    }

    fn node(&mut self, node: &Node) {
        self.put(discriminant(node));
        self.each(&node.children(), |this, child| this.node(child));
        match node {
            Node::Scan { source, columns, output } => {
                match (self.identify)(&**source) {
                    Some(identity) => self.put(Some(identity)),
                    None => self.put_local((None::<String>, Arc::as_ptr(source).cast::<()>())),
                }
                self.put(columns);
                self.each(output, Self::define);
            }
            Node::Cached { cache, columns, output } => {
                self.put_local((cache.id, columns));
                self.each(output, Self::define);
            }
            Node::Project { input: _, items } => self.each(items, Self::item),
            Node::Filter { input: _, condition } => self.expr(condition),
            Node::Aggregate { input: _, keys, aggregates } => {
                self.each(keys, Self::item);
                self.each(aggregates, |this, (result, call)| {
                    this.aggregate(call);
                    this.define(result);
                });
            }
            Node::Expand { input: _, projections, output } => {
                self.each(projections, |this, projection| this.each(projection, Self::expr));
                self.each(output, Self::define);
            }
            Node::Generate { input: _, name, generator: Generator { outer, kernel: _ }, args, output } => {
                self.put((name, outer));
                self.each(args, Self::expr);
                self.each(output, Self::define);
            }
            Node::Window { input: _, partition_by, order_by, functions } => {
                self.each(partition_by, Self::expr);
                self.each(order_by, Self::sort_key);
                self.each(functions, |this, (result, call)| {
                    this.window(call);
                    this.define(result);
                });
            }
            Node::Join(join) => self.join(join),
            Node::Union { inputs: _, output } => self.each(output, Self::define),
            Node::Sort { input: _, keys, global } => {
                self.put(global);
                self.each(keys, Self::sort_key);
            }
            Node::Limit { input: _, offset, count } => self.put((offset, count)),
            Node::Tail { input: _, count } => self.put(count),
            Node::Sample { input: _, lower, upper, with_replacement, seed } => {
                self.put((lower.to_bits(), upper.to_bits(), with_replacement, seed));
            }
            Node::Repartition { input: _, partitions, by } => {
                self.put((partitions, discriminant(by)));
                match by {
                    Partitioning::RoundRobin => {}
                    Partitioning::Hash(keys) => self.each(keys, Self::expr),
                    Partitioning::Range(keys) => self.each(keys, Self::sort_key),
                }
            }
            Node::Coalesce { input: _, partitions } => self.put(partitions),
            Node::Broadcast { input: _ } => {}
        }
    }

    fn join(&mut self, Join { left: _, right: _, kind, keys, condition, any_order }: &Join) {
        self.put((discriminant(kind), any_order));
        self.each(keys, |this, JoinKey { left, right, null_safe }| {
            this.put(null_safe);
            this.expr(left);
            this.expr(right);
        });
        self.each(condition.as_slice(), Self::expr);
        if let JoinKind::Mark(mark) = kind {
            self.define(mark);
        }
    }

    fn define(&mut self, Attribute { id, name: _, data_type }: &Attribute) {
        let next = self.columns.len();
        let number = *self.columns.entry(*id).or_insert(next);
        self.put((number, format!("{data_type:?}")));
    }

    fn item(&mut self, (result, expr): &(Attribute, Expr)) {
        self.expr(expr);
        self.define(result);
    }

    fn sort_key(&mut self, SortKey { expr, descending, nulls_first }: &SortKey) {
        self.put((descending, nulls_first));
        self.expr(expr);
    }

    fn aggregate(&mut self, call: &AggregateCall) {
        let AggregateCall { name, function: _, args, distinct, filter, ansi, variant } = call;
        self.put((name, distinct, ansi, variant));
        self.each(args, Self::expr);
        self.each(filter.as_slice(), Self::expr);
    }

    fn window(&mut self, WindowCall { function, frame }: &WindowCall) {
        self.put((discriminant(function), discriminant(frame)));
        match function {
            WindowKind::Aggregate(call) => self.aggregate(call),
            WindowKind::Function { name, function, args } => {
                self.put((name, function));
                self.each(args, Self::expr);
            }
        }
        match frame {
            Frame::Rows { start, end } => self.put((start, end)),
            Frame::Range { start, end } => {
                for bound in [start, end] {
                    self.put(bound.as_ref().map(discriminant));
                    if let Some(RangeBound::At(value)) = bound {
                        self.expr(value);
                    }
                }
            }
        }
    }

    fn expr(&mut self, expr: &Expr) {
        self.put(discriminant(expr));
        match expr {
            Expr::Column(column) => match self.columns.get(&column.id).copied() {
                Some(number) => self.put(Some(number)),
                None => self.put_local((None::<usize>, column.id)),
            },
            // Their debug text tells -0.0 from 0.0, which equality does not.
            Expr::Literal(value, data_type) => self.put(format!("{value:?} {data_type:?}")),
            Expr::Call(function, args) => {
                let Function { name, variant, data_type, implementation } = &**function;
                self.put((name, variant, format!("{data_type:?}"), discriminant(implementation)));
                self.key.is_local |= matches!(variant, Variant::Python(_) | Variant::Model(_));
                // Two calls of rand() have seeds of their own, which nothing else shows.
                if let Scalar::PerPartition(_) = implementation {
                    self.put_local(Arc::as_ptr(function));
                }
                self.each(args, Self::expr);
            }
            Expr::Lambda(parameters, body) => {
                self.each(parameters, Self::define);
                self.expr(body);
            }
            Expr::Subquery(kind, plan) => {
                self.put(discriminant(kind));
                if let SubqueryKind::In(values) = kind {
                    self.each(values, Self::expr);
                }
                self.node(plan);
            }
        }
    }
}
