//! What each table, file and function is now.

use super::{Body, Entry};
use crate::Session;
use etincelle_io::{digest, digest_of};
use etincelle_protocol::catalog::{Seen, Subject, Version};
use serde::Serialize;
use std::hash::{BuildHasher, RandomState};

pub(crate) fn version_of(content: &impl Serialize) -> Version {
    Version(format!("{:016x}", digest([&*serde_json::to_vec(content).unwrap_or_default()])))
}

pub(crate) fn random_id() -> String {
    format!("{:016x}", RandomState::new().hash_one(chrono::Utc::now()))
}

impl Session {
    /// A view's version is that of its definition alone. What it reads has versions of its own.
    pub(crate) fn version(&self, subject: &Subject) -> Option<Version> {
        match subject {
            Subject::File(path) => digest_of(path, &self.io()).map(|digest| version_of(&digest)),
            Subject::Function(name) => match self.functions.borrow().get(name) {
                Some(function) => Some(function.version.clone()),
                None => self.declared.borrow().version(subject),
            },
            Subject::Variable(_) => self.declared.borrow().version(subject),
            Subject::Table(key) => {
                let catalog = self.catalog.borrow();
                let own = self.entry_version(catalog.entries.get(key)?);
                // The view that hides an import is often made from it.
                Some(match catalog.hidden.get(key) {
                    Some(hidden) => version_of(&(own, self.entry_version(hidden))),
                    None => own,
                })
            }
        }
    }

    pub(crate) fn versions(&self, subjects: impl IntoIterator<Item = Subject>) -> Vec<Seen> {
        subjects.into_iter().map(|subject| Seen { version: self.version(&subject), subject }).collect()
    }

    fn entry_version(&self, entry: &Entry) -> Version {
        match &entry.body {
            Body::Frame(view) => view.version(),
            Body::Query(view) => view.version.clone(),
            Body::Steps(chain) => version_of(&(&chain.source, &chain.steps)),
            Body::Import(import) => self.import_version(import),
            Body::Table(files) => {
                let table = &files.table;
                let options: Vec<_> = table.options.iter().filter(|(key, _)| *key != "path").collect();
                version_of(&(&table.fields, &table.format, options, digest_of(&table.location, &self.io())))
            }
        }
    }
}
