//! Whole-number keys that lie close enough together to be held as one bit each.

use arrow::array::{Array, ArrayRef, AsArray, BooleanArray};
use arrow::buffer::{BooleanBuffer, ScalarBuffer};
use arrow::datatypes::{DataType, Date32Type, Int32Type, Int64Type};
use etincelle_columnar::mask_of;

/// A column of whole numbers or dates, whose nulls hold any value.
pub enum Integers {
    Narrow(ScalarBuffer<i32>),
    Wide(ScalarBuffer<i64>),
}

impl Integers {
    pub fn of(column: &dyn Array) -> Option<Self> {
        Some(match column.data_type() {
            DataType::Int32 => Self::Narrow(column.as_primitive::<Int32Type>().values().clone()),
            DataType::Date32 => Self::Narrow(column.as_primitive::<Date32Type>().values().clone()),
            DataType::Int64 => Self::Wide(column.as_primitive::<Int64Type>().values().clone()),
            _ => return None,
        })
    }

    #[inline]
    pub fn get(&self, row: usize) -> i64 {
        match self {
            Self::Narrow(values) => values[row].into(),
            Self::Wide(values) => values[row],
        }
    }

    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize, i64)) {
        match self {
            Self::Narrow(values) => {
                values.iter().enumerate().for_each(|(row, &value)| visit(row, value.into()))
            }
            Self::Wide(values) => values.iter().enumerate().for_each(|(row, &value)| visit(row, value)),
        }
    }
}

pub struct KeySet {
    least: i64,
    /// The last word is empty, and stands for every key out of range.
    words: Vec<u64>,
}

impl KeySet {
    /// None unless the keys are integers within a range of `widest`. Nulls are left out.
    pub fn of(columns: &[ArrayRef], widest: u64) -> Option<Self> {
        let (mut least, mut greatest) = (i64::MAX, i64::MIN);
        for_each_key(columns, |key| (least, greatest) = (least.min(key), greatest.max(key)))?;
        let span = if least > greatest { 0 } else { greatest.abs_diff(least) };
        let mut words = (span < widest).then(|| vec![0; span as usize / 64 + 2])?;
        for_each_key(columns, |key| {
            let place = (key - least) as usize;
            words[place / 64] |= 1 << (place % 64);
        })?;
        Some(Self { least, words })
    }

    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The word of a key, and its bit there.
    #[inline]
    pub fn place(&self, key: i64) -> (usize, u32) {
        let place = key.wrapping_sub(self.least) as u64;
        ((place / 64).min(self.words.len() as u64 - 1) as usize, place as u32 % 64)
    }

    /// Null for a null key.
    pub fn contains(&self, column: &dyn Array) -> Option<BooleanArray> {
        let found = match Integers::of(column)? {
            Integers::Narrow(keys) => self.bits(&keys),
            Integers::Wide(keys) => self.bits(&keys),
        };
        Some(BooleanArray::new(found, column.nulls().cloned()))
    }

    fn bits<T: Copy + Into<i64>>(&self, keys: &[T]) -> BooleanBuffer {
        mask_of(keys, |key| {
            let (word, bit) = self.place(key.into());
            // SAFETY: `place` gives at most the last word, and there are always two.
            unsafe { self.words.get_unchecked(word) >> bit & 1 == 1 }
        })
    }
}

#[inline]
fn for_each_key(columns: &[ArrayRef], mut visit: impl FnMut(i64)) -> Option<()> {
    for column in columns {
        let keys = Integers::of(column)?;
        match column.nulls() {
            None => keys.for_each(|_, key| visit(key)),
            Some(nulls) => nulls.valid_indices().for_each(|row| visit(keys.get(row))),
        }
    }
    Some(())
}
