//! Tables follow their files.

use super::{Body, Entry, Import, Stored, TableFiles};
use crate::Session;
use etincelle_io::absolute;
use std::cell::RefCell;
use std::rc::Rc;

impl Session {
    /// Catches up with what Python or the page did to the workspace.
    pub(crate) fn follow_files(&self) {
        let moves = self.files.activity().map(|activity| activity.take_moves());
        moves.into_iter().flatten().for_each(|(from, to)| self.follow_move(&from, &to));
        // Programs remove the warehouse to start afresh, and an empty table would pass for the real one.
        let is_gone = |table: &Stored| !table.external && self.files.stat(&table.location).is_err();
        let catalog = self.catalog.borrow();
        let gone: Vec<_> =
            catalog.entries.values().filter(|own| own.stored().is_some_and(is_gone)).cloned().collect();
        drop(catalog);
        gone.iter().for_each(|entry| self.withdraw(entry));
    }

    /// Unless something has taken the old path, as when a file is set aside to be written anew.
    pub(crate) fn follow_move(&self, from: &str, to: &str) {
        let moved = |path: &str| {
            let path = absolute(&self.directory, path);
            let rest = path.strip_prefix(from).filter(|rest| rest.is_empty() || rest.starts_with('/'))?;
            self.files.stat(&path).is_err().then(|| format!("{to}{rest}"))
        };
        let entries = self.catalog.borrow().snapshot();
        for (key, entry) in entries {
            let body = match &entry.body {
                Body::Import(import) => self.moved_import(import, &moved),
                Body::Table(files) => moved(&files.table.location).map(|location| {
                    let mut table = Stored { location, ..files.table.clone() };
                    table.options.entry("path".into()).and_modify(|path| path.clone_from(&table.location));
                    Body::Table(Rc::new(TableFiles::new(table)))
                }),
                _ => None,
            };
            if let Some(body) = body {
                self.catalog.borrow_mut().put(key, Entry { body, ..entry });
            }
        }
    }

    fn moved_import(&self, import: &Import, moved: &dyn Fn(&str) -> Option<String>) -> Option<Body> {
        let (mut files, loaded) = (import.files.clone(), import.loaded.borrow().clone());
        let ending =
            |path: &str| path.rsplit('/').next()?.split_once('.').map(|(_, rest)| rest.to_lowercase());
        for (index, file) in files.iter_mut().enumerate() {
            let Some(path) = moved(&file.path) else { continue };
            // Detection goes by the name too.
            if ending(&path) != ending(&file.path) {
                file.overrides.format =
                    file.overrides.format.or(loaded.dialects.get(index).and_then(|own| own.format));
            }
            let relative =
                path.strip_prefix(&format!("{}/", self.directory)).filter(|_| !file.path.starts_with('/'));
            file.path = relative.unwrap_or(&path).to_owned();
        }
        (files != import.files).then(|| Body::Import(Rc::new(Import { files, loaded: RefCell::new(loaded) })))
    }
}
