//! What each table and file that a result has read is now.

use super::files::absolute;
use super::model::ModelCell;
use super::notebook::Cell;
use super::steps::{self, Steps};
use super::{app, dependents};
use crate::browser;
use crate::engine;
use crate::failure::Result;
use etincelle_notebook::{Footprint, Kind, Stale, Versions, outdated};
use etincelle_protocol::catalog::{Listed, Seen, Subject, ask};
use leptos::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Freshness {
    pub versions: RwSignal<Versions>,
}

/// Marks must not wait for the engine after a reload, so those of the last visit stand until it answers.
fn marks_key() -> String {
    format!("outdated.1:{}", window().location().pathname().unwrap_or_default())
}

impl Default for Freshness {
    fn default() -> Self {
        let marks = browser::remembered(&marks_key()).and_then(|marks| serde_json::from_str(&marks).ok());
        Self { versions: RwSignal::new(by_subject(marks.unwrap_or_default())) }
    }
}

fn by_subject(seen: Vec<Seen>) -> Versions {
    seen.into_iter().map(|seen| (seen.subject, seen.version)).collect()
}

async fn versions(subjects: impl Iterator<Item = Subject>) -> Result<Versions> {
    let subjects = subjects.collect::<BTreeSet<_>>().into_iter().collect();
    Ok(by_subject(engine::ask(ask::Versions { subjects }).await?))
}

impl Freshness {
    pub fn stale(self, reads: &[Seen]) -> Option<Stale> {
        Stale::of(reads, &self.versions.read())
    }

    pub(super) async fn update(self) -> Result<()> {
        let cells = app().notebooks.all_cells();
        guess_footprints(&cells).await?;
        let reads: Vec<_> = cells.iter().copied().flat_map(reads_of).collect();
        let now = versions(reads.iter().map(|seen| seen.subject.clone())).await?;
        let as_now =
            |seen: &Seen| Seen { subject: seen.subject.clone(), version: now[&seen.subject].clone() };
        let marks: BTreeSet<_> = outdated(&reads, &now).map(as_now).collect();
        browser::remember(&marks_key(), &serde_json::to_string(&marks)?);
        if *self.versions.read_untracked() != now {
            self.versions.set(now);
        }
        cells
            .into_iter()
            .filter(|cell| cell.peek(|data| data.kind == Kind::Steps))
            .for_each(steps::renew_preview);
        dependents::dismiss_spent_offers();
        Ok(())
    }
}

/// Of its result, and of what it shows beside that.
fn reads_of(cell: Cell) -> Vec<Seen> {
    let beside = match cell.peek(|data| data.kind) {
        Kind::Steps => cell.local::<Steps>().preview_reads.get_value(),
        Kind::Model => cell.local::<ModelCell>().prediction_reads.get_untracked(),
        _ => Vec::new(),
    };
    [cell.peek(|data| data.reads().to_vec()), beside].concat()
}

/// Results that were saved without one are watched from now on.
async fn guess_footprints(cells: &[Cell]) -> Result<()> {
    let lacks = |cell: &&Cell| {
        cell.peek(|data| data.run.as_ref().is_some_and(|run| run.at > 0 && run.footprint.is_none()))
    };
    if !cells.iter().any(|cell| lacks(&cell)) {
        return Ok(());
    }
    let with_sources =
        |Listed { record, sources, .. }: &Listed| (Subject::Table(record.key()), sources.clone());
    let mut known: Vec<_> = app().tables.inventory.read_untracked().iter().map(with_sources).collect();
    let files = app().files.entries(".").await?;
    known.extend(files.into_iter().map(|file| (Subject::File(absolute(&file.name)), Vec::new())));
    known.iter_mut().for_each(|(subject, sources)| sources.push(subject.clone()));
    let now = versions(known.iter().flat_map(|(_, sources)| sources.clone())).await?;
    let seen = |subject: Subject| Seen { version: now.get(&subject).cloned().flatten(), subject };
    let known: BTreeMap<_, _> = known
        .into_iter()
        .map(|(subject, sources)| (subject, sources.into_iter().map(seen).collect()))
        .collect();
    for cell in cells.iter().filter(lacks) {
        let guessed = cell.book.peek(|notebook| cell.peek(|data| Footprint::guess(data, notebook, &known)));
        cell.write(|data| {
            data.run.iter_mut().for_each(|run| Arc::make_mut(run).footprint = Some(guessed.clone()))
        });
    }
    Ok(())
}
