//! What readers and writers need from the session.

use crate::FileSystem;
use etincelle_cluster::Cluster;
use etincelle_plan::{Error, Settings};
use std::io;
use std::sync::Arc;

#[derive(Clone)]
pub struct Context {
    pub files: Arc<dyn FileSystem>,
    pub cluster: Arc<Cluster>,
    pub settings: Settings,
    /// Where relative paths start.
    pub directory: String,
}

/// Words a failure of the file system.
pub fn file_error(path: &str, cause: &io::Error) -> Error {
    let error = match cause.kind() {
        io::ErrorKind::NotFound => {
            Error::analysis("PATH_NOT_FOUND", format!("There is nothing at file:{path}."))
        }
        _ => Error::runtime("", format!("Cannot use {path}: {cause}.")),
    };
    error.with("path", format!("file:{path}"))
}
