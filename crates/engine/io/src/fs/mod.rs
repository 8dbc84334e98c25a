//! The files that Python's `open()` and `spark.read` share.

mod activity;
mod content;
mod digest;
mod memory;
#[cfg(not(target_family = "wasm"))]
mod os;

pub use activity::Activity;
pub use content::{Content, Storage};
pub use digest::digest;
pub use memory::MemoryFs;
#[cfg(not(target_family = "wasm"))]
pub use os::OsFs;

use bytes::Bytes;
use std::io;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stat {
    pub is_folder: bool,
    pub size: u64,
    /// Milliseconds since 1970.
    pub modified: i64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub stat: Stat,
}

/// Paths are as [`absolute`] gives them. An error's kind is the one that POSIX would give.
pub trait FileSystem: Send + Sync {
    fn read(&self, path: &str) -> io::Result<Bytes>;

    /// For reading a part at a time.
    fn open(&self, path: &str) -> io::Result<Content> {
        self.read(path).map(Content::Held)
    }

    /// Creates or replaces a file, and creates its folders.
    fn write(&self, path: &str, content: Bytes) -> io::Result<()>;

    fn stat(&self, path: &str) -> io::Result<Stat>;

    /// The entries of a folder, by name.
    fn list(&self, path: &str) -> io::Result<Vec<Entry>>;

    /// Creates a folder and its parents, unless it exists.
    fn make_dir(&self, path: &str) -> io::Result<()>;

    /// Removes a file, or a folder with all that it holds.
    fn remove(&self, path: &str) -> io::Result<()>;

    /// Moves a file or folder into an existing folder, in place of a file or an empty folder.
    fn rename(&self, from: &str, to: &str) -> io::Result<()>;

    /// Changes with the content of a file.
    fn digest(&self, path: &str) -> io::Result<u64> {
        digest::of_content(&self.open(path)?, self.stat(path)?.modified)
    }

    /// None where others can reach the files unseen.
    fn activity(&self) -> Option<&Activity> {
        None
    }
}

/// `path` as seen from `directory`, without `.`, `..` or a final slash.
pub fn absolute(directory: &str, path: &str) -> String {
    let base = if path.starts_with('/') { "" } else { directory };
    let mut names = Vec::new();
    for name in base.split('/').chain(path.split('/')) {
        match name {
            "" | "." => {}
            ".." => drop(names.pop()),
            _ => names.push(name),
        }
    }
    format!("/{}", names.join("/"))
}
