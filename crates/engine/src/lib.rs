//! The session that joins parser, analyzer, files, models and executors.
