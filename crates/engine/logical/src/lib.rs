//! Resolved, typed plans, and the rules that optimise them.

mod build;
mod display;
mod evaluate;
mod expr;
mod identity;
mod node;
mod optimize;
mod tree;

pub use build::{filter, select};
pub use evaluate::Evaluator;
pub use expr::*;
pub use identity::{fingerprint, renumber};
pub use node::*;
pub use optimize::{optimize, trim};
