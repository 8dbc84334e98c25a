//! The user's notebooks, and which one is open.

mod book;
mod cell;
mod editing;
mod exchange;
mod kinds;
mod question;
mod runner;

pub use book::Book;
pub use cell::{Cell, Status};
pub use exchange::Format;
pub use question::Question;
pub use runner::Runner;

use super::dependents::{self, Origin};
use super::{app, catalog, chains, steps};
use crate::words::t;
use etincelle_notebook::{Kind, Notebook};
use etincelle_steps::same_name;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy)]
pub struct Notebooks {
    /// Never empty.
    pub list: RwSignal<Vec<Book>>,
    open: RwSignal<Book>,
    clipboard: StoredValue<Option<etincelle_notebook::Cell>>,
}

fn untitled() -> &'static str {
    t("Untitled", "Sans titre")
}

impl Default for Notebooks {
    fn default() -> Self {
        let first = Book::new(None, Notebook { name: untitled().into(), ..Notebook::default() });
        Self {
            list: RwSignal::new(vec![first]),
            open: RwSignal::new(first),
            clipboard: StoredValue::default(),
        }
    }
}

impl Notebooks {
    pub fn current(self) -> Book {
        self.open.get()
    }

    /// Not reactive.
    pub fn all_cells(self) -> Vec<Cell> {
        untrack(|| self.list.get().into_iter().flat_map(Book::cells).collect())
    }

    pub fn switch(self, book: Book) {
        if self.open.get_untracked() != book {
            self.open.set(book);
            spawn_local(catalog::refresh());
        }
    }

    pub fn create(self) {
        let book = Book::new(None, Notebook { name: self.free_name(untitled()), ..Notebook::default() });
        self.list.write().push(book);
        self.switch(book);
    }

    /// The copy is the user's own, whatever the original came from.
    pub fn duplicate(self, book: Book) {
        let original = book.document.read_untracked().notebook.clone();
        let name = self.free_name(&say!("{} (copy)", "{} (copie)", original.name));
        let notes = super::storage::folder::notes_of_duplicate(book);
        let views: Vec<_> = original.cells.iter().filter_map(|cell| cell.view.clone()).collect();
        let copy = self.add(None, Notebook { name, notes, history: Default::default(), ..original });
        // Or the last cell to run would own the name.
        views.iter().for_each(|view| copy.rename_table(view, &chains::free_table_name(view)));
        self.switch(copy);
    }

    pub fn remove(self, book: Book) {
        untrack(|| book.cells()).into_iter().for_each(Cell::release);
        let mut others = self.list.get_untracked();
        others.retain(|other| *other != book);
        if others.is_empty() {
            others.push(Book::new(None, Notebook { name: untitled().into(), ..Notebook::default() }));
        }
        if let Some(last) = others.last().filter(|_| self.open.get_untracked() == book) {
            self.open.set(*last);
        }
        self.list.set(others);
        spawn_local(catalog::refresh());
    }

    /// Takes the place of the notebook that the page starts with, if that was never touched.
    fn add(self, id: Option<String>, notebook: Notebook) -> Book {
        let book = Book::new(id, notebook);
        let is_unused =
            |first: Book| untrack(|| first.revision() == 0 && first.is_blank()) && !first.is_restored;
        if matches!(self.list.get_untracked()[..], [first] if is_unused(first)) {
            self.list.set(vec![book]);
            self.open.set(book);
        } else {
            self.list.write().push(book);
        }
        book
    }

    fn free_name(self, wanted: &str) -> String {
        let taken: Vec<_> = untrack(|| self.list.get().iter().map(|book| book.name()).collect());
        let mut names =
            std::iter::once(wanted.to_owned()).chain((2..).map(|number| format!("{wanted} {number}")));
        names.find(|name| !taken.contains(name)).unwrap_or_default()
    }

    /// Goes to the cell that shows a table, which is added if there is none.
    pub fn show_table(self, name: &str) {
        let book = self.open.get_untracked();
        let shows = |cell: &Cell| {
            cell.peek(|data| !data.waiting && data.chain().is_some_and(|chain| same_name(&chain.name, name)))
        };
        let cell = untrack(|| book.cells()).into_iter().find(shows);
        // Any other table may come from a cell further down.
        let is_import = app().tables.imports.read_untracked().iter().any(|import| import.table == name);
        let place = untrack(|| book.selected()).filter(|_| is_import).map_or(usize::MAX, Cell::below);
        let cell = cell.unwrap_or_else(|| book.insert(place, etincelle_notebook::Cell::showing(name)));
        if untrack(|| !cell.is_live() || cell.stale().is_some()) {
            cell.run();
        }
        app().panels.make_way();
        cell.reveal();
    }

    /// The steps in sight that start from it run again at once, and the rest on request.
    pub fn table_changed(self, name: &str, origin: Origin) {
        let reads = |cell: &Cell| {
            untrack(|| cell.is_live())
                && cell.peek(|data| data.chain().is_some_and(|chain| same_name(&chain.source, name)))
        };
        untrack(|| self.current().cells()).into_iter().filter(reads).for_each(Cell::run);
        dependents::offer_rerun(name, origin);
    }

    /// The table of the selected cell or of the nearest above it.
    pub fn current_table(self) -> Option<String> {
        let book = self.current();
        let cells = book.cells();
        let end =
            cells.iter().position(|cell| Some(*cell) == book.selected()).map_or(cells.len(), |at| at + 1);
        let names = app().tables.names();
        let mut tables = cells[..end].iter().rev().filter_map(|cell| match cell.kind() {
            Kind::Steps => Some(steps::chain_of(*cell).name),
            _ => cell.peek(|data| data.view.clone()),
        });
        tables.find(|table| names.contains(table))
    }
}
