//! A notebook being edited, with undo and redo.

use crate::{Cell, CellId, Kind, Notebook};
use serde_json::Value;
use std::mem::replace;

const UNDO_DEPTH: usize = 200;

/// Typing is not among these: each editor undoes its own.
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
}

impl Document {
    pub fn new(notebook: Notebook) -> Self {
        let mut document = Self::default();
        document.reset(notebook);
        document
    }

    /// Takes other content, under new ids, and forgets what could be undone.
    pub fn reset(&mut self, mut notebook: Notebook) {
        notebook.cells.iter_mut().for_each(|cell| cell.id = self.new_id());
        *self = Self { notebook, last_id: self.last_id, ..Self::default() };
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

    pub fn insert(&mut self, index: usize, cell: Cell) -> CellId {
        let id = self.new_id();
        self.edit(vec![Edit::Insert(index, Box::new(Cell { id, ..cell }))]);
        id
    }

    /// Cuts a cell's text in two at a byte. Gives the second cell.
    pub fn split(&mut self, id: CellId, at: usize) -> Option<CellId> {
        let (index, new) = (self.position(id)?, self.new_id());
        let cell = self.cell(id).filter(|cell| !cell.kind.has_form())?;
        let (first, second) = cell.source.split_at_checked(at)?;
        let second = Cell { id: new, source: second.trim_start_matches('\n').into(), ..cell.duplicate() };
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

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Gives the cells that it changed.
    pub fn undo(&mut self) -> Vec<CellId> {
        let Some(edits) = self.past.pop() else { return Vec::new() };
        let (changed, redo) = (edits.iter().map(Edit::cell).collect(), self.apply_all(edits));
        self.future.push(redo);
        changed
    }

    pub fn redo(&mut self) -> Vec<CellId> {
        let Some(edits) = self.future.pop() else { return Vec::new() };
        let (changed, undo) = (edits.iter().map(Edit::cell).collect(), self.apply_all(edits));
        self.past.push(undo);
        changed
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
            (Edit::Remove(_), Some(at)) => Some(Edit::Insert(at, Box::new(cells.remove(at)))),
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
