//! The session that joins parser, analyzer, files, models and executors.

mod caches;
mod catalog;
mod charts;
mod commands;
mod conf;
mod declared;
mod files;
mod frames;
mod jobs;
mod live;
mod ml;
mod python;
mod query;
mod reads;
mod requests;
mod session;
mod show;

pub use query::Table;
pub use session::Session;
