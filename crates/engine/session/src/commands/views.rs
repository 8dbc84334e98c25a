//! Creating views; dropping, renaming and refreshing views and tables alike.

use super::Parameters;
use crate::Session;
use crate::catalog::{Body, Entry, GLOBAL_TEMP, Key};
use etincelle_plan::{Error, Plan, Result, SaveMode, ViewScope};

impl Session {
    pub(super) fn create_view(
        &self,
        name: &[String],
        scope: ViewScope,
        mode: SaveMode,
        columns: &[String],
        query: Plan,
        parameters: Parameters,
    ) -> Result<()> {
        let (key, written) = match (scope, name) {
            (ViewScope::Temporary, [only]) => (Key::temporary(only), only.clone()),
            (ViewScope::GlobalTemporary, [only]) => {
                (Key { database: Some(GLOBAL_TEMP.into()), ..Key::temporary(only) }, only.clone())
            }
            (ViewScope::Permanent, _) => self.new_key(name).map(|key| (key.clone(), key.name))?,
            _ => {
                let message =
                    format!("The name of a temporary view has one part, unlike {}.", name.join("."));
                return Err(Error::analysis("TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS", message));
            }
        };
        let existing = self.catalog.borrow().entries.get(&key).cloned();
        match (&existing, mode) {
            (Some(_), SaveMode::Ignore) => return Ok(()),
            (Some(entry), _) if mode == SaveMode::Error || entry.stored().is_some() => {
                return Err(already_exists(&key));
            }
            _ => {}
        }
        let fixed = matches!(query, Plan::Frame(_) | Plan::Read(_));
        let plan = if columns.is_empty() {
            query
        } else {
            Plan::RenameAll { input: Box::new(query), names: columns.to_vec() }
        };
        let body = if fixed {
            Body::Frame { relation: self.resolve(&plan)?, imported: false }
        } else {
            Body::Query { plan: Box::new(plan), parameters }
        };
        self.define(key, Entry::new(&written, body))
    }

    /// Adds or replaces an entry. If it does not resolve, the catalog stays as it was.
    pub(super) fn define(&self, key: Key, entry: Entry) -> Result<()> {
        let replaced = self.catalog.borrow_mut().entries.insert(key.clone(), entry.clone());
        self.relation_of(&key, &entry).map(drop).inspect_err(|_| {
            let entries = &mut self.catalog.borrow_mut().entries;
            entries.remove(&key);
            entries.extend(replaced.map(|entry| (key.clone(), entry)));
        })
    }

    /// The key of a table to be, in a database that exists.
    pub(super) fn new_key(&self, name: &[String]) -> Result<Key> {
        let catalog = self.catalog.borrow();
        let key = catalog.permanent_key(name)?;
        catalog.database(key.database.as_deref())?;
        Ok(key)
    }

    pub(super) fn drop_table(&self, name: &[String], view: bool, if_exists: bool) -> Result<()> {
        let (key, entry) = match self.catalog.borrow().require(name) {
            Err(_) if if_exists => return Ok(()),
            found => found?,
        };
        if view && entry.stored().is_some() {
            let message = format!("{} is a table: use DROP TABLE.", key.quoted());
            return Err(Error::analysis("WRONG_COMMAND_FOR_OBJECT_TYPE", message));
        }
        if let Some((relation, _)) = &entry.resolved {
            self.caches.borrow_mut().remove(relation);
        }
        self.catalog.borrow_mut().entries.remove(&key);
        self.remove_table_files(&key, entry.stored())
    }

    pub(super) fn rename_table(&self, name: &[String], to: &[String]) -> Result<()> {
        let (key, entry) = self.catalog.borrow().require(name)?;
        let new = Key { name: self.catalog.borrow().permanent_key(to)?.name, ..key.clone() };
        if self.catalog.borrow().entries.contains_key(&new) {
            return Err(already_exists(&new));
        }
        self.move_table_files(&key, &new, entry.stored())?;
        let catalog = &mut *self.catalog.borrow_mut();
        catalog.entries.remove(&key);
        catalog.entries.insert(new.clone(), Entry { name: new.name, ..entry });
        Ok(())
    }

    /// Reads a table's files anew.
    pub(super) fn refresh(&self, name: &[String]) -> Result<()> {
        let (key, entry) = self.catalog.borrow().require(name)?;
        self.redefine(key, entry)
    }

    /// Replaces an entry with a changed copy of itself, which stays cached if it was.
    pub(super) fn redefine(&self, key: Key, mut entry: Entry) -> Result<()> {
        let before = entry.resolved.take().map(|(relation, _)| relation);
        self.define(key.clone(), entry)?;
        let level = before.as_ref().and_then(|before| self.caches.borrow().level(before).map(str::to_owned));
        let Some((before, level)) = before.zip(level) else { return Ok(()) };
        self.caches.borrow_mut().remove(&before);
        let entry = self.catalog.borrow().entries[&key].clone();
        self.persist(&self.relation_of(&key, &entry)?, &level)
    }
}

pub(super) fn already_exists(key: &Key) -> Error {
    let condition =
        if key.is_temporary() { "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS" } else { "TABLE_OR_VIEW_ALREADY_EXISTS" };
    Error::analysis(
        condition,
        format!("{} exists already. Drop it, replace it, or choose another name.", key.quoted()),
    )
}
