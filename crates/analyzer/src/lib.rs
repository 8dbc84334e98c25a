//! Resolves names and types by Spark's rules.
