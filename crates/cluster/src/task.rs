//! One attempt at one partition of a stage.

use crate::Controls;
use crate::controls::Life;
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

struct Attempt {
    stage: u32,
    life: Life,
    controls: Arc<Controls>,
    /// Set once another task of the stage has failed.
    aborted: Arc<AtomicBool>,
    metrics: Mutex<Metrics>,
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
    pub(crate) fn new(
        stage: u32,
        partition: usize,
        executor: usize,
        controls: Arc<Controls>,
        aborted: Arc<AtomicBool>,
    ) -> Self {
        let life = controls.life(executor);
        let (metrics, lost_input) = Default::default();
        Self { partition, attempt: Arc::new(Attempt { stage, life, controls, aborted, metrics, lost_input }) }
    }

    /// The task that this thread is running, for code that was not handed it, such as a UDF.
    pub fn current() -> Option<Task> {
        CURRENT.with_borrow(Clone::clone)
    }

    pub fn stage(&self) -> u32 {
        self.attempt.stage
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
        let Attempt { controls, aborted, life, .. } = &*self.attempt;
        let stop = controls.is_cancelled() || aborted.load(SeqCst) || !controls.is_alive(*life);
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
        match self.attempt.lost_input.lock().take() {
            Some(shuffle) => Outcome::FetchFailed(shuffle),
            None => result.map_or_else(Outcome::Failed, Outcome::Done),
        }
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
        &self.attempt.controls
    }
}
