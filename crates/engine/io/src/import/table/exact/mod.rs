//! The exact form of the lab's CSV downloads, for tables that plain CSV would change.
//!
//! It is still CSV to any other reader. Text is always quoted and no other scalar is, a nested value is
//! JSON followed by a space, and an apostrophe guards formulas. The form is signed by quoting only the
//! last name that needs no quotes or, where the names allow no such thing, by a [`TRAILER`].

mod kinds;
mod nested;

use super::grid::Grid;
use super::sniff::syntax;
use crate::column::Column;
use crate::formats::csv::tokens::{Record, Syntax};
use crate::formats::json::convert::{Converter, Target};
use crate::formats::json::syntax::{Leniency, Parser};
use crate::import::piece::Piece;
use crate::import::scan::{Cut, Survey, scan};
use crate::import::text::Text;
use crate::import::{Findings, Run, distinct_names, load};
use crate::options::Options;
use crate::text::scalars::Scalars;
use arrow::array::ArrayRef;
use etincelle_columnar::{BATCH_ROWS, Source};
use etincelle_plan::{DataType, Field, Result, Value};
use etincelle_protocol::files::{Dialect, ImportFormat};
use kinds::Kinds;
use std::sync::Arc;

/// Two blank lines with different line ends, after the line end of the last row.
pub const TRAILER: &str = "\n\r\n";
/// The null of a table with one column, which would otherwise be a blank line.
pub const LONE_NULL: &str = "NULL";

/// Whether no writer of CSV that spares its quotes would put any around it.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether a spreadsheet would run it as a formula.
pub fn would_run(text: &str) -> bool {
    let is_number = text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    (text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])) && !is_number
}

/// Text that already looks guarded gets one more apostrophe, so that one can always be taken off.
pub fn needs_guard(text: &str) -> bool {
    would_run(text.trim_start_matches('\''))
}

fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// A text that is signed: its syntax, its names, and where its rows are.
type Signed = (Syntax, Vec<String>, std::ops::Range<usize>);

fn recognise(text: &Text) -> Result<Option<Signed>> {
    let end = text.body.end;
    let tail = text.read(end.saturating_sub(TRAILER.len() + 1).max(text.body.start)..end)?;
    let has_trailer = tail.strip_prefix(b"\n") == Some(TRAILER.as_bytes());
    let separator = if text.bytes.starts_with("\u{feff}".as_bytes()) { ";" } else { "," };
    let own = Syntax { keeps_returns: true, ..syntax(separator, Some(b'"'), Some(b'"')) };
    let (head, mut header) = (text.head(), Record::default());
    own.read(head.as_bytes(), 0, &mut header);
    let plain: Vec<_> =
        header.cells(&head).filter(|(name, _)| is_plain_name(name)).map(|(_, quoted)| quoted).collect();
    let is_signed = match &plain[..] {
        [] | [true] => has_trailer && header.cells.iter().all(|cell| cell.quoted),
        [others @ .., last] => *last && !others.contains(&true),
    };
    if !is_signed || header.has_stray_quote || header.has_open_quote || header.has_padding {
        return Ok(None);
    }
    let names = header.cells(&head).map(|(name, _)| unguarded(name).to_owned()).collect();
    let start = own.skip(text.at_hand(), text.body.start, &mut header);
    let rows = start..(end - if has_trailer { TRAILER.len() } else { 0 }).max(start);
    Ok(Some((own, names, rows)))
}

struct Form {
    syntax: Syntax,
    width: usize,
    converter: Converter,
}

#[derive(Default)]
struct Summary {
    kinds: Vec<Kinds>,
    /// Whether a row is not as the lab writes them.
    is_foreign: bool,
}

impl Form {
    /// With a point as its decimal mark.
    fn bare<'a>(&self, cell: &'a str) -> std::borrow::Cow<'a, str> {
        if self.syntax.separator == ";" { cell.replace(',', ".").into() } else { cell.into() }
    }

    fn convert(&self, text: &str, columns: &[usize], types: &[DataType]) -> Result<Vec<ArrayRef>> {
        let (mut grid, mut parser) = (Grid::default(), Parser::new(Leniency::default()));
        grid.fill(&self.syntax, text.as_bytes(), text.len(), usize::MAX);
        let column = |at: &usize| {
            let (data_type, target) = (&types[*at], Target::new(&types[*at]));
            let mut column = Column::new(data_type);
            for row in &grid.rows {
                match (grid.words(text, row, *at), grid.cell(text, row, *at).1) {
                    ("" | LONE_NULL, false) => column.push(Value::Null),
                    (cell, _) if data_type.is_nested() => self.converter.push(
                        parser.parse(cell, 0).ok().flatten(),
                        &target,
                        &mut column,
                        &mut false,
                    ),
                    (cell, _) if *data_type == DataType::String => column.push_text(unguarded(cell)),
                    (cell, _) => column
                        .push(self.converter.scalars.parse(&self.bare(cell), data_type).unwrap_or_default()),
                }
            }
            column.finish()
        };
        columns.iter().map(column).collect()
    }
}

impl Survey for Form {
    type Summary = Summary;
    type Scratch = Grid;

    fn has_lines(&self) -> bool {
        true
    }

    fn cut(&self, bytes: &[u8], stop: usize, grid: &mut Grid) -> Cut {
        grid.fill(&self.syntax, bytes, stop, BATCH_ROWS)
    }

    fn look(
        &self,
        summary: &mut Summary,
        text: &str,
        _: &Piece,
        grid: &mut Grid,
    ) -> Result<(usize, Vec<ArrayRef>)> {
        summary.kinds.resize_with(self.width, Kinds::default);
        summary.is_foreign |= grid.oddities.stray_quotes
            || grid.rows.iter().any(|row| row.width != self.width || row.has_open_quote);
        for (at, kinds) in summary.kinds.iter_mut().enumerate() {
            for row in &grid.rows {
                match (grid.words(text, row, at), grid.cell(text, row, at).1) {
                    ("" | LONE_NULL, false) => {}
                    (cell, true) => kinds.observe_quoted(cell),
                    (cell, false) => kinds.observe_bare(&self.bare(cell), &self.converter.scalars.zone),
                }
            }
        }
        Ok((grid.rows.len(), Vec::new()))
    }
}

/// None, with the texts as they were, unless they are all in the exact form and no other reading is asked for.
pub(in crate::import) fn import(
    texts: &mut Vec<Text>,
    run: &Run,
    findings: &mut Findings,
) -> Result<Option<Arc<dyn Source>>> {
    let asked = &findings.asked;
    if *asked != (Dialect { types: asked.types.clone(), day_first: asked.day_first, ..asked.undecided() }) {
        return Ok(None);
    }
    let mut found = Vec::new();
    for text in &*texts {
        let Some(own) = recognise(text)? else { return Ok(None) };
        found.push(own);
    }
    let Some((syntax, names, _)) = found.first().cloned() else { return Ok(None) };
    if found.iter().any(|own| (&own.0, &own.1) != (&syntax, &names)) {
        return Ok(None);
    }
    let bodies: Vec<_> =
        texts.iter_mut().zip(found).map(|(text, own)| std::mem::replace(&mut text.body, own.2)).collect();
    let scalars = Scalars::for_reading(&Options::default(), &run.context.settings)?;
    let form = Form {
        syntax,
        width: names.len(),
        converter: Converter { scalars, keeps_source: true, empty_is_null: false },
    };
    let (scanned, summaries) = scan(&form, std::mem::take(texts), run)?;
    let mut kinds = Vec::from_iter(names.iter().map(|_| Kinds::default()));
    let is_foreign = summaries.iter().any(|summary| summary.is_foreign);
    for summary in summaries {
        kinds.iter_mut().zip(summary.kinds).for_each(|(all, own)| all.merge(own));
    }
    let types: Option<Vec<_>> = kinds.into_iter().map(Kinds::finish).collect();
    let Some(types) = types.filter(|_| !is_foreign) else {
        *texts = scanned.texts.into_iter().zip(bodies).map(|(text, body)| Text { body, ..text }).collect();
        return Ok(None);
    };
    let detected = &mut findings.detected;
    (detected.format, detected.header, detected.skip_lines) = (Some(ImportFormat::Csv), Some(true), Some(0));
    (detected.separator, detected.quote) = (Some(form.syntax.separator.clone()), Some("\"".into()));
    let names = distinct_names(names.into_iter());
    let fields =
        names.into_iter().zip(&types).map(|(name, own)| Field::new(name, own.clone(), true)).collect();
    load::load(
        scanned,
        fields,
        Box::new(move |text, columns| form.convert(text, columns, &types)),
        run,
        findings,
    )
    .map(Some)
}
