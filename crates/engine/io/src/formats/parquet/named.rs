//! Between the engine's Arrow layout, where names mean nothing, and Arrow as files hold it.

use arrow::array::{
    Array, ArrayData, ArrayRef, AsArray, RecordBatch, RecordBatchOptions, make_array, new_null_array,
};
use arrow::compute::{CastOptions, cast_with_options};
use arrow::datatypes::{DataType as ArrowType, Field as ArrowField, Fields, Schema, SchemaRef, TimeUnit};
use arrow::error::ArrowError;
use etincelle_columnar::{arrow_type, list_array, map_array, struct_array};
use etincelle_plan::{DataType, Error, Field, Result};
use std::sync::Arc;

/// `nanos` is the type of nanosecond timestamps without a zone.
pub fn spark_fields(fields: &Fields, nanos: &DataType) -> Result<Vec<Field>> {
    fields
        .iter()
        .map(|field| Ok(Field::new(field.name(), spark_type(field.data_type(), nanos)?, true)))
        .collect()
}

fn spark_type(stored: &ArrowType, nanos: &DataType) -> Result<DataType> {
    use ArrowType as A;
    Ok(match stored {
        A::Null => DataType::Null,
        A::Boolean => DataType::Boolean,
        A::Int8 => DataType::Byte,
        A::Int16 | A::UInt8 => DataType::Short,
        A::Int32 | A::UInt16 => DataType::Integer,
        A::Int64 | A::UInt32 => DataType::Long,
        A::UInt64 => DataType::Decimal(20, 0),
        A::Float16 | A::Float32 => DataType::Float,
        A::Float64 => DataType::Double,
        A::Decimal32(precision, scale @ 0..)
        | A::Decimal64(precision, scale @ 0..)
        | A::Decimal128(precision, scale @ 0..)
        | A::Decimal256(precision @ ..=38, scale @ 0..) => DataType::Decimal(*precision, *scale as u8),
        A::Utf8 | A::LargeUtf8 | A::Utf8View | A::Time32(_) | A::Time64(_) => DataType::String,
        A::Binary | A::LargeBinary | A::BinaryView | A::FixedSizeBinary(_) => DataType::Binary,
        A::Date32 | A::Date64 => DataType::Date,
        A::Timestamp(_, Some(_)) => DataType::Timestamp,
        A::Timestamp(TimeUnit::Nanosecond, None) => nanos.clone(),
        A::Timestamp(_, None) => DataType::TimestampNtz,
        A::Duration(_) => DataType::DAY_TO_SECOND,
        A::Dictionary(_, values) => spark_type(values, nanos)?,
        A::List(item) | A::LargeList(item) | A::FixedSizeList(item, _) => {
            DataType::array(spark_type(item.data_type(), nanos)?, true)
        }
        A::Struct(fields) => DataType::Struct(spark_fields(fields, nanos)?),
        A::Map(entries, _) => match spark_type(entries.data_type(), nanos)? {
            DataType::Struct(pair) if pair.len() == 2 => {
                DataType::map(pair[0].data_type.clone(), pair[1].data_type.clone(), true)
            }
            _ => return Err(Error::unsupported("a map without values")),
        },
        other => return Err(Error::unsupported(format!("stored columns of type {other}"))),
    })
}

/// The position of a stored field: by its exact name, else whatever its case.
pub fn position(fields: &Fields, name: &str) -> Option<usize> {
    let by = |same: &dyn Fn(&str) -> bool| fields.iter().position(|field| same(field.name()));
    by(&|own| own == name).or_else(|| by(&|own| own.to_lowercase() == name.to_lowercase()))
}

/// Whether a stored type may be read as another: only where no value changes.
fn widens(from: &DataType, to: &DataType) -> bool {
    use DataType as D;
    match (from, to) {
        (D::Decimal(precision, scale), D::Decimal(wider, finer)) => {
            finer >= scale && wider + scale >= precision + finer
        }
        (D::Null, _)
        | (
            D::Byte | D::Short | D::Integer,
            D::Byte | D::Short | D::Integer | D::Long | D::Double | D::Decimal(..),
        )
        | (D::Long, D::Decimal(..) | D::DayTimeInterval(..))
        | (D::Integer, D::Date | D::YearMonthInterval(..))
        | (D::Float, D::Double)
        | (D::String, D::Variant)
        | (D::String | D::Binary, D::String | D::Binary)
        | (D::Timestamp | D::TimestampNtz, D::Timestamp | D::TimestampNtz)
        | (D::Date, D::TimestampNtz) => true,
        _ => from == to,
    }
}

/// A stored column in the engine's layout. Fields of structs are matched by name.
pub fn adopt(array: &ArrayRef, wanted: &DataType, name: &str) -> Result<ArrayRef> {
    let cast = |array: &ArrayRef, to: &ArrowType| {
        let failed = |cause| {
            Error::runtime("FAILED_READ_FILE.NO_HINT", format!("Cannot read the column {name}: {cause}."))
        };
        cast_with_options(array, to, &CastOptions { safe: false, ..CastOptions::default() }).map_err(failed)
    };
    match (array.data_type(), wanted) {
        (ArrowType::Dictionary(_, values), _) => adopt(&cast(array, values)?, wanted, name),
        (ArrowType::LargeList(item) | ArrowType::FixedSizeList(item, _), _) => {
            adopt(&cast(array, &ArrowType::List(item.clone()))?, wanted, name)
        }
        (_, DataType::Vector | DataType::Matrix) => {
            adopt(array, &wanted.storage().unwrap_or(DataType::Null), name)
        }
        (ArrowType::List(_), DataType::Array(element, _)) => {
            let list = array.as_list::<i32>();
            list_array(list.offsets().clone(), adopt(list.values(), element, name)?, list.nulls().cloned())
        }
        (ArrowType::Map(..), DataType::Map(key, value, _)) => {
            let map = array.as_map();
            map_array(
                map.offsets().clone(),
                adopt(map.keys(), key, name)?,
                adopt(map.values(), value, name)?,
                map.nulls().cloned(),
            )
        }
        (ArrowType::Struct(stored), DataType::Struct(fields)) => {
            let child = |field: &Field| match position(stored, &field.name) {
                Some(at) => adopt(array.as_struct().column(at), &field.data_type, name),
                None => Ok(new_null_array(&arrow_type(&field.data_type), array.len())),
            };
            struct_array(
                fields.iter().map(child).collect::<Result<_>>()?,
                array.nulls().cloned(),
                array.len(),
            )
        }
        (stored, _) if !widens(&spark_type(stored, &DataType::TimestampNtz)?, wanted) => {
            let message = format!(
                "The column {name} is stored as {}, and cannot be read as {wanted}.",
                spark_type(stored, &DataType::TimestampNtz)?
            );
            Err(Error::runtime("FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH", message))
        }
        (ArrowType::Duration(_), _) => {
            cast(&cast(array, &ArrowType::Duration(TimeUnit::Microsecond))?, &ArrowType::Int64)
        }
        _ => cast(array, &arrow_type(wanted)),
    }
}

fn named_fields(fields: &[Field]) -> Fields {
    fields.iter().map(|field| ArrowField::new(&field.name, named_type(&field.data_type), true)).collect()
}

fn named_type(data_type: &DataType) -> ArrowType {
    match data_type {
        DataType::Timestamp => ArrowType::Timestamp(TimeUnit::Microsecond, Some("UTC".into())),
        DataType::Array(element, _) => {
            ArrowType::List(Arc::new(ArrowField::new("element", named_type(element), true)))
        }
        DataType::Map(key, value, _) => {
            let pair = vec![
                ArrowField::new("key", named_type(key), false),
                ArrowField::new("value", named_type(value), true),
            ];
            ArrowType::Map(Arc::new(ArrowField::new_struct("key_value", pair, false)), false)
        }
        DataType::Struct(fields) => ArrowType::Struct(named_fields(fields)),
        other => other.storage().map_or_else(|| arrow_type(other), |storage| named_type(&storage)),
    }
}

pub fn named_schema(fields: &[Field]) -> SchemaRef {
    Arc::new(Schema::new(named_fields(fields)))
}

/// The same buffers under the names of [`named_schema`].
pub fn named_batch(batch: &RecordBatch, schema: &SchemaRef) -> Result<RecordBatch> {
    let column = |(array, field): (&ArrayRef, &Arc<ArrowField>)| {
        rename(array.to_data(), field.data_type()).map(make_array)
    };
    let columns = batch.columns().iter().zip(schema.fields()).map(column).collect::<Result<_, _>>();
    let options = RecordBatchOptions::new().with_row_count(Some(batch.num_rows()));
    columns
        .and_then(|columns| RecordBatch::try_new_with_options(schema.clone(), columns, &options))
        .map_err(Error::internal)
}

fn rename(data: ArrayData, named: &ArrowType) -> Result<ArrayData, ArrowError> {
    let children = match named {
        _ if data.data_type() == named => return Ok(data),
        ArrowType::List(child) | ArrowType::Map(child, _) => std::slice::from_ref(child),
        ArrowType::Struct(fields) => &fields[..],
        _ => &[],
    };
    let children =
        data.child_data().iter().zip(children).map(|(child, field)| rename(child.clone(), field.data_type()));
    let children = children.collect::<Result<_, _>>()?;
    data.into_builder().data_type(named.clone()).child_data(children).build()
}
