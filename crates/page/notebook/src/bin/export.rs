//! `export-notebook IN OUT` writes a notebook as the page's Export does. OUT ends in `.py` or `.ipynb`.

use std::error::Error;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let result = match &arguments[..] {
        [input, output] => export(input, output).map_err(|error| format!("{input}: {error}")),
        _ => Err("Usage: export-notebook IN.ipynb OUT.py".into()),
    };
    result.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn export(input: &str, output: &str) -> Result<(), Box<dyn Error>> {
    let notebook = etincelle_notebook::open(input, &std::fs::read_to_string(input)?)?;
    let text = match output.rsplit_once('.') {
        Some((_, "py")) => etincelle_notebook::to_script(&notebook, &[]),
        Some((_, "ipynb")) => etincelle_notebook::to_ipynb(&notebook, &[]),
        _ => return Err(format!("{output} ends in neither .py nor .ipynb").into()),
    };
    Ok(std::fs::write(output, text)?)
}
