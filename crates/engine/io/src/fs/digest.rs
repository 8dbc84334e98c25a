//! Numbers that change when files do. Notebooks store them, so the way to compute them must not change.

use super::Content;
use std::hash::Hasher;
use std::io;
use twox_hash::XxHash64;

/// A larger file is known by its size, its date and its two ends, since reading it whole takes seconds.
const WHOLE_BYTES: usize = 32 << 20;
const END_BYTES: usize = 64 << 10;

pub fn digest<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> u64 {
    let mut hasher = XxHash64::with_seed(0);
    for part in parts {
        hasher.write(&(part.len() as u64).to_le_bytes());
        hasher.write(part);
    }
    hasher.finish()
}

pub(super) fn of_content(content: &Content, modified: i64) -> io::Result<u64> {
    let size = content.size();
    if size <= WHOLE_BYTES {
        return Ok(digest([&*content.whole()?]));
    }
    let (start, end) = (content.read(0..END_BYTES)?, content.read(size - END_BYTES..size)?);
    Ok(digest([&(size as u64).to_le_bytes()[..], &modified.to_le_bytes(), &start, &end]))
}
