//! The scheduler that DataFrames, RDDs and training share.
//!
//! - An action starts a [`Job`].
//! - A job is cut into [`Stage`]s wherever rows must change partitions: at a [`Shuffle`].
//! - A stage is one [`Task`] for each partition, and executors run its tasks side by side.
//! - What a task leaves behind, shuffle output or a [`Persisted`] partition, stays on its
//!   executor. Nothing is copied for safety: when an executor is lost, the stages that made what
//!   it held run again, for the lost partitions only.
//!
//! Start reading at `job.rs`. This crate knows nothing about rows.

mod cluster;
mod controls;
mod errands;
mod executors;
mod job;
mod python;
mod shuffle;
mod stage;
mod storage;
mod task;
#[cfg(test)]
mod tests;

pub use cluster::Cluster;
pub use controls::Controls;
pub use errands::on_driver;
pub use job::Job;
pub use python::{Pickle, PythonWorkers};
pub use shuffle::Shuffle;
pub use stage::{Dependency, Stage};
pub use storage::Persisted;
pub use task::Task;
