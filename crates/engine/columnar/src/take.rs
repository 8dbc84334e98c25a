//! Picking rows of a column.

use arrow::array::{Array, ArrayRef, AsArray, StringArray, UInt32Array};
use arrow::buffer::{BooleanBuffer, NullBuffer, OffsetBuffer};
use arrow::compute;
use etincelle_plan::{Error, Result};
use std::sync::Arc;

/// One SIMD load and store.
const STRIDE: usize = 16;
/// Above this, a call to copy memory is worth its cost.
const SHORT: usize = 4 * STRIDE;

/// The values at `rows`. A null row gives a null.
pub fn take(column: &ArrayRef, rows: &UInt32Array) -> Result<ArrayRef> {
    let texts = column.as_string_opt().filter(|_| rows.null_count() == 0);
    match texts.and_then(|texts| take_texts(texts, rows.values())) {
        Some(taken) => Ok(Arc::new(taken)),
        None => compute::take(column, rows, None).map_err(Error::internal),
    }
}

/// In WebAssembly a copy of unknown length is a call out of the module, which takes longer than a short
/// string does. So this copies whole strides, and lets each string overwrite the excess of the last.
fn take_texts(texts: &StringArray, rows: &[u32]) -> Option<StringArray> {
    let (starts, source) = (texts.value_offsets(), texts.value_data());
    let (mut offsets, mut total) = (Vec::with_capacity(rows.len() + 1), 0_i32);
    offsets.push(0);
    for &row in rows {
        total = total.checked_add(starts.get(row as usize + 1)? - starts[row as usize])?;
        offsets.push(total);
    }
    let mut bytes = vec![0; total as usize + STRIDE];
    for (&row, span) in rows.iter().zip(offsets.windows(2)) {
        let (from, to, length) =
            (starts[row as usize] as usize, span[0] as usize, (span[1] - span[0]) as usize);
        if length <= SHORT && from + length + STRIDE <= source.len() {
            let mut done = 0;
            while done < length {
                *bytes[to + done..].first_chunk_mut::<STRIDE>()? = *source[from + done..].first_chunk()?;
                done += STRIDE;
            }
        } else {
            bytes[to..to + length].copy_from_slice(&source[from..from + length]);
        }
    }
    bytes.truncate(total as usize);
    let nulls = texts.nulls().filter(|nulls| nulls.null_count() > 0).map(|nulls| {
        NullBuffer::new(BooleanBuffer::collect_bool(rows.len(), |place| nulls.is_valid(rows[place] as usize)))
    });
    // SAFETY: the offsets start at 0 and never decrease, and each value is a whole value of a valid array.
    Some(unsafe {
        StringArray::new_unchecked(OffsetBuffer::new_unchecked(offsets.into()), bytes.into(), nulls)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_of_every_length_are_taken_as_arrow_takes_them() {
        let text = |length: usize| {
            (length % 7 != 3).then(|| "aéz€".chars().cycle().take(length).collect::<String>())
        };
        let column: ArrayRef = Arc::new((0..90).rev().map(text).collect::<StringArray>().slice(2, 88));
        let rows = UInt32Array::from_iter_values((0..300).map(|place| place * 37 % 88));
        let taken = take(&column, &rows).unwrap();
        taken.to_data().validate_full().unwrap();
        assert_eq!(&taken, &compute::take(&column, &rows, None).unwrap());
    }
}
