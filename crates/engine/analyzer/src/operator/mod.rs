//! One file for each kind of operator.

mod columns;
mod common_tables;
mod grouping;
mod join;
mod leaves;
mod missing;
mod pipes;
mod pivot;
mod recursion;
mod rows;
pub(crate) mod select;
pub(crate) mod sessions;
mod set_operation;
mod statistics;
mod unpivot;
mod views;
