//! A notebook being edited, with undo and redo.

use crate::merge::{Conflict, merge};
use crate::renaming::Renaming;
use crate::{Cell, CellId, Earlier, Kind, Notebook};
use serde_json::Value;
use std::collections::BTreeSet;
use std::mem::replace;
use std::sync::Arc;

const UNDO_DEPTH: usize = 200;

/// Typing is not among these: each editor undoes its own, and the notebook's history has what it replaced.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    Insert(usize, Box<Cell>),
    Remove(CellId),
    Move(CellId, usize),
    Kind(CellId, Kind),
    Source(CellId, String),
    /// A form, and its PySpark.
    Spec(CellId, Value, String),
}

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub notebook: Notebook,
    /// Each entry undoes one action, last edit first.
    past: Vec<Vec<Edit>>,
    future: Vec<Vec<Edit>>,
    last_id: u32,
    /// Starts the [keys](Cell::key) of new cells.
    author: String,
    /// The time of the next change, in milliseconds since 1970.
    pub now: u64,
}

impl Document {
    pub fn new(notebook: Notebook) -> Self {
        Self::by("cell", notebook)
    }

    /// No other document of the same notebook may have this `author`, in any tab or visit.
    pub fn by(author: &str, notebook: Notebook) -> Self {
        let mut document = Self { author: author.to_owned(), ..Self::default() };
        document.reset(notebook);
        document
    }

    /// Takes other content, under new ids, and forgets what could be undone.
    pub fn reset(&mut self, mut notebook: Notebook) {
        let mut keys = BTreeSet::new();
        for cell in &mut notebook.cells {
            cell.id = self.new_id();
            if cell.key().is_empty() || !keys.insert(cell.key().to_owned()) {
                self.give_key(cell);
            }
        }
        self.notebook = notebook;
        self.forget_actions();
    }

    /// Takes in what another tab has made of `base`. A conflict changes nothing.
    pub fn absorb(&mut self, base: &Notebook, theirs: &Notebook) -> Result<(), Conflict> {
        let mut merged = merge(base, &self.notebook, theirs)?;
        for cell in merged.cells.iter_mut().filter(|cell| cell.id == CellId::default()) {
            cell.id = self.new_id();
        }
        let work =
            |cells: &[Cell]| cells.iter().map(|cell| (cell.id, cell.fingerprint())).collect::<Vec<_>>();
        // Undo could otherwise take back the other tab's work.
        if work(&merged.cells) != work(&self.notebook.cells) {
            self.forget_actions();
        }
        self.notebook = merged;
        Ok(())
    }

    fn forget_actions(&mut self) {
        self.past.clear();
        self.future.clear();
    }

    fn give_key(&self, cell: &mut Cell) {
        Arc::make_mut(&mut cell.kept).insert("id".into(), format!("{}-{}", self.author, cell.id.0).into());
    }

    pub fn new_id(&mut self) -> CellId {
        self.last_id += 1;
        CellId(self.last_id)
    }

    pub fn position(&self, id: CellId) -> Option<usize> {
        self.notebook.cells.iter().position(|cell| cell.id == id)
    }

    pub fn cell(&self, id: CellId) -> Option<&Cell> {
        self.notebook.cells.iter().find(|cell| cell.id == id)
    }

    /// For changes that are not to be undone here: typing, and results.
    pub fn cell_mut(&mut self, id: CellId) -> Option<&mut Cell> {
        self.notebook.cells.iter_mut().find(|cell| cell.id == id)
    }

    /// Gives a cell the text that is now in its editor.
    pub fn type_in(&mut self, id: CellId, text: String) {
        let Some(at) = self.position(id) else { return };
        let Notebook { cells, history, .. } = &mut self.notebook;
        let cell = &mut cells[at];
        let has_run = cell.run.as_ref().is_some_and(|run| run.of == cell.fingerprint());
        history.typing(Earlier::of(cell, at, self.now), &text, has_run);
        cell.source = text;
    }

    pub fn insert(&mut self, index: usize, mut cell: Cell) -> CellId {
        let id = self.new_id();
        cell.id = id;
        self.give_key(&mut cell);
        self.edit(vec![Edit::Insert(index, Box::new(cell))]);
        id
    }

    /// Where something of the history comes back: under the cell that it was, or else where that stood.
    pub fn place_of(&self, earlier: &Earlier) -> usize {
        let present = self.notebook.cells.iter().position(|cell| cell.key() == earlier.cell);
        present.map_or(earlier.index, |at| at + 1)
    }

    /// Cuts a cell's text in two at a byte. Gives the second cell.
    pub fn split(&mut self, id: CellId, at: usize) -> Option<CellId> {
        let (index, new) = (self.position(id)?, self.new_id());
        let cell = self.cell(id).filter(|cell| !cell.kind.has_form())?;
        let (first, second) = cell.source.split_at_checked(at)?;
        let mut second = Cell { id: new, source: second.trim_start_matches('\n').into(), ..cell.duplicate() };
        self.give_key(&mut second);
        self.edit(vec![Edit::Source(id, first.trim_end().into()), Edit::Insert(index + 1, Box::new(second))]);
        Some(new)
    }

    /// Appends the text of the next cell, if that is of the same kind.
    pub fn merge(&mut self, id: CellId) -> Option<()> {
        let index = self.position(id)?;
        let [cell, next] = self.notebook.cells.get(index..index + 2)? else { return None };
        if cell.kind != next.kind || cell.kind.has_form() || next.kept.contains_key("attachments") {
            return None;
        }
        let first = cell.source.trim_end();
        let end = if cell.kind == Kind::Sql && !first.ends_with(';') { "\n;" } else { "" };
        self.edit(vec![Edit::Source(id, format!("{first}{end}\n\n{}", next.source)), Edit::Remove(next.id)]);
        Some(())
    }

    /// Makes the edits as one action. If they change nothing, there is nothing to undo.
    pub fn edit(&mut self, edits: Vec<Edit>) {
        let undo = self.apply_all(edits);
        if !undo.is_empty() {
            self.past.push(undo);
            self.past.drain(..self.past.len().saturating_sub(UNDO_DEPTH));
            self.future.clear();
        }
    }

    /// As if the table had always had that name: Undo and Redo follow too.
    pub fn rename_table(&mut self, from: &str, to: &str) {
        let renaming = Renaming { from, to };
        self.notebook.cells.iter_mut().for_each(|cell| renaming.cell(cell));
        for edit in self.past.iter_mut().chain(&mut self.future).flatten() {
            match edit {
                Edit::Insert(_, cell) => renaming.cell(cell),
                Edit::Spec(_, spec, pyspark) => renaming.form(spec, pyspark),
                _ => {}
            }
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Gives the cells that it changed.
    pub fn undo(&mut self) -> Vec<CellId> {
        let Some(edits) = self.past.pop() else { return Vec::new() };
        self.keep_replaced(&edits);
        let (changed, redo) = (edits.iter().map(Edit::cell).collect(), self.apply_all(edits));
        self.future.push(redo);
        changed
    }

    pub fn redo(&mut self) -> Vec<CellId> {
        let Some(edits) = self.future.pop() else { return Vec::new() };
        self.keep_replaced(&edits);
        let (changed, undo) = (edits.iter().map(Edit::cell).collect(), self.apply_all(edits));
        self.past.push(undo);
        changed
    }

    /// The next action will empty what Redo holds.
    fn keep_replaced(&mut self, edits: &[Edit]) {
        for edit in edits.iter().filter(|edit| matches!(edit, Edit::Source(..) | Edit::Spec(..))) {
            if let Some(at) = self.position(edit.cell()) {
                self.notebook.history.keep(Earlier::of(&self.notebook.cells[at], at, self.now));
            }
        }
    }

    fn apply_all(&mut self, edits: Vec<Edit>) -> Vec<Edit> {
        let mut inverse: Vec<_> = edits.into_iter().filter_map(|edit| self.apply(edit)).collect();
        inverse.reverse();
        inverse
    }

    /// Gives the edit that undoes this one, or none if nothing changed.
    fn apply(&mut self, edit: Edit) -> Option<Edit> {
        let place = self.position(edit.cell());
        let cells = &mut self.notebook.cells;
        match (edit, place) {
            (Edit::Insert(index, cell), None) => {
                let id = cell.id;
                cells.insert(index.min(cells.len()), *cell);
                Some(Edit::Remove(id))
            }
            (Edit::Remove(_), Some(at)) => {
                let cell = cells.remove(at);
                let mut earlier = Earlier::of(&cell, at, self.now);
                earlier.deleted = true;
                self.notebook.history.keep(earlier);
                Some(Edit::Insert(at, Box::new(cell)))
            }
            (Edit::Move(id, to), Some(at)) if to != at && to < cells.len() => {
                let cell = cells.remove(at);
                cells.insert(to, cell);
                Some(Edit::Move(id, at))
            }
            (Edit::Kind(id, kind), Some(at)) if cells[at].kind != kind => {
                Some(Edit::Kind(id, replace(&mut cells[at].kind, kind)))
            }
            (Edit::Source(id, source), Some(at)) if cells[at].source != source => {
                Some(Edit::Source(id, replace(&mut cells[at].source, source)))
            }
            (Edit::Spec(id, spec, source), Some(at)) => {
                let source = replace(&mut cells[at].source, source);
                (cells[at].spec != spec).then(|| Edit::Spec(id, replace(&mut cells[at].spec, spec), source))
            }
            _ => None,
        }
    }
}

impl Edit {
    fn cell(&self) -> CellId {
        match self {
            Self::Insert(_, cell) => cell.id,
            Self::Remove(id)
            | Self::Move(id, _)
            | Self::Kind(id, _)
            | Self::Source(id, _)
            | Self::Spec(id, ..) => *id,
        }
    }
}
