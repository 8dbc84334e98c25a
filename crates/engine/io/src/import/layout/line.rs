//! A row of text, with what each of its cells looks like.

use super::vocabulary::{comment, is_placeholder};
use crate::import::cells::{absence, as_moment, as_number, is_typed};
use crate::import::table::sniff::Row;

/// The first columns of a wide table tell enough.
const COLUMNS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Empty,
    Absent,
    Number,
    Moment,
    Boolean,
    Word,
}

pub struct Cell<'a> {
    pub text: &'a str,
    pub kind: Kind,
    /// Of a number, or of a moment on some scale.
    pub value: f64,
    /// A number written without decimals.
    pub is_whole: bool,
}

impl<'a> Cell<'a> {
    fn new(text: &'a str) -> Self {
        // Statisticians flag their figures: `9.5 p` is provisional.
        let flagged = text
            .rsplit_once(' ')
            .filter(|(_, flag)| flag.len() <= 3 && flag.bytes().all(|byte| byte.is_ascii_lowercase()));
        let figure = flagged.map_or(text, |(figure, _)| figure);
        let (kind, value) = if text.is_empty() {
            (Kind::Empty, 0.0)
        } else if absence(figure).is_some() || is_placeholder(text) {
            (Kind::Absent, 0.0)
        } else if let Some(value) = as_number(figure) {
            (Kind::Number, value)
        } else if let Some(value) = as_moment(text) {
            (Kind::Moment, value)
        } else {
            (if is_typed(text) { Kind::Boolean } else { Kind::Word }, 0.0)
        };
        Self { text, kind, value, is_whole: kind == Kind::Number && !figure.contains(['.', ',']) }
    }

    pub fn is_typed(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Moment | Kind::Boolean)
    }

    pub fn is_year(&self) -> bool {
        self.is_whole && (1800.0..=2100.0).contains(&self.value) && self.text.get(..4).is_some_and(is_typed)
    }

    /// A bit for lower case, for a capital first, and for capitals only.
    pub fn case(&self) -> u8 {
        match (self.text.starts_with(char::is_uppercase), self.text.contains(char::is_lowercase)) {
            (false, _) => 1,
            (true, true) => 2,
            (true, false) => 4,
        }
    }

    /// What `user1` and `user22` share.
    pub fn stem(&self) -> Option<&'a str> {
        let stem = self.text.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem.len() < self.text.len()).then_some(stem)
    }
}

/// The numbers or dates of a row, when they run in order as the names of a pivot do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Series {
    Years,
    Moments,
    /// By steps of one.
    Count,
    EvenSteps,
    Rising,
}

pub struct Line<'a> {
    pub row: &'a Row,
    pub cells: Vec<Cell<'a>>,
    /// How many cells are not empty.
    pub filled: usize,
    /// Up to the last of them.
    pub extent: usize,
    pub series: Option<Series>,
}

fn series(cells: &[Cell]) -> Option<Series> {
    let typed: Vec<_> = cells.iter().filter(|cell| cell.is_typed()).collect();
    let mut values: Vec<f64> = Vec::new();
    for cell in &typed {
        if !values.contains(&cell.value) {
            values.push(cell.value);
        }
    }
    // Under groups, each name comes once for each group.
    let times = |value: &f64| typed.iter().filter(|cell| cell.value == *value).count();
    let is_even = typed.len() == COLUMNS - 1 || values.iter().all(|value| times(value) == times(&values[0]));
    let steps: Vec<_> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let rises = steps.iter().all(|step| *step > 0.0);
    if steps.is_empty() || !is_even || !rises && !steps.iter().all(|step| *step < 0.0) {
        return None;
    }
    let all = |kind| typed.iter().all(|cell| cell.kind == kind);
    if typed.iter().all(|cell| cell.is_year()) {
        Some(Series::Years)
    } else if all(Kind::Moment) {
        Some(Series::Moments)
    } else if !all(Kind::Number) || !rises {
        None
    } else if steps.iter().all(|step| *step == 1.0) && typed.iter().all(|cell| cell.is_whole) {
        Some(Series::Count)
    } else if steps.len() < 2 {
        None
    } else if steps.iter().all(|step| (step - steps[0]).abs() < 1e-9) {
        Some(Series::EvenSteps)
    } else {
        Some(Series::Rising)
    }
}

impl<'a> Line<'a> {
    pub fn new(row: &'a Row) -> Self {
        let cells: Vec<_> = row.cells.iter().take(COLUMNS).map(|cell| Cell::new(cell)).collect();
        Self {
            filled: row.cells.iter().filter(|cell| !cell.is_empty()).count(),
            extent: row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1),
            series: series(&cells),
            row,
            cells,
        }
    }

    pub fn width(&self) -> usize {
        self.row.cells.len()
    }

    /// The first cell that is not empty.
    pub fn label(&self) -> &'a str {
        self.row.cells.iter().find(|cell| !cell.is_empty()).map_or("", String::as_str)
    }

    pub fn has_typed(&self) -> bool {
        self.cells.iter().any(Cell::is_typed)
    }

    pub fn is_marked(&self) -> bool {
        self.cells.first().is_some_and(|first| first.kind == Kind::Word && comment(first.text).is_some())
    }

    /// Plainly a comment, in a table of that width.
    pub fn is_comment(&self, width: usize) -> bool {
        self.is_marked()
            && width > 1
            && (self.filled == 1 || self.width() != width)
            && self.label().contains(' ')
    }
}
