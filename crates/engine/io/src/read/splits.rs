//! Cuts files into partitions exactly as Spark does, since seeded samples depend on it.

use super::DataFile;
use etincelle_plan::Settings;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone)]
pub struct Split {
    pub file: Arc<DataFile>,
    pub range: Range<usize>,
}

/// Reads `128m`, `4MB` or a plain number.
fn size_setting(settings: &Settings, key: &str) -> Option<u64> {
    let text = settings.values.get(key)?.trim().to_lowercase();
    let text = text.strip_suffix('b').unwrap_or(&text);
    let shift =
        ['k', 'm', 'g', 't'].iter().position(|unit| text.ends_with(*unit)).map_or(0, |at| 10 * (at + 1));
    text.trim_end_matches(char::is_alphabetic).parse::<u64>().ok()?.checked_mul(1 << shift)
}

/// For files of these sizes, each said to be splittable or not: the pieces of each partition.
pub fn plan_splits(files: &[(usize, bool)], settings: &Settings) -> Vec<Vec<(usize, Range<usize>)>> {
    let largest = size_setting(settings, "spark.sql.files.maxPartitionBytes").unwrap_or(128 << 20);
    let open_cost = size_setting(settings, "spark.sql.files.openCostInBytes").unwrap_or(4 << 20);
    let least: u64 = (settings.get("spark.sql.files.minPartitionNum"))
        .or(settings.get("spark.sql.leafNodeDefaultParallelism"))
        .unwrap_or(settings.parallelism as u64);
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
