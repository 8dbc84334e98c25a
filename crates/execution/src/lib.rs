//! Runs resolved plans as stages of DataFusion operators.
