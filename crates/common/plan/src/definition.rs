//! What CREATE and ALTER say of a table or a view, besides its rows.

use crate::{Expr, Field, Options, Plan};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Unlike those of [`Options`], its keys keep their case.
pub type Properties = BTreeMap<String, String>;

/// `PARTITION (year = 2024, …)`.
pub type PartitionValues = Vec<(String, Expr)>;

/// Keys of a column's metadata, as Spark names them.
pub const COMMENT: &str = "comment";
pub const DEFAULT_VALUE: &str = "CURRENT_DEFAULT";
pub const SIZED_TYPE: &str = "__CHAR_VARCHAR_TYPE_STRING";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ViewDetails {
    /// The query, as it was written.
    pub text: String,
    pub comment: Option<String>,
    pub column_comments: Vec<Option<String>>,
    pub properties: Properties,
    pub schema: SchemaMode,
}

/// What a stored view does when the columns of its query change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SchemaMode {
    /// Keeps its types, where no value can be lost.
    Binding,
    /// Keeps its types, by any cast.
    #[default]
    Compensation,
    TypeEvolution,
    Evolution,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Alteration {
    /// The property `comment` is its comment. A property without a value is removed.
    Properties(Vec<(String, Option<String>)>),
    Options(Options),
    Location(String),
    Columns(Vec<ColumnChange>),
    /// RENAME COLUMN and its kin, which the formats that Spark comes with do not allow.
    Restructure(String),
    AddPartitions {
        partitions: Vec<PartitionValues>,
        if_not_exists: bool,
    },
    DropPartitions {
        partitions: Vec<PartitionValues>,
        if_exists: bool,
    },
    RenamePartition {
        from: PartitionValues,
        to: PartitionValues,
    },
    TruncatePartitions(PartitionValues),
    RecoverPartitions,
    Query {
        query: Box<Plan>,
        text: String,
    },
    Schema(SchemaMode),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnChange {
    pub name: String,
    /// The name and type that it is said to have from now on.
    pub declared: Option<Field>,
    /// An entry without a value is removed.
    pub metadata: Vec<(String, Option<String>)>,
}

impl SchemaMode {
    pub const ALL: [(&str, Self); 4] = [
        ("BINDING", Self::Binding),
        ("COMPENSATION", Self::Compensation),
        ("TYPE EVOLUTION", Self::TypeEvolution),
        ("EVOLUTION", Self::Evolution),
    ];

    pub fn sql(self) -> &'static str {
        Self::ALL[self as usize].0
    }
}

impl Field {
    pub fn noted(&self, key: &str) -> Option<&str> {
        self.metadata.get(key)?.as_str()
    }

    /// `char(3)` for a column that was declared so, whose type is `string`.
    pub fn declared_type(&self) -> String {
        self.noted(SIZED_TYPE).map_or_else(|| self.data_type.to_string(), str::to_owned)
    }
}
