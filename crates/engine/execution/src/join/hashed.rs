//! An index of keys of any types, on DataFusion's hash table.

use super::table::{Matches, Pairs};
use arrow::array::ArrayRef;
use arrow::buffer::NullBuffer;
use datafusion_common::hash_utils::{RandomState, create_hashes};
use datafusion_physical_plan::joins::join_hash_map::{JoinHashMapType, JoinHashMapU32, ProbeOffset};
use etincelle_columnar::BATCH_ROWS;
use etincelle_plan::{Error, Result};

/// It finds equal hashes, which the caller must tell from equal keys. With no key every hash is the same,
/// and every pair a candidate: a nested loop.
pub struct HashIndex {
    map: JoinHashMapU32,
    rows: usize,
}

pub struct HashSearch {
    hashes: Vec<u64>,
    valid: Option<NullBuffer>,
    resume: Option<ProbeOffset>,
}

fn hashes(keys: &[ArrayRef], rows: usize) -> Result<Vec<u64>> {
    let mut hashes = vec![0; rows];
    create_hashes(keys, &RandomState::default(), &mut hashes).map_err(Error::internal)?;
    Ok(hashes)
}

impl HashIndex {
    pub fn new(keys: &[ArrayRef], rows: usize, valid: Option<&NullBuffer>, matches: Matches) -> Result<Self> {
        let hashes = hashes(keys, rows)?;
        let entries =
            hashes.iter().enumerate().filter(|(row, _)| valid.is_none_or(|valid| valid.is_valid(*row)));
        let mut map = JoinHashMapU32::with_capacity(rows);
        // The map gives the last entry first.
        if matches == Matches::Forward || keys.is_empty() {
            map.update_from_iter(Box::new(entries.rev()), 0);
        } else {
            map.update_from_iter(Box::new(entries), 0);
        }
        Ok(Self { map, rows })
    }

    /// How many rows a key has on average.
    pub fn repetition(&self) -> usize {
        self.rows / self.map.len().max(1)
    }

    pub fn next_pairs(&self, search: &mut HashSearch) -> Pairs {
        let Some(offset) = search.resume else { return Default::default() };
        let (mut theirs, mut own) = (Vec::new(), Vec::new());
        search.resume = self.map.get_matched_indices_with_limit_offset(
            &search.hashes,
            search.valid.as_ref(),
            BATCH_ROWS,
            offset,
            &mut theirs,
            &mut own,
        );
        (theirs, own.into_iter().map(|row| row as u32).collect())
    }
}

impl HashSearch {
    pub fn new(keys: &[ArrayRef], rows: usize, valid: Option<NullBuffer>) -> Result<Self> {
        Ok(Self { hashes: hashes(keys, rows)?, valid, resume: Some(ProbeOffset::AtRow { row: 0 }) })
    }

    pub fn is_over(&self) -> bool {
        self.resume.is_none()
    }

    pub fn skip_if_matched(&mut self, matched: &[bool]) {
        if let Some(ProbeOffset::MidChain { row, .. }) = self.resume
            && matched[row]
        {
            self.resume = (row + 1 < self.hashes.len()).then_some(ProbeOffset::AtRow { row: row + 1 });
        }
    }
}
