//! Resolved, typed plans, and the rules that optimise them.

mod build;
mod display;
mod equivalence;
mod evaluate;
mod expr;
mod identity;
mod key;
mod local_tables;
mod maps;
mod node;
mod optimize;
mod tree;

pub use build::{filter, select};
pub use evaluate::Evaluator;
pub use expr::*;
pub use identity::renumber;
pub use key::PlanKey;
pub use local_tables::compute_local_tables;
pub use node::*;
pub use optimize::{optimize, trim};
