//! Guesses the separator and the quoting of delimited text.

use crate::formats::csv::tokens::{Record, StrayQuote, Syntax};
use crate::import::cells::{absence, is_typed};
use crate::import::layout::{
    self,
    vocabulary::{comment, is_remark, is_usual_name},
};
use etincelle_plan::{Error, Result};
use etincelle_protocol::files::Dialect;
use std::collections::BTreeMap;

/// Between equals the first wins: commas and spaces are often part of values.
const SEPARATORS: [&str; 7] = ["\t", ";", "|", "\u{1}", "::", ",", " "];
pub const SAMPLE_ROWS: usize = 300;

pub struct Row {
    /// Where it starts in the text.
    pub start: usize,
    pub cells: Vec<String>,
    pub has_bad_quotes: bool,
    /// For each cell, whether it is quoted.
    pub quotes: Vec<bool>,
}

impl Row {
    pub fn of(cells: Vec<String>) -> Self {
        Self { start: 0, quotes: vec![false; cells.len()], cells, has_bad_quotes: false }
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }
}

pub fn syntax(separator: &str, quote: Option<u8>, escape: Option<u8>) -> Syntax {
    let (separator, stray_quote) = (separator.to_owned(), StrayQuote::Contain);
    Syntax {
        separator,
        quote,
        escape,
        escape_escape: escape,
        trim_start: true,
        trim_end: true,
        stray_quote,
        multi_line: true,
        keeps_returns: false,
    }
}

pub fn sample(text: &str, syntax: &Syntax) -> Vec<Row> {
    let (mut rows, mut record, mut at) = (Vec::new(), Record::default(), 0);
    while at < text.len() && rows.len() < SAMPLE_ROWS {
        let start = at;
        at = syntax.read(text.as_bytes(), start, &mut record);
        rows.push(Row {
            start,
            cells: record.cells(text).map(|(cell, _)| cell.trim().to_owned()).collect(),
            has_bad_quotes: record.has_stray_quote || record.has_open_quote,
            quotes: record.cells(text).map(|(_, quoted)| quoted).collect(),
        });
    }
    rows
}

/// The commonest number of cells, and how many rows have it.
pub fn usual_width<'a>(rows: impl IntoIterator<Item = &'a Row>) -> (usize, usize) {
    let mut counts = BTreeMap::new();
    rows.into_iter()
        .filter(|row| !row.is_blank())
        .for_each(|row| *counts.entry(row.cells.len()).or_insert(0) += 1);
    // Titles and notes can outnumber the rows of a short table.
    counts.into_iter().max_by_key(|(width, count)| count * if *width > 1 { 3 } else { 1 }).unwrap_or((1, 0))
}

fn has_no_bare_word(row: &Row) -> bool {
    row.cells
        .iter()
        .zip(&row.quotes)
        .all(|(cell, is_quoted)| *is_quoted || is_typed(cell) || absence(cell).is_some())
}

/// Comments say nothing of the separator, nor does a header that lacks the name of its row names.
fn keep_telling_rows(rows: &mut Vec<Row>, text: &str, syntax: &Syntax) {
    let is_comment = |row: &Row| {
        ["# ", "##", "#\n", "#\r", "// ", "% "].iter().any(|mark| text[row.start..].starts_with(mark))
    };
    if rows.iter().filter(|row| !is_comment(row)).count() > 1 {
        rows.retain(|row| !is_comment(row));
    }
    if let [first, rest @ ..] = &rows[..]
        && syntax.separator == " "
        && rest.len() > 1
        && rest.iter().all(|row| row.cells.len() == first.cells.len() + 1)
        && !first.cells.iter().any(|cell| is_typed(cell))
    {
        rows.remove(0);
    }
}

/// Whether the commas under a first line that has none belong to the values, as in `Morel, Anne`.
///
/// The other reading is a title above a table, which a gap or a header below it would bear out.
pub fn is_one_column(text: &str, syntax: &Syntax) -> bool {
    let rows = sample(text, syntax);
    let [first, second, ..] = &rows[..] else { return false };
    if syntax.separator != "," || first.cells.len() > 1 || first.is_blank() || second.is_blank() {
        return false;
    }
    let (name, below) = (&first.cells[0], &text[second.start..]);
    let is_prose = below.matches(", ").count() * 10 >= below.matches(',').count() * 9;
    let comes_back = rows[1..].iter().any(|row| row.cells.contains(name));
    let has_bare_lines = rows[1..].iter().any(|row| row.cells.len() == 1 && !row.is_blank());
    let found = layout::find(&rows, &Dialect::default());
    let evidence = [
        (is_prose, 3),
        (is_usual_name(name), 2),
        (has_bare_lines, 1),
        (comes_back, -3),
        (name.contains(' '), -1),
        (is_remark(name) || comment(name).is_some() || is_typed(name), -5),
        (found.start > 0 && found.is_firm, -5),
    ];
    evidence.iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum::<i32>() >= 3
}

/// How much the rows look like a table. None if they do not.
fn score(text: &str, syntax: &Syntax, expects_table: bool, is_first_edition: bool) -> Option<f64> {
    let mut rows = sample(text, syntax);
    rows.retain(|row| !row.is_blank());
    if !is_first_edition {
        keep_telling_rows(&mut rows, text, syntax);
    }
    let (width, regular) = usual_width(&rows);
    let share = |count: usize| count as f64 / rows.len() as f64;
    let first = rows.first().filter(|_| width > 1)?;
    let table: Vec<_> = rows.iter().filter(|row| row.cells.len() == width).collect();
    let cells = table.iter().take(40).flat_map(|row| row.cells.iter().take(100));
    let typed = cells.clone().filter(|cell| is_typed(cell)).count() as f64 / cells.count() as f64;
    let from_table = rows.iter().skip_while(|row| row.cells.len() != width).count();
    let evenness = regular as f64 / from_table as f64;
    let has_header_above = first.cells.len() == 1 && table[0].cells.iter().any(|cell| is_typed(cell));
    let is_plausible = match syntax.separator.as_str() {
        " " => {
            share(regular) > 0.98
                && (typed > 0.5
                    || !is_first_edition && regular > 1 && table.iter().all(|row| has_no_bare_word(row)))
                && !table
                    .iter()
                    .any(|row| is_typed(&row.cells.join(" ")) || row.cells.contains(&String::new()))
        }
        // One column of numbers with decimal commas.
        "," if has_header_above && table.iter().all(|row| is_typed(&row.cells.join(","))) => false,
        _ if expects_table => {
            first.cells.len() > 1
                || share(regular) > 0.5
                // Lists of items, of any length.
                || !is_first_edition && share(rows.iter().filter(|row| row.cells.len() > 1).count()) > 0.5
                || evenness > 0.9 && regular > 1 && !has_header_above
        }
        _ => evenness > 0.85 && (regular > 1 || rows.len() == 1) && (share(regular) > 0.5 || typed > 0.2),
    };
    let bad_quotes = share(rows.iter().filter(|row| row.has_bad_quotes).count());
    let leads = f64::from(u8::from(first.cells.len() == width));
    is_plausible.then_some(share(regular) + 0.2 * leads + 0.15 * typed - 0.5 * bad_quotes)
}

fn quote_of(asked: &str) -> Result<Option<u8>> {
    match asked.as_bytes() {
        [] => Ok(None),
        [quote] => Ok(Some(*quote)),
        _ => Err(Error::illegal_argument(format!("The quote must be one plain character, not {asked}."))),
    }
}

/// The quoting that leaves the fewest quotes out of place.
fn with_quoting(text: &str, separator: &str, asked: Option<Option<u8>>) -> Syntax {
    let count = |syntax: &Syntax| {
        let rows = sample(text, syntax);
        (
            rows.iter().filter(|row| row.has_bad_quotes).count(),
            rows.iter().flat_map(|row| &row.quotes).filter(|is_quoted| **is_quoted).count(),
            rows.len(),
        )
    };
    let quote = asked.unwrap_or_else(|| {
        let has_single = || {
            let (bad, quoted, rows) = count(&syntax(separator, Some(b'\''), Some(b'\'')));
            quoted * 2 >= rows
                && bad * 10 <= quoted
                && count(&syntax(separator, Some(b'"'), Some(b'"'))).1 == 0
        };
        Some(if text.contains('\'') && has_single() { b'\'' } else { b'"' })
    });
    let (doubled, backslash) = (syntax(separator, quote, quote), syntax(separator, quote, Some(b'\\')));
    if text.contains('\\') && count(&backslash).0 < count(&doubled).0 { backslash } else { doubled }
}

/// None if the text has one column. `expects_table` is for files named like tables.
pub fn sniff(text: &str, asked: &Dialect, expects_table: bool) -> Result<Option<Syntax>> {
    let quote = asked.quote.as_deref().map(quote_of).transpose()?;
    if let Some(separator) = asked.separator.as_deref().filter(|separator| !separator.is_empty()) {
        return Ok(Some(with_quoting(text, &separator.replace("\\t", "\t"), quote)));
    }
    let mut best: Option<(f64, Syntax)> = None;
    for separator in
        SEPARATORS.into_iter().filter(|separator| text.contains(separator) && asked.separator.is_none())
    {
        let syntax = with_quoting(text, separator, quote);
        if let Some(score) = score(text, &syntax, expects_table, asked.is_first_edition())
            && best.as_ref().is_none_or(|(best, _)| separator != " " && score > best + 0.01)
        {
            best = Some((score, syntax));
        }
    }
    Ok(best.map(|(_, syntax)| syntax))
}

/// The syntax of a file with one column.
pub fn single_column(text: &str, asked: &Dialect) -> Result<Syntax> {
    Ok(with_quoting(text, NO_SEPARATOR, asked.quote.as_deref().map(quote_of).transpose()?))
}

/// The unit separator, which text does not hold.
pub const NO_SEPARATOR: &str = "\u{1f}";
