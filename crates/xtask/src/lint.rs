//! Formatting, lints and types, for each language.

use crate::build::{self, Quality};
use crate::process::{Run, announce};
use crate::{cargo, paths, run_all, setup};
use anyhow::Result;

type Language = fn() -> Result<()>;

pub const LANGUAGES: &[(&str, Language)] = &[("rust", rust), ("python", python), ("js", javascript)];

fn rust() -> Result<()> {
    announce("Checking Rust with rustfmt and Clippy");
    let checks: [(&str, &[&str]); 2] = [
        ("fmt", &["--all", "--check"]),
        ("clippy", &["--workspace", "--all-targets", "--", "-D", "warnings"]),
    ];
    run_all(checks, |(subcommand, arguments)| cargo::native(subcommand)?.args(arguments).run())
}

fn python() -> Result<()> {
    announce("Checking Python with Ruff and mypy");
    let checks: [&[&str]; 3] = [&["ruff", "format", "--check"], &["ruff", "check"], &["mypy"]];
    run_all(checks, |check| setup::python_tools()?.arg("-m").args(check).run())
}

fn javascript() -> Result<()> {
    // The scripts are checked against the types that wasm-bindgen writes.
    if !["engine/wasm/driver.d.ts", "page/ui.d.ts"].iter().all(|types| paths::dist().join(types).exists()) {
        build::site(Quality::Draft)?;
    }
    announce("Checking JavaScript with Biome and tsc");
    let checks: [&[&str]; 2] = [
        &["node_modules/@biomejs/biome/bin/biome", "ci", "--error-on-warnings"],
        &["node_modules/typescript/bin/tsc"],
    ];
    run_all(checks, |check| setup::node()?.args(check).run())
}
