//! What the engine is busy with, and what the user must be told.

use super::app;
use crate::engine;
use crate::failure::{Failure, Result};
use crate::words;
use leptos::prelude::*;
use serde::Deserialize;
use std::time::Duration;
use wasm_bindgen_futures::spawn_local;

/// How long work may take to stop before the user is asked what to do.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Default)]
pub struct Activity {
    /// Oldest first, which is the order in which the engine takes them.
    pub labels: RwSignal<Vec<String>>,
    pub progress: RwSignal<Option<Progress>>,
    pub package: RwSignal<Option<Package>>,
    pub notices: RwSignal<Vec<Notice>>,
    /// The work goes on although it was asked to stop.
    pub is_stuck: RwSignal<bool>,
}

/// A Python package that is being loaded.
#[derive(Clone, PartialEq, Deserialize)]
pub struct Package {
    pub name: String,
    /// 0 where it is not known.
    pub bytes: u64,
}

impl Package {
    pub fn label(&self) -> String {
        let name = &self.name;
        let size = if self.bytes > 0 { format!(" ({})", words::bytes(self.bytes)) } else { String::new() };
        say!("Loading {name}{size}", "Chargement de {name}{size}")
    }
}

/// The tasks of the running stage.
#[derive(Clone, Copy, PartialEq, Deserialize)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
}

#[derive(Clone, PartialEq)]
pub enum Notice {
    NotImported {
        file: String,
        failure: Failure,
    },
    NotOpened {
        file: String,
        reason: etincelle_notebook::Unreadable,
    },
    ExportedAsParquet(Vec<String>),
    Failed(Failure),
    Crashed(Failure),
    Restarted {
        lost: Vec<String>,
    },
    /// The files that Python was writing when the engine ended.
    Unfinished(Vec<String>),
    /// Results are out of date because of it, and can be run again.
    Changed {
        name: String,
        origin: super::dependents::Origin,
    },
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
        self.interrupt(false);
    }

    /// Presses a call whose signal was aborted, and leaves any other alone.
    pub fn insist(self) {
        self.interrupt(true);
    }

    fn interrupt(self, only_if_aborted: bool) {
        self.attempt(async move {
            let timer = set_timeout_with_handle(move || self.is_stuck.set(true), PATIENCE)?;
            let ended = engine::interrupt(only_if_aborted).await;
            timer.clear();
            self.is_stuck.set(false);
            ended
        });
    }

    pub fn tell_unfinished(self, paths: Vec<String>) {
        let kept = paths.iter().filter(|path| !path.starts_with("/tmp/"));
        let names: Vec<_> = kept.map(|path| super::files::relative(path).to_owned()).collect();
        if !names.is_empty() {
            self.tell(Notice::Unfinished(names));
        }
    }

    pub fn tell(self, notice: Notice) {
        self.notices.update(|notices| {
            notices.retain(|old| *old != notice);
            notices.push(notice);
        });
    }
}
