//! What the engine is busy with, and what the user must be told.

use super::app;
use crate::engine;
use crate::failure::{Failure, Result};
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy, Default)]
pub struct Activity {
    /// Oldest first, which is the order in which the engine takes them.
    pub labels: RwSignal<Vec<String>>,
    pub progress: RwSignal<Option<Progress>>,
    pub notices: RwSignal<Vec<Notice>>,
}

/// The tasks of the running stage.
#[derive(Clone, Copy, PartialEq, Deserialize)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
}

#[derive(Clone, PartialEq)]
pub enum Notice {
    NotImported { file: String, failure: Failure },
    NotOpened { file: String, reason: etincelle_notebook::Unreadable },
    ExportedAsParquet(Vec<String>),
    Failed(Failure),
    Crashed(Failure),
    Restarted { lost: Vec<String> },
    Note(String),
}

#[derive(Clone, PartialEq)]
pub struct Outcome<T> {
    pub result: Result<T>,
    pub milliseconds: f64,
    /// The jobs that the work caused.
    pub jobs: Vec<u32>,
}

impl Activity {
    /// Shows `label`, with progress and a way to cancel, while `work` lasts.
    pub async fn track<T>(
        self,
        label: impl Into<String>,
        work: impl Future<Output = Result<T>>,
    ) -> Outcome<T> {
        let (label, started) = (label.into(), js_sys::Date::now());
        if self.labels.read_untracked().is_empty() {
            self.progress.set(None);
        }
        self.labels.write().push(label.clone());
        let result = work.await;
        self.labels.update(|labels| {
            if let Some(index) = labels.iter().position(|other| *other == label) {
                labels.remove(index);
            }
        });
        self.progress.set(None);
        Outcome { result, milliseconds: js_sys::Date::now() - started, jobs: app().jobs.claim(&label) }
    }

    /// For work whose failure has no place of its own in the page.
    pub fn attempt(self, work: impl Future<Output = Result<()>> + 'static) {
        spawn_local(async move {
            if let Err(failure) = work.await {
                self.tell(Notice::Failed(failure));
            }
        });
    }

    pub fn cancel(self) {
        self.attempt(engine::cancel());
    }

    pub fn tell(self, notice: Notice) {
        self.notices.update(|notices| {
            notices.retain(|old| *old != notice);
            notices.push(notice);
        });
    }
}
