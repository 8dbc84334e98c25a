//! Files as RDDs read them: split by Hadoop's rules, and not parsed.

use crate::Context;
use crate::read::listing::{Listed, list};
use crate::read::{DataFile, locate};
use crate::text::compression::Codec;
use crate::text::lines::{count_breaks, line_end};
use bytes::Bytes;
use etincelle_plan::Result;
use etincelle_protocol::python::Splitting;
use std::ops::Range;
use std::sync::Arc;

/// The block size of Hadoop's local file system.
const LARGEST_SPLIT: usize = 32 << 20;
const PIECE_BYTES: usize = 1 << 20;

/// The lines that start in a range of a file, or the whole file as one record.
pub struct Split {
    file: Arc<DataFile>,
    lines: Option<Range<usize>>,
}

pub struct Piece {
    pub offset: usize,
    pub bytes: Bytes,
    pub records: usize,
}

/// The splits of each partition. There are usually at least `wanted` partitions.
pub fn partitions(
    paths: &[String],
    splitting: Splitting,
    wanted: usize,
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<Vec<Vec<Split>>> {
    let mut files = Vec::new();
    for path in paths {
        for root in locate(path, context, notes)? {
            let (own, deeper): (Vec<Listed>, Vec<_>) =
                list(&root, context)?.into_iter().partition(|file| file.folders.is_empty());
            if !deeper.is_empty() {
                notes.push(format!(
                    "The folders inside {root} are not read. A pattern such as {path}/* reaches them."
                ));
            }
            for file in own {
                files.push(Arc::new(file.load(Vec::new(), context)?));
            }
        }
    }
    let total: usize = files.iter().map(|file| file.bytes.len()).sum();
    let mut partitions: Vec<Vec<Split>> = Vec::new();
    for file in files {
        let split = |lines| Split { file: file.clone(), lines };
        let has_room = |last: &&mut Vec<Split>| {
            last.iter().map(|split| split.file.bytes.len()).sum::<usize>() < total.div_ceil(wanted.max(1))
        };
        match (splitting, partitions.last_mut().filter(has_room)) {
            (Splitting::PackedFiles, Some(last)) => last.push(split(None)),
            (Splitting::PackedFiles | Splitting::Files, _) => partitions.push(vec![split(None)]),
            (Splitting::Lines, _) if Codec::of_file(&file.path)? != Codec::None => {
                partitions.push(vec![split(Some(0..usize::MAX))]);
            }
            (Splitting::Lines, _) => {
                let size = (total / wanted.max(1)).clamp(1, LARGEST_SPLIT);
                partitions
                    .extend(ranges(file.bytes.len(), size).into_iter().map(|range| vec![split(Some(range))]));
            }
        }
    }
    Ok(partitions)
}

/// The last range may be a tenth longer than the others.
fn ranges(length: usize, size: usize) -> Vec<Range<usize>> {
    let (mut ranges, mut start) = (Vec::new(), 0);
    while (length - start) as f64 / size as f64 > 1.1 {
        ranges.push(start..start + size);
        start += size;
    }
    ranges.push(start..length);
    ranges
}

impl Split {
    pub fn uri(&self) -> String {
        format!("file:{}", self.file.path)
    }

    pub fn read(&self) -> Result<Vec<Piece>> {
        let bytes = Codec::of_file(&self.file.path)?.unpack(&self.file.path, &self.file.bytes)?;
        let Some(range) = &self.lines else { return Ok(vec![Piece { offset: 0, bytes, records: 1 }]) };
        // The line around a boundary belongs to the split before it, even if it starts right there.
        let after = |position: usize| line_end(&bytes, position.min(bytes.len())).1;
        let (mut start, end) = (if range.start == 0 { 0 } else { after(range.start) }, after(range.end));
        let mut pieces = Vec::new();
        while start < end {
            let piece = bytes.slice(start..after(start + PIECE_BYTES).min(end));
            let records = count_breaks(&piece) + usize::from(!matches!(piece.last(), Some(b'\n' | b'\r')));
            start += piece.len();
            pieces.push(Piece { offset: start - piece.len(), bytes: piece, records });
        }
        Ok(pieces)
    }
}
