//! The side of a join that is held in memory, indexed by key.

use super::Spec;
use super::dense::{DenseIndex, DenseSearch};
use super::hashed::{HashIndex, HashSearch};
use crate::aggregate::group_values;
use crate::batches::empty;
use crate::expressions::Expressions;
use crate::memory::Reservation;
use arrow::array::{Array, ArrayRef, DynComparator, RecordBatch, make_comparator};
use arrow::buffer::NullBuffer;
use arrow::compute::SortOptions;
use datafusion_expr::EmitTo;
use etincelle_columnar::batch;
use etincelle_plan::{Error, Result};

/// With more rows than this for a key, going through them all is slow.
const FEW_REPEATS: usize = 8;

/// The order of a row's matches. Spark's broadcast tables give the latest first.
#[derive(Clone, Copy, PartialEq)]
pub enum Matches {
    Forward,
    Backward,
}

/// Rows of a streamed batch, in order, and the row of the table that each matches.
pub type Pairs = (Vec<u32>, Vec<u32>);

pub struct Table {
    pub is_left: bool,
    pub rows: RecordBatch,
    keys: Vec<ArrayRef>,
    index: Index,
    _reservation: Reservation,
}

enum Index {
    /// Of the key at this place alone.
    Dense(usize, DenseIndex),
    Hashed(HashIndex),
}

/// The search for the matches of one batch. They come a batch's worth at a time.
pub struct Search {
    progress: Progress,
    /// For the keys that the index does not vouch for.
    comparators: Vec<DynComparator>,
}

enum Progress {
    Dense(DenseSearch),
    Hashed(HashSearch),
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
        let one_is_enough = !is_left && spec.tests_existence() && spec.condition.is_none();
        if let Some(index) = dense_index(spec, &keys, matches, one_is_enough) {
            return Ok(Self { is_left, rows, keys, index, _reservation: reservation });
        }
        if one_is_enough && rows.num_rows() > 1 {
            keys = distinct(keys)?;
            rows = batch(Vec::new(), keys.first().map_or(1, |key| key.len()))?;
        }
        let index = HashIndex::new(&keys, rows.num_rows(), can_match(spec, &keys).as_ref(), matches)?;
        Ok(Self { is_left, rows, keys, index: Index::Hashed(index), _reservation: reservation })
    }

    pub fn repeats_keys(&self) -> bool {
        match &self.index {
            Index::Dense(_, index) => index.repetition() > FEW_REPEATS,
            Index::Hashed(index) => index.repetition() > FEW_REPEATS,
        }
    }

    pub fn search(&self, spec: &Spec, keys: &[ArrayRef], rows: usize) -> Result<Search> {
        let valid = can_match(spec, keys);
        let (progress, exact) = match &self.index {
            Index::Dense(key, index) => {
                let search = index.search(&keys[*key], valid.as_ref());
                (Progress::Dense(search.ok_or_else(|| Error::internal("a key is no integer"))?), Some(*key))
            }
            Index::Hashed(_) => (Progress::Hashed(HashSearch::new(keys, rows, valid)?), None),
        };
        let unsure = (0..keys.len()).filter(|key| Some(*key) != exact);
        let comparators =
            unsure.map(|key| make_comparator(&keys[key], &self.keys[key], SortOptions::default()));
        Ok(Search { progress, comparators: comparators.collect::<Result<_, _>>().map_err(Error::internal)? })
    }

    /// The next pairs with equal keys.
    pub fn next_pairs(&self, search: &mut Search) -> Pairs {
        let (theirs, own) = match (&self.index, &mut search.progress) {
            (Index::Dense(_, index), Progress::Dense(progress)) => index.next_pairs(progress),
            (Index::Hashed(index), Progress::Hashed(progress)) => index.next_pairs(progress),
            _ => unreachable!("a search is made by its table"),
        };
        if search.comparators.is_empty() {
            return (theirs, own);
        }
        let equal = |&(a, b): &(u32, u32)| {
            search.comparators.iter().all(|compare| compare(a as usize, b as usize).is_eq())
        };
        theirs.into_iter().zip(own).filter(equal).unzip()
    }
}

impl Search {
    pub fn is_over(&self) -> bool {
        match &self.progress {
            Progress::Dense(search) => search.is_over(),
            Progress::Hashed(search) => search.is_over(),
        }
    }

    /// Leaves the row at hand if one match is enough and it has it.
    pub fn skip_if_matched(&mut self, matched: &[bool]) {
        match &mut self.progress {
            Progress::Dense(search) => search.skip_if_matched(matched),
            Progress::Hashed(search) => search.skip_if_matched(matched),
        }
    }
}

/// The rows that have no null where a key needs a value, unless that is all of them.
fn can_match(spec: &Spec, keys: &[ArrayRef]) -> Option<NullBuffer> {
    let strict = keys.iter().zip(&spec.keys).filter(|(_, key)| !key.null_safe);
    let valid =
        strict.fold(None, |valid, (key, _)| NullBuffer::union(valid.as_ref(), key.logical_nulls().as_ref()));
    valid.filter(|valid| valid.null_count() > 0)
}

/// Of several keys, one will do if it nearly tells the rows apart.
fn dense_index(spec: &Spec, keys: &[ArrayRef], matches: Matches, one_is_enough: bool) -> Option<Index> {
    let (valid, alone) = (can_match(spec, keys), keys.len() == 1);
    (0..keys.len()).filter(|&key| !spec.keys[key].null_safe).find_map(|key| {
        let index = DenseIndex::new(&keys[key], valid.as_ref(), matches, alone && one_is_enough)?;
        (alone || index.repetition() <= FEW_REPEATS).then_some(Index::Dense(key, index))
    })
}

fn distinct(keys: Vec<ArrayRef>) -> Result<Vec<ArrayRef>> {
    if keys.is_empty() {
        return Ok(keys);
    }
    let mut seen = group_values(keys.iter().map(|key| key.data_type().clone()))?;
    seen.intern(&keys, &mut Vec::new()).and_then(|()| seen.emit(EmitTo::All)).map_err(Error::internal)
}
