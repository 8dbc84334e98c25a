//! Comments, headings and balances between the rows of a table.

use super::grid::{Grid, Row};
use crate::import::cells::{absence, is_typed};
use crate::import::layout::vocabulary::{comment, is_balance, is_total};

#[derive(Clone, Copy)]
pub struct Notes {
    /// A bit for each of the first columns that holds numbers or dates, among which words stand out.
    pub typed: u64,
    pub width: usize,
}

fn is_word(cell: &str) -> bool {
    !cell.is_empty() && absence(cell).is_none() && !is_typed(cell)
}

impl Notes {
    fn is_typed(self, column: usize) -> bool {
        column < 64 && self.typed >> column & 1 != 0
    }

    #[inline]
    pub fn holds(self, grid: &Grid, text: &str, row: &Row) -> bool {
        match grid.cell(text, row, 0).0 {
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => false,
            [b'#' | b'/' | b'%' | b'-' | b';', ..] => self.examine(grid, text, row),
            _ => self.is_typed(0) && self.examine(grid, text, row),
        }
    }

    fn examine(self, grid: &Grid, text: &str, row: &Row) -> bool {
        let mut filled = (0..row.width).map(|at| grid.words(text, row, at)).filter(|cell| !cell.is_empty());
        let (label, is_lone) = (filled.next().unwrap_or_default(), filled.next().is_none());
        let (first, is_quoted) = grid.cell(text, row, 0);
        let is_first = !first.is_empty();
        // A row that has the numbers or dates of the others is one of them, whatever its first cell.
        let is_full = || {
            row.width == self.width
                && (1..row.width).any(|at| self.is_typed(at) && is_typed(grid.words(text, row, at)))
        };
        if let Some(rest) = comment(label).filter(|_| is_first && !is_quoted && is_word(label)) {
            let stands_out = self.width > 1 && (is_lone || row.width != self.width);
            let has_misfit = (0..row.width).any(|at| self.is_typed(at) && is_word(grid.words(text, row, at)));
            return stands_out
                && (label.contains(' ') || self.is_typed(0) || self.typed != 0 && row.width == 1)
                || has_misfit
                    && (rest.starts_with(' ')
                        || self.is_typed(0) && rest.contains(char::is_lowercase) && !is_full());
        }
        let is_heading = || is_lone && self.width > 1 && label.contains(' ') && is_word(label);
        self.is_typed(0) && (is_balance(label) || is_first && (is_total(label) || is_heading()))
    }
}
