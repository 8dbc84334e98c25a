//! What the page draws.

mod chart;
mod jobs;
pub mod model;
mod notebook;
mod profile;
mod shell;
mod sidebar;
mod steps;

pub use shell::page;
