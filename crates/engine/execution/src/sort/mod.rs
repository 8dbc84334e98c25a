//! Sorting. Keys are encoded as bytes that compare as the keys do, and every sort is stable.

mod range;
mod top;

use crate::batches::take_lazily;
use crate::dataset::Dataset;
use crate::expressions::Expressions;
use crate::planner::Planner;
use arrow::array::{ArrayRef, UInt32Array};
use arrow::compute::SortOptions;
use arrow::row::{RowConverter, Rows, SortField};
use etincelle_logical::{Expr, SortKey};
use etincelle_plan::{Error, Result};

/// The direction of each key.
#[derive(Clone)]
pub struct Order(Vec<SortOptions>);

pub fn ascending(expr: &Expr) -> SortKey {
    SortKey { expr: expr.clone(), descending: false, nulls_first: true }
}

pub fn key_exprs(keys: &[SortKey]) -> Vec<Expr> {
    keys.iter().map(|key| key.expr.clone()).collect()
}

impl Order {
    pub fn of(keys: &[SortKey]) -> Self {
        Self(keys.iter().map(|key| SortOptions::new(key.descending, key.nulls_first)).collect())
    }

    pub fn ascending(keys: usize) -> Self {
        Self(vec![SortOptions::new(false, true); keys])
    }

    pub fn encode(&self, keys: &[ArrayRef]) -> Result<Rows> {
        let field =
            |(key, options): (&ArrayRef, _)| SortField::new_with_options(key.data_type().clone(), options);
        let converter = RowConverter::new(keys.iter().zip(self.0.iter().copied()).map(field).collect());
        converter.and_then(|converter| converter.convert_columns(keys)).map_err(Error::internal)
    }

    /// The rows, from the least to the greatest.
    pub fn indices(&self, keys: &[ArrayRef]) -> Result<UInt32Array> {
        const PREFIX: usize = 12;
        let encoded = self.encode(keys)?;
        // The first bytes of a key and its row's number make one integer. Sorting those never
        // follows a pointer, and leaves only the rows that share a prefix to be compared in full.
        let entry = |(row, key): (u32, arrow::row::Row)| {
            let (mut bytes, length) = ([0; 16], key.data().len().min(PREFIX));
            bytes[..length].copy_from_slice(&key.data()[..length]);
            u128::from_be_bytes(bytes) | u128::from(row)
        };
        let mut entries: Vec<u128> = (0..).zip(&encoded).map(entry).collect();
        entries.sort_unstable();
        if encoded.lengths().any(|length| length > PREFIX) {
            for tied in entries.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
                tied.sort_by_key(|&entry| encoded.row(entry as u32 as usize));
            }
        }
        Ok(UInt32Array::from_iter_values(entries.into_iter().map(|entry| entry as u32)))
    }
}

impl Planner<'_> {
    pub fn sort_within(&self, input: Dataset, keys: &[SortKey]) -> Dataset {
        if keys.is_empty() {
            return input;
        }
        let (order, keys) = (Order::of(keys), key_exprs(keys));
        let (columns, budget) = (input.columns.clone(), self.budget.clone());
        input.then("Sort", columns.clone(), move |batches, partition, _| {
            let Some((rows, reservation)) = budget.hold("sort these rows", batches)?.into_one()? else {
                return Ok(Box::new(std::iter::empty()));
            };
            let indices = order.indices(&Expressions::new(&keys, &columns, partition)?.keys(&rows)?)?;
            Ok(Box::new(reservation.during(take_lazily(rows, indices))))
        })
    }
}
