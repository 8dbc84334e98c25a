//! Tables whose rows are files in a folder.

use super::Stored;
use crate::Session;
use etincelle_columnar::{MemorySource, Source};
use etincelle_io::digest_of;
use etincelle_plan::{Read, Result};
use std::cell::RefCell;
use std::sync::Arc;

pub(crate) struct TableFiles {
    pub table: Stored,
    opened: RefCell<Option<Opened>>,
}

struct Opened {
    /// Of the files that it was opened on.
    digest: Option<u64>,
    source: Arc<dyn Source>,
}

impl TableFiles {
    pub fn new(table: Stored) -> Self {
        Self { table, opened: RefCell::default() }
    }

    /// The lab has no reader or writer for the formats that Hive uses.
    pub fn file_format(table: &Stored) -> &str {
        if !table.external && ["orc", "hive"].contains(&&*table.format) { "parquet" } else { &table.format }
    }
}

impl Session {
    /// The rows that the folder holds now.
    pub(crate) fn table_source(&self, TableFiles { table, opened }: &TableFiles) -> Result<Arc<dyn Source>> {
        let digest = digest_of(&table.location, &self.io());
        if let Some(opened) = opened.borrow().as_ref().filter(|opened| opened.digest == digest) {
            return Ok(opened.source.clone());
        }
        let schema = Some(table.fields.clone()).filter(|fields| !fields.is_empty());
        let source = match (digest, schema) {
            // Its files appear with its first rows.
            (None, Some(fields)) => Arc::new(MemorySource {
                fields,
                partitions: Vec::new(),
                planned_bytes: Some(0),
                description: format!("FileScan {}", table.format),
            }),
            (_, schema) => {
                let (format, mut options) =
                    (TableFiles::file_format(table).to_owned(), table.options.clone());
                options.remove("path");
                self.read_files(
                    &Read { format, paths: vec![table.location.clone()], options, schema },
                    &self.io(),
                )?
            }
        };
        *opened.borrow_mut() = Some(Opened { digest, source: source.clone() });
        Ok(source)
    }
}
