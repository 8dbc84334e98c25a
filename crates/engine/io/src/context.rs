//! What readers and writers need from the session.

use crate::{FileSystem, absolute};
use etincelle_cluster::Cluster;
use etincelle_plan::{Error, Result, Settings};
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

impl Context {
    /// The absolute form of a path that is about to be deleted or moved, unless it holds the workspace itself.
    pub fn replaceable(&self, path: &str) -> Result<String> {
        let path = absolute(&self.directory, path);
        if path == "/" || format!("{}/", self.directory).starts_with(&format!("{path}/")) {
            let message = format!(
                "{path} holds the whole workspace, so it cannot be replaced. Name a folder inside it."
            );
            return Err(Error::illegal_argument(message));
        }
        Ok(path)
    }
}

/// Words a failure of the file system.
pub fn file_error(path: &str, cause: &io::Error) -> Error {
    let error = match cause.kind() {
        io::ErrorKind::NotFound => {
            Error::analysis("PATH_NOT_FOUND", format!("There is nothing at file:{path}."))
        }
        io::ErrorKind::OutOfMemory => crate::limits::out_of_memory(path),
        _ => Error::runtime("", format!("Cannot use {path}: {cause}.")),
    };
    error.with("path", format!("file:{path}"))
}
