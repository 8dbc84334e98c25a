//! What depends on a table or a file, what a cell depends on, and running those again.

use super::activity::Notice;
use super::app;
use super::files::{absolute, is_within};
use super::notebook::{Book, Cell};
use crate::words::cell_name;
use etincelle_notebook::{Inputs, Kind, Notebook, Place, Stale, dependents, error_of};
use etincelle_protocol::catalog::{Key, Listed, Subject};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

const MOST_NAMED: usize = 12;

/// What has changed, or is about to.
#[derive(Clone, Default, PartialEq)]
pub struct Origin {
    pub tables: Vec<Key>,
    /// A file or a folder.
    pub path: Option<String>,
}

impl Origin {
    pub fn table(key: Key) -> Self {
        Self { tables: vec![key], path: None }
    }

    /// With the tables whose rows are there.
    pub fn file(path: &str) -> Self {
        let imports = app().tables.readers(path).into_iter().map(|import| Key::temporary(&import.table));
        let stored = app().files.tables_at(path).into_iter().map(|(key, _)| key);
        Self { tables: imports.chain(stored).collect(), path: Some(path.to_owned()) }
    }

    fn covers(&self, subject: &Subject) -> bool {
        match (subject, self.path.as_deref().map(absolute)) {
            (Subject::Table(key), _) => self.tables.contains(key),
            (Subject::File(read), Some(path)) => match read.find(['*', '?', '[', '{']) {
                Some(pattern) => path.starts_with(&read[..pattern]) || is_within(read, &path),
                None => is_within(read, &path) || is_within(&path, read),
            },
            _ => false,
        }
    }
}

pub struct Dependents {
    pub tables: Vec<String>,
    pub cells: Vec<Cell>,
}

/// Gives `work` every notebook, and a way from its places to cells.
fn with_notebooks<T>(work: impl FnOnce(&[&Notebook], &dyn Fn(Place) -> Cell) -> T) -> T {
    let books = app().notebooks.list.get_untracked();
    let documents: Vec<_> = books.iter().map(|book| book.document.read_untracked()).collect();
    let notebooks: Vec<_> = documents.iter().map(|document| &document.notebook).collect();
    work(&notebooks, &|(book, index)| Cell { book: books[book], id: notebooks[book].cells[index].id })
}

impl Dependents {
    pub fn of(origin: &Origin) -> Self {
        let depends = |listed: &&Listed| {
            listed.sources.iter().any(|source| origin.covers(source))
                && !origin.tables.contains(&listed.record.key())
        };
        let inventory = app().tables.inventory.read_untracked();
        let tables = inventory.iter().filter(depends).map(|listed| listed.record.key().to_string()).collect();
        let cells = with_notebooks(|notebooks, cell| {
            dependents(notebooks, |subject| origin.covers(subject)).into_iter().map(cell).collect()
        });
        Self { tables, cells }
    }

    /// What other notebooks would lose with the chains that only this one has.
    pub fn outside(book: Book) -> Self {
        let key = |cell: &Cell| {
            Some(Key::temporary(&cell.peek(|data| data.defined_chain().filter(|_| !data.waiting))?.name))
        };
        let (own, others): (Vec<_>, Vec<_>) =
            app().notebooks.all_cells().into_iter().partition(|cell| cell.book == book);
        let shared: Vec<_> = others.iter().filter_map(key).collect();
        let tables = own.iter().filter_map(key).filter(|key| !shared.contains(key)).collect();
        let mut dependents = Self::of(&Origin { tables, path: None });
        dependents.cells.retain(|cell| cell.book != book);
        dependents
    }

    /// None if there is nothing to name. A cell that was edited may no longer depend on it.
    pub fn named(&self) -> Option<String> {
        let cells = self.cells.iter().filter(|cell| untrack(|| cell.stale()) != Some(Stale::Edited));
        let mut names: Vec<_> =
            self.tables.iter().cloned().chain(cells.map(|cell| untrack(|| title(*cell)))).collect();
        if names.len() > MOST_NAMED {
            let more = names.split_off(MOST_NAMED).len();
            names.push(say!("and {more} more", "et {more} de plus"));
        }
        (!names.is_empty()).then(|| names.join(", "))
    }
}

/// As its label has it, with its notebook if that is not the open one.
pub fn title(cell: Cell) -> String {
    let number = cell.book.cells().iter().position(|other| *other == cell).unwrap_or_default() + 1;
    let own = format!("{} {number}", cell_name(cell.kind()));
    if app().notebooks.current() == cell.book { own } else { format!("{own} ({})", cell.book.name()) }
}

fn is_outdated(cell: Cell) -> bool {
    !matches!(cell.stale(), None | Some(Stale::Edited)) && !cell.is_busy()
}

/// One that adds rows would add them twice, and one from elsewhere waits to be read first.
fn may_run_unasked(cell: Cell) -> bool {
    cell.peek(|data| !data.waiting && !data.footprint().is_some_and(|own| own.appends))
}

/// How many results `rerun` would bring up to date, and how many it leaves to the user.
pub fn outdated_by(origin: &Origin) -> (usize, usize) {
    let outdated: Vec<_> =
        Dependents::of(origin).cells.into_iter().filter(|cell| is_outdated(*cell)).collect();
    let runnable = outdated.iter().filter(|cell| may_run_unasked(**cell)).count();
    (runnable, outdated.len() - runnable)
}

pub fn offer_rerun(name: &str, origin: Origin) {
    app().activity.tell(Notice::Changed { name: name.to_owned(), origin });
    dismiss_spent_offers();
}

pub(super) fn dismiss_spent_offers() {
    let is_spent = |notice: &Notice| matches!(notice, Notice::Changed { origin, .. } if untrack(|| outdated_by(origin)).0 == 0);
    let notices = app().activity.notices;
    let spent: Vec<_> = notices.get_untracked().into_iter().filter(is_spent).collect();
    if !spent.is_empty() {
        notices.write().retain(|notice| !spent.contains(notice));
    }
}

pub fn rerun(origin: &Origin) {
    let cells: Vec<_> =
        Dependents::of(origin).cells.into_iter().filter(|cell| may_run_unasked(*cell)).collect();
    let stops = app().runner.stops();
    spawn_local(async move {
        // What stays out of date after its own notebook has run is not tried again.
        let mut settled = Vec::new();
        // A notebook may read what a later one writes.
        for _ in 0..app().notebooks.list.with_untracked(Vec::len) {
            for own in cells.chunk_by(|one, next| one.book == next.book) {
                let mut has_failed = false;
                for &cell in own.iter().filter(|cell| !settled.contains(*cell)) {
                    let lacks_variables = has_failed && cell.peek(|data| data.kind == Kind::Python);
                    if untrack(|| is_outdated(cell)) && !lacks_variables && app().runner.stops() == stops {
                        has_failed |= !run_in_turn(needed(cell, false).into_iter().chain([cell])).await;
                    }
                }
                settled.extend(own.iter().copied().filter(|cell| untrack(|| is_outdated(*cell))));
            }
        }
    });
}

/// Until one fails or is stopped. Tells whether all ran.
async fn run_in_turn(cells: impl Iterator<Item = Cell>) -> bool {
    let stops = app().runner.stops();
    for cell in cells {
        cell.run();
        app().runner.finished().await;
        if cell.peek(|data| error_of(data).is_some()) || app().runner.stops() != stops {
            return false;
        }
    }
    true
}

fn with_inputs<T>(cell: Cell, work: impl FnOnce(&Inputs, Place, &dyn Fn(Place) -> Cell) -> T) -> Option<T> {
    let is_its = |book: &Book| *book == cell.book;
    let place = (app().notebooks.list.read_untracked().iter().position(is_its)?, cell.index()?);
    let (versions, tables) = (app().freshness.versions.read(), app().tables);
    let exists = |subject: &Subject| match (versions.get(subject), subject) {
        (Some(Some(_)), _) => true,
        (_, Subject::Table(key)) => key.database.is_none() && tables.exists(&key.name),
        (known, _) => known.is_none(),
    };
    Some(with_notebooks(|notebooks, cell_at| {
        work(
            &Inputs { notebooks, is_live: &|place| cell_at(place).is_live(), exists: &exists },
            place,
            cell_at,
        )
    }))
}

fn needed(cell: Cell, is_asked: bool) -> Vec<Cell> {
    let needed = untrack(|| {
        with_inputs(cell, |inputs, place, cell_at| {
            inputs.needed(place).into_iter().map(cell_at).collect::<Vec<_>>()
        })
    });
    needed.into_iter().flatten().filter(|other| is_asked || may_run_unasked(*other)).collect()
}

/// The name of something that the cell lacks, and the cell that makes it.
pub fn missing_input(cell: Cell) -> Option<(String, Cell)> {
    with_inputs(cell, |inputs, place, cell_at| {
        inputs.missing(place).map(|(name, maker)| (name, cell_at(maker)))
    })?
}

/// The maker, after what it needs itself, and then the cell.
pub fn makers_then(cell: Cell, maker: Cell) -> Vec<Cell> {
    let mut cells = Vec::new();
    for next in [needed(maker, true), vec![maker], needed(cell, true)].concat() {
        if next != cell && !cells.contains(&next) {
            cells.push(next);
        }
    }
    [cells, vec![cell]].concat()
}
