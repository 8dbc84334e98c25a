//! How the first edition found where a table starts, and whether it has a header.
//!
//! Saved tables are still read this way, so it must not change.

use super::sniff::{Row, usual_width};
use crate::import::cells::{Absence, absence, is_date, is_typed};
use std::collections::HashSet;

const MOST_TITLE_ROWS: usize = 100;

pub struct Layout<'a> {
    rows: &'a [Row],
    width: usize,
    /// The most values that a row of the usual width has.
    full: usize,
    /// For each column, whether it holds numbers, dates or booleans.
    typed: Vec<bool>,
}

fn is_value(cell: &str) -> bool {
    !cell.is_empty() && absence(cell).is_none_or(|mark| mark == Absence::Statistical)
}

fn filled(row: &Row) -> usize {
    row.cells.iter().filter(|cell| !cell.is_empty()).count()
}

/// As in `Exported by:`, or a comment.
fn is_note(row: &Row, width: usize) -> bool {
    let first = row.cells.first().map_or("", String::as_str);
    first.ends_with(':') && filled(row) <= 2 && width > 2
        || first.starts_with('#') && row.cells.len() != width
}

impl<'a> Layout<'a> {
    pub fn new(rows: &'a [Row]) -> Self {
        let width = usual_width(rows).0;
        let regular: Vec<_> = rows.iter().filter(|row| row.cells.len() == width && !row.is_blank()).collect();
        let is_mostly_typed = |column: usize| {
            let values = regular[regular.len() / 2..]
                .iter()
                .map(|row| &row.cells[column])
                .filter(|cell| is_value(cell));
            let (typed, all) = values
                .take(30)
                .fold((0, 0), |(typed, all), cell| (typed + usize::from(is_typed(cell)), all + 1));
            typed > 0 && typed * 2 >= all
        };
        let full = regular.iter().map(|row| filled(row)).max().unwrap_or(0);
        Self { rows, width, full, typed: (0..width).map(is_mostly_typed).collect() }
    }

    /// Among the cells of a row that stand in typed columns: how many are typed, and how many are words.
    fn votes(&self, row: &Row) -> (usize, usize) {
        let cells = row.cells.iter().zip(&self.typed).filter(|(cell, typed)| **typed && is_value(cell));
        let typed = cells.clone().filter(|(cell, _)| is_typed(cell)).count();
        (typed, cells.count() - typed)
    }

    fn is_data(&self, row: &Row) -> bool {
        let (typed, words) = self.votes(row);
        typed > words && filled(row) * 2 > self.full && !is_note(row, self.width)
    }

    fn is_title(&self, at: usize) -> bool {
        let row = &self.rows[at];
        let is_alone = filled(row) == 1 && !row.cells[0].is_empty() && !is_typed(&row.cells[0]);
        let has_gap_below = self.rows.get(at + 1).is_some_and(Row::is_blank);
        row.is_blank()
            || is_note(row, self.width)
            || self.width > 1
                && (row.cells.len() * 2 <= self.width || is_alone && (self.full > 2 || has_gap_below))
            || has_gap_below && filled(row) < self.full && row.cells.len() < self.width
    }

    /// Years or dates across the top, as in `country,2022,2023`.
    fn is_timeline(&self, at: usize) -> bool {
        let looks = |row: &Row| {
            let typed: Vec<_> = row.cells.iter().filter(|cell| is_typed(cell)).collect();
            let years: Option<Vec<u16>> = typed
                .iter()
                .map(|cell| cell.parse().ok().filter(|year| (1800..=2100).contains(year)))
                .collect();
            let in_order =
                |years: Vec<u16>| years.is_sorted_by(|a, b| a < b) || years.is_sorted_by(|a, b| a > b);
            typed.len() >= 2 && (years.is_some_and(in_order) || typed.iter().all(|cell| is_date(cell)))
        };
        looks(&self.rows[at]) && self.rows.get(at + 1).is_some_and(|next| !looks(next))
    }

    /// Of the rows above the data, the one with the most distinct names.
    fn best_header(&self, above: std::ops::Range<usize>) -> Option<usize> {
        let names = |at: &usize| {
            let cells = &self.rows[*at].cells;
            // An index column, as pandas writes it, has no name.
            let index = usize::from(cells.len() == self.width && cells[0].is_empty());
            cells.iter().filter(|cell| !cell.is_empty()).collect::<HashSet<_>>().len() + index
        };
        let could_be = |at: &usize| {
            !self.is_title(*at) && filled(&self.rows[*at]) * 2 > self.full && self.has_header(*at)
        };
        above.rev().filter(could_be).max_by_key(names)
    }

    /// The position of the header, or of the first row where there is none.
    pub fn start(&self) -> usize {
        let near = self.rows.len().min(MOST_TITLE_ROWS);
        let after_titles = || {
            (0..near)
                .find(|at| !self.is_title(*at))
                .or(self.rows.iter().position(|row| !row.is_blank()))
                .unwrap_or(0)
        };
        let Some(data) = self.rows[..near].iter().position(|row| self.is_data(row)) else {
            return after_titles();
        };
        let end = data + usize::from(self.is_timeline(data));
        let gap = self.rows[..data].iter().rposition(Row::is_blank).unwrap_or(0);
        // A gap parts a table from its title, unless a whole header stands above it too.
        let best = self.best_header(0..end);
        let is_whole = |at: &usize| self.width > 2 && filled(&self.rows[*at]) >= self.full;
        best.filter(is_whole).or(self.best_header(gap..end)).or(best).unwrap_or_else(after_titles)
    }

    pub fn has_header(&self, at: usize) -> bool {
        let Some(row) = self.rows.get(at) else { return false };
        let (typed, words) = self.votes(row);
        if typed + words > 0 {
            return words >= typed || self.is_timeline(at);
        }
        // Names do not come back as values of their own column.
        let others = || self.rows[at + 1..].iter().filter(|other| other.cells != row.cells);
        let comes_back = |(column, cell): (usize, &String)| {
            !cell.is_empty() && others().any(|other| other.cells.get(column) == Some(cell))
        };
        let lacks_value = |(cell, typed): (&String, &bool)| *typed && !cell.is_empty();
        !row.cells.iter().any(|cell| is_typed(cell))
            && !row.cells.iter().enumerate().any(comes_back)
            && !row.cells.iter().zip(&self.typed).any(lacks_value)
    }
}
