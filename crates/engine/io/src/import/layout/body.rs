//! What the rows of a table have in common, and how surprising one more would be.

use super::Cost;
use super::line::{Cell, Kind, Line, Series};
use super::vocabulary::is_remark;
use foldhash::HashSet;
use std::collections::BTreeMap;

/// Of a word among numbers, however many they are.
const WORST_MISFIT: Cost = 6.0;
/// From this cost, a cell is out of place.
pub const MISFIT: Cost = 3.0;

#[derive(Default)]
pub struct Column<'a> {
    /// By [`Kind`].
    counts: [u32; 6],
    wholes: u32,
    range: Option<(f64, f64)>,
    cases: u8,
    /// Whether it holds sentences of its own.
    pub has_remarks: bool,
    words: HashSet<&'a str>,
    stems: HashSet<&'a str>,
}

impl<'a> Column<'a> {
    fn count(&self, kind: Kind) -> u32 {
        self.counts[kind as usize]
    }

    pub fn values(&self) -> u32 {
        self.counts[Kind::Number as usize..].iter().sum()
    }

    pub fn is_mostly(&self, kind: Kind) -> bool {
        self.count(kind) * 2 > self.values()
    }

    /// Whether it holds numbers, dates or booleans.
    pub fn is_typed(&self) -> bool {
        self.count(Kind::Word) * 2 < self.values()
    }

    pub fn has_word(&self, cell: &Cell) -> bool {
        self.words.contains(cell.text)
    }

    pub fn has_stem(&self, cell: &Cell) -> bool {
        cell.stem().is_some_and(|stem| self.stems.contains(stem))
    }

    pub fn has_case(&self, cell: &Cell) -> bool {
        self.count(Kind::Word) < 3 || self.cases & cell.case() != 0
    }

    /// Whether a number could pass for one of its own.
    pub fn spans(&self, cell: &Cell) -> bool {
        let is_within = self.range.is_some_and(|(least, most)| (least..=most).contains(&cell.value));
        is_within && (self.wholes > 0 || !cell.is_whole)
    }

    /// Whether a number is of the size of its own.
    pub fn is_near(&self, cell: &Cell) -> bool {
        self.range.is_some_and(|(least, most)| (least / 2.0..=most * 2.0).contains(&cell.value))
    }

    /// The cost of a cell's kind alone.
    pub fn misfit(&self, cell: &Cell) -> Cost {
        let share = (f64::from(self.count(cell.kind)) + 0.03) / (f64::from(self.values()) + 0.06);
        let cost = (-share.log2() - 1.0).clamp(0.0, WORST_MISFIT);
        match cell.kind {
            Kind::Empty | Kind::Absent => 0.0,
            // Text can be anything, as the novel 1984 is.
            _ if !self.is_typed() => cost.min(1.5),
            _ => cost,
        }
    }

    fn cost(&self, cell: &Cell) -> Cost {
        let unlike = match (cell.kind, self.range) {
            (Kind::Word, _) if !self.is_typed() && !self.has_case(cell) => 1.0,
            (Kind::Number, Some((least, most))) if self.count(Kind::Number) >= 2 => {
                let is_far = |times: f64| {
                    cell.value > 0.0 && cell.value > most.abs() * times || least > cell.value.max(1.0) * times
                };
                let size = if cell.is_year() && is_far(2.0) { 3.0 } else { 2.0 * f64::from(is_far(5.0)) };
                size + 2.0 * f64::from(cell.is_whole && self.wholes == 0)
            }
            _ => 0.0,
        };
        self.misfit(cell) + unlike
    }

    fn learn(&mut self, cell: &Cell<'a>) {
        self.counts[cell.kind as usize] += 1;
        if cell.kind == Kind::Number {
            let (least, most) = self.range.unwrap_or((cell.value, cell.value));
            self.range = Some((least.min(cell.value), most.max(cell.value)));
            self.wholes += u32::from(cell.is_whole);
        } else if cell.kind == Kind::Word {
            self.cases |= cell.case();
            self.has_remarks = self.has_remarks || is_remark(cell.text);
            self.words.insert(cell.text);
            self.stems.extend(cell.stem());
        }
    }
}

#[derive(Default)]
pub struct Body<'a> {
    columns: Vec<Column<'a>>,
    unseen: Column<'a>,
    words: HashSet<&'a str>,
    widths: BTreeMap<usize, u32>,
    extents: BTreeMap<usize, u32>,
    pub rows: u32,
    /// The most cells that a row fills.
    pub full: usize,
    /// Rows that fill one cell.
    pub lone: u32,
    /// By [`Series`], the rows whose numbers run in order.
    series: [u32; 5],
    /// How many odd rows have just been passed over.
    odd: u8,
}

fn commonest(counts: &BTreeMap<usize, u32>) -> (usize, u32) {
    counts.iter().map(|(size, count)| (*size, *count)).max_by_key(|(_, count)| *count).unwrap_or_default()
}

impl<'a> Body<'a> {
    pub fn column(&self, at: usize) -> &Column<'a> {
        self.columns.get(at).unwrap_or(&self.unseen)
    }

    pub fn pairs<'b>(
        &'b self,
        line: &'b Line<'a>,
    ) -> impl Iterator<Item = (&'b Cell<'a>, &'b Column<'a>)> + Clone {
        line.cells.iter().enumerate().map(|(at, cell)| (cell, self.column(at)))
    }

    pub fn width(&self) -> usize {
        commonest(&self.widths).0
    }

    pub fn extent(&self) -> usize {
        self.extents.last_key_value().map_or(0, |(extent, _)| *extent)
    }

    pub fn widest(&self) -> usize {
        self.widths.last_key_value().map_or(0, |(width, _)| *width)
    }

    /// A bit for each column that holds numbers, dates or booleans.
    pub fn typed(&self) -> u64 {
        self.columns.iter().enumerate().map(|(at, column)| u64::from(column.is_typed()) << at).sum()
    }

    /// Whether few rows run in as strict an order.
    pub fn is_rare(&self, series: Series) -> bool {
        let stricter = if series == Series::Rising { 0 } else { series.min(Series::Count) as usize };
        self.series[stricter..=series as usize].iter().sum::<u32>() * 2 < self.rows
    }

    /// Whether many rows end early, as lists of items do.
    pub fn is_ragged(&self) -> bool {
        (self.rows - commonest(&self.extents).1) * 5 >= self.rows.max(1)
    }

    pub fn has_word(&self, cell: &Cell) -> bool {
        self.words.contains(cell.text)
    }

    /// Among the cells of a row that stand in typed columns: how many fit, and how many are out of place.
    pub fn votes(&self, line: &Line<'a>) -> (usize, usize) {
        let typed = self.pairs(line).filter(|(_, column)| column.is_typed());
        let fitting = typed.clone().filter(|(cell, column)| cell.is_typed() && column.misfit(cell) < MISFIT);
        let misplaced = typed.filter(|(cell, column)| column.misfit(cell) >= MISFIT);
        (fitting.count(), misplaced.count())
    }

    /// Of a row as data.
    pub fn cost(&self, line: &Line<'a>) -> Cost {
        let width = match self.widths.get(&line.width()) {
            None if self.rows > 0 => (if self.typed() == 0 { 2.5 } else { 4.0 }) / self.widths.len() as f64,
            Some(1) if self.widths.len() > 1 => 1.0,
            _ => 0.0,
        };
        let is_new_hole = |(cell, column): &(&Cell, &Column)| {
            cell.kind == Kind::Empty && column.values() > 0 && column.count(Kind::Empty) == 0
        };
        let holes = self.pairs(line).filter(is_new_hole).count().min(2) as f64;
        width + 1.5 * holes + self.pairs(line).map(|(cell, column)| column.cost(cell)).sum::<Cost>()
    }

    /// A few rows that fit nowhere teach nothing: they may be a header, or notes.
    pub fn learn(&mut self, line: &Line<'a>) {
        let (fitting, misplaced) = self.votes(line);
        self.odd =
            if fitting == 0 && misplaced > 0 && self.rows >= 2 { self.odd.saturating_add(1) } else { 0 };
        if (1..=4).contains(&self.odd) {
            return;
        }
        self.columns.resize_with(self.columns.len().max(line.cells.len()), Column::default);
        self.columns.iter_mut().zip(&line.cells).for_each(|(column, cell)| column.learn(cell));
        self.words.extend(line.cells.iter().filter(|cell| cell.kind == Kind::Word).map(|cell| cell.text));
        *self.widths.entry(line.width()).or_default() += 1;
        *self.extents.entry(line.extent).or_default() += 1;
        self.rows += 1;
        self.full = self.full.max(line.filled);
        self.lone += u32::from(line.filled == 1);
        line.series.into_iter().for_each(|series| self.series[series as usize] += 1);
    }
}
