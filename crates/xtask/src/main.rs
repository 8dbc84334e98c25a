//! Every chore of the project: `cargo xtask` lists them.

mod bench;
mod build;
mod cargo;
mod lint;
mod paths;
mod process;
mod serve;
mod setup;
mod test;

use anyhow::{Context, Result, bail};
use build::Quality;
use std::process::ExitCode;

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  serve [--draft] [--port N]                     Build the site and serve it on this machine
  build [--draft] [engine|page|web]...           Write the site, or parts of it, to dist/
  test [--draft] [native|python|wasm|browser]... Run the tests, or some of them
  lint [rust|python|js]...                       Check formatting, lints and types
  bench [--tiny] [--rounds N] [PART]...          Time the site beside DuckDB-Wasm and real Spark (needs Java 17)
        [--programs FOLDER] [--data FOLDER]
  differential [COUNT]                           Compare 10,000 random queries, or so many, with DuckDB
  record [FILE]...                               Record what real Spark prints for the tests (needs Java 17)
  lessons [--record]                             Export the lessons and compare them on real Spark (needs Java 17)
  docs                                           Write the generated pages of docs/

Each command installs what it lacks. --draft leaves our own crates unoptimised, so that they build quickly.";

fn main() -> ExitCode {
    match run(std::env::args().skip(1).collect()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(mut arguments: Vec<String>) -> Result<()> {
    let draft = arguments.extract_if(.., |argument| argument == "--draft").count() > 0;
    let quality = if draft { Quality::Draft } else { Quality::Release };
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments.as_slice() {
        ["serve"] => serve::serve(serve::DEFAULT_PORT, quality),
        ["serve", "--port", port] => serve::serve(port.parse().context("--port takes a number")?, quality),
        ["build", names @ ..] => chosen(build::PARTS, names)?.iter().try_for_each(|part| part(quality)),
        ["test", names @ ..] => run_all(chosen(test::SUITES, names)?, |suite| suite(quality)),
        ["lint", names @ ..] => run_all(chosen(lint::LANGUAGES, names)?, |language| language()),
        ["differential"] => test::differential(10_000),
        ["differential", count] => test::differential(count.parse().context("the count is a number")?),
        ["record", files @ ..] => test::record(files),
        ["bench", arguments @ ..] => bench::bench(arguments),
        ["lessons", flags @ ..] if matches!(flags, [] | ["--record"]) => test::lessons(flags),
        ["docs"] => test::docs(),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("unknown command `{}`\n\n{USAGE}", arguments.join(" ")),
    }
}

/// The entries of `all` that `names` picks; no name picks every one.
fn chosen<T: Copy>(all: &[(&str, T)], names: &[&str]) -> Result<Vec<T>> {
    let known: Vec<&str> = all.iter().map(|(name, _)| *name).collect();
    if let Some(name) = names.iter().find(|name| !known.contains(name)) {
        bail!("`{name}` is none of {}", known.join(", "));
    }
    Ok(all.iter().filter(|(name, _)| names.is_empty() || names.contains(name)).map(|entry| entry.1).collect())
}

/// Goes on after a failure, so that one run shows every fault.
fn run_all<T>(checks: impl IntoIterator<Item = T>, run: impl Fn(T) -> Result<()>) -> Result<()> {
    let failures: Vec<String> =
        checks.into_iter().filter_map(|check| run(check).err()).map(|error| format!("{error:#}")).collect();
    if failures.is_empty() { Ok(()) } else { bail!(failures.join("\n")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_pick_entries_in_their_own_order() {
        let all = [("a", 1), ("b", 2), ("c", 3)];
        assert_eq!(chosen(&all, &[]).unwrap(), [1, 2, 3]);
        assert_eq!(chosen(&all, &["c", "a"]).unwrap(), [1, 3]);
        assert_eq!(chosen(&all, &["d"]).unwrap_err().to_string(), "`d` is none of a, b, c");
    }
}
