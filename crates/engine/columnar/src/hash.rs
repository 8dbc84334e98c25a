//! The hashes behind `hash()`, `xxhash64()` and the choice of a shuffle partition.

use crate::order::{canonical, canonical_float};
use crate::values::span;
use arrow::array::{Array, ArrayRef, AsArray};
use arrow::datatypes::{DataType as ArrowType, *};
use etincelle_plan::DataType;
use num_bigint::BigInt;
use twox_hash::XxHash64;

/// Folds a column into one running hash for each row. Spark starts from 42, and nulls change nothing.
pub fn murmur3(array: &ArrayRef, _data_type: &DataType, hashes: &mut [i32]) {
    fold_column(array, hashes);
}

/// As [`murmur3`], with the hash of `xxhash64()`.
pub fn xxhash64(array: &ArrayRef, hashes: &mut [i64]) {
    fold_column(array, hashes);
}

/// Spark SQL's variant, which mixes each byte after the last whole word as a word of its own.
pub fn murmur3_bytes(bytes: &[u8], seed: i32) -> i32 {
    let (words, tail) = bytes.as_chunks::<4>();
    let words = words.iter().map(|word| u32::from_le_bytes(*word));
    finish(words.chain(tail.iter().map(|byte| *byte as i8 as u32)).fold(seed as u32, mix), bytes.len())
}

/// Murmur3 x86-32 as published, which `HashingTF` and Scala use.
pub fn murmur3_standard(bytes: &[u8], seed: i32) -> i32 {
    let (words, tail) = bytes.as_chunks::<4>();
    let hash = words.iter().map(|word| u32::from_le_bytes(*word)).fold(seed as u32, mix);
    let last = tail.iter().rev().fold(0, |word, byte| word << 8 | u32::from(*byte));
    finish(hash ^ scramble(last), bytes.len())
}

fn scramble(word: u32) -> u32 {
    word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593)
}

fn mix(hash: u32, word: u32) -> u32 {
    (hash ^ scramble(word)).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64)
}

fn finish(hash: u32, length: usize) -> i32 {
    let hash = hash ^ length as u32;
    let hash = (hash ^ hash >> 16).wrapping_mul(0x85eb_ca6b);
    let hash = (hash ^ hash >> 13).wrapping_mul(0xc2b2_ae35);
    (hash ^ hash >> 16) as i32
}

trait RunningHash: Copy {
    fn int(self, value: i32) -> Self;
    fn long(self, value: i64) -> Self;
    fn bytes(self, value: &[u8]) -> Self;
}

impl RunningHash for i32 {
    fn int(self, value: i32) -> Self {
        finish(mix(self as u32, value as u32), 4)
    }

    fn long(self, value: i64) -> Self {
        finish(mix(mix(self as u32, value as u32), (value >> 32) as u32), 8)
    }

    fn bytes(self, value: &[u8]) -> Self {
        murmur3_bytes(value, self)
    }
}

impl RunningHash for i64 {
    fn int(self, value: i32) -> Self {
        self.bytes(&value.to_le_bytes())
    }

    fn long(self, value: i64) -> Self {
        self.bytes(&value.to_le_bytes())
    }

    fn bytes(self, value: &[u8]) -> Self {
        XxHash64::oneshot(self as u64, value) as i64
    }
}

fn fold_column<H: RunningHash>(array: &dyn Array, hashes: &mut [H]) {
    match array.data_type() {
        ArrowType::Int32 => fold_each(array.as_primitive::<Int32Type>().iter(), hashes, H::int),
        ArrowType::Int64 => fold_each(array.as_primitive::<Int64Type>().iter(), hashes, H::long),
        ArrowType::Utf8 => {
            fold_each(array.as_string::<i32>().iter(), hashes, |hash, text| hash.bytes(text.as_bytes()));
        }
        _ => hashes.iter_mut().enumerate().for_each(|(row, hash)| *hash = fold_cell(array, row, *hash)),
    }
}

fn fold_each<T, H: Copy>(cells: impl Iterator<Item = Option<T>>, hashes: &mut [H], fold: impl Fn(H, T) -> H) {
    for (cell, hash) in cells.zip(hashes) {
        if let Some(value) = cell {
            *hash = fold(*hash, value);
        }
    }
}

fn fold_cell<H: RunningHash>(array: &dyn Array, row: usize, hash: H) -> H {
    if array.is_null(row) {
        return hash;
    }
    match array.data_type() {
        ArrowType::Boolean => hash.int(array.as_boolean().value(row).into()),
        ArrowType::Int8 => hash.int(array.as_primitive::<Int8Type>().value(row).into()),
        ArrowType::Int16 => hash.int(array.as_primitive::<Int16Type>().value(row).into()),
        ArrowType::Int32 => hash.int(array.as_primitive::<Int32Type>().value(row)),
        ArrowType::Date32 => hash.int(array.as_primitive::<Date32Type>().value(row)),
        ArrowType::Int64 => hash.long(array.as_primitive::<Int64Type>().value(row)),
        ArrowType::Timestamp(..) => hash.long(array.as_primitive::<TimestampMicrosecondType>().value(row)),
        ArrowType::Float32 => {
            hash.int(canonical_float(array.as_primitive::<Float32Type>().value(row)).to_bits() as i32)
        }
        ArrowType::Float64 => {
            hash.long(canonical(array.as_primitive::<Float64Type>().value(row)).to_bits() as i64)
        }
        ArrowType::Decimal128(precision, _) => match array.as_primitive::<Decimal128Type>().value(row) {
            unscaled if *precision <= 18 => hash.long(unscaled as i64),
            unscaled => hash.bytes(&BigInt::from(unscaled).to_signed_bytes_be()),
        },
        ArrowType::Utf8 => hash.bytes(array.as_string::<i32>().value(row).as_bytes()),
        ArrowType::Binary => hash.bytes(array.as_binary::<i32>().value(row)),
        ArrowType::Interval(_) => {
            let interval = array.as_primitive::<IntervalMonthDayNanoType>().value(row);
            hash.long(interval.nanoseconds).int(interval.days).int(interval.months)
        }
        ArrowType::List(_) => {
            let list = array.as_list::<i32>();
            span(list.offsets(), row).fold(hash, |hash, at| fold_cell(list.values(), at, hash))
        }
        ArrowType::Map(..) => {
            let map = array.as_map();
            span(map.offsets(), row).fold(hash, |hash, at| fold_cell(map.entries(), at, hash))
        }
        ArrowType::Struct(_) => {
            array.as_struct().columns().iter().fold(hash, |hash, column| fold_cell(column, row, hash))
        }
        _ => hash,
    }
}
