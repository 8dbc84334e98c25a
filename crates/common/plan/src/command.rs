//! SQL statements that are not queries.

use crate::{
    Alteration, DataType, Expr, Field, Options, PartitionValues, Plan, Properties, Routine, ViewDetails,
};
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
        #[serde(default)]
        details: ViewDetails,
    },
    CreateTable(CreateTable),
    CreateDatabase {
        name: String,
        if_not_exists: bool,
        comment: Option<String>,
        #[serde(default)]
        properties: Properties,
    },
    /// The property `comment` is its comment. A property without a value is removed.
    AlterDatabase {
        name: String,
        properties: Vec<(String, Option<String>)>,
    },
    Alter {
        name: Vec<String>,
        view: bool,
        change: Alteration,
    },
    CreateFunction {
        routine: Routine,
        temporary: bool,
        mode: SaveMode,
    },
    DropFunction {
        name: Vec<String>,
        temporary: bool,
        if_exists: bool,
    },
    DeclareVariables {
        names: Vec<Vec<String>>,
        data_type: Option<DataType>,
        default: Option<Expr>,
        replace: bool,
    },
    /// The query gives at most one row, with a column for each.
    SetVariables {
        names: Vec<Vec<String>>,
        query: Plan,
    },
    DropVariable {
        name: Vec<String>,
        if_exists: bool,
    },
    ExecuteImmediate {
        text: Expr,
        into: Vec<Vec<String>>,
        arguments: Vec<Expr>,
    },
    /// One after the other, with the output of the last.
    Several(Vec<Command>),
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
        #[serde(default)]
        partition: PartitionValues,
    },
    DescribeAsJson {
        name: Vec<String>,
    },
    DescribeQuery(Plan),
    DescribeDatabase {
        name: String,
        #[serde(default)]
        extended: bool,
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
    ShowCatalogsLike {
        pattern: String,
    },
    ShowCurrentDatabase,
    ShowTablesExtended {
        database: Option<String>,
        pattern: Option<String>,
    },
    ShowProperties {
        name: Vec<String>,
        key: Option<String>,
    },
    ShowColumns {
        name: Vec<String>,
    },
    ShowPartitions {
        name: Vec<String>,
        #[serde(default)]
        partition: PartitionValues,
    },
    ShowCreateTable {
        name: Vec<String>,
    },
    ShowFunctions {
        pattern: Option<String>,
        /// SYSTEM or USER. By default, both.
        #[serde(default)]
        built_in: Option<bool>,
        #[serde(default)]
        database: Option<String>,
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
    #[serde(default)]
    pub properties: Properties,
    /// The table or view whose columns it takes.
    #[serde(default)]
    pub like: Option<Vec<String>>,
}
