//! `spark.catalog` and `spark.conf`.

use super::{Body, Entry, Key};
use crate::Session;
use crate::requests::answer;
use etincelle_plan::Result;
use etincelle_protocol::catalog::{CatalogRequest, DatabaseInfo, TableInfo};
use serde_json::Value as Json;
use std::collections::BTreeSet;

impl Session {
    pub(crate) fn handle_catalog(&self, request: CatalogRequest) -> Result<Json> {
        match request {
            CatalogRequest::SetConf { key, value } => answer(self.set_conf(&key, value)?),
            CatalogRequest::GetConf { key } => answer(self.conf.borrow().get(&key)),
            CatalogRequest::AllConf => answer(&self.conf.borrow().values),
            CatalogRequest::Parallelism => answer(self.settings().parallelism),
            CatalogRequest::CurrentDatabase => answer(&self.catalog.borrow().current),
            CatalogRequest::Databases => answer(self.databases()),
            CatalogRequest::Tables { database } => {
                let entries = self.catalog.borrow().list(database.as_deref())?;
                answer(entries.iter().map(|(key, entry)| self.table_info(key, entry)).collect::<Vec<_>>())
            }
            CatalogRequest::Table { name } => {
                let found = self.catalog.borrow().require(&name).ok();
                answer(found.map(|(key, entry)| self.table_info(&key, &entry)))
            }
            CatalogRequest::Functions => answer(self.function_names()),
            CatalogRequest::Stop => {
                self.conf.take();
                self.functions.take();
                self.handles.borrow().unpersist_all();
                self.caches.borrow_mut().clear();
                let imported = |entry: &Entry| matches!(entry.body, Body::Frame { imported: true, .. });
                self.catalog.borrow_mut().entries.retain(|key, entry| !key.is_temporary() || imported(entry));
                Ok(Json::Null)
            }
        }
    }

    pub(crate) fn set_conf(&self, key: &str, value: Option<String>) -> Result<()> {
        self.conf.borrow_mut().set(key, value)
    }

    pub(crate) fn function_names(&self) -> BTreeSet<String> {
        let built_in = etincelle_functions::definitions().flat_map(|definition| definition.names);
        let built_in = built_in.chain(&etincelle_analyzer::OWN_FUNCTIONS).map(|name| (*name).to_owned());
        // A UDF that was never registered goes by a name with a serial number.
        built_in.chain(self.functions.borrow().keys().filter(|name| !name.contains('#')).cloned()).collect()
    }

    pub(crate) fn databases(&self) -> Vec<DatabaseInfo> {
        let warehouse = format!("file:{}/spark-warehouse", self.io().directory.trim_end_matches('/'));
        let info = |(name, comment): (&String, &Option<String>)| DatabaseInfo {
            name: name.clone(),
            comment: comment.clone(),
            location: if name == super::DEFAULT_DATABASE {
                warehouse.clone()
            } else {
                format!("{warehouse}/{name}.db")
            },
        };
        self.catalog.borrow().databases.iter().map(info).collect()
    }

    /// A view whose tables are gone is still listed, without columns.
    pub(crate) fn table_info(&self, key: &Key, entry: &Entry) -> TableInfo {
        let (relation, stored) = (self.relation_of(key, entry).ok(), entry.stored());
        let kind = match stored {
            Some(stored) if stored.options.contains_key("path") => "EXTERNAL",
            Some(_) => "MANAGED",
            None if key.is_temporary() => "TEMPORARY",
            None => "VIEW",
        };
        TableInfo {
            name: entry.name.clone(),
            database: key.database.clone(),
            kind: kind.into(),
            comment: stored.and_then(|stored| stored.comment.clone()),
            fields: relation.iter().flat_map(|relation| relation.fields()).collect(),
            partition_by: stored.map(|stored| stored.partition_by.clone()).unwrap_or_default(),
            cached: relation.is_some_and(|relation| self.caches.borrow().level(&relation).is_some()),
        }
    }
}
