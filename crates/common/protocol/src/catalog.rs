//! Configuration, and what the catalog holds. It changes through commands.

use etincelle_plan::Field;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CatalogRequest {
    /// No value unsets the key. `spark.master` decides the default parallelism. → null
    SetConf { key: String, value: Option<String> },
    /// → the value that was set, else Spark's default, else null
    GetConf { key: String },
    /// → an object of all that was set
    AllConf,
    /// → the default parallelism
    Parallelism,
    /// → the name of the current database
    CurrentDatabase,
    /// → `Vec<DatabaseInfo>`
    Databases,
    /// The tables of a database, by default the current one, then the temporary views. → `Vec<TableInfo>`
    Tables { database: Option<String> },
    /// → [`TableInfo`], or null
    Table { name: Vec<String> },
    /// → the names of the built-in functions
    Functions,
    /// What `spark.stop()` does: forgets configuration, caches, and temporary views other than
    /// those of imported files. → null
    Stop,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DatabaseInfo {
    pub name: String,
    pub comment: Option<String>,
    pub location: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TableInfo {
    pub name: String,
    /// None for a temporary view, `global_temp` for a global one.
    pub database: Option<String>,
    /// `TEMPORARY`, `VIEW`, `MANAGED` or `EXTERNAL`.
    pub kind: String,
    pub comment: Option<String>,
    pub fields: Vec<Field>,
    pub partition_by: Vec<String>,
    pub cached: bool,
}
