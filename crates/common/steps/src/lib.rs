//! Step chains, and their reading as a plan, as SQL and as PySpark.
//!
//! A [`Step`] holds what a person entered in a form. [`Step::check`] turns it, given the columns
//! that it receives, into an [`Operation`]; the three readings are all written from that. The
//! crate knows neither the engine nor the browser.

mod chain;
mod check;
mod condition;
mod formula;
mod history;
mod operation;
mod problem;
mod reading;
mod step;
mod term;

pub use chain::*;
pub use condition::*;
pub use formula::*;
pub use history::*;
pub use operation::Operation;
pub use problem::*;
pub use reading::{to_pyspark, to_pyspark_view, to_sql};
pub use step::*;
pub use term::{is_ambiguous_number, parse_number};
