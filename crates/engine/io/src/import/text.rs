//! A text file, of which only the first lines need be in memory.

use crate::text::charset::Charset;
use crate::text::lines::line_end;
use crate::{Content, file_error};
use bytes::Bytes;
use etincelle_plan::Result;
use std::borrow::Cow;
use std::ops::Range;

const HEAD_BYTES: usize = 128 << 10;
const LONGEST_HEAD: usize = 8 << 20;

pub struct Text {
    pub name: String,
    /// All of it, or its first lines if the rest is `external`.
    pub bytes: Bytes,
    pub external: Option<Content>,
    pub charset: Charset,
    /// Where the records are.
    pub body: Range<usize>,
    /// Whether Spark would cut the file into several partitions.
    pub can_split: bool,
}

impl Text {
    pub fn new(name: String, bytes: Bytes) -> Self {
        Self { name, body: 0..bytes.len(), bytes, external: None, charset: Charset::UTF8, can_split: false }
    }

    pub fn size(&self) -> usize {
        self.external.as_ref().map_or(self.bytes.len(), Content::size)
    }

    /// What is in memory, up to the end of the body.
    pub fn at_hand(&self) -> &[u8] {
        &self.bytes[..self.body.end.min(self.bytes.len())]
    }

    pub fn read(&self, range: Range<usize>) -> Result<Bytes> {
        match &self.external {
            Some(content) if range.end > self.bytes.len() => {
                content.read(range).map_err(|cause| file_error(&self.name, &cause))
            }
            _ => Ok(self.bytes.slice(range)),
        }
    }

    /// Brings all of it into memory.
    pub fn load(&mut self) -> Result<()> {
        if let Some(content) = self.external.take() {
            self.bytes = content.whole().map_err(|cause| file_error(&self.name, &cause))?;
        }
        Ok(())
    }

    /// The first lines of the body.
    pub fn head(&self) -> Cow<'_, str> {
        let bytes = self.at_hand();
        let end = line_end(bytes, bytes.len().min(self.body.start + HEAD_BYTES)).1;
        self.charset.decode(&bytes[self.body.start..end.min(self.body.start + LONGEST_HEAD)])
    }

    pub fn skip_lines(&mut self, count: usize) {
        for _ in 0..count.min(self.body.len()) {
            self.body.start = line_end(self.at_hand(), self.body.start).1;
        }
    }
}
