//! The executors, with what they store and what they have done.

use crate::executors::Executors;
use crate::storage::Storage;
use crate::{Controls, Job, Persisted, PythonWorkers};
use etincelle_plan::Result;
use etincelle_protocol::jobs::{CachedInfo, ExecutorsInfo, History, JobEvent, JobInfo};
use parking_lot::{Mutex, RwLock};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicU32};

type Listener = Box<dyn Fn(&JobEvent) + Send + Sync>;

pub struct Cluster {
    pub(crate) controls: Arc<Controls>,
    pub(crate) executors: Executors,
    pub(crate) job_ids: Ids,
    pub(crate) stage_ids: Ids,
    storage: Arc<Storage>,
    description: Mutex<Option<String>>,
    /// An executor, and how many more tasks start before it is killed.
    doomed: Mutex<Vec<(usize, u32)>>,
    history: Mutex<History>,
    listener: RwLock<Option<Listener>>,
}

impl Cluster {
    /// With no executor, tasks run on the thread that starts the job.
    pub fn new(executors: usize) -> Arc<Self> {
        let controls = Arc::new(Controls::default());
        controls.executors.store(executors as u32, SeqCst);
        Arc::new(Self {
            executors: Executors::start(executors, controls.clone()),
            storage: Arc::new(Storage::new(controls.clone())),
            controls,
            job_ids: Ids::default(),
            stage_ids: Ids::default(),
            description: Mutex::default(),
            doomed: Mutex::default(),
            history: Mutex::default(),
            listener: RwLock::default(),
        })
    }

    /// Runs `action`, and records the stages that it runs as one job. Without a stage there is no job.
    pub fn job<T>(&self, description: &str, action: impl FnOnce(&Job) -> Result<T>) -> Result<T> {
        let given = self.description.lock().clone();
        let job = Job::new(self, given.as_deref().unwrap_or(description));
        let result = action(&job);
        job.end(result.as_ref().err());
        result
    }

    /// The user's own description, which replaces that of each job to come.
    pub fn describe_jobs(&self, description: Option<String>) {
        *self.description.lock() = description;
    }

    /// The latest jobs, oldest first.
    pub fn jobs(&self) -> Vec<JobInfo> {
        self.history.lock().jobs.clone()
    }

    /// The listener is always called on the thread that started the job.
    pub fn set_listener(&self, listener: Listener) {
        *self.listener.write() = Some(listener);
    }

    pub fn set_python(&self, workers: Arc<dyn PythonWorkers>) {
        *self.executors.python.workers.write() = Some(workers);
    }

    /// What Python workers have reported for the driver since the last call.
    pub fn take_python_reports(&self) -> Vec<Vec<u8>> {
        std::mem::take(&mut self.executors.python.reports.lock())
    }

    pub fn controls(&self) -> &Controls {
        &self.controls
    }

    /// For a driver that cannot reach the controls while its job runs.
    pub fn kill_later(&self, executor: usize, tasks: u32) {
        self.doomed.lock().push((executor, tasks));
    }

    pub(crate) fn task_started(&self) {
        self.doomed.lock().retain_mut(|(executor, tasks)| {
            *tasks = tasks.saturating_sub(1);
            if *tasks == 0 {
                self.controls.kill(*executor);
            }
            *tasks > 0
        });
    }

    pub fn cancel_flag(&self) -> &AtomicI32 {
        &self.controls.cancel
    }

    pub fn executors(&self) -> ExecutorsInfo {
        ExecutorsInfo {
            executors: self.executors.active(),
            capacity: self.executors.capacity(),
            task_delay_ms: self.controls.task_delay_ms.load(SeqCst),
            storage_budget: self.storage.budget(),
        }
    }

    /// Makes room for the partitions of a dataset. They are let go with the last handle.
    pub fn persist(&self, name: &str, partitions: usize) -> Arc<Persisted> {
        Arc::new(Persisted::new(self.storage.clone(), name, partitions))
    }

    pub fn storage(&self) -> Vec<CachedInfo> {
        self.storage.list()
    }

    pub fn set_storage_budget(&self, bytes: u64) {
        self.storage.set_budget(bytes);
    }

    /// Tells the listener what is cached, if that has changed.
    pub fn announce_storage(&self) {
        let storage = self.storage();
        if self.history.lock().storage != storage {
            self.announce(JobEvent::Storage(storage));
        }
    }

    pub(crate) fn announce(&self, event: JobEvent) {
        if let Some(listener) = &*self.listener.read() {
            listener(&event);
        }
        self.history.lock().apply(event);
    }
}

#[derive(Default)]
pub(crate) struct Ids(AtomicU32);

impl Ids {
    pub fn next(&self) -> u32 {
        self.0.fetch_add(1, SeqCst)
    }
}

/// Milliseconds since 1970. The clocks of workers agree on this, and not on `Instant`.
pub(crate) fn now() -> f64 {
    let elapsed = web_time::SystemTime::now().duration_since(web_time::UNIX_EPOCH);
    elapsed.unwrap_or_default().as_secs_f64() * 1e3
}
