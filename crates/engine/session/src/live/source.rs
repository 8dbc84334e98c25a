//! The leaf that stands for a table or for files in a resolved plan. No task ever reads it.

use super::files::FileRead;
use crate::catalog::Key;
use etincelle_columnar::{Batches, Source};
use etincelle_plan::{Error, Field, Result};
use etincelle_protocol::catalog::Version;
use std::any::Any;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Live {
    pub(super) origin: Origin,
    fields: Vec<Field>,
    pub(super) has_metadata: bool,
}

#[derive(Clone)]
pub(super) enum Origin {
    /// With its rows and its version when the plan was resolved.
    Import {
        id: String,
        key: Key,
        source: Arc<dyn Source>,
        version: Option<Version>,
    },
    Table {
        id: String,
        key: Key,
    },
    Files(Arc<FileRead>),
}

impl Live {
    pub(super) fn new(origin: Origin, fields: Vec<Field>) -> Self {
        Self { origin, fields, has_metadata: false }
    }

    pub fn of(source: &dyn Source) -> Option<&Self> {
        (source as &dyn Any).downcast_ref()
    }

    pub fn entry_id(&self) -> Option<&str> {
        match &self.origin {
            Origin::Import { id, .. } | Origin::Table { id, .. } => Some(id),
            Origin::Files(_) => None,
        }
    }

    fn first(&self) -> Option<&dyn Source> {
        match &self.origin {
            Origin::Import { source, .. } => Some(&**source),
            Origin::Table { .. } => None,
            Origin::Files(files) => Some(files.first()),
        }
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Import { key, .. } | Self::Table { key, .. } => write!(out, "{}", key.quoted()),
            Self::Files(files) => write!(out, "{}", files.paths()),
        }
    }
}

impl Source for Live {
    fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn partitions(&self) -> usize {
        self.first().map_or(0, Source::partitions)
    }

    fn read(&self, _: usize, _: &[usize]) -> Result<Batches> {
        Err(Error::internal(format!("{} was not looked up before its plan ran", self.origin)))
    }

    fn planned_bytes(&self) -> Option<u64> {
        self.first()?.planned_bytes()
    }

    fn rows(&self) -> u64 {
        self.first().map_or(0, Source::rows)
    }

    fn describe(&self) -> String {
        self.first().map_or_else(|| format!("Relation {}", self.origin), Source::describe)
    }

    /// The same whatever rows it holds: a cache looks at versions when it is used.
    fn identity(&self) -> Option<String> {
        let origin = match &self.origin {
            Origin::Import { id, .. } | Origin::Table { id, .. } => id.clone(),
            Origin::Files(files) => files.identity(),
        };
        Some(format!("{origin} {:?}", self.fields))
    }

    fn with_metadata(&self) -> Option<Arc<dyn Source>> {
        if self.first().is_some_and(|source| source.with_metadata().is_none()) {
            return None;
        }
        let mut live = Self { has_metadata: true, ..self.clone() };
        live.fields.extend((!self.has_metadata).then(etincelle_io::metadata_field));
        Some(Arc::new(live))
    }
}
