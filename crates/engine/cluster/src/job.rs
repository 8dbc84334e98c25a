//! The scheduler proper: it runs a stage after the stages that it depends on, and runs those
//! again when their output is lost.

use crate::cluster::now;
use crate::controls::Life;
use crate::shuffle::MapStage;
use crate::stage::Edge;
use crate::task::Outcome;
use crate::{Cluster, Dependency, Stage, Task};
use etincelle_plan::{Error, ErrorKind, Result};
use etincelle_protocol::jobs::{JobEvent, JobInfo, Loss, Plans, StageInfo, Status};
use parking_lot::Mutex;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

pub struct Job<'a> {
    cluster: &'a Cluster,
    /// Given when it is first announced.
    id: OnceLock<u32>,
    info: Mutex<JobInfo>,
    /// The stage that stands for each shuffle met so far.
    map_stages: Mutex<BTreeMap<u64, StageInfo>>,
    /// The executors as last seen.
    lives: Mutex<Vec<Life>>,
    /// The objective after each iteration of the fit that is being watched, if one is.
    objective: Mutex<Option<Vec<f64>>>,
}

impl<'a> Job<'a> {
    /// Runs a stage that depends on no other. The results are in the order of the partitions.
    pub fn stage<T: Send>(
        &self,
        name: &str,
        tasks: usize,
        body: impl Fn(&Task) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        self.run(&Stage::new(name, tasks), 0..tasks, body)
    }

    /// Runs some partitions of a stage, and first whatever it lacks. A task may be run more than
    /// once, but only one of its results is given, in the order of the partitions.
    pub fn run<T: Send>(
        &self,
        stage: &Stage,
        partitions: impl IntoIterator<Item = usize>,
        body: impl Fn(&Task) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let partitions: BTreeSet<usize> = partitions.into_iter().collect();
        let parents = self.prepare(&stage.dependencies, true)?;
        let info = self.new_stage(stage, partitions.len(), parents);
        self.run_tasks(info, partitions, &body)
    }

    /// Completes the stages that others depend on, or marks them as skipped. Gives their ids.
    fn prepare(&self, dependencies: &[Dependency], needed: bool) -> Result<Vec<u32>> {
        let mut parents = Vec::new();
        for Dependency(edge) in dependencies {
            match edge {
                Edge::Shuffle(shuffle) if needed => parents.push(self.complete(&**shuffle)?),
                Edge::Shuffle(shuffle) => parents.push(self.skip(&**shuffle)?),
                Edge::Driver(stage) => parents.push(*stage),
                Edge::Cache(cache, behind) => {
                    parents.extend(self.prepare(behind, needed && !cache.is_whole())?)
                }
            }
        }
        parents.sort_unstable();
        parents.dedup();
        Ok(parents)
    }

    /// Runs the map tasks whose output is missing: all at first, and after a loss the lost ones.
    pub(crate) fn complete(&self, shuffle: &dyn MapStage) -> Result<u32> {
        let missing = shuffle.missing(self.cluster.controls());
        if missing.is_empty() {
            return self.skip(shuffle);
        }
        let parents = self.prepare(&shuffle.stage().dependencies, true)?;
        let info = self.map_stage(shuffle, parents);
        let id = info.id;
        self.run_tasks(info, missing.into_iter().collect(), &|task| shuffle.compute(task))?;
        Ok(id)
    }

    fn skip(&self, shuffle: &dyn MapStage) -> Result<u32> {
        if let Some(known) = self.map_stages.lock().get(&shuffle.id()) {
            return Ok(known.id);
        }
        let parents = self.prepare(&shuffle.stage().dependencies, false)?;
        let info = self.map_stage(shuffle, parents);
        self.announce_stage(&info, Status::Skipped);
        Ok(info.id)
    }

    fn run_tasks<T: Send>(
        &self,
        stage: StageInfo,
        partitions: BTreeSet<usize>,
        body: &(dyn Fn(&Task) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        self.announce_stage(&stage, Status::Running);
        let results = self.run_until_done(stage.id, partitions, body);
        self.announce_stage(&stage, status_of(results.as_ref().err()));
        self.cluster.announce_storage();
        results
    }

    fn run_until_done<T: Send>(
        &self,
        stage: u32,
        mut pending: BTreeSet<usize>,
        body: &(dyn Fn(&Task) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        let mut results = BTreeMap::new();
        while !pending.is_empty() {
            let (mut errors, mut lost_inputs) = (BTreeMap::new(), Vec::new());
            let partitions: Vec<usize> = pending.iter().copied().collect();
            self.cluster.executors.run(stage, &partitions, body, &mut |(task, outcome)| {
                match outcome {
                    Some(Outcome::Done(result)) => {
                        pending.remove(&task.partition);
                        results.insert(task.partition, result);
                    }
                    // A task that was only told to stop is not the cause, so it sorts last.
                    Some(Outcome::Failed(error)) => {
                        errors.insert((error.kind == ErrorKind::Cancelled, task.partition), error);
                    }
                    Some(Outcome::FetchFailed(shuffle)) => lost_inputs.push(shuffle),
                    Some(Outcome::ExecutorLost) => {}
                    None => self.cluster.task_started(),
                }
                self.announce_losses();
                self.cluster.announce(JobEvent::Task { job: self.id(), stage, task });
            });
            if let Some((_, error)) = errors.pop_first() {
                return Err(error);
            }
            for shuffle in lost_inputs {
                self.complete(&*shuffle)?;
            }
        }
        Ok(results.into_values().collect())
    }

    pub fn cluster(&self) -> &'a Cluster {
        self.cluster
    }

    /// For work that the driver does between stages.
    pub fn check_cancelled(&self) -> Result<()> {
        if self.cluster.controls.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}

/// What a job tells the listener.
impl<'a> Job<'a> {
    pub(crate) fn new(cluster: &'a Cluster, description: &str) -> Self {
        let info = JobInfo {
            id: 0,
            description: description.to_owned(),
            status: Status::Running,
            started: now(),
            ended: None,
            error: None,
            plans: None,
            stages: Vec::new(),
            losses: Vec::new(),
        };
        let lives = (0..cluster.executors.capacity().max(1)).map(|executor| cluster.controls.life(executor));
        let lives = Mutex::new(lives.collect());
        Self {
            cluster,
            id: OnceLock::new(),
            info: Mutex::new(info),
            map_stages: Mutex::default(),
            lives,
            objective: Mutex::default(),
        }
    }

    /// To be called before the first stage.
    pub fn set_plans(&self, plans: Plans) {
        self.info.lock().plans = Some(plans);
    }

    /// Starts to follow the objective of a fit, which is one of `count`.
    pub fn watch_fit(&self, index: usize, count: usize) {
        *self.objective.lock() = Some(Vec::new());
        self.cluster.announce(JobEvent::Fit { job: self.id(), index, count });
    }

    /// A solver that needs extra work to know its loss does it only then.
    pub fn is_watched(&self) -> bool {
        self.objective.lock().is_some()
    }

    /// For a solver to call after each iteration.
    pub fn report_loss(&self, value: f64) {
        match &mut *self.objective.lock() {
            Some(values) if value.is_finite() => values.push(value),
            _ => return,
        }
        self.cluster.announce(JobEvent::Objective { job: self.id(), value });
    }

    /// Stops watching, and gives what was reported.
    pub fn take_losses(&self) -> Vec<f64> {
        self.objective.lock().take().unwrap_or_default()
    }

    fn id(&self) -> u32 {
        *self.id.get_or_init(|| {
            let id = self.cluster.job_ids.next();
            self.cluster.announce(JobEvent::Job(JobInfo { id, ..self.info.lock().clone() }));
            id
        })
    }

    pub(crate) fn end(self, error: Option<&Error>) {
        let Some(&id) = self.id.get() else { return };
        self.announce_losses();
        let (status, ended, error) = (status_of(error), Some(now()), error.map(Error::to_string));
        self.cluster.announce(JobEvent::Job(JobInfo { id, status, ended, error, ..self.info.into_inner() }));
    }

    fn new_stage(&self, stage: &Stage, partitions: usize, parents: Vec<u32>) -> StageInfo {
        StageInfo {
            id: self.cluster.stage_ids.next(),
            name: stage.name.clone(),
            status: Status::Running,
            parents,
            operators: stage.operators.clone(),
            partitions,
            tasks: Vec::new(),
        }
    }

    /// A shuffle is one stage of the job, however often it runs.
    fn map_stage(&self, shuffle: &dyn MapStage, parents: Vec<u32>) -> StageInfo {
        let new = || self.new_stage(shuffle.stage(), shuffle.stage().partitions, parents);
        self.map_stages.lock().entry(shuffle.id()).or_insert_with(new).clone()
    }

    fn announce_stage(&self, stage: &StageInfo, status: Status) {
        self.cluster
            .announce(JobEvent::Stage { job: self.id(), stage: StageInfo { status, ..stage.clone() } });
    }

    fn announce_losses(&self) {
        for life in self.lives.lock().iter_mut().filter(|life| !self.cluster.controls.is_alive(**life)) {
            *life = self.cluster.controls.life(life.executor);
            let loss = Loss { executor: life.executor, at: now() };
            self.cluster.announce(JobEvent::ExecutorLost { job: self.id(), loss });
            self.cluster.announce_storage();
        }
    }
}

fn status_of(error: Option<&Error>) -> Status {
    match error {
        None => Status::Succeeded,
        Some(error) if error.kind == ErrorKind::Cancelled => Status::Cancelled,
        Some(_) => Status::Failed,
    }
}
