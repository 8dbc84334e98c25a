//! Turning a test of each value into a mask.

use arrow::buffer::BooleanBuffer;

/// Tests 64 values into bytes, in a loop that compiles to SIMD where the test allows, and then packs the
/// bytes. Arrow's own loop shifts in one bit at a time, which takes three times as long in WebAssembly.
#[inline]
pub fn mask_of_pairs<T: Copy>(left: &[T], right: &[T], test: impl Fn(T, T) -> bool) -> BooleanBuffer {
    let ((lefts, left_rest), (rights, right_rest)) = (left.as_chunks::<64>(), right.as_chunks::<64>());
    let mut words = Vec::with_capacity(lefts.len() + 1);
    let mut bytes = [0; 64];
    for (left, right) in lefts.iter().zip(rights) {
        for place in 0..64 {
            bytes[place] = test(left[place], right[place]).into();
        }
        words.push(packed(&bytes));
    }
    words.push(
        left_rest.iter().zip(right_rest).rev().fold(0, |word, (a, b)| word << 1 | u64::from(test(*a, *b))),
    );
    BooleanBuffer::new(words.into(), 0, left.len())
}

#[inline]
pub fn mask_of<T: Copy>(values: &[T], test: impl Fn(T) -> bool) -> BooleanBuffer {
    mask_of_pairs(values, values, |value, _| test(value))
}

/// Multiplying moves the lowest bit of each of eight bytes into the highest byte.
#[inline]
fn packed(bytes: &[u8; 64]) -> u64 {
    let eight = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    bytes.as_chunks().0.iter().rev().fold(0, |word, bytes| word << 8 | eight(bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_value_gets_its_own_bit_whatever_the_length() {
        for length in [0, 1, 63, 64, 65, 200] {
            let values: Vec<u32> = (0..length).map(|n| n * n % 7).collect();
            assert_eq!(mask_of(&values, |value| value < 2), values.iter().map(|value| *value < 2).collect());
        }
    }
}
