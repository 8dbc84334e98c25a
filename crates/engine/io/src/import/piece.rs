//! Text files, cut into pieces that can each be parsed alone.

use super::place::{Place, Tally};
use super::text::Text;
use crate::text::lines::count_breaks;
use arrow::array::ArrayRef;
use etincelle_protocol::warnings::Cases;
use std::ops::Range;

/// Whole records, about as many as make a batch.
#[derive(Clone, Default)]
pub struct Piece {
    pub file: usize,
    pub range: Range<usize>,
    pub partition: usize,
    pub breaks: usize,
    pub rows: usize,
    /// By column.
    pub kept: Vec<Option<ArrayRef>>,
    /// Whether it has bytes that are not valid in its encoding.
    pub is_broken: bool,
    /// In a legacy encoding, a bit for each of the bytes 128 to 255 that it has.
    pub high_bytes: u128,
}

impl Piece {
    pub fn place(&self, offset: usize) -> Place {
        Place { file: self.file, piece: self.range.start, offset }
    }

    pub fn column(&self, at: usize) -> Option<&ArrayRef> {
        self.kept.get(at)?.as_ref()
    }
}

pub struct Scanned {
    pub texts: Vec<Text>,
    /// In the order of the files.
    pub pieces: Vec<Piece>,
}

impl Scanned {
    pub fn with_text<T>(&self, piece: &Piece, read: impl FnOnce(&str) -> T) -> etincelle_plan::Result<T> {
        let text = &self.texts[piece.file];
        Ok(read(&text.charset.decode(&text.read(piece.range.clone())?)))
    }

    /// The line and the column of a place, from 1.
    pub fn position(&self, place: Place) -> (usize, usize) {
        let text = &self.texts[place.file];
        let own = || self.pieces.iter().filter(|piece| piece.file == place.file);
        let earlier: usize =
            own().take_while(|piece| piece.range.start < place.piece).map(|piece| piece.breaks).sum();
        let within = |piece: &str| {
            let before = piece.get(..place.offset).unwrap_or_default();
            let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
            (count_breaks(before.as_bytes()), column)
        };
        let piece = own().find(|piece| piece.range.start == place.piece);
        let (breaks, column) = piece.and_then(|piece| self.with_text(piece, within).ok()).unwrap_or_default();
        let above = text.bytes.get(..place.piece).filter(|_| breaks == 0).unwrap_or_default();
        let carried = above.iter().rev().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
        (count_breaks(&text.bytes[..text.body.start]) + earlier + breaks + 1, carried + column + 1)
    }

    /// None if it never happened.
    pub fn cases(&self, tally: &Tally) -> Option<Cases> {
        (tally.count > 0).then(|| Cases {
            count: tally.count,
            line: self.position(tally.first).0,
            file: (self.texts.len() > 1).then(|| self.texts[tally.first.file].name.clone()),
            example: tally.example.clone(),
        })
    }
}
