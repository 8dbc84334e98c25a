//! Steps as their forms hold them. Numbers stay text until checked, so that a typo can be shown.

use crate::{Condition, Formula};
use etincelle_plan::{DataType, JoinKind};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Select(Vec<String>),
    Drop(Vec<String>),
    Rename(Rename),
    Cast(Cast),
    Filter(Filter),
    Derive(Derive),
    FillNulls(Vec<Fill>),
    DropNulls(DropNulls),
    /// One row for each value of these columns, or of all columns if there are none.
    Distinct(Vec<String>),
    Sort(Vec<Order>),
    Limit(String),
    Group(Group),
    Join(Join),
    /// Appends the rows of a table, matching columns by name.
    Union(String),
    Sample(Draw),
    Split(Split),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rename {
    pub column: String,
    pub to: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cast {
    pub column: String,
    pub to: DataType,
    /// Whether a value that cannot be converted becomes null rather than an error.
    pub lenient: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Filter {
    pub conditions: Vec<Condition>,
    /// Whether one true condition is enough.
    pub any: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Derive {
    /// A column of this name is replaced.
    pub name: String,
    pub formula: Formula,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Fill {
    pub column: String,
    pub value: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct DropNulls {
    /// None means every column.
    pub columns: Vec<String>,
    /// Whether a row goes only when all of these are missing.
    pub all: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Order {
    pub column: String,
    pub descending: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Group {
    pub keys: Vec<String>,
    pub measures: Vec<Measure>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Measure {
    pub statistic: Statistic,
    pub column: String,
    /// Empty for [`Measure::default_name`].
    pub name: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Statistic {
    #[default]
    Rows,
    Count,
    CountDistinct,
    Sum,
    Mean,
    Median,
    Min,
    Max,
    StandardDeviation,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Join {
    pub table: String,
    pub kind: JoinKind,
    pub keys: Vec<JoinKey>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct JoinKey {
    pub left: String,
    pub right: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draw {
    pub percent: String,
    pub seed: String,
}

/// One side of a `randomSplit` in two.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Split {
    pub draw: Draw,
    /// Whether to keep the rows that were not drawn.
    pub rest: bool,
}

impl Step {
    /// The other table that the step reads.
    pub fn table(&self) -> Option<&str> {
        match self {
            Self::Join(Join { table, .. }) | Self::Union(table) => Some(table),
            _ => None,
        }
    }

    pub(crate) fn table_mut(&mut self) -> Option<&mut String> {
        match self {
            Self::Join(Join { table, .. }) | Self::Union(table) => Some(table),
            _ => None,
        }
    }
}

impl Statistic {
    pub const ALL: [Self; 9] = [
        Self::Rows,
        Self::Count,
        Self::CountDistinct,
        Self::Sum,
        Self::Mean,
        Self::Median,
        Self::Min,
        Self::Max,
        Self::StandardDeviation,
    ];

    /// The name in `pyspark.sql.functions`.
    pub fn function(self) -> &'static str {
        match self {
            Self::Rows | Self::Count => "count",
            Self::CountDistinct => "count_distinct",
            Self::Sum => "sum",
            Self::Mean => "avg",
            Self::Median => "median",
            Self::Min => "min",
            Self::Max => "max",
            Self::StandardDeviation => "stddev",
        }
    }
}

impl Measure {
    pub fn default_name(&self) -> String {
        match self.statistic {
            Statistic::Rows => "count".to_owned(),
            statistic => format!("{}_{}", statistic.function(), self.column),
        }
    }
}
