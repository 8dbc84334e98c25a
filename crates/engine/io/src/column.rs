//! Gathers parsed values into Arrow columns.

use arrow::array::{
    ArrayRef, Date32Array, Decimal128Array, Float64Array, Int32Array, Int64Array, RecordBatch, StringArray,
    TimestampMicrosecondArray,
};
use arrow::buffer::{NullBuffer, OffsetBuffer};
use etincelle_columnar::{arrow_type, batch, to_array};
use etincelle_plan::{DataType, Error, Result, Value};
use std::sync::Arc;

pub struct Column {
    data_type: DataType,
    data: Data,
    valid: Vec<bool>,
}

enum Data {
    Narrow(Vec<i32>),
    Wide(Vec<i64>),
    Double(Vec<f64>),
    Decimal(Vec<i128>),
    Text { ends: Vec<i32>, bytes: Vec<u8> },
    Other(Vec<Value>),
}

impl Column {
    pub fn new(data_type: &DataType) -> Self {
        let data = match data_type {
            DataType::Integer | DataType::Date => Data::Narrow(Vec::new()),
            DataType::Long | DataType::Timestamp | DataType::TimestampNtz => Data::Wide(Vec::new()),
            DataType::Double => Data::Double(Vec::new()),
            DataType::Decimal(..) => Data::Decimal(Vec::new()),
            DataType::String => Data::Text { ends: vec![0], bytes: Vec::new() },
            _ => Data::Other(Vec::new()),
        };
        Self { data_type: data_type.clone(), data, valid: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, value: Value) {
        self.valid.push(!value.is_null());
        match &mut self.data {
            Data::Narrow(values) => values.push(value.as_int().unwrap_or(0) as i32),
            Data::Wide(values) => values.push(value.as_int().unwrap_or(0)),
            Data::Double(values) => values.push(value.as_float().unwrap_or(0.0)),
            Data::Decimal(values) => {
                values.push(if let Value::Decimal(unscaled) = value { unscaled } else { 0 })
            }
            Data::Text { ends, bytes } => {
                bytes.extend_from_slice(value.as_str().unwrap_or("").as_bytes());
                ends.push(bytes.len() as i32);
            }
            Data::Other(values) => values.push(value),
        }
    }

    /// Makes room for some rows, and for the bytes of their strings.
    pub fn reserve(&mut self, rows: usize, text_bytes: usize) {
        self.valid.reserve_exact(rows);
        match &mut self.data {
            Data::Narrow(values) => values.reserve_exact(rows),
            Data::Wide(values) => values.reserve_exact(rows),
            Data::Double(values) => values.reserve_exact(rows),
            Data::Decimal(values) => values.reserve_exact(rows),
            Data::Text { ends, bytes } => {
                ends.reserve_exact(rows);
                bytes.reserve_exact(text_bytes);
            }
            Data::Other(values) => values.reserve_exact(rows),
        }
    }

    #[inline(always)]
    pub fn push_int(&mut self, value: i64) {
        match &mut self.data {
            Data::Narrow(values) => values.push(value as i32),
            Data::Wide(values) => values.push(value),
            _ => return self.push(Value::Int(value)),
        }
        self.valid.push(true);
    }

    #[inline(always)]
    pub fn push_float(&mut self, value: f64) {
        let Data::Double(values) = &mut self.data else { return self.push(Value::Float(value)) };
        values.push(value);
        self.valid.push(true);
    }

    #[inline(always)]
    pub fn push_decimal(&mut self, unscaled: i128) {
        let Data::Decimal(values) = &mut self.data else { return self.push(Value::Decimal(unscaled)) };
        values.push(unscaled);
        self.valid.push(true);
    }

    /// For a column of strings, without making a [`Value`] first.
    #[inline]
    pub fn push_text(&mut self, text: &str) {
        self.push_utf8(text.as_bytes());
    }

    /// The bytes are checked by `finish`, all at once.
    #[inline(always)]
    pub fn push_utf8(&mut self, text: &[u8]) {
        let Data::Text { ends, bytes } = &mut self.data else {
            return self.push(String::from_utf8_lossy(text).as_ref().into());
        };
        self.valid.push(true);
        bytes.extend_from_slice(text);
        ends.push(bytes.len() as i32);
    }

    fn truncate(&mut self, rows: usize) {
        self.valid.truncate(rows);
        match &mut self.data {
            Data::Narrow(values) => values.truncate(rows),
            Data::Wide(values) => values.truncate(rows),
            Data::Double(values) => values.truncate(rows),
            Data::Decimal(values) => values.truncate(rows),
            Data::Text { ends, bytes } => {
                ends.truncate(rows + 1);
                bytes.truncate(ends.last().map_or(0, |end| *end as usize));
            }
            Data::Other(values) => values.truncate(rows),
        }
    }

    pub fn finish(self) -> Result<ArrayRef> {
        let nulls = self.valid.contains(&false).then(|| NullBuffer::from(self.valid));
        Ok(match (self.data, &self.data_type) {
            (Data::Narrow(values), DataType::Date) => Arc::new(Date32Array::new(tight(values).into(), nulls)),
            (Data::Narrow(values), _) => Arc::new(Int32Array::new(tight(values).into(), nulls)),
            (Data::Wide(values), DataType::Long) => Arc::new(Int64Array::new(tight(values).into(), nulls)),
            (Data::Wide(values), _) => Arc::new(TimestampMicrosecondArray::new(tight(values).into(), nulls)),
            (Data::Double(values), _) => Arc::new(Float64Array::new(tight(values).into(), nulls)),
            (Data::Decimal(values), data_type) => Arc::new(
                Decimal128Array::new(tight(values).into(), nulls).with_data_type(arrow_type(data_type)),
            ),
            (Data::Text { ends, bytes }, _) => {
                i32::try_from(bytes.len()).map_err(|_| crate::limits::too_large("A value"))?;
                let array =
                    StringArray::try_new(OffsetBuffer::new(tight(ends).into()), tight(bytes).into(), nulls);
                Arc::new(array.map_err(Error::internal)?)
            }
            (Data::Other(values), data_type) => to_array(&values, data_type)?,
        })
    }
}

/// Imported columns live long, so they give back what they grew too much.
fn tight<T>(mut values: Vec<T>) -> Vec<T> {
    values.shrink_to_fit();
    values
}

/// A batch in the making: push to every column, then keep or drop the row.
pub struct Rows {
    pub columns: Vec<Column>,
    count: usize,
}

impl Rows {
    pub fn new<'a>(types: impl IntoIterator<Item = &'a DataType>) -> Self {
        Self { columns: types.into_iter().map(Column::new).collect(), count: 0 }
    }

    pub fn keep(&mut self) {
        self.count += 1;
    }

    pub fn discard(&mut self) {
        self.columns.iter_mut().for_each(|column| column.truncate(self.count));
    }

    pub fn finish(self) -> Result<RecordBatch> {
        batch(self.columns.into_iter().map(Column::finish).collect::<Result<_>>()?, self.count)
    }
}
