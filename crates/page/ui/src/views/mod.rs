//! What the page draws.

mod chart;
pub mod download;
mod files;
mod import;
mod jobs;
pub mod model;
mod notebook;
mod profile;
mod shell;
mod steps;
mod storage;
mod tables;

pub use shell::page;
