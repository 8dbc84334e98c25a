//! A column as bytes, for pandas. `pyspark/sql/pandas/_packed.py` is the other end.
//!
//! Values of a fixed width lie as NumPy holds them, and a byte for each row follows: 1 for a null.
//! Any column may instead be a JSON array of values, which its last byte tells.

use arrow::array::{Array, ArrayData, ArrayRef, AsArray, BooleanArray, StringArray, make_array};
use arrow::buffer::{BooleanBuffer, Buffer, NullBuffer};
use etincelle_columnar::{arrow_type, to_array, value_at};
use etincelle_plan::{DataType, Error, Result, Value};
use serde_json::Value as Json;
use std::sync::Arc;

fn width(data_type: &DataType) -> Option<usize> {
    match data_type {
        DataType::Boolean | DataType::Byte => Some(1),
        DataType::Short => Some(2),
        DataType::Integer | DataType::Float | DataType::Date => Some(4),
        DataType::Long | DataType::Double | DataType::Timestamp | DataType::TimestampNtz => Some(8),
        DataType::DayTimeInterval(..) => Some(8),
        _ => None,
    }
}

/// The parts follow one another.
pub fn pack(parts: &[&ArrayRef], data_type: &DataType) -> Result<Vec<u8>> {
    let Some(width) = width(data_type) else { return as_json(parts, data_type).map_err(Error::internal) };
    let rows: usize = parts.iter().map(|part| part.len()).sum();
    let mut bytes = Vec::with_capacity(rows * (width + 1));
    for part in parts {
        if let Some(flags) = part.as_boolean_opt() {
            bytes.extend(flags.values().iter().map(u8::from));
        } else {
            let data = part.to_data();
            bytes.extend_from_slice(&data.buffers()[0][data.offset() * width..][..data.len() * width]);
        }
    }
    for part in parts {
        match part.nulls() {
            Some(nulls) => bytes.extend(nulls.iter().map(|is_valid| u8::from(!is_valid))),
            None => bytes.resize(bytes.len() + part.len(), 0),
        }
    }
    Ok(bytes)
}

fn as_json(parts: &[&ArrayRef], data_type: &DataType) -> serde_json::Result<Vec<u8>> {
    if *data_type == DataType::String {
        return serde_json::to_vec(
            &parts.iter().flat_map(|part| part.as_string::<i32>()).collect::<Vec<_>>(),
        );
    }
    let values = parts.iter().flat_map(|part| (0..part.len()).map(|row| value_at(part, row).to_json()));
    serde_json::to_vec(&values.collect::<Vec<_>>())
}

pub fn unpack(bytes: &[u8], rows: usize, data_type: &DataType) -> Result<ArrayRef> {
    let column = match width(data_type) {
        Some(width) if !bytes.ends_with(b"]") => of_fixed(bytes, width, data_type)?,
        _ => of_json(bytes, data_type)?,
    };
    if column.len() != rows {
        return Err(Error::illegal_argument(format!(
            "A column has {} values for {rows} rows.",
            column.len()
        )));
    }
    Ok(column)
}

fn of_fixed(bytes: &[u8], width: usize, data_type: &DataType) -> Result<ArrayRef> {
    let rows = bytes.len() / (width + 1);
    let (values, absent) = bytes.split_at(rows * width);
    let nulls = absent
        .contains(&1)
        .then(|| NullBuffer::new(BooleanBuffer::collect_bool(rows, |row| absent[row] == 0)));
    if *data_type == DataType::Boolean {
        return Ok(Arc::new(BooleanArray::new(
            BooleanBuffer::collect_bool(rows, |row| values[row] != 0),
            nulls,
        )));
    }
    let data = ArrayData::builder(arrow_type(data_type)).len(rows).add_buffer(Buffer::from_slice_ref(values));
    data.nulls(nulls).build().map(make_array).map_err(Error::internal)
}

fn of_json(bytes: &[u8], data_type: &DataType) -> Result<ArrayRef> {
    let invalid =
        |error| Error::illegal_argument(format!("A column cannot be read as {data_type}: {error}."));
    if *data_type == DataType::String {
        let texts: Vec<Option<String>> = serde_json::from_slice(bytes).map_err(invalid)?;
        return Ok(Arc::new(StringArray::from(texts)));
    }
    let values: Vec<Json> = serde_json::from_slice(bytes).map_err(invalid)?;
    let values = values.iter().map(|json| Value::from_json(json, data_type)).collect::<Result<Vec<_>>>()?;
    to_array(&values, data_type)
}
