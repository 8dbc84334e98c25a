//! SQL statements that are not queries.

use crate::{Expr, Field, Options, Plan};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Query(Box<Plan>),
    Command(Box<Command>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ViewScope {
    Temporary,
    GlobalTemporary,
    Permanent,
}

/// What to do when the thing to create is there already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SaveMode {
    Error,
    Ignore,
    Overwrite,
    Append,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ExplainMode {
    Simple,
    Extended,
    Formatted,
    Cost,
    Codegen,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    /// `CREATE TEMPORARY VIEW v USING csv OPTIONS (…)` has a [`Plan::Read`] as its query.
    CreateView {
        name: Vec<String>,
        scope: ViewScope,
        mode: SaveMode,
        #[serde(default)]
        columns: Vec<String>,
        query: Plan,
    },
    CreateTable(CreateTable),
    CreateDatabase {
        name: String,
        if_not_exists: bool,
        comment: Option<String>,
    },
    DropTable {
        name: Vec<String>,
        view: bool,
        if_exists: bool,
    },
    DropDatabase {
        name: String,
        if_exists: bool,
        cascade: bool,
    },
    RenameTable {
        name: Vec<String>,
        to: Vec<String>,
    },
    AddColumns {
        name: Vec<String>,
        fields: Vec<Field>,
    },
    Truncate {
        name: Vec<String>,
    },
    Insert {
        name: Vec<String>,
        #[serde(default)]
        columns: Vec<String>,
        /// The `PARTITION (year = 2024)` entries that have a value.
        #[serde(default)]
        partition: Vec<(String, Expr)>,
        #[serde(default)]
        by_name: bool,
        overwrite: bool,
        query: Plan,
    },
    Use {
        database: String,
    },
    Cache {
        name: Vec<String>,
        lazy: bool,
        query: Option<Plan>,
    },
    Uncache {
        name: Vec<String>,
        if_exists: bool,
    },
    ClearCache,
    /// REFRESH TABLE and ANALYZE TABLE.
    Refresh {
        name: Vec<String>,
    },
    DescribeTable {
        name: Vec<String>,
        column: Option<String>,
        extended: bool,
    },
    DescribeQuery(Plan),
    DescribeDatabase {
        name: String,
    },
    DescribeFunction {
        name: String,
        #[serde(default)]
        extended: bool,
    },
    ShowTables {
        database: Option<String>,
        pattern: Option<String>,
    },
    ShowViews {
        database: Option<String>,
        pattern: Option<String>,
    },
    ShowDatabases {
        pattern: Option<String>,
    },
    ShowCatalogs,
    ShowColumns {
        name: Vec<String>,
    },
    ShowPartitions {
        name: Vec<String>,
    },
    ShowCreateTable {
        name: Vec<String>,
    },
    ShowFunctions {
        pattern: Option<String>,
    },
    Explain {
        mode: ExplainMode,
        query: Plan,
    },
    /// No key lists what is set; no value shows one key.
    Set {
        key: Option<String>,
        value: Option<String>,
    },
    Reset {
        key: Option<String>,
    },
}

/// CREATE TABLE, and `saveAsTable`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CreateTable {
    pub name: Vec<String>,
    pub mode: SaveMode,
    /// A column's comment is its `comment` metadata.
    #[serde(default)]
    pub fields: Vec<Field>,
    pub format: Option<String>,
    /// LOCATION is the `path` option.
    #[serde(default)]
    pub options: Options,
    #[serde(default)]
    pub partition_by: Vec<String>,
    pub comment: Option<String>,
    pub query: Option<Plan>,
}
