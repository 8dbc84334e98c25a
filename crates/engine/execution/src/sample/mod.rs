//! Seeded samples that pick the rows Spark picks.

use crate::batches::{filter, take};
use crate::dataset::Dataset;
use arrow::array::{BooleanArray, RecordBatch, UInt32Array};
use arrow::buffer::BooleanBuffer;
use etincelle_columnar::{JavaRandom, Poisson, XorShift};
use std::iter::{repeat_n, repeat_with};
use std::ops::Range;

impl Dataset {
    pub(crate) fn sample(self, bounds: Range<f64>, with_replacement: bool, seed: i64) -> Self {
        if with_replacement {
            self.poisson(bounds.end - bounds.start, seed)
        } else {
            self.bernoulli(bounds, seed)
        }
    }

    /// Each row draws a number, and is kept if that falls within the bounds.
    fn bernoulli(self, bounds: Range<f64>, seed: i64) -> Self {
        let columns = self.columns.clone();
        self.map("Sample", columns, move |partition| {
            let (mut random, bounds) = (XorShift::new(seed.wrapping_add(partition as i64)), bounds.clone());
            Ok(move |rows: RecordBatch| {
                let keep =
                    BooleanBuffer::collect_bool(rows.num_rows(), |_| bounds.contains(&random.next_double()));
                filter(&rows, &BooleanArray::from(keep))
            })
        })
    }

    /// Each row draws how many times it appears.
    fn poisson(self, mean: f64, seed: i64) -> Self {
        let columns = self.columns.clone();
        self.map("Sample", columns, move |partition| {
            let mut seeds = JavaRandom::new(seed);
            let mut copies =
                Poisson::new(mean, repeat_with(|| seeds.next_long()).nth(partition).unwrap_or(seed));
            Ok(move |rows: RecordBatch| {
                let picked = (0..rows.num_rows() as u32).flat_map(|row| repeat_n(row, copies.draw()));
                take(&rows, &UInt32Array::from(picked.collect::<Vec<_>>()))
            })
        })
    }
}
