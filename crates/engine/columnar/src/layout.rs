//! The Arrow type that holds each Spark type.

use arrow::array::{ArrayRef, RecordBatch, RecordBatchOptions};
use arrow::datatypes::{
    DataType as ArrowType, Field, FieldRef, Fields, IntervalUnit, Schema, SchemaRef, TimeUnit,
};
use etincelle_plan::{DataType, Error, Result};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

/// How many rows a batch usually holds.
pub const BATCH_ROWS: usize = 8192;

/// Types that differ only in field names or nullability share a layout.
pub fn arrow_type(data_type: &DataType) -> ArrowType {
    match data_type {
        DataType::Null => ArrowType::Null,
        DataType::Boolean => ArrowType::Boolean,
        DataType::Byte => ArrowType::Int8,
        DataType::Short => ArrowType::Int16,
        DataType::Integer | DataType::YearMonthInterval(..) => ArrowType::Int32,
        DataType::Long | DataType::DayTimeInterval(..) => ArrowType::Int64,
        DataType::Float => ArrowType::Float32,
        DataType::Double => ArrowType::Float64,
        DataType::Decimal(precision, scale) => ArrowType::Decimal128(*precision, *scale as i8),
        DataType::String | DataType::Variant => ArrowType::Utf8,
        DataType::Binary => ArrowType::Binary,
        DataType::Date => ArrowType::Date32,
        DataType::Timestamp | DataType::TimestampNtz => ArrowType::Timestamp(TimeUnit::Microsecond, None),
        DataType::CalendarInterval => ArrowType::Interval(IntervalUnit::MonthDayNano),
        DataType::Array(element, _) => ArrowType::List(list_field(arrow_type(element))),
        DataType::Map(key, value, _) => ArrowType::Map(map_field(arrow_type(key), arrow_type(value)), false),
        DataType::Struct(fields) => {
            ArrowType::Struct(positional_fields(fields.iter().map(|field| arrow_type(&field.data_type))))
        }
        DataType::Vector | DataType::Matrix => {
            data_type.storage().as_ref().map_or(ArrowType::Null, arrow_type)
        }
    }
}

pub(crate) fn list_field(element: ArrowType) -> FieldRef {
    Arc::new(Field::new_list_field(element, true))
}

pub(crate) fn entry_fields(key: ArrowType, value: ArrowType) -> Fields {
    vec![Field::new("key", key, false), Field::new("value", value, true)].into()
}

pub(crate) fn map_field(key: ArrowType, value: ArrowType) -> FieldRef {
    Arc::new(Field::new("entries", ArrowType::Struct(entry_fields(key, value)), false))
}

pub(crate) fn positional_fields(types: impl Iterator<Item = ArrowType>) -> Fields {
    types.enumerate().map(|(index, data_type)| Field::new(index.to_string(), data_type, true)).collect()
}

/// A batch of `rows` rows, which may have no column.
pub fn batch(columns: Vec<ArrayRef>, rows: usize) -> Result<RecordBatch> {
    let options = RecordBatchOptions::new().with_row_count(Some(rows));
    RecordBatch::try_new_with_options(schema_of(&columns), columns, &options).map_err(Error::internal)
}

/// The operators of a task make the same few schemas again and again.
fn schema_of(columns: &[ArrayRef]) -> SchemaRef {
    const REMEMBERED: usize = 16;
    thread_local! {
        static RECENT: RefCell<VecDeque<SchemaRef>> = const { RefCell::new(VecDeque::new()) };
    }
    let types = || columns.iter().map(|column| column.data_type());
    let fits = |schema: &&SchemaRef| {
        schema.fields().len() == columns.len()
            && schema.fields().iter().map(|field| field.data_type()).eq(types())
    };
    RECENT.with_borrow_mut(|recent| {
        recent.iter().find(fits).cloned().unwrap_or_else(|| {
            let schema = Arc::new(Schema::new(positional_fields(types().cloned())));
            recent.truncate(REMEMBERED - 1);
            recent.push_front(schema.clone());
            schema
        })
    })
}
