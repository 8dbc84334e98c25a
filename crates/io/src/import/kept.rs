//! Parsed columns stay in memory as long as there is room. The others are parsed again by each query.

use super::text::Text;
use arrow::array::ArrayRef;
use etincelle_plan::Settings;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// For all imported tables together. Queries need the rest of the 4 GB.
const DEFAULT_BUDGET: usize = 1792 << 20;
/// More text than this in memory is not held a second time as columns.
const HELD_TWICE_BYTES: usize = 256 << 20;

static TOTAL: AtomicUsize = AtomicUsize::new(0);

/// One column of one piece.
pub struct Kept {
    pub array: ArrayRef,
    bytes: usize,
}

impl Drop for Kept {
    fn drop(&mut self) {
        TOTAL.fetch_sub(self.bytes, Relaxed);
    }
}

#[derive(Clone, Copy)]
pub struct Room(usize);

impl Room {
    pub fn new(texts: &[Text], settings: &Settings) -> Self {
        let held: usize = texts.iter().filter(|text| text.external.is_none()).map(Text::size).sum();
        let budget = settings.get("etincelle.import.maxBytes").unwrap_or(DEFAULT_BUDGET);
        Self(if held > HELD_TWICE_BYTES { 0 } else { budget })
    }

    pub fn left(self) -> usize {
        self.0.saturating_sub(TOTAL.load(Relaxed))
    }

    pub fn keep(self, array: ArrayRef) -> Option<Arc<Kept>> {
        let bytes = array.get_array_memory_size();
        (bytes <= self.left()).then(|| {
            TOTAL.fetch_add(bytes, Relaxed);
            Arc::new(Kept { array, bytes })
        })
    }
}
