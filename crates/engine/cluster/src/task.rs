//! One attempt at one partition of a stage.

use crate::Controls;
use crate::controls::Life;
use crate::python::Python;
use crate::shuffle::MapStage;
use etincelle_plan::{Error, Result};
use etincelle_protocol::jobs::Metrics;
use parking_lot::Mutex;
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

/// Cheap to clone, so that a lazy iterator can keep one.
#[derive(Clone)]
pub struct Task {
    pub partition: usize,
    attempt: Arc<Attempt>,
}

/// What the tasks of a stage have in common.
pub(crate) struct StageContext {
    pub id: u32,
    pub controls: Arc<Controls>,
    pub python: Arc<Python>,
    /// Set once one of them has failed.
    pub aborted: AtomicBool,
}

struct Attempt {
    id: u32,
    stage: Arc<StageContext>,
    life: Life,
    metrics: Mutex<Metrics>,
    reports: Mutex<Vec<Vec<u8>>>,
    lost_input: Mutex<Option<Arc<dyn MapStage>>>,
}

/// How an attempt ended.
pub(crate) enum Outcome<T> {
    Done(T),
    Failed(Error),
    ExecutorLost,
    /// Some of the shuffle output that it reads is gone.
    FetchFailed(Arc<dyn MapStage>),
}

thread_local! {
    static CURRENT: RefCell<Option<Task>> = const { RefCell::new(None) };
}

impl Task {
    pub(crate) fn new(id: u32, stage: Arc<StageContext>, partition: usize, executor: usize) -> Self {
        let life = stage.controls.life(executor);
        let (metrics, reports, lost_input) = Default::default();
        Self { partition, attempt: Arc::new(Attempt { id, stage, life, metrics, reports, lost_input }) }
    }

    /// The task that this thread is running, for code that was not handed it, such as a UDF.
    pub fn current() -> Option<Task> {
        CURRENT.with_borrow(Clone::clone)
    }

    /// Each attempt has its own.
    pub fn id(&self) -> u32 {
        self.attempt.id
    }

    pub fn stage(&self) -> u32 {
        self.attempt.stage.id
    }

    pub fn executor(&self) -> usize {
        self.attempt.life.executor
    }

    /// How often its executor has been replaced. What was set up under a lower number is gone.
    pub fn executor_generation(&self) -> u32 {
        self.attempt.life.number
    }

    /// Fails once there is no point in going on. Long tasks should ask often.
    pub fn check_cancelled(&self) -> Result<()> {
        let StageContext { controls, aborted, .. } = &*self.attempt.stage;
        let stop = controls.is_cancelled() || aborted.load(SeqCst) || !controls.is_alive(self.life());
        if stop { Err(Error::cancelled()) } else { Ok(()) }
    }

    /// Counts rows and bytes: `task.record(|metrics| metrics.input += volume)`.
    pub fn record(&self, count: impl FnOnce(&mut Metrics)) {
        count(&mut self.attempt.metrics.lock());
    }

    pub(crate) fn run<T>(&self, body: impl FnOnce(&Task) -> Result<T>) -> Outcome<T> {
        let outer = CURRENT.replace(Some(self.clone()));
        let result = self.wait_for_the_class().and_then(|()| body(self));
        CURRENT.set(outer);
        if !self.controls().is_alive(self.life()) {
            return Outcome::ExecutorLost;
        }
        if let Some(shuffle) = self.attempt.lost_input.lock().take() {
            return Outcome::FetchFailed(shuffle);
        }
        if result.is_ok() {
            self.python().reports.lock().append(&mut self.attempt.reports.lock());
        }
        result.map_or_else(Outcome::Failed, Outcome::Done)
    }

    fn wait_for_the_class(&self) -> Result<()> {
        const STEP_MS: u32 = 10;
        let mut waited = 0;
        while waited < self.controls().task_delay_ms.load(SeqCst) {
            self.check_cancelled()?;
            std::thread::sleep(Duration::from_millis(STEP_MS.into()));
            waited += STEP_MS;
        }
        self.check_cancelled()
    }

    pub(crate) fn fetch_failed(&self, shuffle: Arc<dyn MapStage>) -> Error {
        *self.attempt.lost_input.lock() = Some(shuffle);
        Error::internal("shuffle output was lost")
    }

    pub(crate) fn metrics(&self) -> Metrics {
        *self.attempt.metrics.lock()
    }

    pub(crate) fn life(&self) -> Life {
        self.attempt.life
    }

    pub(crate) fn controls(&self) -> &Controls {
        &self.attempt.stage.controls
    }

    pub(crate) fn python(&self) -> &Python {
        &self.attempt.stage.python
    }

    /// Only reaches the driver if this attempt succeeds, so that a retried task counts once.
    pub(crate) fn report(&self, report: &[u8]) {
        if !report.is_empty() {
            self.attempt.reports.lock().push(report.to_vec());
        }
    }
}
