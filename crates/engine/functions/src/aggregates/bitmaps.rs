//! Bitmaps of 32768 bits, for exact distinct counts of integers.

use super::starting_from;
use crate::kit::*;
use crate::{Accumulator, Aggregate, Bound, Definition};
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

const BYTES: usize = 4096;
const BITS: i64 = 8 * BYTES as i64;

pub const FUNCTIONS: &[Definition] = &[
    aggregate(&["bitmap_construct_agg"], "position", "A bitmap with these bits set.", |call| {
        bind(call.wants(&[LONG])?, 0, |a, b| a | b)
    }),
    aggregate(&["bitmap_or_agg"], "bitmap", "The union of bitmaps.", |call| {
        bind(call.requires(&[BINARY])?, 0, |a, b| a | b)
    }),
    aggregate(&["bitmap_and_agg"], "bitmap", "The intersection of bitmaps.", |call| {
        bind(call.requires(&[BINARY])?, u8::MAX, |a, b| a & b)
    }),
];

fn bind(binding: Binding, fill: u8, combine: fn(u8, u8) -> u8) -> Result<Bound<Aggregate>> {
    let empty = Bitmap { combine, bytes: vec![fill; BYTES] };
    binding.returns(DataType::Binary).nullable(false).finish(starting_from(empty, vec![DataType::Binary]))
}

#[derive(Clone)]
struct Bitmap {
    combine: fn(u8, u8) -> u8,
    bytes: Vec<u8>,
}

impl Accumulator for Bitmap {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        match &row[0] {
            Value::Int(position @ 0..BITS) => self.bytes[*position as usize / 8] |= 1 << (position % 8),
            Value::Int(position) => {
                let message = format!("A bitmap has no bit {position}: its bits are from 0 to {}.", BITS - 1);
                return Err(Error::new(ErrorKind::ArrayIndex, "INVALID_BITMAP_POSITION", message));
            }
            Value::Binary(other) => {
                for (index, byte) in self.bytes.iter_mut().enumerate() {
                    *byte = (self.combine)(*byte, other.get(index).copied().unwrap_or(0));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![self.bytes.clone().into()]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        self.update(state)
    }

    fn finish(&self) -> Result<Value> {
        Ok(self.bytes.clone().into())
    }
}
