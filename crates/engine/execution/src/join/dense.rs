//! An index of integer keys that needs no hashing: a key's bit says whether it is there, and the number
//! of bits before it says where its rows are.

use super::table::{Matches, Pairs};
use crate::keys::{Integers, KeySet};
use arrow::array::ArrayRef;
use arrow::buffer::NullBuffer;
use etincelle_columnar::BATCH_ROWS;

/// Keys further apart than this on average would make the bits larger than a hash table by far.
const WIDEST_GAP: u64 = 512;

pub struct DenseIndex {
    keys: KeySet,
    /// For each word of `keys`, how many keys come before it.
    ranks: Vec<u32>,
    /// Where the rows of each key start in `rows`. Absent if each key has one.
    starts: Option<Vec<u32>>,
    rows: Vec<u32>,
}

pub struct DenseSearch {
    /// The rows whose key is there, and the rank of that key.
    found: Vec<(u32, u32)>,
    next: usize,
    /// How many matches of the next one have been given already.
    given: usize,
}

impl DenseIndex {
    /// Indexes the `valid` rows, or with `one_each` just one of them for each key.
    pub fn new(
        column: &ArrayRef,
        valid: Option<&NullBuffer>,
        matches: Matches,
        one_each: bool,
    ) -> Option<Self> {
        let keys = KeySet::of(std::slice::from_ref(column), WIDEST_GAP * (column.len() as u64 + 128))?;
        let mut count = 0;
        let rank = |word: &u64| {
            count += word.count_ones();
            count - word.count_ones()
        };
        let ranks = keys.words().iter().map(rank).collect();
        let mut index = Self { keys, ranks, starts: None, rows: Vec::new() };
        let mut found = index.search(column, valid)?.found;
        let count = count as usize;
        if valid.is_none() && (one_each || found.len() == count) {
            index.rows = vec![0; count];
            found.iter().for_each(|&(row, rank)| index.rows[rank as usize] = row);
            return Some(index);
        }
        // A counting sort, which fills the rows of each key from the end.
        let mut starts = vec![0; count + 1];
        found.iter().for_each(|&(_, rank)| starts[rank as usize] += 1);
        (0..count).for_each(|rank| starts[rank + 1] += starts[rank]);
        if matches == Matches::Forward {
            found.reverse();
        }
        index.rows = vec![0; found.len()];
        for (row, rank) in found {
            starts[rank as usize] -= 1;
            index.rows[starts[rank as usize] as usize] = row;
        }
        Some(Self { starts: Some(starts), ..index })
    }

    /// How many rows a key has on average.
    pub fn repetition(&self) -> usize {
        self.starts.as_ref().map_or(1, |starts| self.rows.len() / starts.len())
    }

    pub fn search(&self, column: &ArrayRef, valid: Option<&NullBuffer>) -> Option<DenseSearch> {
        let (mut found, mut count, words) = (vec![(0, 0); column.len()], 0, self.keys.words());
        // Writes every row and keeps those that match, since a branch would be hard to predict.
        Integers::of(column)?.for_each(|row, key| {
            let (word, bit) = self.keys.place(key);
            found[count] = (row as u32, self.ranks[word] + (words[word] & ((1 << bit) - 1)).count_ones());
            count += (words[word] >> bit & 1) as usize;
        });
        found.truncate(count);
        if let Some(valid) = valid {
            found.retain(|&(row, _)| valid.is_valid(row as usize));
        }
        Some(DenseSearch { found, next: 0, given: 0 })
    }

    pub fn next_pairs(&self, search: &mut DenseSearch) -> Pairs {
        let Some(starts) = &self.starts else {
            let found = std::mem::take(&mut search.found);
            let own = found.iter().map(|&(_, rank)| self.rows[rank as usize]).collect();
            return (found.iter().map(|&(row, _)| row).collect(), own);
        };
        let (mut theirs, mut own) = (Vec::new(), Vec::new());
        while let Some(&(row, rank)) = search.found.get(search.next) {
            let (start, end) =
                (starts[rank as usize] as usize + search.given, starts[rank as usize + 1] as usize);
            let stop = end.min(start + BATCH_ROWS - own.len());
            for &matched in &self.rows[start..stop] {
                theirs.push(row);
                own.push(matched);
            }
            if stop < end {
                search.given += stop - start;
                break;
            }
            search.leave_row();
        }
        (theirs, own)
    }
}

impl DenseSearch {
    pub fn is_over(&self) -> bool {
        self.next >= self.found.len()
    }

    pub fn skip_if_matched(&mut self, matched: &[bool]) {
        if self.found.get(self.next).is_some_and(|&(row, _)| matched[row as usize]) {
            self.leave_row();
        }
    }

    fn leave_row(&mut self) {
        (self.next, self.given) = (self.next + 1, 0);
    }
}
