//! What a model cell holds, and its reading as a request and as PySpark.
//!
//! A [`ModelSpec`] is what a person chose. It becomes a `Training`, whose [`Recipe`] lists Spark's
//! stages. The engine fits those stages and [`program`] writes them out, so the two cannot drift
//! apart. The crate knows neither the engine nor the browser, and never sees a row.

mod check;
mod editing;
mod metrics;
mod offers;
mod program;
mod recipe;
mod spec;
pub mod typed;

pub use check::Mistake;
pub use metrics::{is_larger_better, metrics, tuning_metrics};
pub use offers::{HIDDEN_LAYERS, OFFERS, Offer};
pub use program::program;
pub use recipe::{Call, MISSING_CATEGORY, MOST_TRIALS, Recipe, input_name};
pub use spec::{EvaluationSpec, FeatureSpec, Judge, ModelSpec, Role, TuningSpec};
