//! Writes the site to `dist/`. What is not compiled Rust is laid out by `www/build/`.

use crate::cargo::{ENGINE, Module, PAGE};
use crate::process::{Run, announce, command};
use crate::{paths, setup};
use anyhow::Result;
use std::fs;
use std::process::Command;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quality {
    Draft,
    Release,
}

type Part = fn(Quality) -> Result<()>;

pub const PARTS: &[(&str, Part)] = &[("engine", engine), ("page", page), ("web", web)];

pub fn site(quality: Quality) -> Result<()> {
    PARTS.iter().try_for_each(|(_, part)| part(quality))
}

fn engine(quality: Quality) -> Result<()> {
    let mut cargo = ENGINE.cargo("build", quality)?;
    announce("Compiling the engine (the first time takes up to half an hour on two cores)");
    // Cargo compiles dependencies anew for tests, unless a test is always part of the build.
    cargo.args(["--lib", "--test", "browser"]).run()?;
    bind(&ENGINE, "engine/wasm", quality)?;
    lay_out("engine", quality)?.run()
}

fn page(quality: Quality) -> Result<()> {
    let mut cargo = PAGE.cargo("build", quality)?;
    announce("Compiling the page");
    cargo.run()?;
    bind(&PAGE, "page", quality)?;
    lay_out("page", quality)?.run()
}

fn web(quality: Quality) -> Result<()> {
    let (packages, wheels) = (setup::site_packages()?, setup::wheels()?);
    announce("Packing lab.js, the workers and Python");
    lay_out("web", quality)?.arg(paths::cache()).arg(packages).arg(wheels).run()
}

/// Writes a module and its JavaScript bindings to a folder of `dist/`, which it empties first.
fn bind(module: &Module, folder: &str, quality: Quality) -> Result<()> {
    let mut bindgen = command(setup::wasm_bindgen("wasm-bindgen")?);
    let folder = paths::dist().join(folder);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    bindgen.args(["--target", "web", "--out-name", module.name, "--out-dir"]).arg(folder);
    if quality == Quality::Release {
        // Stripping any earlier would remove a section that wasm-bindgen reads.
        bindgen.args(["--remove-name-section", "--remove-producers-section"]);
    }
    bindgen.arg(module.product()).run()
}

fn lay_out(part: &str, quality: Quality) -> Result<Command> {
    let quality = if quality == Quality::Draft { "draft" } else { "release" };
    let mut node = setup::node()?;
    node.args(["www/build/site.mjs", part, quality]).arg(paths::dist());
    Ok(node)
}
