//! From the name of a table or view to its plan.

use super::{Body, CATALOG_NAME, Entry, Inputs, Key, Stored};
use crate::Session;
use crate::frames::in_memory;
use etincelle_analyzer::{Catalog as _, Relation};
use etincelle_plan::{Error, Read, Result};
use std::sync::Arc;

/// What ``SELECT * FROM csv.`path` `` can read.
const FILE_FORMATS: [&str; 5] = ["csv", "json", "parquet", "text", "binaryfile"];
const MAX_VIEW_DEPTH: usize = 100;

impl Session {
    /// Makes an imported file a temporary view.
    pub(crate) fn register_import(&self, name: &str, relation: Relation) {
        self.put_entry(Key::temporary(name), Entry::new(name, Body::Frame { relation, imported: true }));
    }

    pub(crate) fn put_entry(&self, key: Key, entry: Entry) {
        self.catalog.borrow_mut().entries.insert(key, entry);
    }

    pub(crate) fn named_relation(&self, name: &[String]) -> Result<Relation> {
        let found = self.catalog.borrow().require(name);
        let (key, entry) = match (found, name) {
            (Err(_), [format, path]) if FILE_FORMATS.contains(&format.to_lowercase().as_str()) => {
                return self.read(&Read {
                    format: format.clone(),
                    paths: vec![path.clone()],
                    ..Read::default()
                });
            }
            (found, _) => found?,
        };
        let relation = self.relation_of(&key, &entry)?;
        if let Some((_, inputs)) = self.catalog.borrow_mut().resolving.last_mut() {
            inputs.push((name.to_vec(), relation.node().clone()));
        }
        let catalog = (!key.is_temporary()).then(|| CATALOG_NAME.to_owned());
        Ok(relation.aliased(&catalog.into_iter().chain(key.database).chain([entry.name]).collect::<Vec<_>>()))
    }

    pub(crate) fn relation_of(&self, key: &Key, entry: &Entry) -> Result<Relation> {
        {
            let resolving = &mut self.catalog.borrow_mut().resolving;
            if resolving.iter().any(|(own, _)| own == key) {
                return Err(Error::analysis(
                    "RECURSIVE_VIEW",
                    format!("The view {} reads itself.", key.quoted()),
                ));
            }
            if resolving.len() == MAX_VIEW_DEPTH {
                let message = format!("Views are nested more than {MAX_VIEW_DEPTH} deep.");
                return Err(Error::analysis("VIEW_EXCEED_MAX_NESTED_DEPTH", message));
            }
            resolving.push((key.clone(), Inputs::new()));
        }
        let relation = self.resolve_entry(entry);
        let catalog = &mut *self.catalog.borrow_mut();
        let inputs = catalog.resolving.pop().map(|(_, inputs)| inputs).unwrap_or_default();
        if let (Some(entry), Ok(relation)) = (catalog.entries.get_mut(key), &relation) {
            entry.resolved = Some((relation.clone(), inputs));
        }
        relation
    }

    fn resolve_entry(&self, entry: &Entry) -> Result<Relation> {
        let unchanged = |(name, node): &(Vec<String>, _)| {
            self.named_relation(name).is_ok_and(|now| Arc::ptr_eq(now.node(), node))
        };
        match (&entry.body, &entry.resolved) {
            (Body::Frame { relation, .. }, _) => Ok(relation.clone()),
            (_, Some((relation, inputs))) if inputs.iter().all(unchanged) => Ok(relation.clone()),
            (Body::Query { plan, parameters }, _) => {
                if let Some((_, inputs)) = self.catalog.borrow_mut().resolving.last_mut() {
                    inputs.clear();
                }
                let resolved = self.analyzer(parameters.clone()).resolve(plan);
                // Once the view exists, a position in its text would be taken for one in the query.
                resolved
                    .map_err(|error| if entry.resolved.is_some() { error.without_position() } else { error })
            }
            (Body::Table(stored), _) => self.stored_relation(&entry.name, stored),
        }
    }

    fn stored_relation(&self, name: &str, stored: &Stored) -> Result<Relation> {
        let mut options = stored.options.clone();
        let in_memory =
            || in_memory(stored.fields.clone(), stored.partitions.clone(), &format!("Scan {name}"));
        let Some(path) = options.remove("path") else { return Ok(in_memory()) };
        let schema = Some(stored.fields.clone()).filter(|fields| !fields.is_empty());
        let declared = schema.is_some();
        match self.read(&Read { format: stored.format.clone(), paths: vec![path], options, schema }) {
            // Its files appear with its first rows.
            Err(error) if declared && error.is("PATH_NOT_FOUND") => Ok(in_memory()),
            read => read,
        }
    }
}
