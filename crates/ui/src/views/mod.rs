//! What the page draws.

mod jobs;
pub mod model;
mod notebook;
mod shell;
mod sidebar;
mod steps;

pub use shell::page;
