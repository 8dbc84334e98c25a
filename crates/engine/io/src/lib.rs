//! The workspace, and the readers and writers of its files.
//!
//! There are two ways in. [`read`] does what Spark does with the options given. [`import`] examines
//! a dropped file and reads it as its author meant.

mod column;
mod context;
pub mod embedded;
mod export;
mod formats;
mod fs;
mod import;
mod limits;
mod options;
pub mod raw;
mod read;
mod text;
mod write;

pub use context::{Context, file_error};
pub use export::{Export, export};
#[cfg(not(target_family = "wasm"))]
pub use fs::OsFs;
pub use fs::{Activity, Content, Entry, FileSystem, MemoryFs, Stat, Storage, absolute, digest};
pub use import::{Import, import, preview};
pub use read::discovery::{NULL_PARTITION, escape as escape_partition};
pub use read::watch::{data_files, digest_of, path_of_uri, watched_paths};
pub use read::{metadata_field, output_path, read};
pub use write::{Write, write};
