use crate::{Cluster, Dependency, Persisted, Shuffle, Stage, Task};
use etincelle_plan::{Error, ErrorKind, Result};
use etincelle_protocol::jobs::{JobEvent, Status, Volume};
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

fn after(dependency: Dependency, partitions: usize) -> Stage {
    Stage { dependencies: vec![dependency], ..Stage::new("next", partitions) }
}

fn sum(shuffle: &Arc<Shuffle<usize>>, task: &Task) -> Result<usize> {
    Ok(shuffle.fetch(task)?.iter().map(|value| **value).sum())
}

fn last_stages(cluster: &Cluster) -> Vec<(Status, Vec<usize>)> {
    let stages = cluster.jobs().pop().unwrap().stages.into_iter();
    stages.map(|stage| (stage.status, stage.tasks.iter().map(|task| task.partition).collect())).collect()
}

#[test]
fn results_come_in_order_and_every_executor_works() {
    for executors in [0, 1, 3] {
        let cluster = Cluster::new(executors);
        let driver = std::thread::current().id();
        cluster.set_listener(Box::new(move |_| assert_eq!(std::thread::current().id(), driver)));
        let squares = cluster.job("squares", |job| job.stage("map", 6, |task| Ok(task.partition.pow(2))));
        assert_eq!(squares.unwrap(), [0, 1, 4, 9, 16, 25]);
        let used: BTreeSet<_> = cluster.jobs()[0].stages[0].tasks.iter().map(|task| task.executor).collect();
        assert_eq!(used.len(), executors.max(1));
    }
}

#[test]
fn a_failure_stops_the_other_tasks_and_is_the_error() {
    let cluster = Cluster::new(2);
    let endless_or_failing = |task: &Task| -> Result<()> {
        if task.partition == 1 {
            return Err(Error::illegal_argument("no"));
        }
        loop {
            task.check_cancelled()?;
            std::thread::yield_now();
        }
    };
    let error = cluster.job("fail", |job| job.stage("map", 2, endless_or_failing)).unwrap_err();
    assert_eq!((error.message.as_str(), cluster.jobs()[0].status), ("no", Status::Failed));
}

#[test]
fn the_flag_cancels() {
    let cluster = Cluster::new(1);
    let cancel = |_: &Task| {
        cluster.cancel_flag().store(1, SeqCst);
        Ok(())
    };
    let error = cluster.job("cancel", |job| job.stage("map", 3, cancel)).unwrap_err();
    assert_eq!((error.kind, cluster.jobs()[0].status), (ErrorKind::Cancelled, Status::Cancelled));
}

#[test]
fn a_shuffle_is_skipped_and_only_its_lost_output_is_made_again() {
    let cluster = Cluster::new(2);
    let shuffle = Shuffle::new(Stage::new("map", 2), |task| Ok(task.partition + 1));
    let stage = after(Dependency::on_shuffle(&shuffle), 1);
    let run = || cluster.job("sum", |job| job.run(&stage, [0], |task| sum(&shuffle, task))).unwrap();
    assert_eq!((run(), run()), (vec![3], vec![3]));
    assert_eq!(last_stages(&cluster), [(Status::Skipped, vec![]), (Status::Succeeded, vec![0])]);
    cluster.controls().kill(1);
    assert_eq!(run(), [3]);
    assert_eq!(last_stages(&cluster), [(Status::Succeeded, vec![1]), (Status::Succeeded, vec![0])]);
}

#[test]
fn killing_executors_at_random_changes_no_result() {
    for seed in 0..40 {
        let executors = seed as usize % 4;
        let cluster = Cluster::new(executors);
        let (random, victim) =
            (parking_lot::Mutex::new(fastrand::Rng::with_seed(seed)), Arc::downgrade(&cluster));
        cluster.set_listener(Box::new(move |event| {
            let mut random = random.lock();
            if matches!(event, JobEvent::Task { .. }) && random.u8(..16) == 0 {
                victim.upgrade().unwrap().controls().kill(random.usize(..executors.max(1)));
            }
        }));
        let first = Shuffle::new(Stage::new("map", 5), |task| Ok(task.partition));
        let second = Shuffle::new(after(Dependency::on_shuffle(&first), 3), move |task| {
            Ok(sum(&first, task)? * task.partition)
        });
        let stage = after(Dependency::on_shuffle(&second), 2);
        let result = cluster.job("sum", |job| job.run(&stage, 0..2, |task| sum(&second, task)));
        assert_eq!(result.unwrap(), [30, 30], "seed {seed}");
    }
}

#[test]
fn caches_evict_the_stalest_other_dataset_and_go_with_their_executor() {
    let cluster = Cluster::new(2);
    cluster.set_storage_budget(40);
    let fill = |cache: &Persisted| {
        let keep = |task: &Task| {
            cache.put(task.partition, Arc::new(()), Volume { rows: 1, bytes: 10 }, task);
            Ok(())
        };
        cluster.job("fill", |job| job.stage("fill", 2, keep)).unwrap();
    };
    let held = || cluster.storage().iter().map(|cached| cached.blocks.len()).collect::<Vec<_>>();
    let caches = ["a", "b", "c"].map(|name| cluster.persist(name, 2));
    for index in [0, 1, 0, 2] {
        fill(&caches[index]);
    }
    assert_eq!(held(), [2, 0, 2]);
    cluster.controls().kill(0);
    assert_eq!(held(), [1, 0, 1]);
    drop(caches);
    assert!(cluster.storage().is_empty());
}
