//! Resolved, typed plans, and the rules that optimise them.

mod display;
mod evaluate;
mod expr;
mod node;
mod tree;

pub use evaluate::Evaluator;
pub use expr::*;
pub use node::*;
