//! Entries as records, and back.

use super::{Body, DEFAULT_DATABASE, Entry, GLOBAL_TEMP, Key, QueryView, TableFiles};
use crate::Session;
use etincelle_io::file_error;
use etincelle_plan::{Error, Result, quote};
use etincelle_protocol::catalog::{Definition, Record};
use std::rc::Rc;

pub(super) fn record_of(key: &Key, Entry { id, name, body }: &Entry) -> Record {
    let definition = match body {
        Body::Frame(_) => Definition::Frame {},
        Body::Query(query) => Definition::View(query.view.clone()),
        Body::Steps(chain) => Definition::Steps { chain: (**chain).clone() },
        Body::Import(import) => Definition::Import { files: import.files.clone() },
        Body::Table(files) => Definition::Table(files.table.clone()),
    };
    Record { id: id.clone(), database: key.database.clone(), name: name.clone(), definition }
}

impl Session {
    pub(super) fn records(&self) -> Vec<Record> {
        let catalog = self.catalog.borrow();
        let databases = catalog.databases.iter().filter(|(name, _)| *name != DEFAULT_DATABASE);
        let databases = databases.map(|(name, comment)| Record {
            id: format!("database {name}"),
            database: None,
            name: name.clone(),
            definition: Definition::Database { comment: comment.clone() },
        });
        databases.chain(catalog.all().map(|(key, entry)| record_of(key, entry))).collect()
    }

    /// Views and chains are not resolved, so that records may come in any order.
    pub(super) fn put_record(&self, record: Record) -> Result<()> {
        let (key, Record { id, name, definition, .. }) = (record.key(), record);
        let body = match (definition, &key.database) {
            (Definition::Database { comment }, None) => {
                self.catalog.borrow_mut().databases.insert(key.name, comment);
                return Ok(());
            }
            (Definition::Import { files }, None) => Body::Import(Rc::new(self.open_import(&name, files)?)),
            (Definition::Steps { chain }, None) => Body::Steps(Rc::new(chain)),
            (Definition::View(view), _) => Body::Query(Rc::new(QueryView::restore(view)?)),
            (Definition::Table(table), Some(_)) => {
                if !table.external {
                    self.io()
                        .files
                        .stat(&table.location)
                        .map_err(|cause| file_error(&table.location, &cause))?;
                }
                Body::Table(Rc::new(TableFiles::new(table)))
            }
            _ => {
                return Err(Error::illegal_argument(format!(
                    "{} cannot be made from its record.",
                    quote(&name)
                )));
            }
        };
        let made = Entry::new(&name, body);
        let catalog = &mut *self.catalog.borrow_mut();
        if let Some(database) = key.database.clone().filter(|database| database != GLOBAL_TEMP) {
            catalog.databases.entry(database).or_default();
        }
        catalog.put(key, if id.is_empty() { made } else { Entry { id, ..made } });
        Ok(())
    }

    pub(super) fn forget_record(&self, record: &Record) {
        let key = record.key();
        if let Definition::Database { .. } = record.definition {
            let catalog = &mut *self.catalog.borrow_mut();
            if key.name != DEFAULT_DATABASE
                && catalog.all().all(|(own, _)| own.database.as_ref() != Some(&key.name))
            {
                catalog.databases.remove(&key.name);
            }
            return;
        }
        let is_meant =
            |(own, entry): &(Key, Entry)| *own == key && record_of(own, entry).lasts() == record.lasts();
        let entries = self.catalog.borrow().snapshot();
        entries.into_iter().filter(is_meant).for_each(|(_, entry)| self.withdraw(&entry));
    }
}
