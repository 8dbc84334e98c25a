//! Dropped files as tables. One is read again when its files change, and keeps its rows if they go.

use super::{Body, Entry, Key, version_of};
use crate::Session;
use arrow::array::RecordBatch;
use etincelle_analyzer::Relation;
use etincelle_columnar::{MemorySource, Source};
use etincelle_io::{absolute, digest_of};
use etincelle_plan::{DataType, Error, ErrorKind, Field, Plan, Result, quote};
use etincelle_protocol::catalog::{Reading, Version};
use etincelle_protocol::files::{DETECTION, Dialect, Imported};
use etincelle_steps::same_name;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

pub(crate) struct Import {
    pub files: Vec<Reading>,
    pub(super) loaded: RefCell<Rc<Loaded>>,
}

pub(super) struct Loaded {
    digests: Vec<u64>,
    /// Its PySpark names them.
    paths: Vec<String>,
    /// How each file was read.
    pub dialects: Vec<Dialect>,
    pub table: Result<(Arc<dyn Source>, Imported)>,
}

impl Session {
    /// In place of any import, chain or temporary view of that name.
    pub(crate) fn import(&self, name: &str, reading: Reading) -> Result<Imported> {
        if name.trim().is_empty() {
            return Err(Error::illegal_argument("The table needs a name."));
        }
        self.register_import(name, vec![reading])
    }

    pub(crate) fn add_rows(&self, name: &str, path: String) -> Result<Imported> {
        let missing = || Error::illegal_argument(format!("{} is not an imported table.", quote(name)));
        let (entry, import) = self.import_named(name).ok_or_else(missing)?;
        let added = Reading { path, overrides: Dialect::default() };
        self.register_import(&entry.name, import.files.iter().cloned().chain([added]).collect())
    }

    fn import_named(&self, name: &str) -> Option<(Entry, Rc<Import>)> {
        let (catalog, wanted) = (self.catalog.borrow(), Key::temporary(name));
        catalog.all().filter(|(key, _)| **key == wanted).find_map(|(_, entry)| match &entry.body {
            Body::Import(import) => Some((entry.clone(), import.clone())),
            _ => None,
        })
    }

    fn register_import(&self, name: &str, files: Vec<Reading>) -> Result<Imported> {
        let (import, key) = (self.open_import(name, files)?, Key::temporary(name));
        let (_, summary) = import.loaded.borrow().table.clone()?;
        let mut entry = Entry::new(name, Body::Import(Rc::new(import)));
        if let Some((before, _)) = self.import_named(name) {
            entry.id = before.id;
        }
        let view = self.catalog.borrow().get(&key).filter(|there| there.is_view()).cloned();
        view.iter().for_each(|view| self.withdraw(view));
        self.define(key, entry)?;
        Ok(summary)
    }

    pub(super) fn open_import(&self, name: &str, mut files: Vec<Reading>) -> Result<Import> {
        let loaded = self.load(name, &files);
        loaded.table.as_ref().map_err(Error::clone)?;
        for file in &mut files {
            file.overrides = pinned(std::mem::take(&mut file.overrides));
        }
        Ok(Import { files, loaded: RefCell::new(Rc::new(loaded)) })
    }

    /// For each file, or else the path of one that is gone.
    pub(super) fn digests(&self, files: &[Reading]) -> std::result::Result<Vec<u64>, String> {
        let context = self.io();
        let digest = |Reading { path, .. }: &Reading| {
            digest_of(&absolute(&context.directory, path), &context).ok_or_else(|| path.clone())
        };
        files.iter().map(digest).collect()
    }

    /// Known without reading changed files again, which waits until their rows are wanted.
    pub(super) fn import_version(&self, import: &Import) -> Version {
        let loaded = import.loaded.borrow();
        let asked: Vec<_> = import.files.iter().map(|file| &file.overrides).collect();
        version_of(&(
            self.digests(&import.files).as_ref().unwrap_or(&loaded.digests),
            &loaded.dialects,
            asked,
        ))
    }

    pub(crate) fn imported(&self, name: &str, import: &Import) -> Result<(Arc<dyn Source>, Imported)> {
        let before = import.loaded.borrow().clone();
        let has_moved = !import.files.iter().map(|file| &file.path).eq(&before.paths);
        if self.digests(&import.files).is_ok_and(|now| now != before.digests || has_moved) {
            let loaded = self.load(name, &import.files);
            match &loaded.table {
                Err(error) if error.kind == ErrorKind::Cancelled => return Err(error.clone()),
                _ => *import.loaded.borrow_mut() = Rc::new(loaded),
            }
        }
        import.loaded.borrow().table.clone()
    }

    fn load(&self, name: &str, files: &[Reading]) -> Loaded {
        let digests = self.digests(files).unwrap_or_default();
        let parts = self.read_alike(name, files);
        let dialects = parts.iter().flatten().map(|part| part.summary.detected.clone()).collect();
        Loaded {
            digests,
            paths: files.iter().map(|file| file.path.clone()).collect(),
            dialects,
            table: parts.and_then(|parts| self.stack(name, parts)),
        }
    }

    /// Reads the files so that each column has types that can be put together.
    fn read_alike(&self, name: &str, files: &[Reading]) -> Result<Vec<etincelle_io::Import>> {
        let read = |path: &str, overrides: &Dialect| etincelle_io::import(path, name, overrides, &self.io());
        let (first, others) =
            files.split_first().ok_or_else(|| Error::illegal_argument("An import needs a file."))?;
        let mut parts = vec![read(&first.path, &first.overrides)?];
        let Imported { fields, detected, .. } = parts[0].summary.clone();
        for Reading { path, overrides } in others {
            // What the user said of the first file's dates and types holds for all.
            let day_first = overrides.day_first.or(first.overrides.day_first);
            let own = Dialect { day_first, types: first.overrides.types.clone(), ..overrides.clone() };
            let alone = read(path, &own)?;
            check_columns(path, &fields, &alone.summary.fields)?;
            // A column may be empty here, or its dates all ambiguous. The first file then decides, if nothing is lost.
            let differs =
                |field: &&Field| !alone.summary.fields.contains(field) && !field.data_type.is_nested();
            let types =
                fields.iter().filter(differs).map(|field| (field.name.clone(), field.data_type.clone()));
            let is_empty = |name: &String| is_empty_column(&*alone.source, name);
            let mut following = Dialect { day_first: day_first.or(detected.day_first), ..own };
            following.types.extend(types.filter(|(name, _)| is_empty(name)));
            let loses_nothing = |other: &etincelle_io::Import| {
                other.summary.warnings.iter().all(|warning| alone.summary.warnings.contains(warning))
            };
            parts.push(read(path, &following).ok().filter(loses_nothing).unwrap_or(alone));
        }
        for field in &fields {
            let type_in = |part: &etincelle_io::Import| {
                let own = part.summary.fields.iter().find(|own| same_name(&own.name, &field.name));
                own.cloned().unwrap_or_else(|| field.clone())
            };
            if parts.iter().all(|part| go_together(&type_in(part).data_type, &field.data_type)) {
                continue;
            }
            // Read again, rather than cast, so that the text is what the file has.
            for (part, file) in parts.iter_mut().zip(files) {
                let mut as_text = part.summary.detected.clone();
                as_text.types.insert(type_in(part).name, DataType::String);
                *part = read(
                    &file.path,
                    &Dialect { types: as_text.types, day_first: as_text.day_first, ..file.overrides.clone() },
                )?;
            }
        }
        Ok(parts)
    }

    fn stack(&self, name: &str, mut parts: Vec<etincelle_io::Import>) -> Result<(Arc<dyn Source>, Imported)> {
        let etincelle_io::Import { source, mut summary } = parts.remove(0);
        if parts.is_empty() {
            return Ok((source, summary));
        }
        let (description, mut bytes) = (source.describe(), source.planned_bytes());
        let mut all = Relation::scan(source);
        for etincelle_io::Import { source, summary: added } in parts {
            bytes = bytes.zip(source.planned_bytes()).map(|(sum, more)| sum + more);
            let union = |[left, right]: [_; 2]| Plan::UnionByName { left, right, allow_missing: false };
            all = self.derive([all, Relation::scan(source)], union)?;
            summary.absorb(added);
        }
        let (fields, partitions) = (all.fields(), self.run(&all, &format!("import {name}"))?);
        summary.fields.clone_from(&fields);
        Ok((Arc::new(MemorySource { fields, partitions, planned_bytes: bytes, description }), summary))
    }
}

/// What an import stores, so that a later release reads the file as this one did.
fn pinned(overrides: Dialect) -> Dialect {
    Dialect { detection: overrides.detection.or(Some(DETECTION)), ..overrides }
}

fn check_columns(path: &str, wanted: &[Field], found: &[Field]) -> Result<()> {
    let outside = |these: &[Field], those: &[Field]| {
        let is_absent = |field: &&Field| !those.iter().any(|other| same_name(&other.name, &field.name));
        these.iter().filter(is_absent).map(|field| field.name.as_str()).collect::<Vec<_>>().join(", ")
    };
    let (lacking, extra) = (outside(wanted, found), outside(found, wanted));
    if lacking.is_empty() && extra.is_empty() {
        return Ok(());
    }
    let said = [("lacks", &lacking), ("also has", &extra)].into_iter().filter(|(_, names)| !names.is_empty());
    let said = said.map(|(verb, names)| format!("{verb} {names}")).collect::<Vec<_>>().join(", and ");
    let error = Error::analysis("IMPORT_COLUMNS_MISMATCH", format!("{path} has other columns: it {said}."));
    Err(error.with("lacking", lacking).with("extra", extra))
}

fn is_empty_column(source: &dyn Source, name: &str) -> bool {
    let Some(column) = source.fields().iter().position(|field| field.name == name) else { return false };
    let is_null = |rows: Result<RecordBatch>| {
        rows.is_ok_and(|rows| rows.column(0).logical_null_count() == rows.num_rows())
    };
    (0..source.partitions())
        .all(|at| source.read(at, &[column]).is_ok_and(|mut batches| batches.all(is_null)))
}

/// Whether a union of the two loses nothing.
fn go_together(a: &DataType, b: &DataType) -> bool {
    let is_moment =
        |own: &DataType| matches!(own, DataType::Date | DataType::Timestamp | DataType::TimestampNtz);
    a == b
        || a.is_numeric() && b.is_numeric()
        || is_moment(a) && is_moment(b)
        || a.is_nested()
        || b.is_nested()
}
