//! From surveyed text to a source.

use super::scan::{CHUNK_BYTES, Piece, Scanned};
use super::{Findings, Run, distinct_names};
use crate::read::discovery::{Partitioning, discover};
use crate::read::repeat;
use arrow::array::RecordBatch;
use etincelle_columnar::{Batches, MemorySource, Source, batch};
use etincelle_plan::{Field, Result};
use std::sync::Arc;

/// A larger file is parsed by each query, so that it is not held a second time as columns.
const KEPT_BYTES: usize = 256 << 20;
/// From this many rows, every executor gets a partition, even where Spark would make fewer.
const SHARED_ROWS: u64 = 250_000;
const DESCRIPTION: &str = "Scan imported file";

/// Makes some columns, distinct and in ascending order, from the text of a piece.
pub type Convert = Box<dyn Fn(&str, &[usize]) -> Result<RecordBatch> + Send + Sync>;

struct Parts {
    scanned: Scanned,
    convert: Convert,
    /// The columns in the text. Those named by folders follow.
    width: usize,
    folders: Partitioning,
}

impl Parts {
    fn batch(&self, piece: &Piece, columns: &[usize]) -> Result<RecordBatch> {
        let mut stored: Vec<_> = columns.iter().copied().filter(|at| *at < self.width).collect();
        stored.sort_unstable();
        stored.dedup();
        let read = (self.convert)(&piece.text(&self.scanned.texts), &stored)?;
        let column = |at: &usize| match at.checked_sub(self.width) {
            None => Ok(read.column(stored.partition_point(|other| other < at)).clone()),
            Some(at) => repeat(
                &self.folders.values[piece.file][at],
                &self.folders.fields[at].data_type,
                read.num_rows(),
            ),
        };
        batch(columns.iter().map(column).collect::<Result<_>>()?, read.num_rows())
    }
}

struct TextSource {
    fields: Vec<Field>,
    parts: Arc<Parts>,
    partitions: Vec<Vec<Piece>>,
    rows: u64,
}

impl Source for TextSource {
    fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn partitions(&self) -> usize {
        self.partitions.len()
    }

    fn read(&self, partition: usize, columns: &[usize]) -> Result<Batches> {
        let (parts, columns) = (self.parts.clone(), columns.to_vec());
        let pieces = self.partitions.get(partition).cloned().unwrap_or_default();
        Ok(Box::new(pieces.into_iter().map(move |piece| parts.batch(&piece, &columns))))
    }

    fn planned_bytes(&self) -> Option<u64> {
        Some(self.parts.scanned.texts.iter().map(|text| text.bytes.len() as u64).sum())
    }

    fn rows(&self) -> u64 {
        self.rows
    }

    fn describe(&self) -> String {
        DESCRIPTION.into()
    }
}

/// Deals items out again in order, if there are rows enough and too few partitions.
pub fn share<T>(partitions: Vec<Vec<T>>, rows: u64, run: &Run) -> Vec<Vec<T>> {
    let executors = run.context.cluster.executors().capacity;
    if rows < SHARED_ROWS || partitions.len() >= executors {
        return partitions;
    }
    let items: Vec<_> = partitions.into_iter().flatten().collect();
    let (count, mut shared) = (items.len(), Vec::from_iter((0..executors).map(|_| Vec::new())));
    items.into_iter().enumerate().for_each(|(at, item)| shared[at * executors / count].push(item));
    shared
}

pub fn load(
    scanned: Scanned,
    mut fields: Vec<Field>,
    rows: u64,
    convert: Convert,
    run: &Run,
    findings: &mut Findings,
) -> Result<Arc<dyn Source>> {
    let folders: Vec<Vec<String>> =
        scanned.texts.iter().map(|text| super::unpack::folders(&text.name)).collect();
    let folders = discover(&Vec::from_iter(folders.iter().map(Vec::as_slice)), &[], &run.context.settings)?;
    let width = fields.len();
    fields.extend(folders.fields.iter().cloned());
    let names = distinct_names(fields.iter().map(|field| field.name.clone()));
    fields.iter_mut().zip(names).for_each(|(field, name)| field.name = name);
    if fields.len() > width {
        findings.program = None;
    }

    let mut partitions =
        vec![Vec::new(); scanned.pieces.iter().map(|piece| piece.partition + 1).max().unwrap_or(1)];
    scanned.pieces.iter().for_each(|piece| partitions[piece.partition].push(piece.clone()));
    let size: usize = scanned.pieces.iter().map(|piece| piece.range.len()).sum();
    // Sparse JSON can be small as text and vast as columns.
    let is_small = size <= KEPT_BYTES && rows.saturating_mul(fields.len() as u64) <= KEPT_BYTES as u64 / 4;
    let parts = Arc::new(Parts { scanned, convert, width, folders });
    let source = TextSource { fields, parts, partitions: share(partitions, rows, run), rows };
    Ok(if is_small { Arc::new(keep(source, run)?) } else { Arc::new(source) })
}

fn keep(source: TextSource, run: &Run) -> Result<MemorySource> {
    let mut tasks = Vec::new();
    for (partition, pieces) in source.partitions.iter().enumerate() {
        let each = CHUNK_BYTES / pieces.first().map_or(1, |first| first.range.len().clamp(1, CHUNK_BYTES));
        tasks.extend(pieces.chunks(each).map(|pieces| (partition, pieces)));
    }
    let all: Vec<_> = (0..source.fields.len()).collect();
    let results = run.job.stage("Parse", tasks.len(), |task| {
        let parse = |piece: &Piece| {
            task.check_cancelled()?;
            let read = source.parts.batch(piece, &all)?;
            task.record(|metrics| {
                metrics.input += etincelle_protocol::jobs::Volume {
                    rows: read.num_rows() as u64,
                    bytes: piece.range.len() as u64,
                }
            });
            Ok(read)
        };
        tasks[task.partition].1.iter().map(parse).collect::<Result<Vec<_>>>()
    })?;
    let mut partitions = vec![Vec::new(); source.partitions.len()];
    for ((partition, _), batches) in tasks.iter().zip(results) {
        partitions[*partition].extend(batches.into_iter().filter(|read| read.num_rows() > 0));
    }
    Ok(MemorySource {
        planned_bytes: source.planned_bytes(),
        fields: source.fields,
        partitions,
        description: DESCRIPTION.into(),
    })
}
