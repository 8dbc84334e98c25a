//! Moves the body of a text past its titles and its header, and ends it above its notes.

use super::first_edition;
use super::sniff;
use crate::formats::csv::tokens::{Record, Syntax};
use crate::import::Findings;
use crate::import::layout::{self, Layout, footer};
use crate::import::text::Text;
use crate::text::lines::{count_breaks, line_end, numbered_lines};
use etincelle_plan::{Error, Result};
use etincelle_protocol::files::{Change, Dialect};
use etincelle_protocol::warnings::Warning;

/// How much of the end of a file is searched for notes.
const TAIL_BYTES: usize = 16 << 10;
const MOST_ASKED_ROWS: usize = 20;

/// What stands around the data of one file.
#[derive(Default)]
pub struct Top {
    pub skipped: usize,
    /// The first of the skipped lines that says anything.
    pub title: Option<String>,
    /// The first row of the header, without the empty names at its end.
    pub header: Option<Vec<String>>,
    pub names: Vec<String>,
    pub width: usize,
    pub layout: Layout,
    /// How many notes are under the table, and the first.
    pub notes: Option<(usize, String)>,
}

impl Top {
    /// Records the reading, says what it left out or doubts, and offers the other.
    pub fn report(&self, findings: &mut Findings) {
        let Layout { levels, has_row_names, is_close, doubts_header, doubts_titles, .. } = self.layout;
        let (asked, has_header) = (findings.asked.clone(), self.header.is_some());
        if let Some(title) = self.title.as_ref().filter(|_| asked.skip_lines.is_none()) {
            findings
                .warn(Warning::SkippedLines { count: self.skipped, first: title.chars().take(60).collect() });
            if doubts_titles {
                findings.offer(Change::SkipLines(0));
            }
        }
        if is_close {
            findings.warn(Warning::HeaderDoubt { has_header });
        }
        if doubts_header || !has_header && asked.header.is_none() {
            findings.offer(Change::Header(!has_header));
        }
        if levels > 1 && asked.header_rows.is_none() {
            findings.warn(Warning::HeaderRows(levels));
            findings.offer(Change::HeaderRows(1));
        }
        if has_row_names && asked.row_names.is_none() {
            findings.warn(Warning::RowNames);
            findings.offer(Change::RowNames(false));
        }
        if let Some((count, first)) = self.notes.clone() {
            findings.spark_path = None;
            findings.warn(Warning::NotesBelow { count, first });
            findings.offer(Change::Notes(false));
        }
        let detected = &mut findings.detected;
        (detected.skip_lines, detected.header) = (Some(self.skipped), Some(has_header));
        detected.header_rows = (has_header && !asked.is_first_edition()).then_some(levels);
        detected.row_names = has_row_names.then_some(true);
        detected.notes = self.notes.is_some().then_some(true);
    }
}

/// How many lines are titles, and the reading of what is under them.
fn skip_titles(text: &mut Text, syntax: &Syntax, asked: &Dialect) -> (usize, Layout) {
    let head = text.head().into_owned();
    let rows = sniff::sample(&head, syntax);
    let lines_above = |at: usize| rows.get(at).map_or(0, |row| count_breaks(&head.as_bytes()[..row.start]));
    if asked.is_first_edition() {
        let skipped =
            asked.skip_lines.unwrap_or_else(|| lines_above(first_edition::Layout::new(&rows).start()));
        text.skip_lines(skipped);
        let rows = sniff::sample(&text.head(), syntax);
        let start = rows.iter().position(|row| !row.is_blank()).unwrap_or(0);
        let has_header = asked.header.unwrap_or_else(|| first_edition::Layout::new(&rows).has_header(start));
        (skipped, Layout { start, levels: has_header.into(), ..Layout::default() })
    } else if let Some(skipped) = asked.skip_lines {
        text.skip_lines(skipped);
        (skipped, layout::find(&sniff::sample(&text.head(), syntax), asked))
    } else {
        let layout = layout::find(&rows, asked);
        text.skip_lines(lines_above(layout.start));
        (lines_above(layout.start), Layout { start: 0, ..layout })
    }
}

pub fn take(text: &mut Text, syntax: &Syntax, asked: &Dialect) -> Result<Top> {
    if let Some(count) = asked.header_rows.filter(|count| *count > MOST_ASKED_ROWS) {
        return Err(Error::illegal_argument(format!(
            "A header has at most {MOST_ASKED_ROWS} lines, not {count}."
        )));
    }
    let head = text.head().into_owned();
    let (skipped, layout) = skip_titles(text, syntax, asked);
    let title = numbered_lines(&head)
        .take(skipped)
        .map(|(_, line)| line.replace(&syntax.separator, " ").trim().to_owned())
        .find(|line| !line.is_empty());

    let rows = sniff::sample(&text.head(), syntax);
    let levels: Vec<_> = rows.iter().skip(layout.start).take(layout.levels).collect();
    let header = levels.first().map(|row| layout::names(&[row]));
    let mut names = layout::names(&levels);
    if layout.has_row_names {
        names.insert(0, String::new());
    }
    for _ in 0..if header.is_some() { layout.start + levels.len() } else { 0 } {
        text.body.start = syntax.skip(text.at_hand(), text.body.start, &mut Record::default());
    }
    let width = if header.is_some() { names.len() } else { sniff::usual_width(&rows).0 };
    let seeks_notes = !asked.is_first_edition() && asked.notes != Some(false);
    let notes = if seeks_notes { take_notes(text, syntax, asked.notes == Some(true))? } else { None };
    Ok(Top { skipped, title, header, names, width, layout, notes })
}

fn take_notes(text: &mut Text, syntax: &Syntax, drops_total: bool) -> Result<Option<(usize, String)>> {
    let from = text.body.end.saturating_sub(TAIL_BYTES).max(text.body.start);
    let (tail, is_whole) = (text.read(from..text.body.end)?, from == text.body.start);
    let mut starts = vec![if is_whole { 0 } else { line_end(&tail, 0).1 }];
    while let Some(at) = starts.last().copied().filter(|at| *at < tail.len()) {
        starts.push(syntax.skip(&tail, at, &mut Record::default()));
    }
    let starts = &starts[starts.len().saturating_sub(sniff::SAMPLE_ROWS)..];
    let record = |pair: &[usize]| {
        sniff::sample(&text.charset.decode(&tail[pair[0]..pair[1]]), syntax).into_iter().next()
    };
    let last: Vec<_> = starts.windows(2).map_while(record).collect();
    // The tail may begin inside quotes, and then tells nothing.
    if !is_whole && last.iter().any(|row| row.has_bad_quotes) {
        return Ok(None);
    }
    let mut first = if is_whole && starts[0] == 0 { Vec::new() } else { sniff::sample(&text.head(), syntax) };
    first.truncate(first.len() / 2);
    let Some(at) = footer::find(&first, &last, drops_total) else { return Ok(None) };
    text.body.end = from + starts[at];
    let mut notes = last[at..].iter().filter(|row| !row.is_blank());
    let count = notes.clone().count();
    Ok(notes.next().map(|row| (count, row.cells.join(" ").trim().chars().take(60).collect())))
}
