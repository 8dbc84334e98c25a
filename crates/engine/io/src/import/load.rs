//! From surveyed text to a source.

use super::kept::Room;
use super::piece::{Piece, Scanned};
use super::scan::CHUNK_BYTES;
use super::{Findings, Run, distinct_names};
use crate::read::discovery::{Partitioning, discover};
use crate::read::repeat;
use arrow::array::{ArrayRef, RecordBatch};
use etincelle_columnar::{Batches, MemorySource, Source, batch};
use etincelle_plan::{Error, Field, Result};
use etincelle_protocol::jobs::Volume;
use etincelle_protocol::warnings::Warning;
use std::sync::Arc;

/// From this many rows, every executor gets a partition, even where Spark would make fewer.
const SHARED_ROWS: u64 = 250_000;
/// A table with more cells than this, and than it has bytes, is too sparse to keep as columns.
const SPARSE_CELLS: u64 = 64 << 20;

pub const DESCRIPTION: &str = "Scan imported file";

/// Makes some columns, distinct and in ascending order, from the text of a piece.
pub type Convert = Box<dyn Fn(&str, &[usize]) -> Result<Vec<ArrayRef>> + Send + Sync>;

struct Parts {
    scanned: Scanned,
    convert: Convert,
    /// The columns in the text. Those named by folders follow.
    width: usize,
    folders: Partitioning,
}

impl Parts {
    /// Those of `columns` that a piece has not kept, each with its position.
    fn parse(&self, piece: &Piece, columns: impl Iterator<Item = usize>) -> Result<Vec<(usize, ArrayRef)>> {
        let mut missing: Vec<_> =
            columns.filter(|at| *at < self.width && piece.column(*at).is_none()).collect();
        if missing.is_empty() {
            return Ok(Vec::new());
        }
        missing.sort_unstable();
        missing.dedup();
        let arrays = self.scanned.with_text(piece, |text| (self.convert)(text, &missing))??;
        Ok(missing.into_iter().zip(arrays).collect())
    }

    fn batch(&self, piece: &Piece, columns: &[usize]) -> Result<RecordBatch> {
        let parsed = self.parse(piece, columns.iter().copied())?;
        let column = |at: &usize| match (at.checked_sub(self.width), piece.column(*at)) {
            (Some(at), _) => {
                repeat(&self.folders.values[piece.file][at], &self.folders.fields[at].data_type, piece.rows)
            }
            (None, Some(kept)) => Ok(kept.clone()),
            (None, None) => {
                let found = parsed.get(parsed.partition_point(|(other, _)| other < at));
                found
                    .map(|(_, array)| array.clone())
                    .ok_or_else(|| Error::internal("a column was not parsed"))
            }
        };
        batch(columns.iter().map(column).collect::<Result<_>>()?, piece.rows)
    }

    fn is_whole(&self, piece: &Piece) -> bool {
        (0..self.width).all(|at| piece.column(at).is_some())
    }

    /// Parses the columns whose type was not known, or not guessed, the first time.
    fn complete(&mut self, room: Room, run: &Run) -> Result<()> {
        let pieces = &self.scanned.pieces;
        let due: Vec<_> = (0..pieces.len()).filter(|at| !self.is_whole(&pieces[*at])).collect();
        let Some(first) = due.first().filter(|_| room.left() > CHUNK_BYTES) else { return Ok(()) };
        let tasks: Vec<_> =
            due.chunks(CHUNK_BYTES / pieces[*first].range.len().clamp(1, CHUNK_BYTES)).collect();
        let results = run.job.stage("Parse", tasks.len(), |task| {
            let mut found = Vec::new();
            for at in tasks[task.partition].iter().take_while(|_| room.left() > CHUNK_BYTES) {
                task.check_cancelled()?;
                let parsed = self.parse(&pieces[*at], 0..self.width)?;
                let volume = Volume { rows: pieces[*at].rows as u64, bytes: pieces[*at].range.len() as u64 };
                task.record(|metrics| metrics.input += volume);
                found.extend(parsed.into_iter().map(|(column, array)| (*at, column, room.keep(array))));
            }
            Ok(found)
        })?;
        for (at, column, kept) in results.into_iter().flatten() {
            self.scanned.pieces[at].kept[column] = kept;
        }
        Ok(())
    }
}

/// For a table whose columns were not all kept.
struct TextSource {
    fields: Vec<Field>,
    parts: Arc<Parts>,
    /// The positions of their pieces.
    partitions: Vec<Vec<usize>>,
    rows: u64,
    size: u64,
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
        Ok(Box::new(pieces.into_iter().map(move |at| parts.batch(&parts.scanned.pieces[at], &columns))))
    }

    fn planned_bytes(&self) -> Option<u64> {
        Some(self.size)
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
    mut scanned: Scanned,
    mut fields: Vec<Field>,
    convert: Convert,
    run: &Run,
    findings: &mut Findings,
) -> Result<Arc<dyn Source>> {
    if let Some(broken) = scanned.pieces.iter().find(|piece| piece.is_broken) {
        let text = &scanned.texts[broken.file];
        findings.doubts_encoding |= text.external.is_some() && findings.asked.encoding.is_none();
        findings.warn(Warning::BrokenCharacters(text.charset.name()));
    }
    let folders: Vec<Vec<String>> =
        scanned.texts.iter().map(|text| super::unpack::folders(&text.name)).collect();
    let folders = discover(&Vec::from_iter(folders.iter().map(Vec::as_slice)), &[], &run.context.settings)?;
    let width = fields.len();
    fields.extend(folders.fields.iter().cloned());
    let names = distinct_names(fields.iter().map(|field| field.name.clone()));
    if fields.iter().zip(&names).any(|(field, name)| field.name != *name) {
        findings.program = None;
    }
    fields.iter_mut().zip(names).for_each(|(field, name)| field.name = name);
    if let Some(program) = &mut findings.program {
        program.keep(fields[width..].iter().map(|field| field.name.as_str()));
    }

    let mut partitions =
        vec![Vec::new(); scanned.pieces.iter().map(|piece| piece.partition + 1).max().unwrap_or(1)];
    scanned.pieces.retain(|piece| piece.rows > 0);
    for (at, piece) in scanned.pieces.iter_mut().enumerate() {
        piece.kept.resize(width, None);
        partitions[piece.partition].push(at);
    }
    let rows: u64 = scanned.pieces.iter().map(|piece| piece.rows as u64).sum();
    let size: u64 = scanned.texts.iter().map(|text| text.size() as u64).sum();
    let room = Room::new(&scanned.texts, &run.context.settings);
    let mut parts = Parts { scanned, convert, width, folders };
    if rows.saturating_mul(width as u64) <= SPARSE_CELLS.max(size) {
        parts.complete(room, run)?;
    }
    let partitions = share(partitions, rows, run);
    if !parts.scanned.pieces.iter().all(|piece| parts.is_whole(piece)) {
        return Ok(Arc::new(TextSource { fields, parts: Arc::new(parts), partitions, rows, size }));
    }
    let all = Vec::from_iter(0..fields.len());
    let batches =
        |own: &Vec<usize>| own.iter().map(|at| parts.batch(&parts.scanned.pieces[*at], &all)).collect();
    let partitions = partitions.iter().map(batches).collect::<Result<_>>()?;
    Ok(Arc::new(MemorySource {
        fields,
        partitions,
        planned_bytes: Some(size),
        description: DESCRIPTION.into(),
    }))
}
