//! Moves single values into and out of arrays.

use crate::{arrow_type, list_array, map_array, struct_array};
use arrow::array::{
    Array, ArrayRef, AsArray, BinaryArray, BooleanArray, NullArray, PrimitiveArray, StringArray,
};
use arrow::buffer::{NullBuffer, OffsetBuffer};
use arrow::datatypes::{DataType as ArrowType, *};
use etincelle_plan::{DataType, Error, Result, Value};
use std::ops::Range;
use std::sync::Arc;

pub fn to_array(values: &[Value], data_type: &DataType) -> Result<ArrayRef> {
    build(&values.iter().collect::<Vec<_>>(), &arrow_type(data_type))
}

fn build(values: &[&Value], layout: &ArrowType) -> Result<ArrayRef> {
    let int = Value::as_int;
    let array: ArrayRef = match layout {
        ArrowType::Null => return Ok(Arc::new(NullArray::new(values.len()))),
        ArrowType::Boolean => Arc::new(values.iter().map(|value| value.as_bool()).collect::<BooleanArray>()),
        ArrowType::Int8 => primitive::<Int8Type>(values, layout, |value| int(value)?.try_into().ok()),
        ArrowType::Int16 => primitive::<Int16Type>(values, layout, |value| int(value)?.try_into().ok()),
        ArrowType::Int32 => primitive::<Int32Type>(values, layout, |value| int(value)?.try_into().ok()),
        ArrowType::Int64 => primitive::<Int64Type>(values, layout, int),
        ArrowType::Date32 => primitive::<Date32Type>(values, layout, |value| int(value)?.try_into().ok()),
        ArrowType::Timestamp(..) => primitive::<TimestampMicrosecondType>(values, layout, int),
        ArrowType::Float32 => {
            primitive::<Float32Type>(values, layout, |value| Some(value.as_float()? as f32))
        }
        ArrowType::Float64 => primitive::<Float64Type>(values, layout, Value::as_float),
        ArrowType::Decimal128(..) => primitive::<Decimal128Type>(values, layout, |value| match value {
            Value::Decimal(unscaled) => Some(*unscaled),
            _ => None,
        }),
        ArrowType::Interval(_) => {
            primitive::<IntervalMonthDayNanoType>(values, layout, |value| match value {
                Value::Interval { months, days, micros } => {
                    Some(IntervalMonthDayNano::new(*months, *days, *micros))
                }
                _ => None,
            })
        }
        ArrowType::Utf8 => {
            offsets(values.iter().map(|value| value.as_str().map_or(0, str::len)))?;
            Arc::new(values.iter().map(|value| value.as_str()).collect::<StringArray>())
        }
        ArrowType::Binary => {
            offsets(values.iter().map(|value| bytes(value).map_or(0, <[u8]>::len)))?;
            Arc::new(values.iter().map(|value| bytes(value)).collect::<BinaryArray>())
        }
        _ => build_nested(values, layout)?,
    };
    match (0..values.len()).find(|&row| array.is_null(row) && !values[row].is_null()) {
        Some(row) => Err(Error::internal(format!("{:?} cannot be stored as {layout}", values[row]))),
        None => Ok(array),
    }
}

fn build_nested(values: &[&Value], layout: &ArrowType) -> Result<ArrayRef> {
    let nulls = |valid: fn(&Value) -> bool| {
        Some(values.iter().map(|value| valid(value)).collect::<NullBuffer>())
            .filter(|own| own.null_count() > 0)
    };
    match layout {
        ArrowType::List(element) => {
            let lists = || values.iter().map(|value| value.as_slice().unwrap_or_default());
            let elements = build(&lists().flatten().collect::<Vec<_>>(), element.data_type())?;
            list_array(offsets(lists().map(<[_]>::len))?, elements, nulls(|value| value.as_slice().is_some()))
        }
        ArrowType::Map(entries, _) => {
            let ArrowType::Struct(parts) = entries.data_type() else {
                return Err(Error::internal("the entries of a map are not structs"));
            };
            let maps = || values.iter().map(|value| pairs(value));
            let (keys, items): (Vec<_>, Vec<_>) = maps().flatten().map(|(key, item)| (key, item)).unzip();
            if keys.iter().any(|key| key.is_null()) {
                return Err(Error::runtime("NULL_MAP_KEY", "The key of a map cannot be null."));
            }
            let (keys, items) = (build(&keys, parts[0].data_type())?, build(&items, parts[1].data_type())?);
            map_array(
                offsets(maps().map(<[_]>::len))?,
                keys,
                items,
                nulls(|value| matches!(value, Value::Map(_))),
            )
        }
        ArrowType::Struct(fields) => {
            static NULL: Value = Value::Null;
            let columns = fields.iter().enumerate().map(|(index, field)| {
                let cells = values.iter().map(|value| value.as_slice().and_then(|own| own.get(index)));
                build(&cells.map(|cell| cell.unwrap_or(&NULL)).collect::<Vec<_>>(), field.data_type())
            });
            struct_array(
                columns.collect::<Result<_>>()?,
                nulls(|value| value.as_slice().is_some()),
                values.len(),
            )
        }
        _ => Err(Error::internal(format!("{layout} is not the layout of a Spark type"))),
    }
}

fn bytes(value: &Value) -> Option<&[u8]> {
    if let Value::Binary(bytes) = value { Some(bytes) } else { None }
}

fn pairs(value: &Value) -> &[(Value, Value)] {
    if let Value::Map(pairs) = value { pairs } else { &[] }
}

fn offsets(lengths: impl Iterator<Item = usize>) -> Result<OffsetBuffer<i32>> {
    let mut ends = vec![0_i32];
    let mut end = 0_i32;
    for length in lengths {
        let next = i32::try_from(length).ok().and_then(|length| end.checked_add(length));
        end = next.ok_or_else(|| Error::unsupported("more than 2 GB in one column of a batch"))?;
        ends.push(end);
    }
    Ok(OffsetBuffer::new(ends.into()))
}

fn primitive<T: ArrowPrimitiveType>(
    values: &[&Value],
    layout: &ArrowType,
    native: impl Fn(&Value) -> Option<T::Native>,
) -> ArrayRef {
    let array: PrimitiveArray<T> = values.iter().map(|value| native(value)).collect();
    Arc::new(array.with_data_type(layout.clone()))
}

/// The positions, among a list's or map's children, of one row's elements.
pub(crate) fn span(offsets: &[i32], row: usize) -> Range<usize> {
    offsets[row] as usize..offsets[row + 1] as usize
}

pub fn value_at(array: &dyn Array, row: usize) -> Value {
    if array.is_null(row) {
        return Value::Null;
    }
    match array.data_type() {
        ArrowType::Boolean => Value::Boolean(array.as_boolean().value(row)),
        ArrowType::Int8 => Value::Int(array.as_primitive::<Int8Type>().value(row).into()),
        ArrowType::Int16 => Value::Int(array.as_primitive::<Int16Type>().value(row).into()),
        ArrowType::Int32 => Value::Int(array.as_primitive::<Int32Type>().value(row).into()),
        ArrowType::Int64 => Value::Int(array.as_primitive::<Int64Type>().value(row)),
        ArrowType::Date32 => Value::Int(array.as_primitive::<Date32Type>().value(row).into()),
        ArrowType::Timestamp(..) => Value::Int(array.as_primitive::<TimestampMicrosecondType>().value(row)),
        ArrowType::Float32 => Value::Float(array.as_primitive::<Float32Type>().value(row).into()),
        ArrowType::Float64 => Value::Float(array.as_primitive::<Float64Type>().value(row)),
        ArrowType::Decimal128(..) => Value::Decimal(array.as_primitive::<Decimal128Type>().value(row)),
        ArrowType::Utf8 => Value::String(array.as_string::<i32>().value(row).to_owned()),
        ArrowType::Binary => Value::Binary(array.as_binary::<i32>().value(row).to_vec()),
        ArrowType::Interval(_) => {
            let interval = array.as_primitive::<IntervalMonthDayNanoType>().value(row);
            Value::Interval { months: interval.months, days: interval.days, micros: interval.nanoseconds }
        }
        ArrowType::List(_) => {
            let list = array.as_list::<i32>();
            Value::Array(span(list.offsets(), row).map(|at| value_at(list.values(), at)).collect())
        }
        ArrowType::Map(..) => {
            let map = array.as_map();
            let pair = |at| (value_at(map.keys(), at), value_at(map.values(), at));
            Value::Map(span(map.offsets(), row).map(pair).collect())
        }
        ArrowType::Struct(_) => {
            Value::Struct(array.as_struct().columns().iter().map(|column| value_at(column, row)).collect())
        }
        _ => Value::Null,
    }
}
