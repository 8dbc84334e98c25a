//! Which results no longer follow from the notebook, read from top to bottom.

use crate::names::{Name, Names};
use crate::{CellId, Notebook};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stale {
    /// The cell itself was changed after it ran.
    Edited,
    /// This table or variable was, or comes from a stale cell.
    Input(String),
}

/// `tables` says when tables last changed outside the notebook, as when a file is read again.
pub fn stale_cells(notebook: &Notebook, tables: &BTreeMap<String, u64>) -> BTreeMap<CellId, Stale> {
    let mut changed: BTreeMap<_, _> = tables.iter().map(|(table, at)| (Name::table(table), *at)).collect();
    let mut stale = BTreeMap::new();
    for cell in notebook.cells.iter().filter(|cell| cell.kind.runs()) {
        let Some(run) = &cell.run else { continue };
        let Names { reads, writes } = Names::of(cell);
        let newer = reads.into_iter().find(|name| changed.get(name).is_some_and(|at| *at > run.at));
        let reason = match newer {
            _ if run.of != cell.fingerprint() => Some(Stale::Edited),
            Some(Name::Table(name) | Name::Variable(name)) => Some(Stale::Input(name)),
            None => None,
        };
        let at = if reason.is_some() { u64::MAX } else { run.changed_at };
        changed.extend(writes.into_iter().map(|name| (name, at)));
        stale.extend(reason.map(|reason| (cell.id, reason)));
    }
    stale
}
