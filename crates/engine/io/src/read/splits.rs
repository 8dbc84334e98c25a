//! Cuts files into partitions exactly as Spark does, since seeded samples depend on it.

use super::DataFile;
use etincelle_plan::Settings;
use etincelle_plan::setting::{FILE_OPEN_COST, LEAF_PARALLELISM, MAX_PARTITION_BYTES, MIN_FILE_PARTITIONS};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone)]
pub struct Split {
    pub file: Arc<DataFile>,
    pub range: Range<usize>,
}

/// Reads `128m`, `4MB` or a plain number.
/// For files of these sizes, each said to be splittable or not: the pieces of each partition.
pub fn plan_splits(files: &[(usize, bool)], settings: &Settings) -> Vec<Vec<(usize, Range<usize>)>> {
    let largest = settings.of(MAX_PARTITION_BYTES).max(0) as u64;
    let open_cost = settings.of(FILE_OPEN_COST).max(0) as u64;
    let least = settings
        .given(MIN_FILE_PARTITIONS)
        .or(settings.given(LEAF_PARALLELISM))
        .unwrap_or(settings.parallelism) as u64;
    let total: u64 =
        files.iter().filter(|(size, _)| *size > 0).map(|(size, _)| *size as u64 + open_cost).sum();
    let target = largest.min(open_cost.max(total / least.max(1))).max(1);

    let mut pieces = Vec::new();
    for (file, &(size, splittable)) in files.iter().enumerate() {
        let step = if splittable { target.min(size as u64) as usize } else { size };
        pieces.extend((0..size).step_by(step.max(1)).map(|start| (file, start..size.min(start + step))));
    }
    pieces.sort_by_key(|(_, range)| std::cmp::Reverse(range.len()));

    let (mut partitions, mut filled) = (Vec::<Vec<_>>::new(), 0);
    for piece in pieces {
        let length = piece.1.len() as u64;
        match partitions.last_mut() {
            Some(last) if filled + length <= target => last.push(piece),
            _ => {
                partitions.push(vec![piece]);
                filled = 0;
            }
        }
        filled += length + open_cost;
    }
    partitions
}

pub fn partition(files: &[Arc<DataFile>], splittable: bool, settings: &Settings) -> Vec<Vec<Split>> {
    use crate::text::compression::Codec;
    // The codec in `part-0.snappy.parquet` is not the last extension, so Parquet files count as plain.
    let plain = |file: &DataFile| Codec::of_file(&file.path) == Ok(Codec::None);
    let sizes: Vec<_> = files.iter().map(|file| (file.bytes.len(), splittable && plain(file))).collect();
    let split = |(file, range): (usize, Range<usize>)| Split { file: files[file].clone(), range };
    plan_splits(&sizes, settings).into_iter().map(|pieces| pieces.into_iter().map(split).collect()).collect()
}
