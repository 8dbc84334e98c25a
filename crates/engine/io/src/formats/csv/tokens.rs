//! Cuts CSV text into records and cells, with the reading that Spark gives to misplaced quotes.

use crate::text::lines::{after_break, line_end};
use memchr::{memchr2, memchr3};

/// What to do with a quote inside a quoted value that neither is escaped nor ends it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StrayQuote {
    /// The value runs to the next separator, quotes included.
    StopAtDelimiter,
    StopAtClosingQuote,
    SkipValue,
    /// As `StopAtDelimiter`, but a quote that is never properly closed swallows no other line.
    Contain,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Syntax {
    /// Never empty.
    pub separator: String,
    pub quote: Option<u8>,
    pub escape: Option<u8>,
    /// What makes the escape character stand for itself.
    pub escape_escape: Option<u8>,
    pub trim_start: bool,
    pub trim_end: bool,
    pub stray_quote: StrayQuote,
    /// Whether a line break outside quotes ends the record. If not, the text is one record.
    pub multi_line: bool,
    /// Whether a carriage return inside quotes stays one, rather than becoming a line feed.
    pub keeps_returns: bool,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub start: usize,
    pub end: usize,
    pub quoted: bool,
    /// Whether the range is in `unescaped` rather than in the text.
    pub rewritten: bool,
}

/// The cells of one record. Reused from one record to the next.
#[derive(Default)]
pub struct Record {
    pub cells: Vec<Cell>,
    pub unescaped: Vec<u8>,
    /// Where its text ends, before the line break.
    pub end: usize,
    pub has_stray_quote: bool,
    pub has_open_quote: bool,
    /// Whether the text ended inside quotes.
    pub ran_out: bool,
    /// Whether spaces were trimmed.
    pub has_padding: bool,
}

impl Record {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn has_escapes(&self) -> bool {
        !self.unescaped.is_empty()
    }

    /// A cell, and whether it was quoted. `text` is what the record was read from.
    #[inline]
    pub fn get<'a>(&'a self, text: &'a str, index: usize) -> Option<(&'a str, bool)> {
        let cell = self.cells.get(index)?;
        let content = match cell.rewritten {
            true => str::from_utf8(&self.unescaped[cell.start..cell.end]).ok(),
            false => text.get(cell.start..cell.end),
        };
        Some((content?, cell.quoted))
    }

    pub fn cells<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (&'a str, bool)> {
        (0..self.len()).filter_map(|index| self.get(text, index))
    }
}

/// The last character inside quotes, when its meaning depends on the next.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Nothing,
    Quote,
    Escape,
}

impl Syntax {
    /// Reads the record at `start`, and gives the start of the next.
    pub fn read(&self, bytes: &[u8], start: usize, record: &mut Record) -> usize {
        record.cells.clear();
        record.unescaped.clear();
        (record.has_stray_quote, record.has_open_quote, record.has_padding) = (false, false, false);
        record.ran_out = false;
        let mut at = start;
        loop {
            if self.trim_start {
                let start = self.skip_spaces(bytes, at);
                record.has_padding |= start > at;
                at = start;
            }
            let quoted = self.quote.is_some() && bytes.get(at) == self.quote.as_ref();
            at = if quoted { self.quoted(bytes, at, record) } else { self.plain(bytes, at, record) };
            if at == bytes.len() || self.is_break(bytes[at]) {
                record.end = at;
                return if at == bytes.len() { at } else { after_break(bytes, at) };
            }
            at += self.separator.len();
        }
    }

    /// The start of the record after the one at `start`.
    pub fn skip(&self, bytes: &[u8], start: usize, scratch: &mut Record) -> usize {
        let Some(quote) = self.quote else { return line_end(bytes, start).1 };
        match memchr3(b'\n', b'\r', quote, &bytes[start..]).map(|found| start + found) {
            Some(at) if bytes[at] == quote => self.read(bytes, start, scratch),
            Some(at) => after_break(bytes, at),
            None => bytes.len(),
        }
    }

    #[inline(always)]
    fn is_break(&self, byte: u8) -> bool {
        self.multi_line && (byte == b'\n' || byte == b'\r')
    }

    #[inline(always)]
    fn ends_cell(&self, bytes: &[u8], at: usize) -> bool {
        let separator = self.separator.as_bytes();
        bytes.get(at).is_none_or(|&byte| {
            byte == separator[0] && (separator.len() == 1 || bytes[at..].starts_with(separator))
                || self.is_break(byte)
        })
    }

    #[inline(always)]
    fn skip_spaces(&self, bytes: &[u8], mut at: usize) -> usize {
        while bytes.get(at).is_some_and(|byte| *byte <= b' ') && !self.ends_cell(bytes, at) {
            at += 1;
        }
        at
    }

    #[inline(always)]
    fn cell_end(&self, bytes: &[u8], mut at: usize) -> usize {
        // Cells are mostly too short for memchr to pay.
        let first = self.separator.as_bytes()[0];
        loop {
            while at < bytes.len() && bytes[at] != first && bytes[at] > b'\r' {
                at += 1;
            }
            if self.ends_cell(bytes, at) {
                return at;
            }
            at += 1;
        }
    }

    #[inline(always)]
    fn plain(&self, bytes: &[u8], start: usize, record: &mut Record) -> usize {
        let stop = self.cell_end(bytes, start);
        let mut end = stop;
        while self.trim_end && end > start && bytes[end - 1] <= b' ' {
            end -= 1;
            record.has_padding = true;
        }
        record.cells.push(Cell { start, end, quoted: false, rewritten: false });
        stop
    }

    fn quoted(&self, bytes: &[u8], open: usize, record: &mut Record) -> usize {
        let quote = bytes[open];
        let start = open + 1;
        if let Some(length) = memchr3(quote, self.escape.unwrap_or(quote), b'\r', &bytes[start..])
            && bytes[start + length] == quote
            && self.ends_cell(bytes, start + length + 1)
            && self.escape_escape.is_none_or(|own| Some(own) == self.escape)
        {
            record.cells.push(Cell { start, end: start + length, quoted: true, rewritten: false });
            return start + length + 1;
        }
        let from = record.unescaped.len();
        let (stop, clean) = self.unescape(bytes, open, record);
        if !clean && self.stray_quote == StrayQuote::Contain {
            let spans_lines = memchr2(b'\n', b'\r', &bytes[open..stop]).is_some();
            record.has_open_quote |= spans_lines;
            record.unescaped.truncate(from);
            if spans_lines || record.has_open_quote {
                return self.plain(bytes, open, record);
            }
            record.cells.push(Cell { start: open, end: stop, quoted: true, rewritten: false });
            return stop;
        }
        let skipped = !clean && record.has_stray_quote && self.stray_quote == StrayQuote::SkipValue;
        let end = if skipped { from } else { record.unescaped.len() };
        record.cells.push(Cell { start: from, end, quoted: !skipped, rewritten: true });
        stop
    }

    /// Copies a quoted value. Gives where it stops, and whether its quotes were in order.
    fn unescape(&self, bytes: &[u8], open: usize, record: &mut Record) -> (usize, bool) {
        let (quote, from, out) = (bytes[open], record.unescaped.len(), &mut record.unescaped);
        let (mut at, mut pending) = (open + 1, Pending::Nothing);
        loop {
            if pending == Pending::Quote && bytes.get(at) != Some(&quote) {
                let next = self.skip_spaces(bytes, at);
                if self.ends_cell(bytes, next) {
                    return (next, true);
                }
                record.has_stray_quote = true;
                out.push(quote);
                pending = Pending::Nothing;
                if self.stray_quote != StrayQuote::StopAtClosingQuote {
                    let stop = self.cell_end(bytes, at);
                    out.insert(from, quote);
                    out.extend_from_slice(&bytes[at..stop]);
                    return (stop, false);
                }
            }
            let Some(&byte) = bytes.get(at) else {
                (record.has_open_quote, record.ran_out) = (true, true);
                return (at, false);
            };
            at += 1;
            let own = Some(byte);
            pending = match pending {
                Pending::Quote => {
                    out.push(quote);
                    if self.escape == own { Pending::Nothing } else { Pending::Quote }
                }
                Pending::Escape if byte == quote || own == self.escape && own == self.escape_escape => {
                    out.push(byte);
                    Pending::Nothing
                }
                Pending::Escape => {
                    out.extend(self.escape);
                    at -= 1;
                    Pending::Nothing
                }
                Pending::Nothing if byte == quote => Pending::Quote,
                Pending::Nothing if own == self.escape => Pending::Escape,
                Pending::Nothing if own == self.escape_escape && bytes.get(at) == self.escape.as_ref() => {
                    out.extend(self.escape);
                    at = bytes.len().min(at + 1);
                    Pending::Nothing
                }
                Pending::Nothing if byte == b'\r' && self.multi_line && !self.keeps_returns => {
                    out.push(b'\n');
                    at = after_break(bytes, at - 1);
                    Pending::Nothing
                }
                Pending::Nothing => {
                    out.push(byte);
                    Pending::Nothing
                }
            };
        }
    }
}
