//! The threads that run tasks, and how they share out a stage.

use crate::cluster::{Ids, now};
use crate::controls::MAX_EXECUTORS;
use crate::errands::{Call, DRIVER, HangUp};
use crate::python::Python;
use crate::task::{Outcome, StageContext};
use crate::{Controls, Task};
use etincelle_plan::{ErrorKind, Result};
use etincelle_protocol::jobs::{Metrics, Status, TaskInfo};
use parking_lot::Mutex;
use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, mpsc};

pub(crate) struct Executors {
    /// In the browser there is none: the page has started the workers of rayon's global pool.
    pool: Option<rayon::ThreadPool>,
    threads: usize,
    controls: Arc<Controls>,
    pub python: Arc<Python>,
    task_ids: Ids,
}

/// What an executor tells the driver: that a task has started, or how it has ended.
pub(crate) type Report<T> = (TaskInfo, Option<Outcome<T>>);

/// The tasks of a stage that are still to run.
struct TaskSet<'a, T> {
    stage: Arc<StageContext>,
    queue: Mutex<VecDeque<usize>>,
    body: &'a (dyn Fn(&Task) -> Result<T> + Sync),
}

impl Executors {
    pub fn start(count: usize, controls: Arc<Controls>) -> Self {
        let (pool, threads) = match count.min(MAX_EXECUTORS) {
            0 => (None, 0),
            _ if cfg!(target_arch = "wasm32") => (None, rayon::current_num_threads().min(MAX_EXECUTORS)),
            count => {
                let builder = rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(32 << 20);
                let pool = builder.thread_name(|index| format!("executor {index}")).build();
                pool.map_or((None, 0), |pool| (Some(pool), count))
            }
        };
        Self { pool, threads, controls, python: Arc::default(), task_ids: Ids::default() }
    }

    pub fn capacity(&self) -> usize {
        self.threads
    }

    pub fn active(&self) -> usize {
        (self.controls.executors.load(SeqCst) as usize).max(1).min(self.threads)
    }

    /// Runs a task for each partition, until all are done or one cannot be. The calling thread is
    /// the driver: it only listens.
    pub fn run<T: Send>(
        &self,
        stage: u32,
        partitions: &[usize],
        body: &(dyn Fn(&Task) -> Result<T> + Sync),
        listen: &mut dyn FnMut(Report<T>),
    ) {
        // A task that starts a job cannot wait for executors, being on one.
        let host = Task::current().map(|task| task.executor());
        let threads = if host.is_some() { 0 } else { self.active() };
        // Each executor is dealt a first task, or the first to wake would take all the short ones.
        let (dealt, rest) = partitions.split_at(threads.max(1).min(partitions.len()));
        let queue = Mutex::new(rest.iter().copied().collect());
        let (controls, python) = (self.controls.clone(), self.python.clone());
        let stage = Arc::new(StageContext { id: stage, controls, python, aborted: AtomicBool::new(false) });
        let tasks = &TaskSet { stage, queue, body };
        if threads == 0 {
            return self.work(host.unwrap_or(0), dealt.first().copied(), tasks, listen);
        }
        let ((sender, reports), (caller, calls)) = (mpsc::channel(), mpsc::channel());
        self.in_scope(|scope| {
            scope.spawn_broadcast(move |_, thread| {
                let mut report = |report| drop((sender.send(report), caller.send(Call::Report)));
                DRIVER.set(Some(caller.clone()));
                let _hang_up = HangUp;
                self.work(thread.index(), dealt.get(thread.index()).copied(), tasks, &mut report);
            });
            for call in calls {
                match call {
                    Call::Report => reports.recv().into_iter().for_each(&mut *listen),
                    Call::Errand(errand) => errand(),
                }
            }
        });
    }

    /// The life of an executor: take a task, run it, report, and ask for the next.
    fn work<T>(
        &self,
        executor: usize,
        mut next: Option<usize>,
        tasks: &TaskSet<T>,
        report: &mut dyn FnMut(Report<T>),
    ) {
        while let Some(partition) = next {
            let task = Task::new(self.task_ids.next(), tasks.stage.clone(), partition, executor);
            let (id, status, metrics) = (task.id(), Status::Running, Metrics::default());
            let info = TaskInfo { id, partition, executor, status, started: now(), ended: None, metrics };
            report((info.clone(), None));

            let outcome = task.run(tasks.body);
            let status = match &outcome {
                Outcome::Done(_) => Status::Succeeded,
                Outcome::ExecutorLost => {
                    tasks.queue.lock().push_back(partition);
                    Status::Lost
                }
                Outcome::FetchFailed(_) => {
                    // The others would miss the same input.
                    tasks.queue.lock().clear();
                    Status::Lost
                }
                Outcome::Failed(error) => {
                    tasks.stage.aborted.store(true, SeqCst);
                    if error.kind == ErrorKind::Cancelled { Status::Cancelled } else { Status::Failed }
                }
            };
            report((TaskInfo { status, ended: Some(now()), metrics: task.metrics(), ..info }, Some(outcome)));

            let retired = executor >= self.active().max(1);
            next = if retired || tasks.stage.aborted.load(SeqCst) {
                None
            } else {
                tasks.queue.lock().pop_front()
            };
        }
    }

    fn in_scope<'scope>(&self, work: impl FnOnce(&rayon::Scope<'scope>)) {
        match &self.pool {
            Some(pool) => pool.in_place_scope(work),
            None => rayon::in_place_scope(work),
        }
    }
}
