//! DESCRIBE FUNCTION. `cargo xtask docs` copies its sentences into the help of Python and of the page.

use super::texts;
use crate::Session;
use etincelle_analyzer::Relation;
use etincelle_plan::{Error, Result, quote};

/// `## name synonym…`, then a query and what it gives.
const EXAMPLES: &str = include_str!("../../../../../www/python/pyspark/_help/functions/sql-examples.txt");

/// The parameters and sentence of each function that the analyzer implements, and the registry therefore lacks.
const OWN_FUNCTIONS: &[(&str, &str, &str)] = &[
    ("grouping", "key", "1 in the subtotals of a rollup or a cube that leave this key out, else 0."),
    ("grouping_id", "[key, ...]", "The `grouping` of each key, as the bits of one number."),
    ("input_file_block_length", "", "The size in bytes of the piece of file that the row was read from."),
    ("input_file_block_start", "", "The byte at which the row's piece of file starts."),
    ("input_file_name", "", "The path of the file that the row was read from."),
    ("nvl2", "value, present, absent", "One of two results, as a value is present or null."),
    ("session_window", "timestamp, gap", "Groups the times that follow each other by less than a gap."),
    (
        "window",
        "timestamp, duration[, slide[, offset]]",
        "The start and end of the period, such as '10 minutes', that holds a time.",
    ),
    ("window_time", "window", "The last microsecond of a `window`."),
];

impl Session {
    pub(super) fn describe_function(&self, name: &str, extended: bool) -> Result<Relation> {
        let name = name.to_lowercase();
        if let Some(rows) = self.describe_routine(&name, extended) {
            return texts(["function_desc"], rows.into_iter().map(|row| [row]));
        }
        let registered = self.functions.borrow().keys().any(|known| known.eq_ignore_ascii_case(&name));
        let found = match registered {
            true => Some(("...", "A function that this session registered.")),
            false => built_in(&name),
        };
        let (parameters, summary) = found.ok_or_else(|| {
            Error::analysis("UNRESOLVED_ROUTINE", format!("There is no function named {}.", quote(&name)))
        })?;
        let mut rows = vec![format!("Function: {name}"), format!("Usage: {name}({parameters}) - {summary}")];
        if extended && !registered {
            rows.extend(example(&name).map(|example| format!("Extended Usage:\n{example}")));
        }
        texts(["function_desc"], rows.into_iter().map(|row| [row]))
    }
}

fn built_in(name: &str) -> Option<(&'static str, &'static str)> {
    let own = || OWN_FUNCTIONS.iter().find(|own| own.0 == name).map(|own| (own.1, own.2));
    etincelle_functions::lookup(name).map(|found| (found.parameters, found.summary)).or_else(own)
}

fn example(name: &str) -> Option<&'static str> {
    let mut entries = EXAMPLES.split("## ").filter_map(|entry| entry.split_once('\n'));
    let (_, example) = entries.find(|(names, _)| names.split_whitespace().any(|one| one == name))?;
    Some(example.trim())
}
