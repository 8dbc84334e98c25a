//! The switches that can be thrown while a job keeps the driver busy.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicU32};

pub(crate) const MAX_EXECUTORS: usize = 32;

/// Consecutive 32-bit words, which the page writes with `Atomics` in the engine's shared memory.
#[derive(Default)]
#[repr(C)]
pub struct Controls {
    /// Word 0. Anything but zero cancels the job. Whoever started the job clears it.
    pub cancel: AtomicI32,
    /// Word 1. Every task waits so many milliseconds, so that a class can watch.
    pub task_delay_ms: AtomicU32,
    /// Word 2. How many executors take tasks.
    pub executors: AtomicU32,
    /// Word 3 + n counts the deaths of executor n. Adding one kills it.
    deaths: [AtomicU32; MAX_EXECUTORS],
}

/// One life of an executor. What was computed in it is lost when it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Life {
    pub executor: usize,
    pub number: u32,
}

impl Controls {
    /// An empty executor takes its place at once.
    pub fn kill(&self, executor: usize) {
        if let Some(deaths) = self.deaths.get(executor) {
            deaths.fetch_add(1, SeqCst);
        }
    }

    pub(crate) fn life(&self, executor: usize) -> Life {
        Life { executor, number: self.deaths[executor].load(SeqCst) }
    }

    pub(crate) fn is_alive(&self, life: Life) -> bool {
        self.life(life.executor) == life
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.load(SeqCst) != 0
    }
}
