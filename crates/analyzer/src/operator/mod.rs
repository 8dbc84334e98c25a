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
mod set_operation;
mod statistics;
mod unpivot;
