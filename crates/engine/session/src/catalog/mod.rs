//! Databases, tables and views.

mod lookup;
mod requests;

use arrow::array::RecordBatch;
use etincelle_analyzer::{Relation, did_you_mean};
use etincelle_logical::NodeRef;
use etincelle_plan::{Error, Expr, Field, Options, Plan, Result, quote};
use std::collections::BTreeMap;

pub(crate) const DEFAULT_DATABASE: &str = "default";
pub(crate) const GLOBAL_TEMP: &str = "global_temp";
pub(crate) const CATALOG_NAME: &str = "spark_catalog";

pub(crate) struct Catalog {
    pub current: String,
    /// With their comments.
    pub databases: BTreeMap<String, Option<String>>,
    pub entries: BTreeMap<Key, Entry>,
    /// The views being resolved, outermost first, each with the tables that it has read so far.
    resolving: Vec<(Key, Inputs)>,
}

/// In lower case. A temporary view has no database.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub database: Option<String>,
    pub name: String,
}

#[derive(Clone)]
pub(crate) struct Entry {
    /// As it was written.
    pub name: String,
    pub body: Body,
    /// Kept so that a cache recognises it, for as long as what it was made from stays the same.
    pub resolved: Option<(Relation, Inputs)>,
}

/// The tables that a view read, and their plans at the time.
pub(crate) type Inputs = Vec<(Vec<String>, NodeRef)>;

#[derive(Clone)]
pub(crate) enum Body {
    /// A DataFrame, or an imported file, which outlives `spark.stop()`.
    Frame {
        relation: Relation,
        imported: bool,
    },
    /// A view made in SQL follows the tables that it names, even when they are replaced.
    Query {
        plan: Box<Plan>,
        parameters: BTreeMap<String, Expr>,
    },
    Table(Stored),
}

#[derive(Clone)]
pub(crate) struct Stored {
    pub fields: Vec<Field>,
    pub format: String,
    /// With a `path`, the table is external and its rows are in those files.
    pub options: Options,
    pub partition_by: Vec<String>,
    pub comment: Option<String>,
    pub partitions: Vec<Vec<RecordBatch>>,
}

impl Default for Catalog {
    fn default() -> Self {
        Self {
            current: DEFAULT_DATABASE.into(),
            databases: [(DEFAULT_DATABASE.into(), Some("default database".into()))].into(),
            entries: BTreeMap::new(),
            resolving: Vec::new(),
        }
    }
}

impl Key {
    pub fn temporary(name: &str) -> Self {
        Self { database: None, name: name.to_lowercase() }
    }

    pub fn is_temporary(&self) -> bool {
        self.database.as_deref().is_none_or(|database| database == GLOBAL_TEMP)
    }

    pub fn quoted(&self) -> String {
        self.database.iter().chain([&self.name]).map(|part| quote(part)).collect::<Vec<_>>().join(".")
    }
}

impl Entry {
    pub fn new(name: &str, body: Body) -> Self {
        Self { name: name.to_owned(), body, resolved: None }
    }

    pub fn stored(&self) -> Option<&Stored> {
        if let Body::Table(stored) = &self.body { Some(stored) } else { None }
    }
}

impl Catalog {
    /// Where a table of this name would be, temporary views apart.
    pub fn permanent_key(&self, name: &[String]) -> Result<Key> {
        let (database, table) = match name {
            [table] => (&self.current, table),
            [database, table] => (database, table),
            [catalog, database, table] if catalog.eq_ignore_ascii_case(CATALOG_NAME) => (database, table),
            _ => return Err(self.not_found(name)),
        };
        Ok(Key { database: Some(database.to_lowercase()), name: table.to_lowercase() })
    }

    /// A temporary view hides a table of the same name.
    pub fn find(&self, name: &[String]) -> Option<Key> {
        let temporary = if let [only] = name { Some(Key::temporary(only)) } else { None };
        temporary.into_iter().chain(self.permanent_key(name).ok()).find(|key| self.entries.contains_key(key))
    }

    pub fn require(&self, name: &[String]) -> Result<(Key, Entry)> {
        let key = self.find(name).ok_or_else(|| self.not_found(name))?;
        let entry = self.entries[&key].clone();
        Ok((key, entry))
    }

    pub fn not_found(&self, name: &[String]) -> Error {
        let written = name.iter().map(|part| quote(part)).collect::<Vec<_>>().join(".");
        let in_sight =
            |(key, _): &(&Key, &Entry)| key.database.as_ref().is_none_or(|own| *own == self.current);
        let near = did_you_mean(
            name.last().map_or("", String::as_str),
            self.entries.iter().filter(in_sight).map(|(_, entry)| entry.name.as_str()),
        );
        Error::analysis(
            "TABLE_OR_VIEW_NOT_FOUND",
            format!("There is no table or view named {written}.{near}"),
        )
        .with("relationName", written)
    }

    /// The name of a database that exists: by default, the current one.
    pub fn database(&self, name: Option<&str>) -> Result<String> {
        let name = name.unwrap_or(&self.current).to_lowercase();
        let name = name.strip_prefix(CATALOG_NAME).and_then(|rest| rest.strip_prefix('.')).unwrap_or(&name);
        if name == GLOBAL_TEMP || self.databases.contains_key(name) {
            return Ok(name.to_owned());
        }
        Err(Error::analysis("SCHEMA_NOT_FOUND", format!("There is no database named {}.", quote(name))))
    }

    /// The tables of a database, then the temporary views.
    pub fn list(&self, database: Option<&str>) -> Result<Vec<(Key, Entry)>> {
        let of =
            |database: Option<String>| self.entries.iter().filter(move |(key, _)| key.database == database);
        let listed = of(Some(self.database(database)?)).chain(of(None));
        Ok(listed.map(|(key, entry)| (key.clone(), entry.clone())).collect())
    }
}
