//! What the catalog holds, in a form from which another engine can make it again. The page stores these.

use crate::files::Dialect;
use etincelle_plan::{Field, Options, Properties, ViewDetails, quote};
use etincelle_steps::Chain;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const DEFAULT_DATABASE: &str = "default";
pub const GLOBAL_TEMP: &str = "global_temp";

/// A table's name in lower case. Temporary views, imports and chains of steps have no database.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Key {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub database: Option<String>,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// Lasts through renames and changes of rows. Given an empty one, the catalog makes one up.
    #[serde(default)]
    pub id: String,
    #[serde(default)]
    pub database: Option<String>,
    /// As it was written.
    pub name: String,
    pub definition: Definition,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Definition {
    Database {
        comment: Option<String>,
    },
    /// Dropped files. The rows of each follow those of the one before.
    Import {
        files: Vec<Reading>,
    },
    Steps {
        chain: Chain,
    },
    Table(Table),
    View(View),
    /// A DataFrame under a name. It ends with its engine.
    Frame {},
}

/// A file or folder, and what is not left to detection.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub path: String,
    #[serde(default)]
    pub overrides: Dialect,
}

/// Of `saveAsTable` or CREATE TABLE. Its rows are its files.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub fields: Vec<Field>,
    pub format: String,
    pub options: Options,
    pub partition_by: Vec<String>,
    pub comment: Option<String>,
    /// Absolute.
    pub location: String,
    /// Whether its files outlive it.
    pub external: bool,
    #[serde(default)]
    pub properties: Properties,
    /// In seconds since 1970.
    #[serde(default)]
    pub created: Option<i64>,
}

/// Made in SQL. It follows the tables that it names, even when they are replaced.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct View {
    /// The JSON of its plan and its parameters. As text, its 64-bit integers stay exact in JavaScript.
    pub query: String,
    /// The current database when it was made.
    pub database: String,
    /// The settings that could change its result, when it was made.
    pub settings: BTreeMap<String, String>,
    /// None for a temporary view, whose columns are those that its query gives now.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stored: Option<Box<StoredView>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredView {
    pub fields: Vec<Field>,
    /// What its query called each field.
    pub sources: Vec<String>,
    pub details: ViewDetails,
    /// In seconds since 1970.
    pub created: i64,
}

impl Key {
    pub fn temporary(name: &str) -> Self {
        Self { database: None, name: name.to_lowercase() }
    }

    pub fn is_temporary(&self) -> bool {
        self.database.as_deref().is_none_or(|database| database == GLOBAL_TEMP)
    }

    pub fn parts(&self) -> Vec<String> {
        self.database.iter().chain([&self.name]).cloned().collect()
    }

    pub fn quoted(&self) -> String {
        self.parts().iter().map(|part| quote(part)).collect::<Vec<_>>().join(".")
    }
}

/// As a person would write it: without the default database.
impl std::fmt::Display for Key {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.database.as_deref() {
            None | Some(DEFAULT_DATABASE) => write!(out, "{}", self.name),
            Some(database) => write!(out, "{database}.{}", self.name),
        }
    }
}

impl Record {
    pub fn key(&self) -> Key {
        Key { database: self.database.as_deref().map(str::to_lowercase), name: self.name.to_lowercase() }
    }

    /// Whether it is part of the workspace, rather than of one session.
    pub fn lasts(&self) -> bool {
        match self.definition {
            Definition::Frame {} => false,
            Definition::View(_) => !self.key().is_temporary(),
            _ => true,
        }
    }
}
