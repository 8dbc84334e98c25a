//! From the name of a table or view to its plan.

use super::{Body, CATALOG_NAME, Entry, Key};
use crate::Session;
use etincelle_analyzer::Relation;
use etincelle_plan::{Error, Read, Result};
use etincelle_protocol::catalog::Subject;

/// What ``SELECT * FROM csv.`path` `` can read.
const FILE_FORMATS: [&str; 5] = ["csv", "json", "parquet", "text", "binaryfile"];
const MAX_VIEW_DEPTH: usize = 100;

impl Session {
    pub(crate) fn named_relation(&self, name: &[String]) -> Result<Relation> {
        let found = self.catalog.borrow().require(name);
        if let (Err(_), [format, path]) = (&found, name)
            && FILE_FORMATS.contains(&format.to_lowercase().as_str())
        {
            return self.open_files(&Read {
                format: format.clone(),
                paths: vec![path.clone()],
                ..Read::default()
            });
        }
        // The result also rests on the absence of what would have come first.
        let meanings = self.catalog.borrow().meanings(name);
        let absent = meanings.into_iter().take_while(|key| self.catalog.borrow().get(key).is_none());
        absent.for_each(|key| self.note_read(Subject::Table(key)));
        let (key, entry) = found.map_err(|error| self.with_hint_of_left_table(name, error))?;
        let mut relation = self.relation_of(&key, &entry)?;
        if entry.stored().is_some_and(|table| table.external) {
            relation = relation.with_padded_chars();
        }
        let catalog = (!key.is_temporary()).then(|| CATALOG_NAME.to_owned());
        Ok(relation.aliased(&catalog.into_iter().chain(key.database).chain([entry.name]).collect::<Vec<_>>()))
    }

    pub(crate) fn relation_of(&self, key: &Key, entry: &Entry) -> Result<Relation> {
        let subject = Subject::Table(key.clone());
        if let Body::Import(_) | Body::Table(_) = entry.body {
            self.note_read(subject);
            return self.live_relation(key, entry);
        }
        self.note_fixed(subject);
        self.enter(key)?;
        let relation = match &entry.body {
            Body::Frame(view) => Ok(self.frame_view(view)),
            Body::Query(view) => self.query_view(view),
            Body::Steps(chain) => self.chain(chain),
            Body::Import(_) | Body::Table(_) => Err(Error::internal("a table is no view")),
        };
        self.catalog.borrow_mut().resolving.pop();
        relation
    }

    fn enter(&self, key: &Key) -> Result<()> {
        let resolving = &mut self.catalog.borrow_mut().resolving;
        if resolving.contains(key) {
            return Err(Error::analysis(
                "RECURSIVE_VIEW",
                format!("The view {} reads itself.", key.quoted()),
            ));
        }
        if resolving.len() == MAX_VIEW_DEPTH {
            let message = format!("Views are nested more than {MAX_VIEW_DEPTH} deep.");
            return Err(Error::analysis("VIEW_EXCEED_MAX_NESTED_DEPTH", message));
        }
        resolving.push(key.clone());
        Ok(())
    }

    /// Adds an entry, or defines one anew. If it does not resolve, the catalog stays as it was.
    pub(crate) fn define(&self, key: Key, entry: Entry) -> Result<()> {
        let replaced = self.version(&Subject::Table(key.clone()));
        let (entries, hidden) = {
            let catalog = &mut *self.catalog.borrow_mut();
            let before = (catalog.entries.clone(), catalog.hidden.clone());
            catalog.put(key.clone(), entry.clone());
            before
        };
        // Making a view reads no row, so it does not go out of date. Failing to may have a missing input.
        let (outcome, reads) = self.apart(|| self.relation_of(&key, &entry));
        if let Err(error) = outcome {
            reads.into_iter().for_each(|subject| self.note_read(subject));
            let catalog = &mut *self.catalog.borrow_mut();
            (catalog.entries, catalog.hidden) = (entries, hidden);
            return Err(error);
        }
        self.note_replaced(Subject::Table(key), replaced);
        Ok(())
    }

    /// Takes an entry out, with the caches that stood for it. Its files are the caller's business.
    pub(crate) fn withdraw(&self, entry: &Entry) {
        match &entry.body {
            Body::Frame(view) => self.caches.borrow_mut().remove(&view.relation),
            Body::Query(view) => view.last().iter().for_each(|last| self.caches.borrow_mut().remove(last)),
            Body::Steps(_) => {}
            Body::Import(_) | Body::Table(_) => self.caches.borrow_mut().remove_readers_of(&entry.id),
        }
        self.catalog.borrow_mut().remove(&entry.id);
    }
}
