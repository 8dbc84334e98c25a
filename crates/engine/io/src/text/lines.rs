//! Cuts text files into lines, as Hadoop does.

use super::charset::Charset;
use super::compression::Codec;
use crate::read::Split;
use bytes::Bytes;
use etincelle_columnar::BATCH_ROWS;
use etincelle_plan::Result;
use memchr::{memchr2, memmem};

/// A window ends at the first record past this size, so that long records make small batches.
pub const WINDOW_BYTES: usize = 2 << 20;

/// Where the line around `from` ends and where the next begins. Lines end in LF, CR or both.
#[inline]
pub fn line_end(bytes: &[u8], from: usize) -> (usize, usize) {
    match memchr2(b'\n', b'\r', &bytes[from..]) {
        Some(found) => (from + found, after_break(bytes, from + found)),
        None => (bytes.len(), bytes.len()),
    }
}

/// The position after the line break at `at`.
#[inline]
pub fn after_break(bytes: &[u8], at: usize) -> usize {
    at + 1 + usize::from(bytes[at] == b'\r' && bytes.get(at + 1) == Some(&b'\n'))
}

/// Each line with the position where it starts.
pub fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = (at < text.len()).then_some(at)?;
        let (end, next) = line_end(text.as_bytes(), start);
        at = next;
        Some((start, &text[start..end]))
    })
}

pub fn count_breaks(bytes: &[u8]) -> usize {
    let lone_returns = memchr::memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n'));
    memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count()
}

/// Runs of whole records, each about the size of a batch. `next` finds the record after another.
pub fn windows(mut rest: Bytes, mut next: impl FnMut(&[u8], usize) -> usize) -> impl Iterator<Item = Bytes> {
    std::iter::from_fn(move || {
        let (mut end, mut records) = (0, 0);
        while end < rest.len().min(WINDOW_BYTES) && records < BATCH_ROWS {
            end = next(&rest, end);
            records += 1;
        }
        (end > 0).then(|| rest.split_to(end))
    })
}

/// How the files of a source encode their text and end their lines.
#[derive(Clone)]
pub struct Lines {
    pub charset: Charset,
    pub separator: Option<String>,
}

impl Lines {
    /// Otherwise files are read whole, and turned into UTF-8 first.
    pub fn can_split(&self) -> bool {
        let plain_separator = self.separator.as_deref().is_none_or(str::is_ascii);
        self.charset == Charset::UTF8 || self.charset.extends_ascii() && plain_separator
    }

    fn end(&self, bytes: &[u8], from: usize) -> (usize, usize) {
        let Some(separator) = &self.separator else { return line_end(bytes, from) };
        let found = memmem::find(&bytes[from..], separator.as_bytes());
        found.map_or((bytes.len(), bytes.len()), |at| (from + at, from + at + separator.len()))
    }

    /// The lines of a split, a batch at a time. A line belongs to the split that holds the break
    /// before it.
    pub fn windows(&self, split: &Split) -> Result<impl Iterator<Item = Window> + Send + use<>> {
        let file = &split.file;
        let whole = Codec::of_file(&file.path)?.unpack(&file.path, &file.bytes)?;
        let (bytes, charset) = if self.can_split() {
            let mark = if whole.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
            let boundary = |at: usize| self.end(&whole, at).1;
            let start = if split.range.start == 0 { mark } else { boundary(split.range.start) };
            let end =
                if split.range.end == file.bytes.len() { whole.len() } else { boundary(split.range.end) };
            (whole.slice(start.min(end)..end), self.charset)
        } else {
            (self.charset.to_utf8(&whole), Charset::UTF8)
        };
        let lines = self.clone();
        Ok(windows(bytes, move |bytes, at| lines.end(bytes, at).1)
            .map(move |bytes| Window { bytes, charset }))
    }

    pub fn split<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let mut at = 0;
        std::iter::from_fn(move || {
            let start = (at < text.len()).then_some(at)?;
            let (end, next) = self.end(text.as_bytes(), start);
            at = next;
            Some(&text[start..end])
        })
    }
}

#[derive(Clone)]
pub struct Window {
    pub bytes: Bytes,
    pub charset: Charset,
}

impl Window {
    pub fn text(&self) -> std::borrow::Cow<'_, str> {
        self.charset.decode(&self.bytes)
    }
}
