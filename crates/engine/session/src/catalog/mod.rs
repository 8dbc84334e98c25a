//! Databases, tables and views, whoever made them.
//!
//! Nothing announces a change. `report.rs` finds them all, by comparing the catalog with what it last reported.

mod chains;
mod imports;
mod inventory;
mod lookup;
mod moves;
mod records;
mod report;
mod requests;
mod tables;
mod versions;
mod views;

pub(crate) use etincelle_protocol::catalog::{
    DEFAULT_DATABASE, GLOBAL_TEMP, Key, StoredView, Table as Stored,
};
pub(crate) use imports::Import;
pub(crate) use tables::TableFiles;
pub(crate) use versions::{random_id, version_of};
pub(crate) use views::{FrameView, QueryView};

use etincelle_analyzer::did_you_mean;
use etincelle_plan::{Error, Result, quote};
use etincelle_steps::Chain;
use std::collections::BTreeMap;
use std::rc::Rc;

pub(crate) const CATALOG_NAME: &str = "spark_catalog";

pub(crate) struct Catalog {
    pub current: String,
    /// With their comments.
    pub databases: BTreeMap<String, Option<String>>,
    entries: BTreeMap<Key, Entry>,
    /// Imports and chains whose names a temporary view has taken. They are back when it goes.
    hidden: BTreeMap<Key, Entry>,
    /// The views being resolved, outermost first.
    resolving: Vec<Key>,
    reported: report::Reported,
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub id: String,
    /// As it was written.
    pub name: String,
    pub body: Body,
}

/// A changed definition is a new body.
#[derive(Clone)]
pub(crate) enum Body {
    Frame(Rc<FrameView>),
    Query(Rc<QueryView>),
    Steps(Rc<Chain>),
    Import(Rc<Import>),
    Table(Rc<TableFiles>),
}

impl Default for Catalog {
    fn default() -> Self {
        Self {
            current: DEFAULT_DATABASE.into(),
            databases: [(DEFAULT_DATABASE.into(), Some("default database".into()))].into(),
            entries: BTreeMap::new(),
            hidden: BTreeMap::new(),
            resolving: Vec::new(),
            reported: report::Reported::default(),
        }
    }
}

impl Entry {
    pub fn new(name: &str, body: Body) -> Self {
        Self { id: random_id(), name: name.to_owned(), body }
    }

    pub fn stored(&self) -> Option<&Stored> {
        if let Body::Table(files) = &self.body { Some(&files.table) } else { None }
    }

    pub fn stored_view(&self) -> Option<&StoredView> {
        if let Body::Query(query) = &self.body { query.view.stored.as_deref() } else { None }
    }

    pub fn is_view(&self) -> bool {
        matches!(self.body, Body::Frame(_) | Body::Query(_))
    }
}

impl Catalog {
    pub fn get(&self, key: &Key) -> Option<&Entry> {
        self.entries.get(key)
    }

    /// Those that are hidden come last.
    pub fn all(&self) -> impl Iterator<Item = (&Key, &Entry)> {
        self.entries.iter().chain(&self.hidden)
    }

    pub fn snapshot(&self) -> Vec<(Key, Entry)> {
        self.all().map(|(key, entry)| (key.clone(), entry.clone())).collect()
    }

    pub fn with_id(&self, id: &str) -> Option<(Key, Entry)> {
        self.all().find(|(_, entry)| entry.id == id).map(|(key, entry)| (key.clone(), entry.clone()))
    }

    /// Takes the place of any entry of that id, and of what has that name and lasts as long.
    pub fn put(&mut self, key: Key, entry: Entry) {
        self.remove(&entry.id);
        let there = self.entries.get(&key).filter(|_| key.database.is_none());
        match there.map(|there| (there.is_view(), entry.is_view())) {
            Some((true, false)) => drop(self.hidden.insert(key, entry)),
            Some((false, true)) => {
                self.hidden.extend(self.entries.insert(key.clone(), entry).map(|old| (key, old)))
            }
            _ => drop(self.entries.insert(key, entry)),
        }
    }

    pub fn remove(&mut self, id: &str) {
        self.hidden.retain(|_, entry| entry.id != id);
        let Some((key, _)) = self.entries.extract_if(.., |_, entry| entry.id == id).next() else { return };
        self.entries.extend(self.hidden.remove_entry(&key));
    }

    /// Where a table of this name would be, temporary views apart.
    pub fn permanent_key(&self, name: &[String]) -> Result<Key> {
        let (database, table) = match name {
            [table] => (&self.current, table),
            [database, table] => (database, table),
            [catalog, database, table] if catalog.eq_ignore_ascii_case(CATALOG_NAME) => (database, table),
            _ => {
                let message =
                    format!("The name of a table has a database at most, unlike {}.", name.join("."));
                return Err(Error::analysis("REQUIRES_SINGLE_PART_NAMESPACE", message));
            }
        };
        Ok(Key { database: Some(database.to_lowercase()), name: table.to_lowercase() })
    }

    /// What a name can mean, in the order in which it is looked for: a temporary view hides a table.
    pub fn meanings(&self, name: &[String]) -> Vec<Key> {
        let temporary = if let [only] = name { Some(Key::temporary(only)) } else { None };
        temporary.into_iter().chain(self.permanent_key(name).ok()).collect()
    }

    pub fn require(&self, name: &[String]) -> Result<(Key, Entry)> {
        self.permanent_key(name)?;
        let found = |key: Key| self.entries.get(&key).cloned().map(|entry| (key, entry));
        self.meanings(name).into_iter().find_map(found).ok_or_else(|| self.not_found(name))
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
