//! Some items of a partition: their number as a little-endian `u32`, then bytes that Python reads.

use bytes::Bytes;
use etincelle_protocol::jobs::Volume;

/// An empty block holds no item, not even a count.
#[derive(Clone, Default)]
pub struct Block(pub Bytes);

impl Block {
    pub(crate) fn new(rows: usize, content: &[&[u8]]) -> Self {
        Self([&[&(rows as u32).to_le_bytes()[..]], content].concat().concat().into())
    }

    pub fn content(&self) -> Bytes {
        self.0.slice(self.0.len().min(4)..)
    }

    pub(crate) fn volume<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> Volume {
        let mut total = Volume::default();
        for Block(bytes) in blocks {
            let rows = bytes.first_chunk().map_or(0, |count| u32::from_le_bytes(*count));
            total += Volume { rows: rows.into(), bytes: bytes.len() as u64 };
        }
        total
    }
}
