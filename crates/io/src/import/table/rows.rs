//! The two passes over delimited text: one to learn about its columns, one to convert them.

use crate::column::Rows;
use crate::formats::csv::tokens::{Record, Syntax};
use crate::import::cells::{Profile, Reading};
use crate::import::scan::{Piece, Survey, Tally};
use crate::limits::{MAX_COLUMNS, too_many_columns};
use crate::text::lines::count_breaks;
use crate::text::scalars::Scalars;
use arrow::array::RecordBatch;
use etincelle_plan::Result;

pub struct Table {
    pub syntax: Syntax,
    /// Without the empty names at its end.
    pub header: Option<Vec<String>>,
    /// How many cells a row should have.
    pub width: usize,
}

#[derive(PartialEq)]
enum RowKind {
    Data,
    Blank,
    /// Separators alone.
    Empty,
    Header,
}

#[derive(Default)]
pub struct Summary {
    pub rows: u64,
    pub profiles: Vec<Profile>,
    pub short: Tally,
    pub long: Tally,
    pub empty: Tally,
    pub headers: Tally,
    pub open_quotes: Tally,
    /// The last row, if it begins like a total.
    pub total: Tally,
    pub has_stray_quotes: bool,
    pub has_padding: bool,
    pub has_escapes: bool,
    pub has_line_breaks: bool,
}

impl Summary {
    /// `other` comes after this one in the file.
    pub fn merge(mut self, other: Self) -> Self {
        self.profiles.resize_with(self.profiles.len().max(other.profiles.len()), Profile::default);
        self.profiles.iter_mut().zip(&other.profiles).for_each(|(own, other)| own.merge(other));
        self.short.merge(&other.short);
        self.long.merge(&other.long);
        self.empty.merge(&other.empty);
        self.headers.merge(&other.headers);
        self.open_quotes.merge(&other.open_quotes);
        Self {
            rows: self.rows + other.rows,
            total: if other.rows > 0 { other.total } else { self.total },
            has_stray_quotes: self.has_stray_quotes || other.has_stray_quotes,
            has_padding: self.has_padding || other.has_padding,
            has_escapes: self.has_escapes || other.has_escapes,
            has_line_breaks: self.has_line_breaks || other.has_line_breaks,
            ..self
        }
    }
}

impl Table {
    #[inline]
    fn kind(&self, record: &Record, text: &str) -> RowKind {
        let (first, quoted) = record.get(text, 0).unwrap_or_default();
        if first.is_empty() && record.cells(text).all(|(cell, _)| cell.is_empty()) {
            return match record.len() {
                1 if quoted && self.width == 1 => RowKind::Data,
                1 => RowKind::Blank,
                _ => RowKind::Empty,
            };
        }
        match &self.header {
            Some(names) if names.len() > 1 && names[0] == first => {
                let mut cells = record.cells(text).map(|(cell, _)| cell.trim());
                let repeats = names.iter().all(|name| cells.next() == Some(name)) && cells.all(str::is_empty);
                if repeats { RowKind::Header } else { RowKind::Data }
            }
            _ => RowKind::Data,
        }
    }

    /// Visits the rows of data, each with where it starts.
    #[inline]
    pub fn each(&self, text: &str, mut visit: impl FnMut(&Record, usize)) {
        let (mut record, mut at) = (Record::default(), 0);
        while at < text.len() {
            let start = at;
            at = self.syntax.read(text.as_bytes(), start, &mut record);
            if self.kind(&record, text) == RowKind::Data {
                visit(&record, start);
            }
        }
    }

    pub fn convert(
        &self,
        text: &str,
        columns: &[usize],
        readings: &[Reading],
        scalars: &Scalars,
    ) -> Result<RecordBatch> {
        let (mut rows, mut scratch) =
            (Rows::new(columns.iter().map(|at| &readings[*at].data_type)), String::new());
        self.each(text, |record, _| {
            for (column, at) in rows.columns.iter_mut().zip(columns) {
                let cell = record.get(text, *at).map_or("", |(cell, _)| cell);
                readings[*at].push(cell, column, scalars, &mut scratch);
            }
            rows.keep();
        });
        rows.finish()
    }

    fn observe(
        &self,
        summary: &mut Summary,
        record: &Record,
        text: &str,
        place: crate::import::scan::Place,
        scratch: &mut String,
    ) {
        summary.rows += 1;
        let mut used = 0;
        for (at, (cell, quoted)) in record.cells(text).enumerate().filter(|(_, (cell, _))| !cell.is_empty()) {
            if at >= summary.profiles.len() {
                summary.profiles.resize_with(at + 1, Profile::default);
            }
            let trimmed = if quoted { cell.trim() } else { cell };
            if !trimmed.is_empty() {
                summary.profiles[at].observe(trimmed, place, scratch);
            }
            used = at + 1;
        }
        if record.len() < self.width {
            summary.short.add(place, "");
        } else if used > self.width {
            summary.long.add(place, "");
        }
        if record.has_open_quote {
            summary.open_quotes.add(place, "");
        }
        summary.has_stray_quotes |= record.has_stray_quote;
        summary.has_padding |= record.has_padding;
        summary.has_escapes |= record.has_escapes();
    }
}

impl Survey for Table {
    type Summary = Summary;

    fn has_lines(&self) -> bool {
        true
    }

    fn cutter(&self) -> impl FnMut(&[u8], usize) -> usize {
        let mut scratch = Record::default();
        move |bytes, at| self.syntax.skip(bytes, at, &mut scratch)
    }

    fn look(&self, summary: &mut Summary, text: &str, piece: &Piece) -> Result<()> {
        let (mut record, mut scratch) = (Record::default(), String::new());
        let (mut at, mut ended, mut last) = (0, 0, None);
        while at < text.len() {
            let (start, place) = (at, piece.place(at));
            at = self.syntax.read(text.as_bytes(), start, &mut record);
            ended += usize::from(record.end < at);
            if record.len() > MAX_COLUMNS {
                return Err(too_many_columns(MAX_COLUMNS));
            }
            match self.kind(&record, text) {
                RowKind::Data => {
                    self.observe(summary, &record, text, place, &mut scratch);
                    last = Some(start);
                }
                RowKind::Blank if self.width > 1 || text[start..].trim_start().is_empty() => {}
                RowKind::Blank | RowKind::Empty => summary.empty.add(place, ""),
                RowKind::Header => summary.headers.add(place, ""),
            }
        }
        summary.has_line_breaks |= count_breaks(text.as_bytes()) > ended;
        if let Some(start) = last {
            self.syntax.read(text.as_bytes(), start, &mut record);
            let label = record
                .cells(text)
                .map(|(cell, _)| cell)
                .find(|cell| !cell.is_empty())
                .unwrap_or_default()
                .to_lowercase();
            summary.total = Tally::default();
            if matches!(
                label.trim_end_matches([':', ' ']),
                "total" | "totals" | "totaux" | "grand total" | "total général" | "sum" | "somme"
            ) {
                summary.total.add(piece.place(start), "");
            }
        }
        Ok(())
    }
}
