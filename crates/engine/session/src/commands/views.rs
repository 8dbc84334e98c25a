//! Creating views; dropping, renaming and refreshing views and tables alike.

use super::stored_views::ViewQuery;
use crate::Session;
use crate::catalog::{Body, Entry, FrameView, GLOBAL_TEMP, Key, QueryView, Stored, TableFiles};
use crate::live::Listing;
use crate::reads::Lineage;
use etincelle_io::{absolute, file_error};
use etincelle_plan::{Error, Plan, Result, SaveMode, ViewScope};
use etincelle_protocol::catalog::Subject;
use std::rc::Rc;

impl Session {
    pub(super) fn create_view(
        &self,
        name: &[String],
        scope: ViewScope,
        mode: SaveMode,
        query: ViewQuery,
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
        let existing = self.catalog.borrow().get(&key).cloned();
        match (&existing, mode) {
            (Some(_), SaveMode::Ignore) => return Ok(()),
            (Some(entry), _) if mode == SaveMode::Error || entry.stored().is_some() => {
                return Err(already_exists(&key));
            }
            _ => {}
        }
        let stored = (scope == ViewScope::Permanent).then(|| self.stored_view(&key, &query)).transpose()?;
        let ViewQuery { columns, query, parameters, .. } = query;
        let plan = if columns.is_empty() || stored.is_some() {
            query
        } else {
            Plan::RenameAll { input: Box::new(query), names: columns }
        };
        let body = match QueryView::of(&plan, &parameters, &self.settings(), stored.map(Box::new))? {
            Some(view) => Body::Query(Rc::new(view)),
            None => {
                let relation = self.analyzer(parameters).resolve(&plan)?;
                Body::Frame(Rc::new(FrameView::new(relation, self.lineage())))
            }
        };
        let made = Entry::new(&written, body);
        let id = existing.filter(Entry::is_view).map_or(made.id.clone(), |replaced| replaced.id);
        self.define(key, Entry { id, ..made })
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
        let subject = Subject::Table(key);
        let version = self.version(&subject);
        self.withdraw(&entry);
        self.note_superseded(subject, version);
        self.remove_table_files(entry.stored())
    }

    pub(super) fn rename_table(&self, name: &[String], to: &[String]) -> Result<()> {
        let (key, mut entry) = self.catalog.borrow().require(name)?;
        let new = Key { name: self.catalog.borrow().permanent_key(to)?.name, ..key.clone() };
        if self.catalog.borrow().get(&new).is_some() {
            return Err(already_exists(&new));
        }
        if let Body::Steps(_) = entry.body {
            let message = format!("{} is made by steps. Rename it in their cell.", key.quoted());
            return Err(Error::analysis("UNSUPPORTED_FEATURE.TABLE_OPERATION", message));
        }
        if let Some(table) = entry.stored().filter(|table| !table.external) {
            let location = self.table_folder(&new);
            self.make_way(&location)?;
            let parent = absolute(&location, "..");
            let moved =
                self.files.make_dir(&parent).and_then(|()| self.files.rename(&table.location, &location));
            moved.map_err(|cause| file_error(&table.location, &cause))?;
            entry.body = Body::Table(Rc::new(TableFiles::new(Stored { location, ..table.clone() })));
        }
        self.catalog.borrow_mut().put(new.clone(), Entry { name: new.name, ..entry });
        Ok(())
    }

    /// Tables always follow their files. This lets go of a cache, and of the files that a DataFrame first found.
    pub(super) fn refresh(&self, name: &[String]) -> Result<()> {
        let relation = self.named_relation(name)?;
        self.current(relation.node(), Listing::Renewed, &mut Lineage::new())?;
        let level = self.caches.borrow().level(&relation).map(str::to_owned);
        self.caches.borrow_mut().remove(&relation);
        level.map_or(Ok(()), |level| self.persist(&relation, &level))
    }
}

pub(crate) fn already_exists(key: &Key) -> Error {
    let condition =
        if key.is_temporary() { "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS" } else { "TABLE_OR_VIEW_ALREADY_EXISTS" };
    Error::analysis(
        condition,
        format!("{} exists already. Drop it, replace it, or choose another name.", key.quoted()),
    )
}
