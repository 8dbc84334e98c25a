//! Jobs, stages and tasks on executors.
