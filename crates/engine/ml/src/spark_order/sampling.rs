//! The rows that the JVM's `RDD.sample` and `takeSample` pick, given the size of each partition.

use etincelle_columnar::{JavaRandom, Poisson, XorShift};
use std::iter::repeat_n;

/// Up to this fraction, the gaps between picked rows are drawn rather than the fate of each row.
const GAP_FRACTION: f64 = 0.4;

/// The numbers of the rows, in order.
pub fn sample(partitions: &[usize], fraction: f64, with_replacement: bool, seed: i64) -> Vec<usize> {
    let (mut seeds, mut picked, mut start) = (JavaRandom::new(seed), Vec::new(), 0);
    for &size in partitions.iter().filter(|_| fraction > 0.0) {
        let (seed, rows) = (seeds.next_long(), start..start + size);
        let mut random = XorShift::new(seed);
        start += size;
        if fraction <= GAP_FRACTION {
            let log_miss = if with_replacement { -fraction } else { (-fraction).ln_1p() };
            let gap = |random: &mut XorShift| (random.next_double().max(5e-11).ln() / log_miss) as usize;
            let mut row = rows.start.saturating_add(gap(&mut random));
            while row < rows.end {
                let copies = if with_replacement { at_least_once(fraction, &mut random) } else { 1 };
                picked.extend(repeat_n(row, copies));
                row = (row + 1).saturating_add(gap(&mut random));
            }
        } else if with_replacement {
            let mut copies = Poisson::new(fraction, seed);
            picked.extend(rows.flat_map(|row| repeat_n(row, copies.draw())));
        } else {
            picked.extend(rows.filter(|_| fraction >= 1.0 || random.next_double() <= fraction));
        }
    }
    picked
}

/// A Poisson draw, given that it is not 0.
fn at_least_once(mean: f64, random: &mut XorShift) -> usize {
    let none = (-mean).exp();
    let (mut product, mut copies) = (none + (1.0 - none) * random.next_double(), 0);
    while copies == 0 || product > none {
        (product, copies) = (product * random.next_double(), copies + 1);
    }
    copies
}

/// `count` rows in a random order: a sample that is very likely large enough, shuffled and cut.
pub fn take_sample(partitions: &[usize], count: usize, with_replacement: bool, seed: i64) -> Vec<usize> {
    let (rows, mut random) = (partitions.iter().sum::<usize>(), JavaRandom::new(seed));
    let (wanted, total) = (count as f64, rows as f64);
    let fraction = if with_replacement {
        let deviations = match count {
            0..6 => 12.0,
            6..16 => 9.0,
            _ => 6.0,
        };
        (wanted + deviations * wanted.sqrt()) / total
    } else {
        let (share, margin) = (wanted / total, -f64::ln(1e-4) / total);
        share + margin + (margin * margin + 2.0 * margin * share).sqrt()
    };
    let mut picked = Vec::new();
    if rows == 0 || !with_replacement && count >= rows {
        picked.extend(0..rows);
    } else {
        while picked.len() < count {
            picked = sample(partitions, fraction, with_replacement, random.next_bits(32).into());
        }
    }
    for last in (1..picked.len()).rev() {
        picked.swap(last, random.next_int(last as i32 + 1) as usize);
    }
    picked.truncate(count);
    picked
}

/// `count` of the numbers below `all`, in the order that reservoir sampling leaves them.
pub fn reservoir(all: usize, count: usize, seed: i64) -> Vec<usize> {
    let (mut kept, mut random) = (Vec::from_iter(0..count.min(all)), XorShift::new(seed));
    for number in count..all {
        if let Some(place) = kept.get_mut((random.next_double() * (number + 1) as f64) as usize) {
            *place = number;
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_has_about_its_share_of_the_rows() {
        for (fraction, with_replacement) in [(0.1, false), (0.7, false), (0.3, true), (2.0, true)] {
            let picked = sample(&[9000, 0, 11_000], fraction, with_replacement, 5);
            assert!((picked.len() as f64 / 20_000.0 / fraction - 1.0).abs() < 0.06, "{fraction}");
            assert!(picked.is_sorted_by(|a, b| a < b || with_replacement && a == b));
            assert!(picked.iter().all(|&row| row < 20_000));
        }
    }

    #[test]
    fn a_sample_of_more_rows_than_there_are_repeats_them_only_with_replacement() {
        let mut all = take_sample(&[2, 1], 10, false, 1);
        all.sort_unstable();
        assert_eq!(all, [0, 1, 2]);
        assert_eq!(take_sample(&[2, 1], 10, true, 1).len(), 10);
    }
}
