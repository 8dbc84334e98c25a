//! Parsed columns stay in memory as long as there is room. The others are parsed again by each query.

use super::text::Text;
use arrow::array::{Array, ArrayRef};
use etincelle_plan::Settings;
use parking_lot::Mutex;
use std::sync::{Arc, Weak};

/// For all imported tables together. Queries need the rest of the 4 GB.
const DEFAULT_BUDGET: usize = 1792 << 20;
/// More text than this in memory is not held a second time as columns.
const HELD_TWICE_BYTES: usize = 256 << 20;

/// The arrays that were kept, each with its size, and the sum of these.
static LEDGER: Mutex<(Vec<Entry>, usize)> = Mutex::new((Vec::new(), 0));

type Entry = (Weak<dyn Array>, usize);

#[derive(Clone, Copy)]
pub struct Room(usize);

impl Room {
    pub fn new(texts: &[Text], settings: &Settings) -> Self {
        let (arrays, total) = &mut *LEDGER.lock();
        arrays.retain(|(array, _)| array.strong_count() > 0);
        *total = arrays.iter().map(|(_, bytes)| bytes).sum();
        let held: usize = texts.iter().filter(|text| text.external.is_none()).map(Text::size).sum();
        let budget = settings.get("etincelle.import.maxBytes").unwrap_or(DEFAULT_BUDGET);
        Self(if held > HELD_TWICE_BYTES { 0 } else { budget })
    }

    pub fn left(self) -> usize {
        self.0.saturating_sub(LEDGER.lock().1)
    }

    pub fn keep(self, array: ArrayRef) -> Option<ArrayRef> {
        let (bytes, (arrays, total)) = (array.get_array_memory_size(), &mut *LEDGER.lock());
        (bytes <= self.0.saturating_sub(*total)).then(|| {
            *total += bytes;
            arrays.push((Arc::downgrade(&array), bytes));
            array
        })
    }
}
