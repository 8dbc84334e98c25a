//! What the page draws.

mod jobs;
mod models;
mod notebook;
mod shell;
mod sidebar;
mod steps;

pub use shell::page;
