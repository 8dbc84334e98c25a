//! Hashes, digests, and the addressing of bitmaps.

use crate::kit::{BINARY, Binding, INT, LONG, scalar};
use crate::math::hexadecimal;
use crate::{Bound, Call, Definition, Scalar};
use arrow::array::{Int32Array, Int64Array};
use etincelle_columnar::{murmur3, xxhash64};
use etincelle_plan::setting::HASH_OF_MAPS;
use etincelle_plan::{DataType, Result};
use sha2::{Digest, Sha224, Sha256, Sha384, Sha512};
use std::sync::Arc;

const SEED: i32 = 42;
const BITS_PER_BITMAP: i64 = 32_768;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["hash"], "value, ...", "The 32-bit Murmur3 hash that also places rows in partitions.", |call| {
        let binding = hashable(call)?.returns(DataType::Integer);
        let types = binding.arguments.clone();
        binding.kernel(move |inputs, rows| {
            let mut hashes = vec![SEED; rows];
            for (input, data_type) in inputs.iter().zip(&types) {
                murmur3(&input.column(rows)?, data_type, &mut hashes);
            }
            Ok(Arc::new(Int32Array::from(hashes)))
        })
    }),
    scalar(&["xxhash64"], "value, ...", "A 64-bit hash.", |call| {
        hashable(call)?.returns(DataType::Long).kernel(|inputs, rows| {
            let mut hashes = vec![SEED.into(); rows];
            for input in inputs {
                xxhash64(&input.column(rows)?, &mut hashes);
            }
            Ok(Arc::new(Int64Array::from(hashes)))
        })
    }),
    scalar(&["crc32"], "bytes", "A cyclic redundancy check.", |call| {
        call.wants(&[BINARY])?
            .returns(DataType::Long)
            .ints(|row| Ok(Some(crc32fast::hash(row.bytes(0)).into())))
    }),
    scalar(&["md5"], "bytes", "The MD5 digest, in hexadecimal.", |call| {
        digest(call, |bytes| hexadecimal(&md5::Md5::digest(bytes)))
    }),
    scalar(&["sha1", "sha"], "bytes", "The SHA-1 digest, in hexadecimal.", |call| {
        digest(call, |bytes| hexadecimal(&sha1::Sha1::digest(bytes)))
    }),
    scalar(&["sha2"], "bytes, bits", "The SHA-2 digest of 224, 256, 384 or 512 bits.", |call| {
        call.wants(&[BINARY, INT])?.nullable(true).strings(|row, out| {
            *out = match row.int(1) {
                224 => hexadecimal(&Sha224::digest(row.bytes(0))),
                0 | 256 => hexadecimal(&Sha256::digest(row.bytes(0))),
                384 => hexadecimal(&Sha384::digest(row.bytes(0))),
                512 => hexadecimal(&Sha512::digest(row.bytes(0))),
                _ => return Ok(false),
            };
            Ok(true)
        })
    }),
    scalar(&["bitmap_bucket_number"], "integer", "Which bitmap holds an integer.", |call| {
        call.wants(&[LONG])?.returns(DataType::Long).ints(|row| {
            Ok(Some(if row.int(0) > 0 {
                1 + (row.int(0) - 1) / BITS_PER_BITMAP
            } else {
                row.int(0) / BITS_PER_BITMAP
            }))
        })
    }),
    scalar(&["bitmap_bit_position"], "integer", "Which bit of its bitmap stands for an integer.", |call| {
        call.wants(&[LONG])?.returns(DataType::Long).ints(|row| {
            Ok(Some(
                if row.int(0) > 0 { row.int(0) - 1 } else { row.int(0).wrapping_neg() } % BITS_PER_BITMAP,
            ))
        })
    }),
    scalar(&["bitmap_count"], "bitmap", "How many bits are set.", |call| {
        let binding = call.requires(&[BINARY])?.returns(DataType::Long);
        binding.ints(|row| Ok(Some(row.bytes(0).iter().map(|byte| i64::from(byte.count_ones())).sum())))
    }),
];

fn holds_map(data_type: &DataType) -> bool {
    match data_type {
        DataType::Array(element, _) => holds_map(element),
        DataType::Struct(fields) => fields.iter().any(|field| holds_map(&field.data_type)),
        other => matches!(other, DataType::Map(..)),
    }
}

fn hashable<'a>(call: &'a Call) -> Result<Binding<'a>> {
    let allowed = call.settings.of(HASH_OF_MAPS);
    if !allowed && call.args.iter().any(|arg| holds_map(&arg.data_type)) {
        return Err(call.mismatch("HASH_MAP_TYPE", "equal maps can have different hashes"));
    }
    Ok(call.as_given().nullable(false))
}

fn digest(call: &Call, compute: fn(&[u8]) -> String) -> Result<Bound<Scalar>> {
    call.wants(&[BINARY])?.strings(move |row, out| {
        *out = compute(row.bytes(0));
        Ok(true)
    })
}
