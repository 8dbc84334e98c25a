//! Where things are.

use std::env;
use std::path::{Path, PathBuf};

/// The top of this checkout.
pub fn root() -> PathBuf {
    let own = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    Path::new(&own).ancestors().nth(2).expect("xtask is in crates/").to_owned()
}

pub fn dist() -> PathBuf {
    root().join("dist")
}

/// Tools and build products live outside the checkout, so that a fresh clone finds them.
pub fn cache() -> PathBuf {
    let setting = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    setting("XDG_CACHE_HOME")
        .or_else(|| setting("LOCALAPPDATA"))
        .or_else(|| Some(env::home_dir()?.join(in_home)))
        .unwrap_or_else(env::temp_dir)
        .join("etincelle")
}

pub fn executable(name: &str) -> String {
    format!("{name}{}", env::consts::EXE_SUFFIX)
}

pub fn search_path() -> Vec<PathBuf> {
    env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect()
}

pub fn which(name: &str) -> Option<PathBuf> {
    search_path().into_iter().map(|folder| folder.join(executable(name))).find(|file| file.is_file())
}
