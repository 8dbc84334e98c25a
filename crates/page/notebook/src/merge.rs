//! Brings together what two tabs have done to one notebook, cell by cell.

use crate::{Cell, History, Notebook, Run, from_stored, to_stored};
use serde_json::{Map, Value};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Both changed the same thing, each in their own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

type ByKey<'a> = BTreeMap<&'a str, &'a Cell>;

/// `base` is what both started from. The cells of `mine` keep their ids, and the others have none.
pub(crate) fn merge(base: &Notebook, live: &Notebook, theirs: &Notebook) -> Result<Notebook, Conflict> {
    // Storing a notebook tidies it, which must not pass for a change.
    let mine = &from_stored(&to_stored(live)).map_err(|_| Conflict)?;
    let [in_base, in_mine, in_theirs, in_live] = [base, mine, theirs, live].map(by_key);
    let mut cells = BTreeMap::new();
    for key in in_mine.keys().chain(in_theirs.keys()).collect::<BTreeSet<_>>() {
        let live = || in_live.get(key).map(|cell| (*cell).clone());
        let merged = match (in_base.get(key), in_mine.get(key), in_theirs.get(key)) {
            (base, Some(mine), Some(theirs)) => {
                let live = live().ok_or(Conflict)?;
                Some(cell(base.unwrap_or(&&Cell::default()), mine, theirs, live)?)
            }
            // A deletion gives way to an edit, but not to a run.
            (Some(base), Some(kept), None) | (Some(base), None, Some(kept)) if input(base) == input(kept) => {
                None
            }
            (_, Some(_), None) => live(),
            (_, None, theirs) => theirs.map(|cell| (*cell).clone()),
        };
        cells.extend(merged.map(|cell| (*key, cell)));
    }
    Ok(Notebook {
        name: settled(&base.name, &mine.name, &theirs.name)?.clone(),
        cells: order(base, mine, theirs)?.into_iter().filter_map(|key| cells.remove(key)).collect(),
        notes: fields(&base.notes, &mine.notes, &theirs.notes),
        kept: fields(&base.kept, &mine.kept, &theirs.kept),
        history: History::merged(&base.history, &mine.history, &theirs.history),
    })
}

fn by_key(notebook: &Notebook) -> ByKey<'_> {
    notebook.cells.iter().map(|cell| (cell.key(), cell)).collect()
}

/// What the user wrote. The PySpark of a form only follows from it.
fn input(cell: &Cell) -> (crate::Kind, Option<&str>, &Value) {
    (cell.kind, (!cell.kind.has_form()).then_some(&cell.source), &cell.spec)
}

/// The one that has changed, or mine if both have.
fn changed<T: PartialEq>(base: T, mine: T, theirs: T) -> T {
    if mine == base { theirs } else { mine }
}

fn settled<T: PartialEq>(base: T, mine: T, theirs: T) -> Result<T, Conflict> {
    if mine != base && theirs != base && mine != theirs {
        Err(Conflict)
    } else {
        Ok(changed(base, mine, theirs))
    }
}

fn cell(base: &Cell, mine: &Cell, theirs: &Cell, mut live: Cell) -> Result<Cell, Conflict> {
    let wanted = settled(input(base), input(mine), input(theirs))?;
    if wanted != input(mine)
        || wanted == input(theirs) && mine.source == base.source && theirs.source != base.source
    {
        (live.kind, live.source, live.spec) = (theirs.kind, theirs.source.clone(), theirs.spec.clone());
    }
    live.view = changed(&base.view, &mine.view, &theirs.view).clone();
    live.waiting = changed(base.waiting, mine.waiting, theirs.waiting);
    live.folded = changed(base.folded, mine.folded, theirs.folded);
    let is_current = |run: &Option<Arc<Run>>| run.as_ref().is_some_and(|run| run.of == live.fingerprint());
    let is_better = || is_current(&theirs.run) && !is_current(&mine.run);
    if theirs.run != base.run && theirs.run != mine.run && (mine.run == base.run || is_better()) {
        live.run = theirs.run.clone();
    }
    Ok(live)
}

fn fields(
    base: &Map<String, Value>,
    mine: &Map<String, Value>,
    theirs: &Map<String, Value>,
) -> Map<String, Value> {
    let value = |key: &String| changed(base.get(key), mine.get(key), theirs.get(key)).cloned();
    theirs.keys().chain(mine.keys()).filter_map(|key| Some((key.clone(), value(key)?))).collect()
}

/// The order of the side that moved cells, with each other cell after the one that it followed.
fn order<'a>(base: &'a Notebook, mine: &'a Notebook, theirs: &'a Notebook) -> Result<Vec<&'a str>, Conflict> {
    let keys = [base, mine, theirs].map(|notebook| notebook.cells.iter().map(Cell::key).collect::<Vec<_>>());
    let is_common = |key: &&str| keys.iter().all(|keys| keys.contains(key));
    let [in_base, in_mine, in_theirs] =
        keys.each_ref().map(|keys| keys.iter().copied().filter(is_common).collect::<Vec<_>>());
    let [_, mine, theirs] = &keys;
    let (first, second) =
        if *settled(&in_base, &in_mine, &in_theirs)? == in_theirs { (theirs, mine) } else { (mine, theirs) };
    let (mut all, mut place) = (first.clone(), 0);
    for key in second {
        place = match all.iter().position(|other| other == key) {
            Some(found) => found + 1,
            None => {
                // What the first side added there stays together.
                let added = all[place..].iter().take_while(|other| !second.contains(other)).count();
                all.insert(place + added, key);
                place + added + 1
            }
        };
    }
    Ok(all)
}
