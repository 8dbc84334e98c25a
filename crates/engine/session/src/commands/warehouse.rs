//! The folders of managed tables.

use crate::Session;
use crate::catalog::{Body, DEFAULT_DATABASE, Entry, Key, Stored, TableFiles};
use etincelle_io::{absolute, data_files, file_error};
use etincelle_plan::{CreateTable, Error, Options, Result};
use etincelle_protocol::catalog::LeftTable;
use etincelle_protocol::files::Dialect;
use etincelle_steps::free_name;
use std::rc::Rc;

/// What is added to the name of a folder that is set aside.
const ASIDE: &str = ".previous";
/// A name between backticks must not lead out of the warehouse.
const ESCAPES: [(&str, &str); 4] = [("%", "%25"), ("/", "%2F"), ("\\", "%5C"), (".", "%2E")];

impl Session {
    fn warehouse(&self) -> String {
        let root = self.conf.borrow().get("spark.sql.warehouse.dir").unwrap_or("spark-warehouse").to_owned();
        etincelle_io::output_path(&root, &self.io(), &mut Vec::new())
    }

    pub(super) fn table_folder(&self, key: &Key) -> String {
        let safe =
            |name: &str| ESCAPES.iter().fold(name.to_owned(), |name, (from, to)| name.replace(from, to));
        let database = key.database.as_deref().filter(|name| *name != DEFAULT_DATABASE);
        let database = database.map(|name| format!("{}.db/", safe(name))).unwrap_or_default();
        let name = Some(safe(&key.name)).filter(|own| !own.is_empty()).unwrap_or("%".into());
        absolute(&self.warehouse(), &format!("{database}{name}"))
    }

    /// Files that are in the way of a new table are set aside, where Spark fails.
    pub(super) fn make_way(&self, folder: &str) -> Result<()> {
        if !self.files.list(folder).is_ok_and(|entries| !entries.is_empty()) {
            return Ok(());
        }
        let aside = free_name(&format!("{folder}{ASIDE}"), |path| self.files.stat(path).is_ok());
        self.files.rename(folder, &aside).map_err(|cause| file_error(folder, &cause))?;
        self.follow_move(folder, &aside);
        self.note(format!("{folder} held the files of an earlier table. They are now in {aside}."));
        Ok(())
    }

    pub(super) fn remove_table_files(&self, stored: Option<&Stored>) -> Result<()> {
        match stored.filter(|table| !table.external && self.files.stat(&table.location).is_ok()) {
            Some(Stored { location, .. }) => {
                self.files.remove(location).map_err(|cause| file_error(location, &cause))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn left_tables(&self) -> Vec<LeftTable> {
        let folders = |path: &str| {
            let entries = self.files.list(path).unwrap_or_default().into_iter();
            let folders = entries.filter(|entry| entry.stat.is_folder);
            folders.map(|entry| (absolute(path, &entry.name), entry.name)).collect::<Vec<_>>()
        };
        let plain = |name: &str| {
            let name = name.replace(ASIDE, "_previous").to_lowercase();
            ESCAPES.iter().rev().fold(name, |name, (to, from)| name.replace(&from.to_lowercase(), to))
        };
        let mut left = Vec::new();
        for (path, name) in folders(&self.warehouse()) {
            let (database, tables) = match name.strip_suffix(".db") {
                Some(database) => (plain(database), folders(&path)),
                None => (DEFAULT_DATABASE.to_owned(), vec![(path, name)]),
            };
            for (location, name) in tables.into_iter().filter(|(location, _)| self.is_left(location)) {
                let key = |name: &str| Key { database: Some(database.clone()), name: name.to_owned() };
                let name = free_name(&plain(&name), |name| self.catalog.borrow().get(&key(name)).is_some());
                left.push(LeftTable { key: key(&name), location });
            }
        }
        left
    }

    pub(super) fn is_left(&self, folder: &str) -> bool {
        let owns = |entry: &Entry| entry.stored().is_some_and(|table| table.location == folder);
        !self.catalog.borrow().all().any(|(_, entry)| owns(entry))
            && !data_files(folder, &self.io()).is_empty()
    }

    pub(crate) fn with_hint_of_left_table(&self, name: &[String], error: Error) -> Error {
        let key = self.catalog.borrow().permanent_key(name).ok();
        let Some(folder) = key.map(|key| self.table_folder(&key)).filter(|own| self.is_left(own)) else {
            return error;
        };
        error.suffixed(&format!("The files of one are in {folder}: the Tables panel can take them up."))
    }

    /// `appended` is the statement that is about to add rows. It knows options that the files do not show.
    pub(crate) fn take_up(
        &self,
        LeftTable { key, location }: &LeftTable,
        appended: Option<&CreateTable>,
    ) -> Result<()> {
        let context = self.io();
        let first = data_files(location, &context).into_iter().next();
        let first = first.ok_or_else(|| file_error(location, &std::io::ErrorKind::NotFound.into()))?;
        if self.catalog.borrow().get(key).is_some() {
            return Err(super::views::already_exists(key));
        }
        let endings: Vec<_> = first.rsplit('/').next().unwrap_or_default().split('.').skip(1).collect();
        let known = [("csv", "csv"), ("json", "json"), ("txt", "text")];
        let format = known.iter().find(|(ending, _)| endings.contains(ending)).map_or("parquet", |own| own.1);
        let mut options = appended.map(|table| table.options.clone()).unwrap_or_default();
        if format == "csv" && appended.is_none() {
            let Dialect { header, separator, .. } =
                etincelle_io::preview(&first, &Dialect::default(), 1, &context)?.table.detected;
            options.insert("header".into(), header.unwrap_or_default().to_string());
            options.extend(separator.filter(|own| !own.is_empty()).map(|own| ("sep".into(), own)));
        }
        let folders = first[location.len()..].split('/');
        let partition_by = folders.filter_map(|folder| Some(folder.split_once('=')?.0.to_owned())).collect();
        let mut table = Stored {
            fields: Vec::new(),
            format: format.into(),
            options,
            partition_by,
            comment: None,
            location: location.clone(),
            external: false,
            properties: Default::default(),
            created: None,
        };
        table.fields = match appended.filter(|_| format == "csv") {
            Some(statement) => self.table_fields(statement.fields.clone(), &table.partition_by)?,
            None => self.inferred_fields(&table, [("inferSchema", "true"), ("mergeSchema", "true")])?,
        };
        self.catalog.borrow_mut().databases.entry(key.database.clone().unwrap_or_default()).or_default();
        let entry = Entry::new(&key.name, Body::Table(Rc::new(TableFiles::new(table))));
        self.catalog.borrow_mut().put(key.clone(), entry);
        Ok(())
    }

    pub(super) fn inferred_fields<const N: usize>(
        &self,
        table: &Stored,
        more: [(&str, &str); N],
    ) -> Result<Vec<etincelle_plan::Field>> {
        let mut options: Options = table.options.clone();
        options.extend(more.map(|(key, value)| (key.to_owned(), value.to_owned())));
        let table = Stored { fields: Vec::new(), options, ..table.clone() };
        Ok(self.table_source(&TableFiles::new(table))?.fields().to_vec())
    }
}
