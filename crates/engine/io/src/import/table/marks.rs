//! Finds separators, quotes and line breaks, 64 bytes at a time.

pub struct Marks<'a> {
    bytes: &'a [u8],
    wanted: [u8; 4],
    /// Where the block of `found` starts.
    block: usize,
    /// A bit for each mark of the block that is still to come.
    found: u64,
}

impl<'a> Marks<'a> {
    pub fn new(bytes: &'a [u8], separator: u8, quote: Option<u8>) -> Self {
        let wanted = [separator, quote.unwrap_or(separator), b'\n', b'\r'];
        let mut marks = Self { bytes, wanted, block: 0, found: 0 };
        marks.seek(0);
        marks
    }

    #[inline]
    pub fn seek(&mut self, at: usize) {
        let rest = self.bytes.get(at..).unwrap_or_default();
        self.block = at;
        self.found = match rest.first_chunk() {
            Some(block) => in_block(block, self.wanted),
            None => one_by_one(rest, self.wanted),
        };
    }
}

impl Iterator for Marks<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.found == 0 {
            if self.block + 64 >= self.bytes.len() {
                return None;
            }
            self.seek(self.block + 64);
        }
        let at = self.block + self.found.trailing_zeros() as usize;
        self.found &= self.found - 1;
        Some(at)
    }
}

fn one_by_one(bytes: &[u8], [a, b, c, d]: [u8; 4]) -> u64 {
    let bit = |(at, &byte): (usize, &u8)| u64::from(byte == a || byte == b || byte == c || byte == d) << at;
    bytes.iter().enumerate().map(bit).sum()
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
#[inline]
fn in_block(block: &[u8; 64], wanted: [u8; 4]) -> u64 {
    one_by_one(block, wanted)
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline]
fn in_block(block: &[u8; 64], wanted: [u8; 4]) -> u64 {
    use std::arch::wasm32::{u8x16_bitmask, u8x16_eq, u8x16_splat, v128_load, v128_or};
    let mut found = 0;
    for (at, lane) in block.as_chunks::<16>().0.iter().enumerate() {
        // SAFETY: the lane has 16 bytes, and the load needs no alignment.
        let lane = unsafe { v128_load(lane.as_ptr().cast()) };
        let is = |at: usize| u8x16_eq(lane, u8x16_splat(wanted[at]));
        found |= u64::from(u8x16_bitmask(v128_or(v128_or(is(0), is(1)), v128_or(is(2), is(3))))) << (16 * at);
    }
    found
}
