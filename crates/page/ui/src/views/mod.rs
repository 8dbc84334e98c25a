//! What the page draws.

mod chart;
pub mod download;
mod files;
mod import;
mod jobs;
pub mod model;
mod notebook;
mod profile;
mod reference;
mod shell;
mod steps;
mod storage;
mod tables;
mod variables;

pub use shell::page;
