//! Descriptions of databases and tables.

use super::records::record_of;
use super::{Body, DEFAULT_DATABASE, Entry, Key};
use crate::Session;
use etincelle_analyzer::Relation;
use etincelle_plan::Result;
use etincelle_protocol::catalog::{DatabaseInfo, Listed, Subject, TableInfo};

impl Session {
    pub(crate) fn databases(&self) -> Vec<DatabaseInfo> {
        let warehouse = format!("file:{}/spark-warehouse", self.io().directory.trim_end_matches('/'));
        let info = |(name, comment): (&String, &Option<String>)| DatabaseInfo {
            name: name.clone(),
            comment: comment.clone(),
            location: if name == DEFAULT_DATABASE {
                warehouse.clone()
            } else {
                format!("{warehouse}/{name}.db")
            },
        };
        self.catalog.borrow().databases.iter().map(info).collect()
    }

    /// A view whose tables are gone is still listed, without columns.
    pub(crate) fn table_info(&self, key: &Key, entry: &Entry) -> TableInfo {
        self.info(key, entry, &self.apart(|| self.relation_of(key, entry)).0)
    }

    fn info(&self, key: &Key, entry: &Entry, relation: &Result<Relation>) -> TableInfo {
        let stored = entry.stored();
        let kind = match stored {
            Some(stored) if stored.external => "EXTERNAL",
            Some(_) => "MANAGED",
            None if key.is_temporary() => "TEMPORARY",
            None => "VIEW",
        };
        TableInfo {
            name: entry.name.clone(),
            database: key.database.clone(),
            kind: kind.into(),
            comment: stored.map_or_else(
                || entry.stored_view()?.details.comment.clone(),
                |stored| stored.comment.clone(),
            ),
            fields: relation.iter().flat_map(|relation| relation.fields()).collect(),
            partition_by: stored.map(|stored| stored.partition_by.clone()).unwrap_or_default(),
            cached: relation.iter().any(|relation| self.caches.borrow().level(relation).is_some()),
        }
    }

    pub(super) fn inventory(&self) -> Vec<Listed> {
        let entries = self.catalog.borrow().snapshot();
        entries.iter().map(|(key, entry)| self.listed(key, entry)).collect()
    }

    fn listed(&self, key: &Key, entry: &Entry) -> Listed {
        let (relation, mut sources) = self.apart(|| {
            let relation = self.relation_of(key, entry)?;
            self.note_sources(relation.node());
            Ok(relation)
        });
        sources.remove(&Subject::Table(key.clone()));
        let import = if let Body::Import(import) = &entry.body { Some(import) } else { None };
        Listed {
            record: record_of(key, entry),
            info: self.info(key, entry, &relation),
            hidden: self.catalog.borrow().get(key).is_some_and(|seen| seen.id != entry.id),
            problem: relation.err(),
            sources: sources.into_iter().collect(),
            imported: import
                .and_then(|import| import.loaded.borrow().table.clone().ok())
                .map(|(_, found)| found),
            missing: import.and_then(|import| self.digests(&import.files).err()),
        }
    }
}
