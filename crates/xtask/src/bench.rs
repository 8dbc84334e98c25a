//! The benchmark: installs the peers, and runs the scripts of `tests/bench`.

use crate::build::Quality;
use crate::process::{Run, announce};
use crate::{chosen, paths, setup, test};
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::num::NonZeroU32;
use std::path;

#[derive(Clone, Copy)]
struct Part {
    script: &'static str,
    needs_spark: bool,
}

const fn part(script: &'static str, needs_spark: bool) -> (&'static str, Part) {
    (script, Part { script, needs_spark })
}

const PARTS: &[(&str, Part)] = &[
    part("start", false),
    part("tpch", false),
    part("tpch-large", false),
    part("load", false),
    part("import", false),
    part("charts", false),
    part("executors", false),
    part("programs", true),
    part("fits", true),
    part("pandas", true),
];

pub fn bench(arguments: &[&str]) -> Result<()> {
    // The scripts read these from their environment.
    let mut options: Vec<(_, OsString)> = vec![("BENCH_FOLDER", paths::cache().join("bench").into())];
    let (mut arguments, mut names) = (arguments.iter().copied(), Vec::new());
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().with_context(|| format!("{argument} takes a value"));
        match argument {
            "--tiny" => options.push(("BENCH_TINY", "yes".into())),
            "--rounds" => {
                let rounds: NonZeroU32 = value()?.parse().context("--rounds takes a number above 0")?;
                options.push(("BENCH_ROUNDS", rounds.to_string().into()));
            }
            "--programs" => options.push(("BENCH_PROGRAMS", path::absolute(value()?)?.into())),
            "--data" => options.push(("BENCH_DATA", path::absolute(value()?)?.into())),
            name => names.push(name),
        }
    }
    let parts = chosen(PARTS, &names)?;

    let mut node = test::in_chromium(Quality::Release)?;
    setup::npm_packages("tests/bench")?;
    let generator = setup::python_environment("bench", "tests/bench/requirements.txt")?;
    node.env("BENCH_TPCHGEN", generator.with_file_name(paths::executable("tpchgen-cli")));
    if parts.iter().any(|part| part.needs_spark) {
        node.env("BENCH_SPARK", setup::python_environment("spark", "tests/requirements-spark.txt")?);
    }
    if parts.iter().any(|part| part.script == "pandas") {
        node.env("BENCH_ARROW", setup::python_folder("arrow", "tests/bench/requirements-arrow.txt")?);
    }
    announce("Timing the built site in Chromium");
    node.args(parts.iter().map(|part| format!("tests/bench/{}.mjs", part.script))).envs(options).run()
}
