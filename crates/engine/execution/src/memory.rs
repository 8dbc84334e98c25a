//! The memory that a query may hold. There is no disk to spill to, so going over is an error.

use crate::batches::{concat, volume};
use arrow::array::RecordBatch;
use datafusion_execution::memory_pool::{GreedyMemoryPool, MemoryConsumer, MemoryPool, MemoryReservation};
use etincelle_plan::{Error, Result, Settings};
use etincelle_protocol::jobs::Volume;
use std::sync::Arc;

/// WebAssembly ends at 4 GB, which files, caches and passing copies also draw on.
const DEFAULT_BYTES: usize = 2 << 30;

#[derive(Clone)]
pub struct Budget {
    pool: Arc<dyn MemoryPool>,
    limit: usize,
}

/// A share of the budget, given back when dropped.
pub struct Reservation {
    share: MemoryReservation,
    limit: usize,
}

/// Batches that count against the budget.
pub struct Held {
    pub batches: Vec<RecordBatch>,
    pub volume: Volume,
    reservation: Reservation,
}

impl Budget {
    pub fn new(settings: &Settings) -> Self {
        let limit = settings.get("etincelle.query.maxBytes").unwrap_or(DEFAULT_BYTES);
        Self { pool: Arc::new(GreedyMemoryPool::new(limit)), limit }
    }

    /// `purpose` completes "There is not enough memory to …".
    pub fn reserve(&self, purpose: &str) -> Reservation {
        Reservation { share: MemoryConsumer::new(purpose).register(&self.pool), limit: self.limit }
    }

    pub fn is_tight(&self) -> bool {
        self.pool.reserved() > self.limit / 4
    }

    pub fn hold(&self, purpose: &str, batches: impl Iterator<Item = Result<RecordBatch>>) -> Result<Held> {
        let mut held =
            Held { batches: Vec::new(), volume: Volume::default(), reservation: self.reserve(purpose) };
        for rows in batches {
            let rows = rows?;
            held.volume += volume(&rows);
            held.reservation.resize(held.volume.bytes)?;
            held.batches.push(rows);
        }
        Ok(held)
    }
}

impl Reservation {
    pub fn resize(&self, bytes: u64) -> Result<()> {
        self.share.try_resize(bytes.min(self.limit as u64 + 1) as usize).map_err(|_| {
            let message = format!(
                "There is not enough memory to {}: a query may hold {} MB. Filter rows or select fewer \
                 columns earlier, or work on a sample.",
                self.share.consumer().name(),
                self.limit >> 20
            );
            Error::runtime("UNABLE_TO_ACQUIRE_MEMORY", message)
        })
    }

    /// Keeps the share for as long as `items` lives.
    pub fn during<I: Iterator>(self, items: I) -> impl Iterator<Item = I::Item> {
        items.inspect(move |_| {
            let _held = &self;
        })
    }
}

impl Held {
    /// All the rows as one batch, if there are any.
    pub fn into_one(self) -> Result<Option<(RecordBatch, Reservation)>> {
        // For a moment there are two copies.
        self.reservation.resize(self.volume.bytes * 2)?;
        let whole = concat(&self.batches)?;
        self.reservation.resize(self.volume.bytes)?;
        Ok(whole.map(|whole| (whole, self.reservation)))
    }
}
