//! Where each cell of a piece is, so that its columns can then be read one at a time.

use super::marks::Marks;
use crate::formats::csv::tokens::{Record, Syntax};
use crate::import::scan::Cut;
use crate::limits::MAX_COLUMNS;
use crate::text::lines::after_break;

/// Files are under 2 GB, which leaves a position its highest bit.
const FLAG: u32 = 1 << 31;

/// The flag of `start` means that the cell is in `unescaped`, and that of `end` that it was quoted.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub struct Row {
    /// Where it starts in the text.
    pub start: usize,
    first: usize,
    pub width: usize,
    pub has_open_quote: bool,
}

/// What Spark's reader would have to be told about.
#[derive(Clone, Copy, Default)]
pub struct Oddities {
    pub stray_quotes: bool,
    pub padding: bool,
    pub escapes: bool,
    pub line_breaks: bool,
    pub backslashes: bool,
}

impl Oddities {
    pub fn add(&mut self, other: Self) {
        self.stray_quotes |= other.stray_quotes;
        self.padding |= other.padding;
        self.escapes |= other.escapes;
        self.line_breaks |= other.line_breaks;
        self.backslashes |= other.backslashes;
    }
}

#[derive(Default)]
pub struct Grid {
    pub rows: Vec<Row>,
    pub oddities: Oddities,
    spans: Vec<Span>,
    unescaped: Vec<u8>,
    record: Record,
}

impl Grid {
    /// Reads up to `most` records, of those that start before `stop`.
    pub fn fill(&mut self, syntax: &Syntax, bytes: &[u8], stop: usize, most: usize) -> Cut {
        self.rows.clear();
        self.spans.clear();
        self.unescaped.clear();
        self.oddities = Oddities::default();
        let mut marks = Marks::new(bytes, syntax.separator.as_bytes()[0], syntax.quote);
        let (mut start, mut ran_out) = (0, false);
        while start < stop && self.rows.len() < most {
            let (first, mut has_open_quote) = (self.spans.len(), false);
            let next = self.plain_record(syntax, bytes, start, &mut marks).unwrap_or_else(|| {
                self.spans.truncate(first);
                let next = self.any_record(syntax, bytes, start);
                (has_open_quote, ran_out) = (self.record.has_open_quote, ran_out || self.record.ran_out);
                marks.seek(next);
                next
            });
            self.rows.push(Row { start, first, width: self.spans.len() - first, has_open_quote });
            start = next;
        }
        self.oddities.backslashes = memchr::memchr(b'\\', &bytes[..start]).is_some();
        Cut { end: start, ran_out }
    }

    /// A cell, empty if the row is too short, and whether it was quoted.
    #[inline(always)]
    pub fn cell<'a>(&'a self, text: &'a str, row: &Row, at: usize) -> (&'a [u8], bool) {
        if at >= row.width {
            return (&[], false);
        }
        let Span { start, end } = self.spans[row.first + at];
        let bytes = if start & FLAG == 0 { text.as_bytes() } else { &self.unescaped };
        (&bytes[(start & !FLAG) as usize..(end & !FLAG) as usize], end & FLAG != 0)
    }

    pub fn words<'a>(&'a self, text: &'a str, row: &Row, at: usize) -> &'a str {
        str::from_utf8(self.cell(text, row, at).0).unwrap_or_default()
    }

    /// Gives the start of the next record. None if this one has escapes, or quotes out of the ordinary.
    #[inline]
    fn plain_record(
        &mut self,
        syntax: &Syntax,
        bytes: &[u8],
        mut start: usize,
        marks: &mut Marks,
    ) -> Option<usize> {
        let &[separator] = syntax.separator.as_bytes() else { return None };
        for _ in 0..MAX_COLUMNS {
            let mut stop = marks.next()?;
            if Some(bytes[stop]) == syntax.quote {
                let close = marks.find(|at| bytes[*at] != separator)?;
                let is_escaped = syntax.escape != syntax.quote && bytes[stop..close].contains(&b'\\');
                if stop != start || bytes[close] != bytes[stop] || is_escaped {
                    return None;
                }
                stop = marks.next().filter(|at| *at == close + 1 && bytes[*at] != bytes[close])?;
                self.spans.push(Span { start: start as u32 + 1, end: close as u32 | FLAG });
            } else {
                let mut end = stop;
                while start < end && bytes[start] <= b' ' {
                    (start, self.oddities.padding) = (start + 1, true);
                }
                while start < end && bytes[end - 1] <= b' ' {
                    (end, self.oddities.padding) = (end - 1, true);
                }
                self.spans.push(Span { start: start as u32, end: end as u32 });
            }
            start = stop + 1;
            if bytes[stop] != separator {
                let next = after_break(bytes, stop);
                if next > start {
                    marks.next();
                }
                return Some(next);
            }
        }
        None
    }

    #[inline(never)]
    fn any_record(&mut self, syntax: &Syntax, bytes: &[u8], start: usize) -> usize {
        let next = syntax.read(bytes, start, &mut self.record);
        let (record, copied) = (&self.record, self.unescaped.len());
        self.unescaped.extend_from_slice(&record.unescaped);
        self.spans.extend(record.cells.iter().map(|cell| {
            let shift = if cell.rewritten { copied } else { 0 };
            let flag = |is_set| if is_set { FLAG } else { 0 };
            Span {
                start: (cell.start + shift) as u32 | flag(cell.rewritten),
                end: (cell.end + shift) as u32 | flag(cell.quoted),
            }
        }));
        self.oddities.add(Oddities {
            stray_quotes: record.has_stray_quote,
            padding: record.has_padding,
            escapes: record.has_escapes(),
            line_breaks: memchr::memchr2(b'\n', b'\r', &bytes[start..record.end]).is_some(),
            backslashes: false,
        });
        next
    }
}
