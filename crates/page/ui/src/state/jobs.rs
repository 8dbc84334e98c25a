//! The scheduler's history, and the controls over it.

use super::app;
use super::panels::Side;
use crate::engine;
use etincelle_protocol::jobs::{History, JobEvent};
use leptos::prelude::*;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Default)]
pub struct Jobs {
    pub history: RwSignal<History>,
    /// None follows the latest job.
    pub selected: RwSignal<Option<u32>>,
    pub executors: RwSignal<usize>,
    pub task_delay_ms: RwSignal<u32>,
    /// What the page was doing when each job ran.
    pub origins: RwSignal<BTreeMap<u32, String>>,
    unclaimed: StoredValue<Vec<u32>>,
}

impl Jobs {
    pub(super) fn record(self, events: Vec<JobEvent>) {
        let mut history = self.history.write();
        for event in events {
            if let JobEvent::Job(job) = &event
                && history.jobs.iter().rev().all(|known| known.id != job.id)
            {
                self.unclaimed.write_value().push(job.id);
            }
            app().models.follow(&event);
            history.apply(event);
        }
    }

    /// The jobs since the last claim. Calls run one at a time, so they belong to the work that just ended.
    pub(super) fn claim(self, origin: &str) -> Vec<u32> {
        let jobs = std::mem::take(&mut *self.unclaimed.write_value());
        self.origins.write().extend(jobs.iter().map(|job| (*job, origin.to_owned())));
        jobs
    }

    pub(super) fn restart(self) {
        self.history.set(History::default());
        self.selected.set(None);
        self.origins.write().clear();
        self.unclaimed.write_value().clear();
    }

    pub fn show(self, job: u32) {
        let latest = self.history.read_untracked().jobs.last().map(|latest| latest.id);
        self.selected.set((latest != Some(job)).then_some(job));
        app().panels.open(Some(Side::Jobs));
    }

    pub fn configure(self) {
        app()
            .activity
            .attempt(engine::configure(self.executors.get_untracked(), self.task_delay_ms.get_untracked()));
    }

    pub fn kill(self, executor: usize) {
        app().activity.attempt(engine::kill(executor));
    }
}
