//! The three ways in which the workspace is compiled. Each has a target folder of its own, since
//! their flags differ, and a change of any flag here recompiles every dependency.

use crate::build::Quality;
use crate::process::command;
use crate::{paths, setup};
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub const WASM: &str = "wasm32-unknown-unknown";

const ENGINE_FLAGS: &[&str] = &[
    "-Ctarget-feature=+atomics,+bulk-memory,+simd128",
    "-Zshare-generics=y",
    "-Clink-arg=--shared-memory",
    "-Clink-arg=--import-memory",
    "-Clink-arg=--max-memory=4294967296",
    "-Clink-arg=-zstack-size=8388608",
    "-Clink-arg=--export=__heap_base",
    "-Clink-arg=--export=__wasm_init_tls",
    "-Clink-arg=--export=__tls_size",
    "-Clink-arg=--export=__tls_align",
    "-Clink-arg=--export=__tls_base",
];

/// A crate that is compiled to WebAssembly.
pub struct Module {
    /// The crate's name, less `etincelle-`.
    pub name: &'static str,
    /// Names both its profile and its target folder.
    profile: &'static str,
    flags: &'static [&'static str],
}

pub const ENGINE: Module = Module { name: "driver", profile: "engine", flags: ENGINE_FLAGS };
pub const PAGE: Module = Module { name: "ui", profile: "page", flags: &["--cfg=erase_components"] };

impl Module {
    pub fn cargo(&self, subcommand: &str, quality: Quality) -> Result<Command> {
        let mut cargo = setup::wasm_cargo()?;
        cargo.env("CARGO_TARGET_DIR", claim(self.profile, &Path::new(WASM).join(self.profile))?);
        cargo.env("RUSTFLAGS", self.flags.join(" ")).env_remove("CARGO_ENCODED_RUSTFLAGS");
        // Threads need a standard library rebuilt with atomics, which stable Rust keeps behind this switch.
        cargo.env("RUSTC_BOOTSTRAP", "1");
        cargo
            .env_remove("CARGO_RESOLVER_FEATURE_UNIFICATION")
            .env_remove("CARGO_UNSTABLE_FEATURE_UNIFICATION");
        cargo.args([subcommand, "--package", &format!("etincelle-{}", self.name), "--profile", self.profile]);
        // Or tests would ignore the profile's `panic`, and need a second copy of every dependency.
        cargo.args(["--target", WASM, "-Zbuild-std=panic_abort,std", "-Zpanic-abort-tests"]);
        if quality == Quality::Draft {
            cargo.arg("--config").arg(self.write_draft_settings()?);
        }
        Ok(cargo)
    }

    pub fn product(&self) -> PathBuf {
        target(self.profile).join(WASM).join(self.profile).join(format!("etincelle_{}.wasm", self.name))
    }

    /// Overrides the profile for our own crates only, so that drafts and releases share their dependencies.
    fn write_draft_settings(&self) -> Result<PathBuf> {
        let mut settings = format!("[profile.{}.package]\n", self.profile);
        let lock = fs::read_to_string(paths::root().join("Cargo.lock"))?;
        let packages = lock.lines().filter_map(|line| line.strip_prefix("name = \"")?.strip_suffix('"'));
        for name in packages.filter(|name| name.starts_with("etincelle-")) {
            settings += &format!("{name} = {{ opt-level = 0, incremental = true, codegen-units = 256 }}\n");
        }
        let file = target(self.profile).join("draft.toml");
        fs::write(&file, settings)?;
        Ok(file)
    }
}

/// The cargo that started us.
pub fn host(subcommand: &str) -> Command {
    let mut cargo = command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.arg(subcommand);
    cargo
}

/// Compiles the workspace for this machine.
pub fn native(subcommand: &str) -> Result<Command> {
    let mut cargo = host(subcommand);
    cargo.env("CARGO_TARGET_DIR", claim("native", Path::new("debug"))?);
    // Whichever crates are chosen, a dependency has the same features, and so is compiled once.
    cargo.env("CARGO_RESOLVER_FEATURE_UNIFICATION", "workspace");
    cargo.env("CARGO_UNSTABLE_FEATURE_UNIFICATION", "true").env("RUSTC_BOOTSTRAP", "1");
    Ok(cargo)
}

pub fn native_engine() -> PathBuf {
    target("native").join("debug").join(paths::executable("etincelle-native"))
}

fn target(name: &str) -> PathBuf {
    paths::cache().join("target").join(name)
}

/// Takes over a target folder. Cargo judges freshness by the age of files, and would take what another
/// checkout built for ours.
fn claim(name: &str, profile_folder: &Path) -> Result<PathBuf> {
    let target = target(name);
    let (record, checkout) = (target.join("checkout"), paths::root().display().to_string());
    if fs::read_to_string(&record).ok().as_ref() != Some(&checkout) {
        for entry in fs::read_dir(target.join(profile_folder).join(".fingerprint")).into_iter().flatten() {
            let entry = entry?;
            if ["etincelle-", "xtask-"].iter().any(|own| entry.file_name().to_string_lossy().starts_with(own))
            {
                fs::remove_dir_all(entry.path())?;
            }
        }
        fs::create_dir_all(&target)?;
        fs::write(record, checkout)?;
    }
    Ok(target)
}
