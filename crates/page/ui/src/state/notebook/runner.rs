//! Runs cells one at a time, in the order in which they were asked for.

use super::{Book, Cell, Status, kinds};
use crate::engine::{self, AbortController, Rows};
use crate::state::activity::Outcome;
use crate::state::{app, catalog};
use crate::words::cell_name;
use etincelle_notebook::{Cell as Data, Footprint, Kind, Output, Printed, Run};
use etincelle_protocol::catalog::Report;
use futures::channel::oneshot::{Sender, channel};
use leptos::prelude::*;
use std::collections::VecDeque;
use std::sync::Arc;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy, Default)]
pub struct Runner {
    queue: StoredValue<VecDeque<Cell>>,
    pub is_busy: RwSignal<bool>,
    running: StoredValue<Option<Cell>>,
    /// Whether Python itself is being fetched.
    pub loading_python: RwSignal<bool>,
    /// Of the runs in this engine.
    count: StoredValue<u32>,
    clock: StoredValue<u64>,
    stops: StoredValue<u32>,
    /// Dropped when the queue is empty.
    waiters: StoredValue<Vec<Sender<()>>>,
}

impl Runner {
    /// The time, which is never the same twice.
    fn now(self) -> u64 {
        self.clock.update_value(|last| *last = (*last + 1).max(js_sys::Date::now() as u64));
        self.clock.get_value()
    }

    pub(super) fn enqueue(self, cell: Cell) {
        let life = cell.life();
        life.is_editing.set(false);
        if cell.peek(|data| !data.kind.runs() || data.is_blank()) {
            return cell.clear();
        }
        if self.queue.read_value().contains(&cell) {
            return;
        }
        if life.status.get_untracked() == Status::Idle {
            life.status.set(Status::Queued);
        }
        self.queue.write_value().push_back(cell);
        if !self.is_busy.get_untracked() {
            self.is_busy.set(true);
            spawn_local(self.work());
        }
    }

    pub fn run_all(self, book: Book) {
        untrack(|| book.cells()).into_iter().for_each(Cell::run);
    }

    /// Waits until nothing runs.
    pub async fn finished(self) {
        if self.is_busy.get_untracked() {
            let (waiter, finished) = channel();
            self.waiters.write_value().push(waiter);
            let _ = finished.await;
        }
    }

    /// Grows each time that the user stops what runs.
    pub fn stops(self) -> u32 {
        self.stops.get_value()
    }

    async fn work(self) {
        catalog::started().await;
        loop {
            let Some(cell) = self.queue.write_value().pop_front() else { break };
            self.execute(cell).await;
        }
        self.is_busy.set(false);
        self.waiters.write_value().clear();
    }

    /// Empties the queue, and tells whether it held anything.
    fn call_off(self) -> bool {
        let waiting = std::mem::take(&mut *self.queue.write_value());
        let others = waiting.iter().filter(|cell| Some(**cell) != self.running.get_value());
        others.for_each(|cell| cell.life().status.set(Status::Idle));
        !waiting.is_empty()
    }

    async fn execute(self, cell: Cell) {
        let (life, stop) = (cell.life(), AbortController::new());
        self.running.set_value(Some(cell));
        life.stop.set_value(Some(stop.clone()));
        life.printed.set(Printed::default());
        life.failure.set(None);
        // Old rows stay in place until new ones come, so that the page does not jump.
        let old_rows = life.rows.get_untracked();
        life.is_recorded.set(false);
        life.status.set(Status::Running);
        cell.write(|data| data.waiting = false);
        // It may give the chain another name.
        if cell.peek(|data| data.kind == Kind::Steps) {
            catalog::refresh().await;
        }
        let (kind, of) = cell.peek(|data| (data.kind, data.fingerprint()));
        let label = format!("{} [{}]", cell_name(kind), self.count.get_value() + 1);
        let (outcome, report) = engine::recording(app().activity.track(label, kinds::run(cell, &stop))).await;
        // A chart may choose its own columns as it runs.
        let of = if kind == Kind::Chart { cell.peek(Data::fingerprint) } else { of };
        if outcome.result.is_err() || life.rows.get_untracked() == old_rows {
            life.rows.set(None);
        }
        let is_queued = || self.queue.read_value().contains(&cell);
        // The cells that wait may need what a failed one did not make, unless it is about to try again.
        if !self.record(cell, of, outcome, report.into()) && !is_queued() && self.call_off() {
            cell.select();
        }
        catalog::refresh().await;
        self.running.set_value(None);
        life.status.set(if is_queued() { Status::Queued } else { Status::Idle });
    }

    /// For rows that were computed outside the queue.
    pub async fn accept(self, cell: Cell, rows: Rows, milliseconds: f64, jobs: Vec<u32>, report: Report) {
        let result = kinds::show(cell, rows).await;
        self.record(
            cell,
            cell.peek(Data::fingerprint),
            Outcome { result, milliseconds, jobs },
            report.into(),
        );
    }

    fn record(
        self,
        cell: Cell,
        of: String,
        Outcome { result, milliseconds, jobs }: Outcome<Vec<Output>>,
        footprint: Footprint,
    ) -> bool {
        let life = cell.life();
        let mut outputs = life.printed.read_untracked().outputs();
        life.failure.set(result.as_ref().err().cloned());
        match result {
            Ok(more) => {
                outputs.extend(more);
                life.is_live.set(true);
            }
            Err(failure) => {
                outputs.push(Output::Error(format!("{}\n{}", failure.heading(), failure.detail())))
            }
        }
        let succeeds = |outputs: &[Output]| !matches!(outputs.last(), Some(Output::Error(_)));
        let (succeeded, at) = (succeeds(&outputs), self.now());
        let is_repeat = |last: &Arc<Run>| {
            let has_same_inputs = last.footprint.as_ref().is_some_and(|last| last.reads == footprint.reads);
            last.of == of
                && has_same_inputs
                && succeeds(&last.outputs) == succeeded
                && untrack(|| cell.stale()).is_none()
        };
        let changed_at =
            cell.peek(|data| data.run.clone()).filter(is_repeat).map_or(at, |last| last.changed_at);
        *self.count.write_value() += 1;
        let run = Run {
            count: Some(self.count.get_value()),
            outputs,
            of,
            at,
            changed_at,
            footprint: Some(footprint),
        };
        cell.write(|data| data.run = Some(Arc::new(run)));
        life.cost.set(Some((milliseconds, jobs)));
        life.is_recorded.set(true);
        succeeded
    }

    pub(super) fn stop(self, cell: Cell) {
        self.queue.write_value().retain(|other| *other != cell);
        if self.running.get_value() != Some(cell) {
            return cell.life().status.set(Status::Idle);
        }
        *self.stops.write_value() += 1;
        cell.life().stop.get_value().iter().for_each(AbortController::abort);
        // Each call of a Python cell has that signal.
        if cell.peek(|data| data.kind == Kind::Python) {
            app().activity.insist();
        } else {
            app().activity.cancel();
        }
    }

    pub fn interrupt(self) {
        self.call_off();
        self.running.get_value().into_iter().for_each(Cell::stop);
    }

    /// Then runs `book`, if there is one.
    pub fn restart(self, book: Option<Book>) {
        *self.stops.write_value() += 1;
        self.call_off();
        app().activity.attempt(async move {
            engine::restart().await?;
            book.into_iter().for_each(|book| self.run_all(book));
            Ok(())
        });
    }

    /// The engine has ended.
    pub fn forget(self) {
        self.count.set_value(0);
        self.loading_python.set(false);
        app().notebooks.all_cells().into_iter().for_each(Cell::forget);
    }
}
