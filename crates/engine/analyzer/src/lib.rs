//! Resolves names and types by Spark's rules.
//!
//! All that a user can see of Spark before a query runs is decided here: which column a name
//! means, what a result is called, its type, whether it can be null, and which error is raised.

mod analyzer;
mod expression;
mod operator;
mod relation;
mod routines;
mod suggest;
mod typed;

pub use analyzer::{Analyzer, Catalog, UserFunction};
pub use expression::OWN_FUNCTIONS;
pub use relation::Relation;
pub use suggest::did_you_mean;
