//! Adding, moving and removing cells, and undoing that.

use super::{Book, Cell, kinds};
use crate::state::{app, catalog, chains, steps};
use etincelle_notebook::{Cell as Data, CellId, Document, Earlier, Edit, Kind};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen_futures::spawn_local;

impl Book {
    pub fn edit(self, edits: Vec<Edit>) {
        self.change(|document| document.edit(edits));
    }

    pub fn insert(self, index: usize, data: Data) -> Cell {
        Cell { book: self, id: self.change(|document| document.insert(index, data)) }
    }

    /// A new cell, ready to be filled in. One with a form starts from `table`.
    pub fn add(self, index: usize, kind: Kind, table: Option<String>) -> Cell {
        let runs_at_once = table.is_some() && matches!(kind, Kind::Steps | Kind::Chart);
        let cell = self.insert(index, kinds::blank(kind, table));
        if runs_at_once {
            cell.run();
        }
        if kind.has_form() {
            cell.reveal()
        } else {
            cell.enter()
        }
        cell
    }

    pub fn undo(self) {
        self.travel(Document::undo);
    }

    pub fn redo(self) {
        self.travel(Document::redo);
    }

    /// Deleted cells and earlier text, newest first.
    pub fn earlier(self) -> Vec<Arc<Earlier>> {
        self.document.with(|document| document.notebook.history.missing_from(&document.notebook.cells))
    }

    pub fn bring_back(self, earlier: &Earlier) -> Cell {
        let index = self.document.read_untracked().place_of(earlier);
        self.insert_copy(index, earlier.to_cell())
    }

    pub fn forget_earlier(self) {
        self.change(|document| document.notebook.history = Default::default());
    }

    /// A chain gets a name that no other has.
    fn insert_copy(self, index: usize, mut data: Data) -> Cell {
        if let Some(mut chain) = data.defined_chain() {
            chain.name = chains::free_table_name(&chain.name);
            data.spec = serde_json::to_value(chain).unwrap_or_default();
        }
        let cell = self.insert(index, data);
        spawn_local(catalog::refresh());
        cell
    }

    fn travel(self, go: fn(&mut Document) -> Vec<CellId>) {
        let changed = self.change(go).into_iter().map(|id| Cell { book: self, id });
        let (present, gone): (Vec<_>, Vec<_>) = changed.partition(|cell| cell.index().is_some());
        gone.into_iter().for_each(Cell::release);
        for cell in &present {
            match cell.peek(|data| data.kind) {
                Kind::Steps => steps::changed(*cell),
                Kind::Chart if untrack(|| cell.is_live() && cell.stale().is_some()) => cell.run(),
                _ => {}
            }
        }
        if let Some(cell) =
            present.first().copied().or_else(|| untrack(|| self.selected().or(self.cells().pop())))
        {
            cell.select();
        }
        spawn_local(catalog::refresh());
    }
}

impl Cell {
    pub fn index(self) -> Option<usize> {
        self.book.document.read_untracked().position(self.id)
    }

    /// Where a cell goes to be just below this one.
    pub fn below(self) -> usize {
        self.index().map_or(usize::MAX, |index| index + 1)
    }

    pub fn neighbour(self, distance: isize) -> Option<Self> {
        untrack(|| self.book.cells()).get(self.index()?.checked_add_signed(distance)?).copied()
    }

    pub fn shift(self, distance: isize) {
        if let Some(to) = self.neighbour(distance).and_then(Self::index) {
            self.book.edit(vec![Edit::Move(self.id, to)]);
            self.select();
        }
    }

    pub fn remove(self) {
        let next = self.neighbour(1).or(self.neighbour(-1));
        self.release();
        self.book.edit(vec![Edit::Remove(self.id)]);
        next.map_or_else(|| crate::browser::focus("#undo"), Self::select);
        spawn_local(catalog::refresh());
    }

    /// A form cannot become text without loss, so only text changes kind.
    pub fn convert(self, kind: Kind) {
        if self.peek(|data| !data.kind.has_form() && data.kind != kind) {
            self.release();
            self.book.edit(vec![Edit::Kind(self.id, kind)]);
            self.life().is_editing.set(true);
            self.select();
        }
    }

    pub fn copy(self) {
        app().notebooks.clipboard.set_value(self.peek(|data| Some(data.duplicate())));
    }

    pub fn paste(self) {
        if let Some(data) = app().notebooks.clipboard.get_value() {
            self.put_below(data);
        }
    }

    pub fn duplicate(self) {
        self.put_below(self.peek(Data::duplicate));
    }

    fn put_below(self, data: Data) {
        self.book.insert_copy(self.below(), data).select();
    }

    pub fn type_in(self, text: String) {
        self.book.change(|document| document.type_in(self.id, text));
    }

    pub fn split(self, at: usize) {
        if let Some(id) = self.book.change(|document| document.split(self.id, at)) {
            Self { id, ..self }.enter();
        }
    }

    pub fn merge(self) {
        let next = self.neighbour(1);
        if self.book.change(|document| document.merge(self.id)).is_some() {
            next.into_iter().for_each(Self::release);
        }
    }

    /// Runs code in a new cell below this one.
    pub fn add_code(self, kind: Kind, source: String) {
        let cell = self.book.insert(self.below(), Data::new(kind, source));
        cell.run();
        cell.reveal();
    }

    pub fn add_python(self, source: String) {
        self.add_code(Kind::Python, source);
    }

    /// Adds steps, a chart or a model that read this cell's result.
    pub fn continue_with(self, kind: Kind) {
        app().activity.attempt(async move {
            let table = match self.peek(Data::chain) {
                Some(chain) => chain.name,
                None => kinds::publish(self).await?,
            };
            self.book.add(self.below(), kind, Some(table));
            Ok(())
        });
    }

    pub fn clear(self) {
        if self.peek(|data| data.run.is_some()) && untrack(|| !self.is_busy()) {
            self.forget();
            self.write(|data| data.run = None);
        }
    }
}
