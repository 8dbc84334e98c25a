//! The side of a join that is held in memory, indexed by key.

use super::Spec;
use crate::aggregate::group_values;
use crate::batches::empty;
use crate::expressions::Expressions;
use crate::memory::Reservation;
use arrow::array::{Array, ArrayRef, AsArray, DynComparator, RecordBatch, make_comparator};
use arrow::buffer::NullBuffer;
use arrow::compute::SortOptions;
use arrow::datatypes::{DataType, Int32Type, Int64Type};
use datafusion_common::hash_utils::{RandomState, create_hashes};
use datafusion_expr::EmitTo;
use datafusion_physical_plan::joins::join_hash_map::{JoinHashMapType, JoinHashMapU32, ProbeOffset};
use etincelle_columnar::{BATCH_ROWS, batch};
use etincelle_plan::{Error, Result};

/// The order of a row's matches. Spark's broadcast tables give the latest first.
#[derive(Clone, Copy, PartialEq)]
pub enum Matches {
    Forward,
    Backward,
}

pub struct Table {
    pub is_left: bool,
    pub rows: RecordBatch,
    keys: Vec<ArrayRef>,
    index: JoinHashMapU32,
    _reservation: Reservation,
}

/// The search for the matches of one batch. They come a batch's worth at a time.
pub struct Search {
    rows: usize,
    hashed: Hashed,
    /// To tell equal keys from equal hashes.
    comparators: Vec<DynComparator>,
    resume: Option<ProbeOffset>,
}

struct Hashed {
    hashes: Vec<u64>,
    /// The rows that can match at all.
    valid: Option<NullBuffer>,
    /// Whether only equal keys have equal hashes.
    exact: bool,
}

impl Hashed {
    fn new(spec: &Spec, keys: &[ArrayRef], rows: usize) -> Result<Self> {
        let strict = keys.iter().zip(&spec.keys).filter(|(_, key)| !key.null_safe);
        let valid = strict
            .fold(None, |valid, (key, _)| NullBuffer::union(valid.as_ref(), key.logical_nulls().as_ref()));
        // Both steps can be undone, so no two integers collide.
        let mix = |value: i64| {
            let product = (value as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            product ^ (product >> 32)
        };
        let lone = keys.first().filter(|_| keys.len() == 1 && !spec.keys[0].null_safe);
        let hashes = match lone.map(|key| (key, key.data_type())) {
            Some((key, DataType::Int64)) => {
                key.as_primitive::<Int64Type>().values().iter().map(|&key| mix(key)).collect()
            }
            Some((key, DataType::Int32)) => {
                key.as_primitive::<Int32Type>().values().iter().map(|&key| mix(key.into())).collect()
            }
            _ => {
                let mut hashes = vec![0; rows];
                create_hashes(keys, &RandomState::default(), &mut hashes).map_err(Error::internal)?;
                return Ok(Self { hashes, valid, exact: false });
            }
        };
        Ok(Self { hashes, valid, exact: true })
    }
}

impl Table {
    pub fn build(
        spec: &Spec,
        is_left: bool,
        batches: Vec<RecordBatch>,
        matches: Matches,
        partition: usize,
    ) -> Result<Self> {
        const PURPOSE: &str = "hold one side of this join";
        const INDEX_BYTES_A_ROW: u64 = 32;
        let held = spec.budget.hold(PURPOSE, batches.into_iter().map(Ok))?;
        let bytes = held.volume.bytes + held.volume.rows * INDEX_BYTES_A_ROW;
        let (mut rows, reservation) = match held.into_one()? {
            Some(whole) => whole,
            None => (empty(spec.columns(is_left))?, spec.budget.reserve(PURPOSE)),
        };
        reservation.resize(bytes)?;
        let mut keys =
            Expressions::new(&spec.keys(is_left), spec.columns(is_left), partition)?.keys(&rows)?;
        if !is_left && spec.tests_existence() && spec.condition.is_none() && rows.num_rows() > 1 {
            keys = distinct(keys)?;
            rows = batch(Vec::new(), keys.first().map_or(1, |key| key.len()))?;
        }

        // With no key every hash is the same, and every pair a candidate: a nested loop.
        let Hashed { hashes, valid, .. } = Hashed::new(spec, &keys, rows.num_rows())?;
        let entries = hashes
            .iter()
            .enumerate()
            .filter(|(row, _)| valid.as_ref().is_none_or(|valid| valid.is_valid(*row)));
        let mut index = JoinHashMapU32::with_capacity(rows.num_rows());
        // The index gives the last entry first.
        if matches == Matches::Forward || keys.is_empty() {
            index.update_from_iter(Box::new(entries.rev()), 0);
        } else {
            index.update_from_iter(Box::new(entries), 0);
        }
        Ok(Self { is_left, rows, keys, index, _reservation: reservation })
    }

    pub fn repeats_keys(&self) -> bool {
        self.rows.num_rows() > 8 * self.index.len()
    }

    pub fn search(&self, spec: &Spec, keys: &[ArrayRef], rows: usize) -> Result<Search> {
        let hashed = Hashed::new(spec, keys, rows)?;
        let pairs = keys.iter().zip(&self.keys).filter(|_| !hashed.exact);
        let comparators = pairs.map(|(theirs, own)| make_comparator(theirs, own, SortOptions::default()));
        let comparators = comparators.collect::<Result<_, _>>().map_err(Error::internal)?;
        Ok(Search { rows, hashed, comparators, resume: Some(ProbeOffset::AtRow { row: 0 }) })
    }

    /// The next pairs with equal keys: rows of the batch, in order, and rows of the table.
    pub fn next_pairs(&self, search: &mut Search) -> (Vec<u32>, Vec<u32>) {
        let Some(offset) = search.resume else { return Default::default() };
        let (Hashed { hashes, valid, .. }, mut theirs, mut own) = (&search.hashed, Vec::new(), Vec::new());
        search.resume = self.index.get_matched_indices_with_limit_offset(
            hashes,
            valid.as_ref(),
            BATCH_ROWS,
            offset,
            &mut theirs,
            &mut own,
        );
        if search.comparators.is_empty() {
            return (theirs, own.into_iter().map(|row| row as u32).collect());
        }
        let pairs = theirs.into_iter().zip(own.into_iter().map(|row| row as u32));
        pairs
            .filter(|&(a, b)| {
                search.comparators.iter().all(|compare| compare(a as usize, b as usize).is_eq())
            })
            .unzip()
    }
}

impl Search {
    pub fn is_over(&self) -> bool {
        self.resume.is_none()
    }

    /// Leaves the row at hand if one match is enough and it has it.
    pub fn skip_if_matched(&mut self, matched: &[bool]) {
        if let Some(ProbeOffset::MidChain { row, .. }) = self.resume
            && matched[row]
        {
            self.resume = (row + 1 < self.rows).then_some(ProbeOffset::AtRow { row: row + 1 });
        }
    }
}

fn distinct(keys: Vec<ArrayRef>) -> Result<Vec<ArrayRef>> {
    if keys.is_empty() {
        return Ok(keys);
    }
    let mut seen = group_values(keys.iter().map(|key| key.data_type().clone()))?;
    seen.intern(&keys, &mut Vec::new()).and_then(|()| seen.emit(EmitTo::All)).map_err(Error::internal)
}
