//! The pass over delimited text. It learns about the columns while it converts them to the types guessed.

use super::grid::{Grid, Oddities, Row};
use super::notes::Notes;
use crate::formats::csv::tokens::Syntax;
use crate::import::cells::{Cell, Profile, Reading};
use crate::import::piece::Piece;
use crate::import::place::Tally;
use crate::import::scan::{Cut, Survey};
use crate::limits::{MAX_COLUMNS, too_many_columns};
use crate::text::scalars::Scalars;
use arrow::array::ArrayRef;
use etincelle_columnar::BATCH_ROWS;
use etincelle_plan::Result;

/// Wide tables get batches of fewer rows.
const BATCH_CELLS: usize = 2 << 20;
const TOTALS: [&str; 7] = ["total", "totals", "totaux", "grand total", "total général", "sum", "somme"];

pub struct Table {
    pub syntax: Syntax,
    /// The first row of the header, without the empty names at its end.
    pub header: Option<Vec<String>>,
    pub names: Vec<String>,
    /// None where every row is kept.
    pub notes: Option<Notes>,
    /// By column, the evidence that it holds codes rather than numbers.
    pub codes: Vec<i32>,
    /// How many cells a row should have.
    pub width: usize,
    /// Guessed from the first lines, until all have been seen.
    pub readings: Vec<Reading>,
    pub scalars: Scalars,
}

enum RowKind {
    Data,
    Blank,
    /// Separators alone.
    Empty,
    Header,
    Note,
}

#[derive(Default)]
pub struct Summary {
    pub rows: u64,
    pub profiles: Vec<Profile>,
    pub short: Tally,
    pub long: Tally,
    pub empty: Tally,
    pub headers: Tally,
    pub notes: Tally,
    pub open_quotes: Tally,
    /// The last row, if it begins like a total.
    pub total: Tally,
    pub oddities: Oddities,
}

impl Summary {
    /// `other` comes after this one in the file.
    pub fn merge(mut self, other: Self) -> Self {
        self.widen(other.profiles.len());
        self.profiles.iter_mut().zip(&other.profiles).for_each(|(own, other)| own.merge(other));
        self.short.merge(&other.short);
        self.long.merge(&other.long);
        self.empty.merge(&other.empty);
        self.headers.merge(&other.headers);
        self.notes.merge(&other.notes);
        self.open_quotes.merge(&other.open_quotes);
        self.oddities.add(other.oddities);
        let total = if other.rows > 0 { other.total } else { self.total };
        Self { rows: self.rows + other.rows, total, ..self }
    }

    fn widen(&mut self, width: usize) {
        self.profiles.resize_with(self.profiles.len().max(width), Profile::default);
    }
}

#[inline(always)]
fn cell<'a>(grid: &'a Grid, text: &'a str, row: &Row, at: usize, piece: &Piece) -> Cell<'a> {
    let (bytes, quoted) = grid.cell(text, row, at);
    Cell { bytes, quoted, place: piece.place(row.start) }
}

/// The first cell that is not empty.
fn label<'a>(grid: &'a Grid, text: &'a str, row: &Row) -> &'a str {
    (0..row.width).map(|at| grid.words(text, row, at)).find(|cell| !cell.is_empty()).unwrap_or_default()
}

impl Table {
    #[inline]
    fn kind(&self, grid: &Grid, text: &str, row: &Row) -> RowKind {
        let (first, quoted) = grid.cell(text, row, 0);
        if (0..row.width).all(|at| grid.cell(text, row, at).0.is_empty()) {
            return match row.width {
                1 if quoted && self.width == 1 => RowKind::Data,
                1 => RowKind::Blank,
                _ => RowKind::Empty,
            };
        }
        match &self.header {
            Some(names) if names.len() > 1 && names[0].as_bytes() == first => {
                let repeats =
                    |at| grid.words(text, row, at).trim() == names.get(at).map_or("", String::as_str);
                let is_header = row.width >= names.len() && (0..row.width).all(repeats);
                if is_header { RowKind::Header } else { RowKind::Data }
            }
            _ if self.notes.is_some_and(|notes| notes.holds(grid, text, row)) => RowKind::Note,
            _ => RowKind::Data,
        }
    }

    /// The cells of a piece, and its rows of data.
    pub fn data(&self, text: &str) -> (Grid, Vec<Row>) {
        let mut grid = Grid::default();
        grid.fill(&self.syntax, text.as_bytes(), text.len(), usize::MAX);
        let is_data = |row: &Row| matches!(self.kind(&grid, text, row), RowKind::Data);
        let rows = grid.rows.iter().copied().filter(is_data).collect();
        (grid, rows)
    }

    pub fn convert(&self, text: &str, columns: &[usize]) -> Result<Vec<ArrayRef>> {
        let ((grid, rows), piece) = (self.data(text), Piece::default());
        let column = |&at: &usize| {
            let cells = rows.iter().map(|row| cell(&grid, text, row, at, &piece));
            self.readings[at].column(cells, None, &self.scalars)
        };
        columns.iter().map(column).collect()
    }

    /// Gives the rows of data, and counts what is unusual about the others and about them.
    fn sort_rows(&self, summary: &mut Summary, grid: &Grid, text: &str, piece: &Piece) -> Result<Vec<Row>> {
        let mut rows = Vec::with_capacity(grid.rows.len());
        for row in &grid.rows {
            let place = piece.place(row.start);
            if row.width > MAX_COLUMNS {
                return Err(too_many_columns(MAX_COLUMNS));
            }
            match self.kind(grid, text, row) {
                RowKind::Data => rows.push(*row),
                RowKind::Blank if self.width > 1 || text[row.start..].trim_start().is_empty() => {}
                RowKind::Blank | RowKind::Empty => summary.empty.add(place, ""),
                RowKind::Header => summary.headers.add(place, ""),
                RowKind::Note => summary.notes.add(place, label(grid, text, row)),
            }
        }
        for row in &rows {
            let place = piece.place(row.start);
            if row.width < self.width {
                summary.short.add(place, "");
            } else if (self.width..row.width).any(|at| !grid.cell(text, row, at).0.is_empty()) {
                summary.long.add(place, "");
            }
            if row.has_open_quote {
                summary.open_quotes.add(place, "");
            }
        }
        if let Some(last) = rows.last() {
            summary.total = Tally::default();
            if TOTALS.contains(&label(grid, text, last).to_lowercase().trim_end_matches([':', ' '])) {
                summary.total.add(piece.place(last.start), "");
            }
        }
        summary.rows += rows.len() as u64;
        summary.oddities.add(grid.oddities);
        Ok(rows)
    }
}

impl Survey for Table {
    type Summary = Summary;
    type Scratch = Grid;

    fn has_lines(&self) -> bool {
        true
    }

    fn cut(&self, bytes: &[u8], stop: usize, grid: &mut Grid) -> Cut {
        grid.fill(&self.syntax, bytes, stop, BATCH_ROWS.min(BATCH_CELLS / self.readings.len().max(1)))
    }

    fn look(
        &self,
        summary: &mut Summary,
        text: &str,
        piece: &Piece,
        grid: &mut Grid,
    ) -> Result<(usize, Vec<ArrayRef>)> {
        let (grid, guessed, mut scratch) = (&*grid, self.readings.len(), String::new());
        let rows = self.sort_rows(summary, grid, text, piece)?;
        summary.widen(rows.iter().map(|row| row.width).fold(guessed, usize::max));
        for row in &rows {
            for at in guessed..row.width {
                summary.profiles[at].observe_cell(cell(grid, text, row, at, piece), &mut scratch);
            }
        }
        let column = |(at, (reading, profile)): (usize, (&Reading, &mut Profile))| {
            let cells = rows.iter().map(|row| cell(grid, text, row, at, piece));
            reading.column(cells, Some(profile), &self.scalars)
        };
        let columns = self.readings.iter().zip(&mut summary.profiles).enumerate().map(column);
        Ok((rows.len(), columns.collect::<Result<_>>()?))
    }
}
