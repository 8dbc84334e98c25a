//! Shuffles that the user asks for.

use super::{Exchange, unsafe_row};
use crate::batches::{concat, count_rows, take};
use crate::dataset::Dataset;
use crate::planner::{Planner, SMALL_ROWS};
use arrow::array::{RecordBatch, UInt32Array};
use etincelle_columnar::{Batches, XorShift, murmur3_bytes, value_at};
use etincelle_logical::{Attribute, Partitioning};
use etincelle_plan::{Error, Result};

/// Each costs a task, and a place in the index of every map task's output.
const MOST_PARTITIONS: usize = 100_000;

impl Planner<'_> {
    pub fn repartition(
        &self,
        input: Dataset,
        partitions: Option<usize>,
        by: &Partitioning,
    ) -> Result<Dataset> {
        let buckets = partitions.unwrap_or(self.settings.shuffle_partitions).max(1);
        if buckets > MOST_PARTITIONS {
            return Err(Error::unsupported(format!("more than {MOST_PARTITIONS} partitions")));
        }
        let exchange = match by {
            Partitioning::Range(keys) => return self.partition_by_range(input, keys, partitions),
            Partitioning::Hash(keys) => self.hash_exchange(input, keys, buckets)?,
            Partitioning::RoundRobin if buckets == 1 => self.hash_exchange(input, &[], 1)?,
            Partitioning::RoundRobin => self.deal(input, buckets)?,
        };
        let readers = match partitions {
            Some(_) => (0..buckets).map(|bucket| bucket..bucket + 1).collect(),
            None => self.readers(&[&exchange]),
        };
        Ok(exchange.read(readers))
    }

    /// Deals the rows out like cards, starting at a bucket that depends on the partition.
    fn deal(&self, input: Dataset, buckets: usize) -> Result<Exchange> {
        let columns = input.columns.clone();
        let input =
            input.then("Sort", columns.clone(), move |batches, _, _| order_for_dealing(batches, &columns));
        self.exchange(input, "Exchange RoundRobinPartitioning", buckets, move |partition| {
            let mut bucket = XorShift::new(partition as i64).next_int(buckets as _) as u32;
            let mut next = move || {
                bucket = (bucket + 1) % buckets as u32;
                bucket
            };
            Ok(move |rows: &RecordBatch| Ok((0..rows.num_rows()).map(|_| next()).collect()))
        })
    }
}

/// Spark deals rows in the order of the hash of their bytes. A large partition is left as it is.
fn order_for_dealing(mut batches: Batches, columns: &[Attribute]) -> Result<Batches> {
    let mut seen = Vec::new();
    while let Some(rows) = batches.next() {
        seen.push(rows?);
        if count_rows(&seen) > SMALL_ROWS {
            return Ok(Box::new(seen.into_iter().map(Ok).chain(batches)));
        }
    }
    let Some(rows) = concat(&seen)? else { return Ok(batches) };
    let types: Vec<_> = columns.iter().map(|column| &column.data_type).collect();
    let mut order: Vec<u32> = (0..rows.num_rows() as u32).collect();
    order.sort_by_cached_key(|&row| {
        let values: Vec<_> = rows.columns().iter().map(|column| value_at(column, row as usize)).collect();
        murmur3_bytes(&unsafe_row::encode(&values, &types), 42)
    });
    Ok(Box::new(std::iter::once(take(&rows, &UInt32Array::from(order)))))
}
