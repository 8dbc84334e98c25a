//! Unresolved plans: one variant for each thing a DataFrame can do.

use crate::{Expr, Field, Grouping, Literal, Position, Select, SortKey};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A plan that the engine has already resolved and keeps: what a Python DataFrame holds.
pub type FrameId = u32;

/// Reader or writer options. Keys are in lower case.
pub type Options = BTreeMap<String, String>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Plan {
    Frame(FrameId),
    Table {
        name: Vec<String>,
        position: Option<Position>,
    },
    /// The text of a query. Commands go through a request of their own.
    Sql(String),
    Read(Read),
    /// Rows given by the program, each a list of values in their JSON form.
    Local {
        fields: Vec<Field>,
        rows: Vec<Vec<serde_json::Value>>,
        /// Whether Spark would hold them in an RDD, as it does a Python list: it then slices them
        /// as `parallelize` does, and does not know their size when it plans a join.
        #[serde(default)]
        parallelized: bool,
    },
    /// An inline table, whose columns are `col1`, `col2` and so on.
    Values(Vec<Vec<Expr>>),
    Range {
        start: i64,
        end: i64,
        step: i64,
        partitions: Option<usize>,
    },
    /// `range(10)` or a generator, in FROM.
    TableFunction {
        name: String,
        args: Vec<Expr>,
        position: Option<Position>,
    },
    /// One row with no column.
    OneRow,
    Select(Box<Select>),
    With {
        tables: Vec<CommonTable>,
        recursive: bool,
        body: Box<Plan>,
    },
    Alias {
        input: Box<Plan>,
        name: String,
    },
    /// `toDF`, or the column list of a table alias.
    RenameAll {
        input: Box<Plan>,
        names: Vec<String>,
    },
    Rename {
        input: Box<Plan>,
        renames: Vec<(String, String)>,
    },
    Project {
        input: Box<Plan>,
        items: Vec<Expr>,
    },
    /// Adds or replaces columns. Each item is an [`Expr::Alias`].
    WithColumns {
        input: Box<Plan>,
        items: Vec<Expr>,
    },
    /// Names and columns that the input lacks are ignored.
    Drop {
        input: Box<Plan>,
        #[serde(default)]
        names: Vec<String>,
        #[serde(default)]
        columns: Vec<Expr>,
    },
    /// `DataFrame.to`.
    Conform {
        input: Box<Plan>,
        fields: Vec<Field>,
    },
    Filter {
        input: Box<Plan>,
        condition: Expr,
    },
    /// `groupBy(…).agg(…)`: the result has the keys, then the aggregates.
    Aggregate {
        input: Box<Plan>,
        grouping: Grouping,
        aggregates: Vec<Expr>,
    },
    Pivot(Box<Pivot>),
    Unpivot(Box<Unpivot>),
    Join(Box<Join>),
    LateralView {
        input: Box<Plan>,
        generator: Expr,
        outer: bool,
        table: String,
        columns: Vec<String>,
    },
    SetOperation {
        operator: SetOperator,
        all: bool,
        left: Box<Plan>,
        right: Box<Plan>,
    },
    UnionByName {
        left: Box<Plan>,
        right: Box<Plan>,
        allow_missing: bool,
    },
    /// Keeps the first row for each value of `subset`, by default all columns.
    Distinct {
        input: Box<Plan>,
        subset: Option<Vec<String>>,
    },
    /// `global` is false for `sortWithinPartitions` and SORT BY. An integer key is a position.
    Sort {
        input: Box<Plan>,
        keys: Vec<SortKey>,
        global: bool,
    },
    Limit {
        input: Box<Plan>,
        count: Expr,
    },

    Offset {
        input: Box<Plan>,
        count: Expr,
    },
    Tail {
        input: Box<Plan>,
        count: usize,
    },
    /// Keeps the rows whose random draw is in `lower..upper`.
    Sample {
        input: Box<Plan>,
        lower: f64,
        upper: f64,
        #[serde(default)]
        with_replacement: bool,
        seed: Option<i64>,
        /// One part of a `randomSplit`, which first sorts each partition.
        #[serde(default)]
        split: bool,
    },
    /// By hash of `keys`, or round robin when there are none.
    Repartition {
        input: Box<Plan>,
        partitions: Option<usize>,
        keys: Vec<Expr>,
    },
    RepartitionByRange {
        input: Box<Plan>,
        partitions: Option<usize>,
        keys: Vec<SortKey>,
    },
    Coalesce {
        input: Box<Plan>,
        partitions: usize,
    },
    Hint {
        input: Box<Plan>,
        name: String,
        parameters: Vec<Expr>,
    },
    /// `na.fill`: each value goes to the columns of its kind, among `columns` if given.
    FillNulls {
        input: Box<Plan>,
        value: Literal,
        columns: Option<Vec<String>>,
    },
    /// `na.fill` with a dictionary: each value is cast to the type of its column.
    FillNullsByColumn {
        input: Box<Plan>,
        values: Vec<(String, Literal)>,
    },
    /// `na.drop`: keeps rows with at least `min_present` values; by default, with all of them.
    DropNulls {
        input: Box<Plan>,
        min_present: Option<usize>,
        columns: Option<Vec<String>>,
    },
    Replace {
        input: Box<Plan>,
        replacements: Vec<(Literal, Literal)>,
        columns: Option<Vec<String>>,
    },
    /// `summary` and `describe`. No column means every numeric or string one.
    Summary {
        input: Box<Plan>,
        statistics: Vec<String>,
        columns: Vec<String>,
    },
    Crosstab {
        input: Box<Plan>,
        rows: String,
        columns: String,
    },
    /// What follows `|>`.
    Pipe {
        input: Box<Plan>,
        step: Box<PipeStep>,
    },
}

/// An operator of the pipe syntax that no DataFrame method matches.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PipeStep {
    /// Hides the columns that were left out from the filter or sort that follows.
    Seal,
    /// Its own FROM is not read.
    Select(Box<Select>),
    Extend(Vec<Expr>),
    Set {
        name: String,
        value: Expr,
    },
    Drop(Vec<String>),
    /// An integer key is a position in the input.
    Aggregate {
        keys: Vec<Expr>,
        aggregates: Vec<Expr>,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Read {
    pub format: String,
    pub paths: Vec<String>,
    pub options: Options,
    pub schema: Option<Vec<Field>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CommonTable {
    pub name: String,
    pub columns: Vec<String>,
    /// MAX RECURSION LEVEL.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_levels: Option<i64>,
    pub query: Plan,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Join {
    pub left: Plan,
    pub right: Plan,
    pub kind: JoinKind,
    pub condition: JoinCondition,
    /// Whether the right side may name columns of the left.
    #[serde(default)]
    pub lateral: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum JoinKind {
    Inner,
    Cross,
    Left,
    Right,
    Full,
    Semi,
    Anti,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum JoinCondition {
    None,
    On(Expr),
    Using(Vec<String>),
    Natural,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SetOperator {
    Union,
    Intersect,
    Except,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pivot {
    pub input: Plan,
    /// In SQL there are none: every column that the pivot does not use is a key.
    pub keys: Option<Vec<Expr>>,
    /// A `struct` call when pivoting on several columns.
    pub column: Expr,
    /// Each may have an alias. Without them, a job finds the distinct values.
    pub values: Option<Vec<Expr>>,
    pub aggregates: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unpivot {
    pub input: Plan,
    /// By default, every column that is not unpivoted.
    pub ids: Option<Vec<Expr>>,
    /// One group of columns for each output row, with its label. By default, every column but `ids`.
    pub values: Option<Vec<(Vec<Expr>, Option<String>)>>,
    pub label_column: String,
    pub value_columns: Vec<String>,
    pub keep_nulls: bool,
}

impl Plan {
    pub fn table(name: impl Into<String>) -> Self {
        Self::Table { name: vec![name.into()], position: None }
    }
}
