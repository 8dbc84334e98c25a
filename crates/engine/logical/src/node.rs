//! Resolved plans.

use crate::{Attribute, ColumnId, Expr, Variant};
use etincelle_columnar::Source;
use etincelle_functions::{Aggregate, Generator, WindowFunction};
use std::any::Any;
use std::sync::{Arc, Mutex};

pub type NodeRef = Arc<Node>;

/// An operator. Within one plan, a [`ColumnId`] is defined once.
#[derive(Clone)]
pub enum Node {
    /// `output[i]` is the source's column `columns[i]`.
    Scan {
        source: Arc<dyn Source>,
        columns: Vec<usize>,
        output: Vec<Attribute>,
    },
    Project {
        input: NodeRef,
        items: Vec<(Attribute, Expr)>,
    },
    Filter {
        input: NodeRef,
        condition: Expr,
    },
    /// Gives the keys, then the aggregates. With no key, it gives exactly one row.
    Aggregate {
        input: NodeRef,
        keys: Vec<(Attribute, Expr)>,
        aggregates: Vec<(Attribute, AggregateCall)>,
    },
    /// Turns each row into one row for each projection.
    Expand {
        input: NodeRef,
        projections: Vec<Vec<Expr>>,
        output: Vec<Attribute>,
    },
    /// Gives the input's columns, then the generator's.
    Generate {
        input: NodeRef,
        name: String,
        generator: Generator,
        args: Vec<Expr>,
        output: Vec<Attribute>,
    },
    /// Gives the input's columns, then the functions'.
    Window {
        input: NodeRef,
        partition_by: Vec<Expr>,
        order_by: Vec<SortKey>,
        functions: Vec<(Attribute, WindowCall)>,
    },
    Join(Join),
    /// The partitions of each input in turn. Columns match by position, and have the same types.
    Union {
        inputs: Vec<NodeRef>,
        output: Vec<Attribute>,
    },
    /// Stable. When not `global`, each partition is sorted apart.
    Sort {
        input: NodeRef,
        keys: Vec<SortKey>,
        global: bool,
    },
    Limit {
        input: NodeRef,
        offset: usize,
        count: Option<usize>,
    },
    Tail {
        input: NodeRef,
        count: usize,
    },
    Sample {
        input: NodeRef,
        lower: f64,
        upper: f64,
        with_replacement: bool,
        seed: i64,
    },
    /// With no count, the engine picks one from the size of the data.
    Repartition {
        input: NodeRef,
        partitions: Option<usize>,
        by: Partitioning,
    },
    Coalesce {
        input: NodeRef,
        partitions: usize,
    },
    /// `broadcast(df)`.
    Broadcast {
        input: NodeRef,
    },
    /// Rows that are computed once and kept. `output[i]` is column `columns[i]` of the cached plan.
    Cached {
        cache: Arc<Cache>,
        columns: Vec<usize>,
        output: Vec<Attribute>,
    },
}

#[derive(Clone)]
pub struct Join {
    pub left: NodeRef,
    pub right: NodeRef,
    pub kind: JoinKind,
    /// Found in the condition by the optimiser.
    pub keys: Vec<JoinKey>,
    /// What else a pair of rows must satisfy.
    pub condition: Option<Expr>,
    /// Whether its rows may come in another order than Spark's. Only set as a plan is about to run.
    pub any_order: bool,
}

impl Join {
    pub fn new(left: NodeRef, right: NodeRef, kind: JoinKind, condition: Option<Expr>) -> Self {
        Self { left, right, kind, keys: Vec::new(), condition, any_order: false }
    }
}

/// Both sides have the same type.
#[derive(Clone)]
pub struct JoinKey {
    pub left: Expr,
    pub right: Expr,
    /// `<=>` rather than `=`.
    pub null_safe: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum JoinKind {
    Inner,
    Left,
    Right,
    Full,
    Semi,
    Anti,
    /// Each left row, with one more column that says whether it has a match.
    Mark(Attribute),
    /// A left join that fails when a left row has several matches: a scalar subquery.
    Single,
}

#[derive(Clone)]
pub enum Partitioning {
    RoundRobin,
    Hash(Vec<Expr>),
    Range(Vec<SortKey>),
}

#[derive(Clone, PartialEq)]
pub struct SortKey {
    pub expr: Expr,
    pub descending: bool,
    pub nulls_first: bool,
}

/// The name of the `collect_list` that gathers a group for a user's aggregate. Spark finds such groups by sorting.
pub const GATHERED: &str = "gathered";

#[derive(Clone)]
pub struct AggregateCall {
    pub name: &'static str,
    pub function: Aggregate,
    pub args: Vec<Expr>,
    pub distinct: bool,
    pub filter: Option<Expr>,
    /// Whether integer and decimal overflow is an error.
    pub ansi: bool,
    pub variant: Variant,
}

#[derive(Clone)]
pub struct WindowCall {
    pub function: WindowKind,
    pub frame: Frame,
}

#[derive(Clone)]
pub enum WindowKind {
    Aggregate(AggregateCall),
    Function { name: &'static str, function: WindowFunction, args: Vec<Expr> },
}

/// An absent bound is unbounded.
#[derive(Clone)]
pub enum Frame {
    /// Offsets from the current row; negative ones precede it.
    Rows {
        start: Option<i64>,
        end: Option<i64>,
    },
    Range {
        start: Option<RangeBound>,
        end: Option<RangeBound>,
    },
}

#[derive(Clone)]
pub enum RangeBound {
    /// The current row and its peers.
    CurrentRow,
    /// The value of the one sort key at which the frame starts or ends, in that key's type.
    At(Expr),
}

/// The partitions of a persisted DataFrame, each kept once a task has computed it.
pub struct Cache {
    pub id: u32,
    /// Optimised.
    pub plan: NodeRef,
    /// What the executors have made of it. Empty until the plan has first run.
    pub partitions: Mutex<Option<Arc<dyn Any + Send + Sync>>>,
}

impl Node {
    /// The columns, in the order in which batches hold them.
    pub fn output(&self) -> Vec<Attribute> {
        fn defined<T>(items: &[(Attribute, T)]) -> impl Iterator<Item = Attribute> {
            items.iter().map(|(attribute, _)| attribute.clone())
        }
        match self {
            Self::Scan { output, .. }
            | Self::Expand { output, .. }
            | Self::Union { output, .. }
            | Self::Cached { output, .. } => output.clone(),
            Self::Project { items, .. } => defined(items).collect(),
            Self::Aggregate { keys, aggregates, .. } => defined(keys).chain(defined(aggregates)).collect(),
            Self::Generate { input, output, .. } => [input.output(), output.clone()].concat(),
            Self::Window { input, functions, .. } => {
                input.output().into_iter().chain(defined(functions)).collect()
            }
            Self::Join(join) => match &join.kind {
                JoinKind::Semi | JoinKind::Anti => join.left.output(),
                JoinKind::Mark(mark) => [join.left.output(), vec![mark.clone()]].concat(),
                _ => [join.left.output(), join.right.output()].concat(),
            },
            Self::Filter { input, .. }
            | Self::Sort { input, .. }
            | Self::Limit { input, .. }
            | Self::Tail { input, .. }
            | Self::Sample { input, .. }
            | Self::Repartition { input, .. }
            | Self::Coalesce { input, .. }
            | Self::Broadcast { input } => input.output(),
        }
    }

    pub fn output_ids(&self) -> Vec<ColumnId> {
        self.output().iter().map(|attribute| attribute.id).collect()
    }
}
