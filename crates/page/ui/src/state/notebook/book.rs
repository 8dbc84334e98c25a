//! One notebook.

use super::Cell;
use crate::state::{app, lasting};
use etincelle_notebook::{Cell as Data, CellId, Document, Notebook, Stale, stale_cells, to_stored};
use leptos::prelude::*;
use serde_json::Value;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, Ordering};

static CREATED: AtomicU32 = AtomicU32::new(0);

/// Every keystroke changes `document`, so views read it through memos.
#[derive(Clone, Copy)]
pub struct Book {
    pub(super) serial: u32,
    pub(super) is_restored: bool,
    id: StoredValue<String>,
    pub(in crate::state) document: RwSignal<Document>,
    revision: RwSignal<u32>,
    name: Memo<String>,
    ids: Memo<Vec<CellId>>,
    pub(super) stale: Memo<BTreeMap<CellId, Stale>>,
    pub(super) chosen: RwSignal<Option<CellId>>,
}

impl PartialEq for Book {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

fn random_id() -> String {
    let part = || (js_sys::Math::random() * f64::from(u32::MAX)) as u32;
    format!("{:011x}{:08x}{:08x}", js_sys::Date::now() as u64, part(), part())
}

impl Book {
    pub(super) fn new(id: Option<String>, notebook: Notebook) -> Self {
        lasting(|| {
            let document = RwSignal::new(Document::by(&random_id()[11..], notebook));
            Self {
                serial: CREATED.fetch_add(1, Ordering::Relaxed),
                is_restored: id.is_some(),
                id: StoredValue::new(id.unwrap_or_else(random_id)),
                document,
                revision: RwSignal::default(),
                name: Memo::new(move |_| document.read().notebook.name.clone()),
                ids: Memo::new(move |_| document.read().notebook.cells.iter().map(|cell| cell.id).collect()),
                stale: Memo::new(move |_| {
                    stale_cells(&document.read().notebook, &app().freshness.versions.read())
                }),
                chosen: RwSignal::default(),
            }
        })
    }

    pub fn id(self) -> String {
        self.id.get_value()
    }

    pub fn name(self) -> String {
        self.name.get()
    }

    pub fn rename(self, name: &str) {
        if !name.trim().is_empty() {
            self.change(|document| name.trim().clone_into(&mut document.notebook.name));
        }
    }

    /// Not reactive.
    pub fn peek<T>(self, read: impl FnOnce(&Notebook) -> T) -> T {
        read(&self.document.read_untracked().notebook)
    }

    pub fn rename_table(self, from: &str, to: &str) {
        self.change(|document| document.rename_table(from, to));
    }

    /// The stored form.
    pub fn text(self) -> String {
        to_stored(&self.document.read_untracked().notebook)
    }

    /// Grows at each change that is worth saving.
    pub fn revision(self) -> u32 {
        self.revision.get()
    }

    pub fn is_blank(self) -> bool {
        self.document.read().notebook.cells.iter().all(Data::is_blank)
    }

    /// Equal for as long as the cells are only run.
    pub fn fingerprint(self) -> String {
        self.document.read().notebook.fingerprint()
    }

    pub fn meta(self, key: &str) -> Option<Value> {
        self.document.read().notebook.notes.get(key).cloned()
    }

    pub fn set_meta(self, key: &str, value: Value) {
        self.change(|document| document.notebook.notes.insert(key.to_owned(), value));
    }

    pub fn cells(self) -> Vec<Cell> {
        self.ids.read().iter().map(|id| Cell { book: self, id: *id }).collect()
    }

    pub fn selected(self) -> Option<Cell> {
        let id = self.chosen.get().filter(|id| self.ids.read().contains(id))?;
        Some(Cell { book: self, id })
    }

    /// How many cells came from elsewhere and have yet to be run, and how many could be run.
    pub fn waiting(self) -> (usize, usize) {
        let document = self.document.read();
        // The chains of an archive never wait.
        let counts = |cell: &&Data| cell.kind.runs() && (cell.waiting || cell.defined_chain().is_none());
        let runnable = || document.notebook.cells.iter().filter(counts);
        (runnable().filter(|cell| cell.waiting).count(), runnable().count())
    }

    /// Whether there is something to undo, and to redo.
    pub fn history(self) -> (bool, bool) {
        self.document.with(|document| (document.can_undo(), document.can_redo()))
    }

    pub(super) fn change<T>(self, change: impl FnOnce(&mut Document) -> T) -> T {
        let result = {
            let mut document = self.document.write();
            document.now = js_sys::Date::now() as u64;
            change(&mut document)
        };
        *self.revision.write() += 1;
        result
    }
}
