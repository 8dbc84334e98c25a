//! The files of managed tables. Queries read the rows in memory, and these files follow each change.

use crate::Session;
use crate::catalog::{DEFAULT_DATABASE, Key, Stored};
use arrow::array::RecordBatch;
use etincelle_io::{Write, absolute, file_error};
use etincelle_plan::{Result, SaveMode};

impl Session {
    fn table_folder(&self, key: &Key) -> String {
        let conf = self.conf.borrow();
        let root = conf.get("spark.sql.warehouse.dir").unwrap_or("spark-warehouse").to_owned();
        drop(conf);
        let root = etincelle_io::output_path(&root, &self.io(), &mut Vec::new());
        // A name between backticks must not lead out of the warehouse.
        let safe = |name: &str| {
            name.replace('%', "%25").replace('/', "%2F").replace('\\', "%5C").replace('.', "%2E")
        };
        let database = key.database.as_deref().filter(|name| *name != DEFAULT_DATABASE);
        let database = database.map(|name| format!("{}.db/", safe(name))).unwrap_or_default();
        absolute(
            &root,
            &format!(
                "{database}{}",
                Some(safe(&key.name)).filter(|own| !own.is_empty()).unwrap_or("%".into())
            ),
        )
    }

    /// Files outlive the catalog. Those of an earlier table of that name are set aside, where Spark fails.
    pub(super) fn make_way_for(&self, key: &Key) -> Result<()> {
        let (folder, files) = (self.table_folder(key), self.io().files);
        if !files.list(&folder).is_ok_and(|entries| !entries.is_empty()) {
            return Ok(());
        }
        let aside = format!("{folder}.previous");
        if files.stat(&aside).is_ok() {
            files.remove(&aside).map_err(|cause| file_error(&aside, &cause))?;
        }
        files.rename(&folder, &aside).map_err(|cause| file_error(&folder, &cause))?;
        self.note(format!("{folder} held the files of an earlier table. They are now in {aside}."));
        Ok(())
    }

    pub(super) fn write_table(
        &self,
        key: &Key,
        stored: &Stored,
        rows: &[Vec<RecordBatch>],
        mode: SaveMode,
    ) -> Result<()> {
        let write = Write {
            // The lab has no writer for the others.
            format: if ["csv", "json", "text"].contains(&&*stored.format) {
                &stored.format
            } else {
                "parquet"
            }
            .into(),
            path: self.table_folder(key),
            options: stored.options.clone(),
            mode: if mode == SaveMode::Append { mode } else { SaveMode::Overwrite },
            partition_by: stored.partition_by.clone(),
        };
        etincelle_io::write(&write, &stored.fields, rows, &self.io())
    }

    pub(super) fn remove_table_files(&self, key: &Key, stored: Option<&Stored>) -> Result<()> {
        let (folder, files) = (self.table_folder(key), self.io().files);
        if !is_managed(stored) || files.stat(&folder).is_err() {
            return Ok(());
        }
        files.remove(&folder).map_err(|cause| file_error(&folder, &cause))
    }

    pub(super) fn move_table_files(&self, from: &Key, to: &Key, stored: Option<&Stored>) -> Result<()> {
        let (folder, files) = (self.table_folder(from), self.io().files);
        if !is_managed(stored) || files.stat(&folder).is_err() {
            return Ok(());
        }
        self.make_way_for(to)?;
        files.rename(&folder, &self.table_folder(to)).map_err(|cause| file_error(&folder, &cause))
    }
}

fn is_managed(stored: Option<&Stored>) -> bool {
    stored.is_some_and(|stored| !stored.options.contains_key("path"))
}
