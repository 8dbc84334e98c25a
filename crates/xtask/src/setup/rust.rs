//! A Rust that can rebuild its standard library for WebAssembly, and wasm-bindgen.

use super::system::{self, Package};
use crate::cargo::{self, WASM};
use crate::paths::{self, executable, which};
use crate::process::{Run, announce, command};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// Pinned, because rebuilding the standard library is unstable.
const TOOLCHAIN: &str = "1.96.0";

/// A cargo for WebAssembly: rustup's where it can supply one, else Debian's.
pub fn wasm_cargo() -> Result<Command> {
    let mut cargo = match from_rustup().or_else(from_debian).or_else(install_with_rustup) {
        Some(cargo) => cargo,
        None => {
            let rustup = "install rustup from https://rustup.rs, which then supplies it";
            let package = Package {
                purpose: "Rust with its sources and the WebAssembly target",
                apt: &["rustc-web", "rust-web-src", "cargo-web", "clang-19", "lld-19", "llvm-19"],
                macos: rustup,
                windows: "winget install Rustlang.Rustup",
                elsewhere: rustup,
            };
            package.provide(from_debian)?
        }
    };
    // These tie a program to the toolchain that started xtask.
    for name in ["CARGO", "RUSTC", "RUSTUP_TOOLCHAIN", "LD_LIBRARY_PATH"] {
        cargo.env_remove(name);
    }
    let (compiler, archiver) = system::clang()?;
    cargo.env("CC_wasm32_unknown_unknown", compiler).env("AR_wasm32_unknown_unknown", archiver);
    cargo.env("CFLAGS_wasm32_unknown_unknown", "-matomics -mbulk-memory");
    Ok(cargo)
}

fn has_sources(sysroot: &Path) -> bool {
    sysroot.join("lib/rustlib/src/rust/library").is_dir()
}

fn from_rustup() -> Option<Command> {
    let mut rustc = command("rustup");
    rustc.env("RUSTUP_AUTO_INSTALL", "0").args(["run", TOOLCHAIN, "rustc", "--print", "sysroot"]);
    let sysroot = PathBuf::from(rustc.answer()?);
    (has_sources(&sysroot) && sysroot.join("lib/rustlib").join(WASM).is_dir()).then(|| {
        let mut cargo = command("rustup");
        cargo.args(["run", TOOLCHAIN, "cargo"]);
        cargo
    })
}

fn install_with_rustup() -> Option<Command> {
    let mut rustup = command(which("rustup")?);
    announce(&format!("Installing Rust {TOOLCHAIN} for WebAssembly with rustup"));
    rustup.args(["toolchain", "install", TOOLCHAIN, "--no-self-update", "--profile", "minimal"]);
    if let Err(error) = rustup.args(["--component", "rust-src", "--target", WASM]).run() {
        announce(&format!("{error}; turning to the system's packages"));
    }
    from_rustup()
}

fn from_debian() -> Option<Command> {
    // Debian's rustc comes without rust-lld.
    let linker = "wasm-ld-19";
    if !(has_sources(Path::new("/usr")) && Path::new("/usr/bin/cargo").is_file() && which(linker).is_some()) {
        return None;
    }
    let path = env::join_paths(["/usr/bin".into()].into_iter().chain(paths::search_path())).ok()?;
    let mut cargo = command("/usr/bin/cargo");
    cargo.env("PATH", path).env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", linker);
    Some(cargo)
}

/// One of wasm-bindgen's programs, in the version of the library that the lock file names.
pub fn wasm_bindgen(program: &str) -> Result<PathBuf> {
    let lock = fs::read_to_string(paths::root().join("Cargo.lock"))?;
    let version = locked_version(&lock, "wasm-bindgen").context("Cargo.lock names no wasm-bindgen")?;
    let tools = paths::cache().join("tools");
    let own = tools.join("bin").join(executable(program));
    let fits =
        |file: &PathBuf| command(file).arg("--version").answer().is_some_and(|line| line.ends_with(version));
    if let Some(found) = [own.clone()].into_iter().chain(which(program)).find(fits) {
        return Ok(found);
    }
    announce(&format!("Installing wasm-bindgen {version} in {}", tools.display()));
    let mut cargo = cargo::host("install");
    cargo.args(["wasm-bindgen-cli", "--force", "--version", version, "--root"]).arg(&tools);
    cargo.args(["--bin", "wasm-bindgen", "--bin", "wasm-bindgen-test-runner"]);
    // Higher levels take longer to compile than they would ever save.
    cargo.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1").run()?;
    Ok(own)
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lock_file_gives_a_version() {
        let lock = "name = \"ab\"\r\nversion = \"1.0.0\"\r\n\r\nname = \"a\"\r\nversion = \"0.2.3\"\r\n";
        assert_eq!(locked_version(lock, "a"), Some("0.2.3"));
        assert_eq!(locked_version(lock, "b"), None);
    }
}
