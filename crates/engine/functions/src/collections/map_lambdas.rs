//! Functions that apply a lambda to the entries of maps.

use super::elements::{Elements, rows_of, take};
use super::entry_of;
use super::higher_order::{apply_to_each, keep_passing, lambda, parameters};
use super::maps::{MapMaker, entry_fields};
use crate::kit::*;
use crate::operators::wider_type_without_strings;
use crate::{Call, Definition, Input};
use arrow::array::{ArrayRef, UInt32Array};
use arrow::buffer::OffsetBuffer;
use etincelle_columnar::{Key, map_array, to_array, value_at};
use etincelle_plan::{DataType, Field, Result, Value};
use indexmap::IndexMap;

pub const FUNCTIONS: &[Definition] = &[
    higher_order(&["map_filter"], "map, test", "Keeps the entries that pass a test.", entry, |call| {
        keep_passing(call, MAP)
    }),
    higher_order(
        &["transform_values"],
        "map, function",
        "Computes new values from keys and values.",
        entry,
        |call| {
            let result =
                DataType::map(entry_of(call.type_of(0)).0, call.type_of(1).clone(), call.args[1].nullable);
            call.requires(&[MAP, ANY])?.returns(result).nullable(call.args[0].nullable).kernel(
                |inputs, rows| {
                    let (entries, values) = apply_to_each(inputs, rows)?;
                    entries.rebuild(vec![entries.columns[0].clone(), values])
                },
            )
        },
    ),
    higher_order(
        &["transform_keys"],
        "map, function",
        "Computes new keys from keys and values.",
        entry,
        |call| {
            let (_, value, nulls) = entry_of(call.type_of(0));
            let result = DataType::map(call.type_of(1).clone(), value, nulls);
            let maker = MapMaker::new(call, call.type_of(1))?;
            let binding = call.requires(&[MAP, ANY])?.returns(result.clone()).nullable(call.args[0].nullable);
            binding.kernel(move |inputs, rows| {
                let (entries, keys) = apply_to_each(inputs, rows)?;
                let maps = entries.spans().enumerate().map(|(row, span)| {
                    let pairs = span.map(|at| (value_at(&keys, at), value_at(&entries.columns[1], at)));
                    if entries.is_null(row) { Ok(Value::Null) } else { maker.make(pairs) }
                });
                to_array(&maps.collect::<Result<Vec<_>>>()?, &result)
            })
        },
    ),
    higher_order(
        &["map_zip_with"],
        "a, b, function",
        "Merges two maps, with a function of each key and its two values.",
        |call, _, count| {
            let value = |index| Field::new("", entry_of(call.type_of(index)).1, true);
            parameters(call, count, 3, vec![Field::new("", common_key(call)?, false), value(0), value(1)])
        },
        |call| {
            let key = common_key(call)?;
            let mut binding = call.as_given().nullable(call.args[0].nullable || call.args[1].nullable);
            for map in binding.arguments.iter_mut().take(2) {
                let (_, value, nulls) = entry_of(map);
                *map = DataType::map(key.clone(), value, nulls);
            }
            let result = DataType::map(key.clone(), call.type_of(2).clone(), call.args[2].nullable);
            binding.returns(result).kernel(move |inputs, rows| zip(inputs, rows, &key))
        },
    ),
];

fn entry(call: &Call, _: usize, count: usize) -> Result<Vec<Field>> {
    parameters(call, count, 2, entry_fields(&call.requires(&[MAP, ANY])?.arguments[0]))
}

fn common_key(call: &Call) -> Result<DataType> {
    call.requires(&[MAP, MAP, ANY])?;
    let (a, b) = (entry_of(call.type_of(0)).0, entry_of(call.type_of(1)).0);
    wider_type_without_strings(&a, &b, call.settings).ok_or_else(|| {
        call.mismatch(
            "MAP_ZIP_WITH_DIFF_TYPES",
            format!("one map's keys are {} and the other's {}", a.sql(), b.sql()),
        )
    })
}

fn zip(inputs: &[Input], rows: usize, key_type: &DataType) -> Result<ArrayRef> {
    let (a, b) = (inputs[0].column(rows)?, inputs[1].column(rows)?);
    let sides = [Elements::within(&a, b.nulls())?, Elements::within(&b, a.nulls())?];
    let (mut keys, mut places, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
    for spans in sides[0].spans().zip(sides[1].spans()) {
        let mut merged = IndexMap::<Key, [Option<u32>; 2], foldhash::fast::FixedState>::default();
        for (side, span) in <[_; 2]>::from(spans).into_iter().enumerate() {
            for at in span {
                merged.entry(Key(value_at(&sides[side].columns[0], at))).or_default()[side] = Some(at as u32);
            }
        }
        lengths.push(merged.len());
        places.extend(merged.values().copied());
        keys.extend(merged.into_keys().map(|key| key.0));
    }
    let (keys, offsets) = (to_array(&keys, key_type)?, OffsetBuffer::from_lengths(lengths));
    let values = |side: usize| {
        take(&sides[side].columns[1], &places.iter().map(|both| both[side]).collect::<UInt32Array>())
    };
    let merged = lambda(&inputs[2])?.apply(&[keys.clone(), values(0)?, values(1)?], &rows_of(&offsets))?;
    map_array(offsets, keys, merged, sides[0].nulls.clone())
}
