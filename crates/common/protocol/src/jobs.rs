//! What the scheduler has done and is doing, and the controls over it.
//!
//! Times are milliseconds since 1970.

use crate::question::requests;
use serde::{Deserialize, Serialize};

requests!(JobRequest in Jobs {
    /// Oldest first.
    List {} -> Vec<JobInfo>,
    Storage {} -> Vec<CachedInfo>,
    Executors {} -> ExecutorsInfo,
    /// Changes what is given.
    Configure { executors: Option<usize>, task_delay_ms: Option<u32> } -> ExecutorsInfo,
    /// Names the jobs to come, or lets them name themselves again.
    Describe { description: Option<String> } -> (),
    /// Loses an executor with all that it holds. An empty one takes its place.
    Kill { executor: usize } -> (),
    /// The same in the middle of a job to come, once so many more tasks have started.
    KillLater { executor: usize, tasks: u32 } -> (),
});

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Running,
    Succeeded,
    Failed,
    Cancelled,
    /// A stage whose output was still there, or was not needed thanks to a cache.
    Skipped,
    /// A task whose executor or input was lost. It is tried again.
    Lost,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JobInfo {
    pub id: u32,
    pub description: String,
    pub status: Status,
    pub started: f64,
    pub ended: Option<f64>,
    pub error: Option<String>,
    pub plans: Option<Plans>,
    /// Parents come before their children.
    pub stages: Vec<StageInfo>,
    pub losses: Vec<Loss>,
}

/// A query's plan as written, once optimised, and as it runs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plans {
    pub analyzed: String,
    pub optimized: String,
    pub physical: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StageInfo {
    pub id: u32,
    pub name: String,
    pub status: Status,
    /// The stages whose output it reads. Behind a cache, some may belong to an earlier job.
    pub parents: Vec<u32>,
    /// What each task does, first step first.
    pub operators: Vec<Operator>,
    /// How many tasks it takes, retries apart.
    pub partitions: usize,
    /// Every attempt, in the order in which they started.
    pub tasks: Vec<TaskInfo>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Operator {
    pub name: String,
    pub cached: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TaskInfo {
    /// Each attempt has its own.
    pub id: u32,
    pub partition: usize,
    pub executor: usize,
    pub status: Status,
    pub started: f64,
    pub ended: Option<f64>,
    pub metrics: Metrics,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Metrics {
    /// From files, memory or a cache.
    pub input: Volume,
    pub shuffle_read: Volume,
    pub shuffle_write: Volume,
    /// To the driver.
    pub output: Volume,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Volume {
    pub rows: u64,
    pub bytes: u64,
}

impl std::ops::AddAssign for Volume {
    fn add_assign(&mut self, other: Self) {
        self.rows += other.rows;
        self.bytes += other.bytes;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Loss {
    pub executor: usize,
    pub at: f64,
}

/// A persisted RDD or DataFrame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CachedInfo {
    pub id: u32,
    pub name: String,
    pub partitions: usize,
    /// The partitions that are in memory now.
    pub blocks: Vec<BlockInfo>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlockInfo {
    pub partition: usize,
    pub executor: usize,
    pub size: Volume,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExecutorsInfo {
    /// 0 when tasks run on the driver's own thread.
    pub executors: usize,
    /// The most that there can be without starting the engine again.
    pub capacity: usize,
    pub task_delay_ms: u32,
    /// How many bytes caches may take.
    pub storage_budget: u64,
}

/// Something began or changed. A job comes without its stages, and a stage without its tasks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum JobEvent {
    Job(JobInfo),
    Stage {
        job: u32,
        stage: StageInfo,
    },
    Task {
        job: u32,
        stage: u32,
        task: TaskInfo,
    },
    ExecutorLost {
        job: u32,
        loss: Loss,
    },
    Storage(Vec<CachedInfo>),
    /// A model cell starts one of its `count` fits. All but the last are for tuning.
    Fit {
        job: u32,
        index: usize,
        count: usize,
    },
    /// What that fit minimises, after one more iteration.
    Objective {
        job: u32,
        value: f64,
    },
}

/// The recent past, as events tell it. The engine keeps one, and so can whoever listens to it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    /// Oldest first.
    pub jobs: Vec<JobInfo>,
    pub storage: Vec<CachedInfo>,
}

impl History {
    const JOBS: usize = 200;
    const STAGES_A_JOB: usize = 200;
    const TASKS_A_STAGE: usize = 2000;

    pub fn apply(&mut self, event: JobEvent) {
        match event {
            JobEvent::Job(job) => match self.job(job.id) {
                Some(known) => {
                    let (stages, losses) = (std::mem::take(&mut known.stages), known.losses.clone());
                    *known = JobInfo { stages, losses, ..job };
                }
                None => push_bounded(&mut self.jobs, job, Self::JOBS),
            },
            JobEvent::Stage { job, stage } => match self.stage(job, stage.id) {
                Some(known) => known.status = stage.status,
                None => {
                    let Some(job) = self.job(job) else { return };
                    push_bounded(&mut job.stages, stage, Self::STAGES_A_JOB);
                }
            },
            JobEvent::Task { job, stage, task } => {
                let Some(stage) = self.stage(job, stage) else { return };
                match stage.tasks.iter_mut().rfind(|known| known.id == task.id) {
                    Some(known) => *known = task,
                    None => push_bounded(&mut stage.tasks, task, Self::TASKS_A_STAGE),
                }
            }
            JobEvent::ExecutorLost { job, loss } => {
                let Some(job) = self.job(job) else { return };
                job.losses.push(loss);
            }
            JobEvent::Storage(storage) => self.storage = storage,
            JobEvent::Fit { .. } | JobEvent::Objective { .. } => {}
        }
    }

    fn job(&mut self, id: u32) -> Option<&mut JobInfo> {
        self.jobs.iter_mut().rfind(|job| job.id == id)
    }

    fn stage(&mut self, job: u32, id: u32) -> Option<&mut StageInfo> {
        self.job(job)?.stages.iter_mut().rfind(|stage| stage.id == id)
    }
}

fn push_bounded<T>(items: &mut Vec<T>, item: T, bound: usize) {
    if items.len() == bound {
        items.remove(0);
    }
    items.push(item);
}
