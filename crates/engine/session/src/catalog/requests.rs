//! `spark.catalog` and `spark.conf`.

use crate::Session;
use crate::requests::reply;
use etincelle_plan::Result;
use etincelle_protocol::catalog::{CatalogRequest, ask};
use serde_json::Value as Json;

impl Session {
    pub(crate) fn handle_catalog(&self, request: CatalogRequest) -> Result<Json> {
        use CatalogRequest::*;
        match request {
            SetConf { key, value } => reply::<ask::SetConf>(self.set_conf(&key, value)?),
            GetConf { key } => reply::<ask::GetConf>(self.conf.borrow().get(&key).map(str::to_owned)),
            AllConf => reply::<ask::AllConf>(self.conf.borrow().values.clone()),
            Parallelism => reply::<ask::Parallelism>(self.settings().parallelism),
            CurrentDatabase => reply::<ask::CurrentDatabase>(self.catalog.borrow().current.clone()),
            Databases => reply::<ask::Databases>(self.databases()),
            Tables { database } => {
                let entries = self.catalog.borrow().list(database.as_deref())?;
                reply::<ask::Tables>(entries.iter().map(|(key, entry)| self.table_info(key, entry)).collect())
            }
            Table { name } => {
                let found = self.catalog.borrow().require(&name).ok();
                reply::<ask::Table>(found.map(|(key, entry)| self.table_info(&key, &entry)))
            }

            Stop => {
                self.stop();
                reply::<ask::Stop>(())
            }
            Functions => {
                let mut names = self.function_names(None, None)?;
                names.extend(self.declared.borrow().routines.values().filter_map(|routine| {
                    routine
                        .name
                        .last()
                        .filter(|name| self.find_routine(std::slice::from_ref(name)).is_some())
                        .cloned()
                }));
                reply::<ask::Functions>(names)
            }

            Inventory => reply::<ask::Inventory>(self.inventory()),
            Versions { subjects } => reply::<ask::Versions>(self.versions(subjects)),
            Put { record } => reply::<ask::Put>(self.put_record(*record)?),
            Forget { record } => {
                self.forget_record(&record);
                reply::<ask::Forget>(())
            }
            LeftTables => reply::<ask::LeftTables>(self.left_tables()),
            TakeUp { table } => reply::<ask::TakeUp>(self.take_up(&table, None)?),
        }
    }

    fn stop(&self) {
        self.conf.take();
        self.functions.take();
        self.declared.borrow_mut().forget_temporary();
        self.handles.borrow().unpersist_all();
        self.caches.borrow_mut().clear();
        let entries = self.catalog.borrow().snapshot();
        let temporary = entries.iter().filter(|(key, entry)| key.is_temporary() && entry.is_view());
        temporary.for_each(|(_, entry)| self.withdraw(entry));
    }

    pub(crate) fn set_conf(&self, key: &str, value: Option<String>) -> Result<()> {
        self.conf.borrow_mut().set(key, value)
    }
}
