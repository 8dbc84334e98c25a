//! MLlib's transformers, estimators and metrics.
//!
//! Each of Spark's classes is a [`Class`]: its parameters and what it does to a [`Frame`]. The crate
//! knows no planner. A transformation only records [`Step`]s, which the engine adds to its plan.

mod answer;
mod attributes;
mod class;
mod classification;
mod clustering;
mod columns;
mod evaluation;
mod factorization;
mod feature;
mod fpm;
mod frame;
mod instances;
mod linalg;
mod optim;
mod params;
mod rdd_api;
mod recommendation;
mod regression;
mod shared;
mod spark_order;
mod stat;
mod tree;
mod workflow;

pub use answer::{Answer, Table};
pub use class::{Class, Model, Stage};
pub use frame::{Frame, Rows, Slot, Step};
pub use workflow::{Workflow, algorithms, with_folds};
