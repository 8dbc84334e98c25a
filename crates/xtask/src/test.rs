//! The test suites, quickest first.

use crate::build::{self, Quality};
use crate::cargo::{self, ENGINE};
use crate::process::{Run, announce, command};
use crate::{paths, setup};
use anyhow::Result;
use std::fs;

type Suite = fn(Quality) -> Result<()>;

pub const SUITES: &[(&str, Suite)] =
    &[("native", native), ("python", python), ("wasm", wasm), ("browser", browser)];

fn native(_: Quality) -> Result<()> {
    announce("Testing the crates natively");
    let browser_only = ["--exclude", "etincelle-ui", "--exclude", "etincelle-driver"];
    cargo::native("test")?.args(["--workspace", "--no-fail-fast"]).args(browser_only).run()
}

fn python(_: Quality) -> Result<()> {
    let mut python = setup::python_tools()?;
    announce("Testing pyspark under CPython");
    cargo::native("build")?.args(["--package", "etincelle-native"]).run()?;
    python.args(["-m", "pytest", "tests/python"]).env("ETINCELLE_NATIVE", cargo::native_engine()).run()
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
    let browser = setup::chromium()?;
    build::site(quality)?;
    let mut node = setup::node()?;
    node.args(["--test", "--test-concurrency=1", "--test-reporter=spec"]).env("CHROME", browser);
    for entry in fs::read_dir(paths::root().join("tests/browser"))? {
        let file = entry?.path();
        if file.to_string_lossy().ends_with(".test.mjs") {
            node.arg(file);
        }
    }
    announce("Testing the built site in Chromium");
    node.run()
}

/// Writes the `.out` file of the given tests, or of all, from what real Spark prints.
pub fn record(files: &[&str]) -> Result<()> {
    let python = setup::python_environment("spark", "tests/requirements-spark.txt")?;
    announce("Recording what Spark prints");
    command(python).arg("tests/record.py").args(files).run()
}
