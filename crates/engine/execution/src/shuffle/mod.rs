//! Moving rows between partitions. Each map task sorts its rows into buckets, and each reader
//! takes a run of neighbouring buckets from every map task in turn.

mod repartition;
mod unsafe_row;

use crate::batches::{concat, split, take, volume};
use crate::dataset::Dataset;
use crate::expressions::Expressions;
use crate::memory::{Budget, Reservation};
use crate::planner::{Planner, SMALL_ROWS};
use arrow::array::{ArrayRef, RecordBatch};
use etincelle_cluster::{Dependency, Shuffle, Stage, Task};
use etincelle_columnar::{Batches, murmur3};
use etincelle_logical::{Attribute, Expr};
use etincelle_plan::{DataType, Result};
use etincelle_protocol::jobs::Volume;
use std::ops::Range;
use std::sync::Arc;

const SMALLEST_PARTITION: u64 = 1 << 20;
const LARGEST_PARTITION: u64 = 64 << 20;

/// A shuffle whose map tasks have run.
#[derive(Clone)]
pub struct Exchange {
    shuffle: Arc<Shuffle<MapOutput>>,
    pub columns: Vec<Attribute>,
    /// The size of each bucket.
    pub buckets: Vec<Volume>,
}

struct MapOutput {
    chunks: Vec<Chunk>,
    reservation: Reservation,
}

/// Rows in the order of their buckets.
struct Chunk {
    rows: RecordBatch,
    bytes: u64,
    /// Where each bucket starts, and the last one ends.
    starts: Vec<u32>,
}

/// Spark's `pmod(hash(keys), buckets)`.
pub fn hash_buckets(keys: &[ArrayRef], types: &[DataType], rows: usize, buckets: usize) -> Vec<u32> {
    let mut hashes = vec![42; rows];
    keys.iter().zip(types).for_each(|(key, data_type)| murmur3(key, data_type, &mut hashes));
    hashes.into_iter().map(|hash| hash.rem_euclid(buckets as i32) as u32).collect()
}

/// A stable counting sort: the rows in the order of their buckets, and where each bucket starts.
pub fn order_by_bucket(of_row: &[u32], buckets: usize) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0; buckets + 1];
    of_row.iter().for_each(|&bucket| starts[bucket as usize + 1] += 1);
    (0..buckets).for_each(|bucket| starts[bucket + 1] += starts[bucket]);
    let (mut next, mut order) = (starts.clone(), vec![0; of_row.len()]);
    for (row, &bucket) in (0..).zip(of_row) {
        order[next[bucket as usize] as usize] = row;
        next[bucket as usize] += 1;
    }
    (order, starts)
}

impl Planner<'_> {
    /// Brings the rows that agree on `keys` together. With no key, that is all of them.
    pub fn cluster_by(&self, input: Dataset, keys: &[Expr]) -> Result<Dataset> {
        let buckets = if keys.is_empty() { 1 } else { self.settings.shuffle_partitions };
        let exchange = self.hash_exchange(input, keys, buckets)?;
        let readers = self.readers(&[&exchange]);
        Ok(exchange.read(readers))
    }

    pub fn hash_exchange(&self, input: Dataset, keys: &[Expr], buckets: usize) -> Result<Exchange> {
        let (keys, columns, buckets) = (keys.to_vec(), input.columns.clone(), buckets.max(1));
        let name = if keys.is_empty() { "Exchange SinglePartition" } else { "Exchange hashpartitioning" };
        self.exchange(input, name, buckets, move |partition| {
            let types: Vec<_> = keys.iter().map(|key| key.data_type().clone()).collect();
            let keys = Expressions::new(&keys, &columns, partition)?;
            Ok(move |rows: &RecordBatch| {
                Ok(hash_buckets(&keys.keys(rows)?, &types, rows.num_rows(), buckets))
            })
        })
    }

    /// Runs `input` as a stage. For each of its partitions, `start` gives what tells each row's bucket.
    fn exchange<P: FnMut(&RecordBatch) -> Result<Vec<u32>>>(
        &self,
        input: Dataset,
        name: &str,
        buckets: usize,
        start: impl Fn(usize) -> Result<P> + Send + Sync + 'static,
    ) -> Result<Exchange> {
        let (columns, budget) = (input.columns.clone(), self.budget.clone());
        let (shuffle, outputs) = self.map_stage(input, name, move |batches, task| {
            MapOutput::write(batches, buckets, &mut start(task.partition)?, &budget, task)
        })?;
        let mut sizes = vec![Volume::default(); buckets];
        for chunk in outputs.iter().flat_map(|output| &output.chunks) {
            sizes
                .iter_mut()
                .enumerate()
                .for_each(|(bucket, size)| *size += chunk.volume(&(bucket..bucket + 1)));
        }
        Ok(Exchange { shuffle, columns, buckets: sizes })
    }

    /// Ends the stage of `input` with `write`, and runs it.
    #[expect(clippy::type_complexity)]
    pub fn map_stage<T: Send + Sync + 'static>(
        &self,
        input: Dataset,
        name: &str,
        write: impl Fn(Batches, &Task) -> Result<T> + Send + Sync + 'static,
    ) -> Result<(Arc<Shuffle<T>>, Vec<Arc<T>>)> {
        let (stage, consumed) = (input.stage_ending(name), input.stage.dependencies.clone());
        let shuffle = Shuffle::new(stage, move |task| write(input.compute(task.partition, task)?, task));
        let outputs = shuffle.run(self.job)?;
        if self.budget.is_tight() {
            consumed.iter().for_each(Dependency::release);
        }
        Ok((shuffle, outputs))
    }

    /// The size that adaptive execution aims at for the partitions of a shuffle.
    pub fn partition_bytes(&self, total: u64) -> u64 {
        total.div_ceil(self.settings.parallelism.max(1) as u64).clamp(SMALLEST_PARTITION, LARGEST_PARTITION)
    }

    /// The buckets that each task of the next stage reads, from each of `exchanges` alike.
    pub fn readers(&self, exchanges: &[&Exchange]) -> Vec<Range<usize>> {
        let buckets = exchanges[0].buckets.len();
        if !self.adaptive.get() {
            return (0..buckets).map(|bucket| bucket..bucket + 1).collect();
        }
        let bytes =
            |bucket: usize| exchanges.iter().map(|exchange| exchange.buckets[bucket].bytes).sum::<u64>();
        let target = self.partition_bytes((0..buckets).map(bytes).sum());
        let (mut readers, mut start, mut size) = (Vec::new(), 0, 0);
        for bucket in 0..buckets {
            size += bytes(bucket);
            if size >= target {
                readers.push(start..bucket + 1);
                (start, size) = (bucket + 1, 0);
            }
        }
        match readers.last_mut() {
            Some(last) if size < SMALLEST_PARTITION => last.end = buckets,
            _ => readers.push(start..buckets),
        }
        readers
    }
}

impl MapOutput {
    fn write(
        batches: Batches,
        buckets: usize,
        place: &mut dyn FnMut(&RecordBatch) -> Result<Vec<u32>>,
        budget: &Budget,
        task: &Task,
    ) -> Result<Self> {
        let mut output = Self { chunks: Vec::new(), reservation: budget.reserve("shuffle these rows") };
        let (mut pending, mut places, mut written) = (Vec::new(), Vec::new(), Volume::default());
        let mut batches = batches.peekable();
        while let Some(rows) = batches.next() {
            let rows = rows?;
            places.extend(place(&rows)?);
            written += volume(&rows);
            output.reservation.resize(written.bytes)?;
            pending.push(rows);
            if places.len() >= SMALL_ROWS || batches.peek().is_none() {
                let Some(rows) = concat(&std::mem::take(&mut pending))? else { continue };
                let (order, starts) = order_by_bucket(&std::mem::take(&mut places), buckets);
                let rows = if buckets == 1 { rows } else { take(&rows, &order.into())? };
                output.chunks.push(Chunk { bytes: volume(&rows).bytes, rows, starts });
            }
        }
        task.record(|metrics| metrics.shuffle_write += written);
        Ok(output)
    }
}

impl Chunk {
    fn volume(&self, buckets: &Range<usize>) -> Volume {
        let rows = u64::from(self.starts[buckets.end] - self.starts[buckets.start]);
        Volume { rows, bytes: self.bytes * rows / self.rows.num_rows() as u64 }
    }
}

impl Exchange {
    pub fn total(&self) -> Volume {
        self.volume(&(0..self.buckets.len()))
    }

    pub fn volume(&self, buckets: &Range<usize>) -> Volume {
        let mut total = Volume::default();
        self.buckets[buckets.clone()].iter().for_each(|bucket| total += *bucket);
        total
    }

    pub fn dependency(&self) -> Dependency {
        Dependency::on_shuffle(&self.shuffle)
    }

    pub fn fetch(&self, buckets: &Range<usize>, task: &Task) -> Result<Vec<RecordBatch>> {
        let mut batches = Vec::new();
        for chunk in self.shuffle.fetch(task)?.iter().flat_map(|output| &output.chunks) {
            let volume = chunk.volume(buckets);
            task.record(|metrics| metrics.shuffle_read += volume);
            batches
                .extend(split(chunk.rows.slice(chunk.starts[buckets.start] as usize, volume.rows as usize)));
        }
        Ok(batches)
    }

    pub fn read(self, readers: Vec<Range<usize>>) -> Dataset {
        let stage =
            Stage { dependencies: vec![self.dependency()], ..Stage::new("ShuffleRead", readers.len()) };
        Dataset::new(stage, self.columns.clone(), move |partition, task| {
            Ok(Box::new(self.fetch(&readers[partition], task)?.into_iter().map(Ok)))
        })
    }
}
