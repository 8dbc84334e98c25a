//! Feature transformers, estimators and metrics.
