//! One file for each kind of operator.

mod columns;
mod common_tables;
mod grouping;
mod join;
mod leaves;
mod missing;
mod pivot;
mod rows;
pub(crate) mod select;
pub(crate) mod sessions;
mod set_operation;
mod statistics;
mod unpivot;
