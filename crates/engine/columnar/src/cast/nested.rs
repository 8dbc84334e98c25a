//! Casts arrays, maps and structs, child by child.

use super::CastMode;
use crate::{Zone, list_array, map_array, struct_array};
use arrow::array::{Array, ArrayRef, AsArray};
use arrow::buffer::OffsetBuffer;
use arrow::compute;
use etincelle_plan::{DataType, Error, Result};

pub(super) fn cast(
    array: &ArrayRef,
    from: &DataType,
    to: &DataType,
    mode: CastMode,
    zone: &Zone,
) -> Result<ArrayRef> {
    let nulls = array.nulls().cloned();
    // Values outside a slice, or under a null, belong to no row and must not make the cast fail.
    let elements = |all: &ArrayRef, offsets: &[i32], from, to| {
        let (start, end) = (offsets[0] as usize, offsets[offsets.len() - 1] as usize);
        super::cast(&all.slice(start, end - start), from, to, mode, zone)
    };
    let from_zero = |offsets: &OffsetBuffer<i32>| OffsetBuffer::from_lengths(offsets.lengths());
    match (from, to) {
        (DataType::Array(from, _), DataType::Array(to, _)) => {
            let list = array.as_list::<i32>();
            list_array(from_zero(list.offsets()), elements(list.values(), list.offsets(), from, to)?, nulls)
        }
        (DataType::Map(from_key, from, _), DataType::Map(to_key, to, _)) => {
            let map = array.as_map();
            let keys = elements(map.keys(), map.offsets(), from_key, to_key)?;
            map_array(from_zero(map.offsets()), keys, elements(map.values(), map.offsets(), from, to)?, nulls)
        }
        (DataType::Struct(from), DataType::Struct(to)) => {
            let absent = compute::is_null(array).map_err(Error::internal)?;
            let columns =
                array.as_struct().columns().iter().zip(from.iter().zip(to)).map(|(column, (from, to))| {
                    let present = compute::nullif(column, &absent).map_err(Error::internal)?;
                    super::cast(&present, &from.data_type, &to.data_type, mode, zone)
                });
            struct_array(columns.collect::<Result<_>>()?, nulls, array.len())
        }
        _ => Err(Error::internal(format!("there is no cast from {from} to {to}"))),
    }
}
