//! Builds lists, maps and structs from their children, in the layout of [`crate::arrow_type`].

use crate::layout::{entry_fields, list_field, map_field, positional_fields};
use arrow::array::{ArrayRef, ListArray, MapArray, StructArray};
use arrow::buffer::{NullBuffer, OffsetBuffer};
use etincelle_plan::{Error, Result};
use std::sync::Arc;

pub fn list_array(
    offsets: OffsetBuffer<i32>,
    elements: ArrayRef,
    nulls: Option<NullBuffer>,
) -> Result<ArrayRef> {
    let field = list_field(elements.data_type().clone());
    Ok(Arc::new(ListArray::try_new(field, offsets, elements, nulls).map_err(Error::internal)?))
}

pub fn map_array(
    offsets: OffsetBuffer<i32>,
    keys: ArrayRef,
    values: ArrayRef,
    nulls: Option<NullBuffer>,
) -> Result<ArrayRef> {
    if keys.logical_null_count() > 0 {
        return Err(Error::runtime("NULL_MAP_KEY", "The key of a map cannot be null."));
    }
    let (key, value) = (keys.data_type().clone(), values.data_type().clone());
    let entries = StructArray::try_new(entry_fields(key.clone(), value.clone()), vec![keys, values], None);
    let map =
        MapArray::try_new(map_field(key, value), offsets, entries.map_err(Error::internal)?, nulls, false);
    Ok(Arc::new(map.map_err(Error::internal)?))
}

pub fn struct_array(columns: Vec<ArrayRef>, nulls: Option<NullBuffer>, rows: usize) -> Result<ArrayRef> {
    let fields = positional_fields(columns.iter().map(|column| column.data_type().clone()));
    Ok(Arc::new(StructArray::try_new_with_length(fields, columns, nulls, rows).map_err(Error::internal)?))
}
