//! Configuration, and what the catalog holds.

mod record;
mod report;

pub use record::*;
pub use report::*;

use crate::files::Imported;
use crate::question::requests;
use etincelle_plan::{Error, Field};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

requests!(CatalogRequest in Catalog {
    /// No value unsets the key. `spark.master` decides the default parallelism.
    SetConf { key: String, value: Option<String> } -> (),
    /// The value that was set, else Spark's default.
    GetConf { key: String } -> Option<String>,
    /// All that was set.
    AllConf -> BTreeMap<String, String>,
    Parallelism -> usize,
    CurrentDatabase -> String,
    Databases -> Vec<DatabaseInfo>,
    /// The tables of a database, by default the current one, then the temporary views.
    Tables { database: Option<String> } -> Vec<TableInfo>,
    Table { name: Vec<String> } -> Option<TableInfo>,
    /// The names of the built-in functions.
    Functions -> BTreeSet<String>,
    /// What `spark.stop()` does: forgets configuration, caches, and temporary views other than
    /// imports and chains of steps.
    Stop -> (),
    /// Every table and view of every database.
    Inventory -> Vec<Listed>,
    /// What each of these is now.
    Versions { subjects: Vec<Subject> } -> Vec<Seen>,
    /// Takes in a record, in place of any of its id or its name. It writes and removes no file.
    Put { record: Box<Record> } -> (),
    /// Lets go of what has this record's name and lasts as long. It removes no file.
    Forget { record: Box<Record> } -> (),
    /// The folders of the warehouse that hold data, and belong to no table.
    LeftTables -> Vec<LeftTable>,
    /// Makes one of those a table again.
    TakeUp { table: LeftTable } -> (),
});

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listed {
    pub record: Record,
    pub info: TableInfo,
    /// Whether a temporary view has taken its name for the session.
    pub hidden: bool,
    /// Why it cannot be read.
    pub problem: Option<Error>,
    /// All that it is computed from, at any depth.
    pub sources: Vec<Subject>,
    /// For an import, what was found in its files.
    pub imported: Option<Imported>,
    /// For an import, a file that is gone. Its rows stay until the engine ends.
    pub missing: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LeftTable {
    /// The name that it would have.
    pub key: Key,
    pub location: String,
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
