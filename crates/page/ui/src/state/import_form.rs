//! The import dialog: options that are tried on the start of a file before they are applied to all of it.

use super::dependents::Origin;
use super::files::{Dialog, relative, split_name};
use super::tables::Import;
use super::{app, catalog};
use crate::engine;
use crate::failure::{Failure, Result};
use etincelle_protocol::catalog::Key;
use etincelle_protocol::files::{Change, Dialect, FileInfo, Preview, ask};
use etincelle_steps::{Problem, table_name};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

const PREVIEW_ROWS: usize = 20;

#[derive(Clone, Copy, Default)]
pub struct ImportForm {
    pub path: RwSignal<String>,
    pub table: RwSignal<String>,
    /// The import that is being corrected, unless the table is new.
    pub current: RwSignal<Option<Import>>,
    pub overrides: RwSignal<Dialect>,
    /// The last that worked.
    pub preview: RwSignal<Option<Preview>>,
    pub failure: RwSignal<Option<Failure>>,
    pub is_busy: RwSignal<bool>,
    pub is_importing: RwSignal<bool>,
    /// Counts the previews asked for, since only the last one matters.
    turn: StoredValue<u32>,
}

impl ImportForm {
    pub fn correct(self, import: Import) {
        self.open(import.path.clone(), import.table.clone(), Some(import));
    }

    /// Reads a table's file in another way, without the dialog.
    pub fn adopt(self, import: Import, change: Change) {
        if !self.is_importing.get_untracked() {
            self.path.set(import.path.clone());
            self.table.set(import.table.clone());
            self.overrides.set(change.applied_to(import.overrides.clone()));
            self.current.set(Some(import));
            self.apply();
        }
    }

    pub fn start(self, file: &FileInfo) {
        let stem = if file.is_folder { &file.name } else { split_name(&file.name).0 };
        self.open(relative(&file.path).into(), app().tables.free_table_name(stem), None);
    }

    fn open(self, path: String, table: String, current: Option<Import>) {
        self.path.set(path);
        self.table.set(table);
        self.preview.set(None);
        self.failure.set(None);
        let overrides = current.as_ref().map(|import| import.overrides.clone());
        self.current.set(current);
        self.change(overrides.unwrap_or_default());
        app().files.dialog.set(Dialog::Import);
    }

    pub fn change(self, overrides: Dialect) {
        let turn = self.turn.get_value() + 1;
        self.turn.set_value(turn);
        self.overrides.set(overrides.clone());
        self.is_busy.set(true);
        let request = ask::Preview { path: self.path.get_untracked(), overrides, rows: PREVIEW_ROWS };
        spawn_local(async move {
            let outcome = engine::ask(request).await;
            if self.turn.try_get_value() == Some(turn) {
                self.is_busy.set(false);
                self.failure
                    .set(outcome.map(|preview| self.preview.set(Some(self.completed(preview)))).err());
            }
        });
    }

    /// With the options unchanged, what the whole file showed stands for what its start suggests.
    fn completed(self, preview: Preview) -> Preview {
        let is_same = |import: &Import| import.overrides == *self.overrides.read_untracked();
        match self.current.get_untracked().filter(is_same) {
            Some(import) => Preview { table: import.report, ..preview },
            None => preview,
        }
    }

    fn checked_name(self) -> Result<String> {
        let typed = self.table.get_untracked();
        match table_name(&typed) {
            _ if self.current.read_untracked().is_some() => Ok(typed),
            _ if typed.trim().is_empty() => Err(Problem::NoName.into()),
            name if app().tables.exists(&name) => Err(Problem::NameTaken(name).into()),
            name => Ok(name),
        }
    }

    async fn import(self) -> Result<String> {
        let (name, path) = (self.checked_name()?, self.path.get_untracked());
        let label = say!("Reading {path}", "Lecture de {path}");
        let register = app().tables.register(name.clone(), path, self.overrides.get_untracked());
        app().activity.track(label, register).await.result?;
        catalog::refresh().await;
        Ok(name)
    }

    /// A failure leaves the dialog open, and the table as it was.
    pub fn apply(self) {
        if self.is_importing.get_untracked() {
            return;
        }
        self.is_importing.set(true);
        spawn_local(async move {
            let outcome = self.import().await;
            self.is_importing.set(false);
            let is_open = app().files.dialog.get_untracked() == Dialog::Import;
            match outcome {
                Ok(name) => {
                    if is_open {
                        app().files.close_dialog();
                    }
                    app().notebooks.table_changed(&name, Origin::table(Key::temporary(&name)));
                    app().notebooks.show_table(&name);
                }
                Err(failure) if is_open => self.failure.set(Some(failure)),
                Err(failure) => app().activity.tell(super::activity::Notice::Failed(failure)),
            }
        });
    }
}
