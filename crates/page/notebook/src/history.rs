//! Deleted cells and earlier text, which outlast Undo and a reload. No export has them.

use crate::{Cell, Kind};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::sync::Arc;

const VERSION: u64 = 1;
/// Of deleted cells, and again of earlier text, so that typing never pushes a deleted cell out.
const KEPT_ENTRIES: usize = 100;
const KEPT_BYTES: usize = 100_000;
const KEPT_OF_A_CELL: usize = 20;
/// Small corrections this close together make one entry.
const SITTING_MS: u64 = 60_000;
const SMALL_BYTES: usize = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    /// Oldest first.
    entries: Vec<Arc<Earlier>>,
    /// What a later release wrote, which is written back as it came.
    newer: Option<Value>,
}

/// A cell as it once was, without its result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Earlier {
    /// The cell's [key](Cell::key).
    pub cell: String,
    pub index: usize,
    /// Milliseconds since 1970.
    pub at: u64,
    pub deleted: bool,
    pub kind: Kind,
    pub source: String,
    #[serde(skip_serializing_if = "Value::is_null")]
    spec: Value,
    #[serde(skip_serializing_if = "Value::is_null")]
    attachments: Value,
    waiting: bool,
    /// It never ran, and text that differs little from it may take its place.
    draft: bool,
}

impl Earlier {
    pub(crate) fn of(cell: &Cell, index: usize, at: u64) -> Self {
        Self {
            cell: cell.key().to_owned(),
            index,
            at,
            kind: cell.kind,
            source: cell.source.clone(),
            spec: cell.spec.clone(),
            attachments: cell.kept.get("attachments").cloned().unwrap_or_default(),
            waiting: cell.waiting,
            ..Self::default()
        }
    }

    pub fn to_cell(&self) -> Cell {
        let attachments =
            (!self.attachments.is_null()).then(|| ("attachments".into(), self.attachments.clone()));
        Cell {
            spec: self.spec.clone(),
            waiting: self.waiting,
            kept: Arc::new(Map::from_iter(attachments)),
            ..Cell::new(self.kind, &self.source)
        }
    }

    /// Whether the cell holds all that this does.
    pub fn is_in(&self, cell: &Cell) -> bool {
        match self.kind.has_form() {
            true => self.kind == cell.kind && self.spec == cell.spec,
            false => self.source.trim() == cell.source.trim(),
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.kind, &self.source, &self.spec) == (other.kind, &other.source, &other.spec)
    }

    fn bytes(&self) -> usize {
        let json = |value: &Value| if value.is_null() { 0 } else { value.to_string().len() };
        self.source.len() + json(&self.spec) + json(&self.attachments)
    }
}

impl History {
    /// Newest first, without what is in one of `cells`.
    pub fn missing_from(&self, cells: &[Cell]) -> Vec<Arc<Earlier>> {
        self.entries
            .iter()
            .rev()
            .filter(|entry| !cells.iter().any(|cell| entry.is_in(cell)))
            .cloned()
            .collect()
    }

    pub(crate) fn keep(&mut self, entry: Earlier) {
        let cell = entry.to_cell();
        if cell.is_blank() || cell.chain().is_some_and(|chain| chain.steps.is_empty()) {
            return;
        }
        let deleted = entry.deleted || self.entries.iter().any(|old| old.deleted && old.is_like(&entry));
        self.entries.retain(|old| !old.is_like(&entry));
        self.entries.push(Arc::new(Earlier { deleted, ..entry }));
        self.trim();
    }

    /// `before` is about to become `text` under the keyboard.
    pub(crate) fn typing(&mut self, before: Earlier, text: &str, has_run: bool) {
        if !has_run && lost(&before.source, text) == 0 {
            return;
        }
        let mut entry = Earlier { draft: !has_run, ..before };
        let last = self.entries.iter().rposition(|old| old.cell == entry.cell);
        if let Some(place) =
            last.filter(|place| entry.at.saturating_sub(self.entries[*place].at) < SITTING_MS)
        {
            let last = &self.entries[place];
            // The user is still rubbing out.
            if !has_run && lost(&entry.source, &last.source) == 0 {
                return;
            }
            let gone = lost(&last.source, &entry.source);
            if last.draft && gone <= SMALL_BYTES && gone * 2 < last.source.len() {
                entry.at = self.entries.remove(place).at;
            }
        }
        self.keep(entry);
    }

    /// What either side has added since `base`, without what either has cleared.
    pub(crate) fn merged(base: &Self, mine: &Self, theirs: &Self) -> Self {
        let has = |history: &Self, entry: &Arc<Earlier>| history.entries.contains(entry);
        let kept = theirs.entries.iter().filter(|entry| has(mine, entry) || !has(base, entry));
        let added = mine.entries.iter().filter(|entry| !has(theirs, entry) && !has(base, entry));
        let mut merged = Self { entries: kept.chain(added).cloned().collect(), newer: theirs.newer.clone() };
        merged.entries.sort_by_key(|entry| entry.at);
        merged.trim();
        merged
    }

    /// A huge entry counts for half of the room, so that it is kept and leaves some for others.
    fn trim(&mut self) {
        let (mut kept, mut bytes) = (Vec::<Arc<Earlier>>::new(), [0, 0]);
        for entry in self.entries.drain(..).rev() {
            let alike = || kept.iter().filter(|other| other.deleted == entry.deleted);
            let (count, total) = (alike().count(), &mut bytes[usize::from(entry.deleted)]);
            let size = entry.bytes().min(KEPT_BYTES / 2);
            let has_room = count < KEPT_ENTRIES
                && *total + size <= KEPT_BYTES
                && alike().filter(|other| other.cell == entry.cell).count() < KEPT_OF_A_CELL;
            if has_room {
                *total += size;
                kept.push(entry);
            }
        }
        kept.reverse();
        self.entries = kept;
    }

    pub(crate) fn read(stored: Value) -> Self {
        if stored["version"].as_u64().is_some_and(|version| version > VERSION) {
            return Self { newer: Some(stored), ..Self::default() };
        }
        let entries = stored["entries"].as_array().into_iter().flatten();
        Self {
            entries: entries.filter_map(|entry| Earlier::deserialize(entry).ok()).map(Arc::new).collect(),
            newer: None,
        }
    }

    pub(crate) fn write(&self) -> Option<Value> {
        let entries: Vec<&Earlier> = self.entries.iter().map(AsRef::as_ref).collect();
        self.newer
            .clone()
            .or_else(|| (!entries.is_empty()).then(|| json!({ "version": VERSION, "entries": entries })))
    }
}

/// The bytes of `old` between the start and the end that it shares with `new`.
fn lost(old: &str, new: &str) -> usize {
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let start = old.iter().zip(new).take_while(|(one, other)| one == other).count();
    let (old, new) = (&old[start..], &new[start..]);
    old.len() - old.iter().rev().zip(new.iter().rev()).take_while(|(one, other)| one == other).count()
}
