//! Which results are out of date. The engine says so for tables and files, and the text for Python's variables.

use crate::footprint::{Versions, name_of, outdated};
use crate::names::{Name, Names};
use crate::{Cell, CellId, Notebook};
use etincelle_protocol::catalog::Seen;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stale {
    /// The cell itself was changed after it ran.
    Edited,
    /// This table, file or variable was, or comes from a cell that was.
    Input(String),
    Gone(String),
}

impl Stale {
    /// Why what was computed from `reads` is out of date, if it is.
    pub fn of(reads: &[Seen], now: &Versions) -> Option<Self> {
        let gone = outdated(reads, now).find(|seen| now[&seen.subject].is_none());
        let changed = || outdated(reads, now).next().map(|seen| Self::Input(name_of(&seen.subject)));
        gone.map(|seen| Self::Gone(name_of(&seen.subject))).or_else(changed)
    }
}

pub fn stale_cells(notebook: &Notebook, now: &Versions) -> BTreeMap<CellId, Stale> {
    let mut changed_at = BTreeMap::new();
    // What comes from a cell that was edited, and has yet to run again.
    let mut pending = BTreeSet::new();
    let mut stale = BTreeMap::new();
    for (index, cell) in notebook.cells.iter().enumerate().filter(|(_, cell)| cell.kind.runs()) {
        let Some(run) = &cell.run else { continue };
        let (Names { reads: mut names, writes, .. }, reads) = (Names::of(cell), cell.reads());
        names.retain(|name| matches!(name, Name::Variable(_)));
        names.extend(
            reads.iter().filter(|seen| seen.version.is_some()).filter_map(|seen| Name::of(&seen.subject)),
        );
        let is_edited = run.of != cell.fingerprint();
        let awaited = names.iter().find(|name| pending.contains(*name));
        let newer =
            awaited.or(names.iter().find(|name| changed_at.get(*name).is_some_and(|at| *at > run.at)));
        // A table that a cell further down went on to change was right for this one's variables.
        let is_overtaken =
            |seen: &Seen| notebook.cells[index + 1..].iter().any(|later| has_left(later, run.at, seen, now));
        let spreads = is_edited || newer.is_some() || !outdated(reads, now).all(is_overtaken);
        for name in writes {
            if let Name::Variable(_) = name {
                changed_at.insert(name.clone(), if spreads { u64::MAX } else { run.changed_at });
            }
            if is_edited || awaited.is_some() {
                pending.insert(name)
            } else {
                pending.remove(&name)
            };
        }
        let by_name = || newer.map(|name| Stale::Input(name.text().to_owned()));
        let reason = is_edited.then_some(Stale::Edited).or_else(|| Stale::of(reads, now)).or_else(by_name);
        stale.extend(reason.map(|reason| (cell.id, reason)));
    }
    stale
}

/// Whether `cell`, having run after `since`, left the subject as it is now.
fn has_left(cell: &Cell, since: u64, Seen { subject, .. }: &Seen, now: &Versions) -> bool {
    let left =
        cell.run.iter().filter(|run| run.at > since).flat_map(|run| &run.footprint).flat_map(|own| &own.left);
    left.into_iter().any(|seen| seen.subject == *subject && now.get(subject) == Some(&seen.version))
}
