//! Python cells.

use super::activity::Outcome;
use super::{Tab, app, chains, lasting};
use crate::engine::{self, AbortController, Rows};
use crate::failure::Result;
use crate::words::t;
use etincelle_plan::Plan;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

/// A cell that prints without end keeps only its latest output.
const KEPT_BYTES: usize = 100_000;
const KEPT_PIECES: usize = 200;

#[derive(Clone, Copy, Default)]
pub struct Cells {
    pub list: RwSignal<Vec<Cell>>,
    /// Whether Python itself is being fetched.
    pub loading: RwSignal<bool>,
    created: StoredValue<u32>,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub id: u32,
    pub source: RwSignal<String>,
    pub printed: RwSignal<Printed>,
    pub outcome: RwSignal<Option<Outcome<Shown>>>,
    /// There while the cell runs or waits to.
    stop: RwSignal<Option<AbortController>, LocalStorage>,
}

#[derive(Clone, Default)]
pub struct Printed {
    /// Text, and whether it went to stderr.
    pub pieces: Vec<(String, bool)>,
    pub is_cut: bool,
}

#[derive(Clone, PartialEq)]
pub struct Shown {
    pub traceback: Option<String>,
    pub text: Option<String>,
    pub rows: Option<Rows>,
    /// PNG files in base 64.
    pub images: Vec<String>,
}

impl Cells {
    pub fn add(self, source: String) -> Cell {
        self.created.update_value(|count| *count += 1);
        let cell = lasting(|| Cell {
            id: self.created.get_value(),
            source: RwSignal::new(source),
            printed: RwSignal::default(),
            outcome: RwSignal::default(),
            stop: RwSignal::new_local(None),
        });
        self.list.write().push(cell);
        cell
    }

    /// Runs `source` in a new cell, which takes the place of the empty ones.
    pub fn open(self, source: String) {
        self.list.write().retain(|cell| !cell.source.read_untracked().is_empty());
        app().tab.set(Tab::Python);
        self.add(source).run();
    }

    pub fn remove(self, cell: Cell) {
        cell.stop();
        cell.outcome.set(None);
        self.list.write().retain(|other| other.id != cell.id);
    }

    /// From the top, until one fails.
    pub fn run_all(self) {
        spawn_local(async move {
            for cell in self.list.get_untracked() {
                if !cell.execute().await {
                    break;
                }
            }
        });
    }

    pub(super) fn forget_rows(self) {
        for cell in self.list.get_untracked() {
            if let Some(Outcome { result: Ok(shown), .. }) = &mut *cell.outcome.write() {
                shown.rows = None;
            }
        }
    }
}

impl Cell {
    pub fn is_running(self) -> bool {
        self.stop.read().is_some()
    }

    pub fn run(self) {
        spawn_local(async move { _ = self.execute().await });
    }

    pub fn stop(self) {
        if let Some(stop) = &*self.stop.read_untracked() {
            stop.abort();
        }
    }

    /// Whether the cell ran to its end.
    async fn execute(self) -> bool {
        if self.stop.read_untracked().is_some() {
            return false;
        }
        let stop = AbortController::new();
        self.stop.set(Some(stop.clone()));
        self.printed.set(Printed::default());
        self.outcome.set(None);
        let outcome =
            app().activity.track(t("Running Python", "Exécution de Python"), self.evaluate(&stop)).await;
        let succeeded = outcome.result.as_ref().is_ok_and(|shown| shown.traceback.is_none());
        self.outcome.set(Some(outcome));
        self.stop.set(None);
        chains::refresh().await;
        succeeded
    }

    async fn evaluate(self, stop: &AbortController) -> Result<Shown> {
        let print = move |text: String, stream: String| self.printed.write().push(&text, stream == "stderr");
        let end = engine::python(&self.source.get_untracked(), stop, print).await?;
        let rows = match end.frame {
            Some(frame) => Some(Rows::compute_until(Plan::Frame(frame), stop).await?),
            None => None,
        };
        Ok(Shown {
            traceback: end.error,
            text: end.text.filter(|_| rows.is_none()),
            rows,
            images: end.images,
        })
    }
}

impl Printed {
    fn push(&mut self, text: &str, is_error: bool) {
        match self.pieces.last_mut() {
            Some((last, same)) if *same == is_error => last.push_str(text),
            _ => self.pieces.push((text.to_owned(), is_error)),
        }
        let mut excess =
            self.pieces.iter().map(|(text, _)| text.len()).sum::<usize>().saturating_sub(KEPT_BYTES);
        while excess > 0 || self.pieces.len() > KEPT_PIECES {
            self.is_cut = true;
            let first = &mut self.pieces[0].0;
            if excess > 0 && first.len() > excess {
                first.drain(..first.ceil_char_boundary(excess));
                break;
            }
            excess = excess.saturating_sub(self.pieces.remove(0).0.len());
        }
    }
}
