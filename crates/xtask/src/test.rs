//! The test suites, quickest first, and the files that are generated with their tools.

use crate::build::{self, Quality};
use crate::cargo::{self, ENGINE};
use crate::process::{Run, announce, command};
use crate::{paths, setup};
use anyhow::Result;
use std::fs;
use std::process::Command;

type Suite = fn(Quality) -> Result<()>;

pub const SUITES: &[(&str, Suite)] =
    &[("native", native), ("python", python), ("wasm", wasm), ("browser", browser)];

fn native(_: Quality) -> Result<()> {
    announce("Testing the crates natively");
    let browser_only = ["--exclude", "etincelle-ui", "--exclude", "etincelle-driver"];
    cargo::native("test")?.args(["--workspace", "--no-fail-fast"]).args(browser_only).run()
}

fn python(_: Quality) -> Result<()> {
    let mut python = python_with_engine()?;
    announce("Testing pyspark under CPython");
    python.args(["-m", "pytest", "tests/python"]).run()
}

/// The long form of a test that the Python suite runs on a few queries.
pub fn differential(queries: usize) -> Result<()> {
    let mut python = python_with_engine()?;
    announce("Comparing random queries with DuckDB");
    python.env("DIFFERENTIAL_QUERIES", queries.to_string());
    python.args(["-m", "pytest", "tests/python/test_differential.py"]).run()
}

/// A Python whose `pyspark` is ours, on the native engine.
fn python_with_engine() -> Result<Command> {
    let mut python = setup::python_tools()?;
    // The lessons' data comes from npm.
    setup::node()?;
    announce("Compiling the native engine and the notebook exporter");
    cargo::native("build")?
        .args(["--package", "etincelle-native", "--package", "etincelle-notebook"])
        .run()?;
    python
        .env("ETINCELLE_NATIVE", cargo::native_engine())
        .env("PYTHONPATH", paths::root().join("www/python"));
    Ok(python)
}

fn wasm(quality: Quality) -> Result<()> {
    let (browser, driver) = (setup::chromium()?, setup::chromedriver()?);
    let sandbox = if setup::is_root() { r#""--no-sandbox", "# } else { "" };
    let quiet = r#""--disable-gpu", "--disable-background-networking", "--disable-component-update""#;
    let capabilities = paths::cache().join("webdriver.json");
    let mut cargo = ENGINE.cargo("test", quality)?;
    fs::write(
        &capabilities,
        format!(r#"{{ "goog:chromeOptions": {{ "binary": {browser:?}, "args": [{sandbox}{quiet}] }} }}"#),
    )?;
    cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER", setup::wasm_bindgen("wasm-bindgen-test-runner")?);
    cargo.env("CHROMEDRIVER", driver).env("WASM_BINDGEN_TEST_WEBDRIVER_JSON", capabilities);
    announce("Testing the engine's WebAssembly surface in Chromium");
    cargo.env("WASM_BINDGEN_TEST_TIMEOUT", "300").args(["--test", "browser"]).run()
}

fn browser(quality: Quality) -> Result<()> {
    let mut node = in_chromium(quality)?;
    for entry in fs::read_dir(paths::root().join("tests/browser"))? {
        let file = entry?.path();
        if file.to_string_lossy().ends_with(".test.mjs") {
            node.arg(file);
        }
    }
    announce("Testing the built site in Chromium");
    node.run()
}

/// Builds the site. Gives a test runner, which runs the scripts added to it one at a time.
pub fn in_chromium(quality: Quality) -> Result<Command> {
    let browser = setup::chromium()?;
    build::site(quality)?;
    let mut node = setup::node()?;
    node.args(["--test", "--test-concurrency=1", "--test-reporter=spec"]).env("CHROME", browser);
    if quality == Quality::Draft {
        node.env("DRAFT", "yes");
    }
    Ok(node)
}

/// Writes the `.out` file of the given tests, or of all, from what real Spark prints.
pub fn record(files: &[&str]) -> Result<()> {
    let python = setup::python_environment("spark", "tests/requirements-spark.txt")?;
    announce("Recording what Spark prints");
    command(python).arg("tests/python/record.py").args(files).run()
}

/// Fails unless each exported lesson prints the same on real Spark as in the lab.
pub fn lessons(flags: &[&str]) -> Result<()> {
    let spark = setup::python_environment("spark", "tests/requirements-spark.txt")?;
    let mut python = python_with_engine()?;
    announce("Running the exported lessons on real Spark and in the lab");
    python.arg("tests/python/lessons.py").arg(spark).args(flags).run()
}

/// Writes the pages of `docs/` that list what the engine and `pyspark` have, and the engine's part of the help.
pub fn docs() -> Result<()> {
    python_with_engine()?.arg("tests/python/help_generated.py").run()?;
    python_with_engine()?.arg("tests/python/compatibility.py").run()
}
