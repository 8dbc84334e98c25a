//! The workspace, and the readers and writers of its files.

mod fs;

#[cfg(not(target_family = "wasm"))]
pub use fs::OsFs;
pub use fs::{Entry, FileSystem, MemoryFs, Stat, absolute};
