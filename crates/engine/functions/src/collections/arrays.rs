//! Makes, measures and searches arrays.

use super::elements::{self, interleave, parts};
use super::{checked_length, element_of, match_element};
use crate::kit::*;
use crate::{Bound, Call, Definition, Scalar};
use arrow::array::{Array, Int32Array, new_null_array};
use arrow::buffer::OffsetBuffer;
use etincelle_columnar::{arrow_type, compare, list_array, struct_array};
use etincelle_plan::setting::SIZE_OF_NULL;
use etincelle_plan::{DataType, Field, Result, Value};
use std::sync::Arc;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["array"], "[element, ...]", "An array of its arguments.", array),
    scalar(&["array_repeat"], "element, times", "An array of one element, repeated.", |call| {
        let binding =
            call.wants(&[ANY, INT])?.returns(DataType::array(call.type_of(0).clone(), call.args[0].nullable));
        let nullable = binding.is_nullable(1);
        binding.nullable(nullable).sees_nulls().rows(|row| {
            let length = checked_length(row.int(1).into())?;
            Ok(if row.is_null(1) { Value::Null } else { Value::Array(vec![row.value(0); length]) })
        })
    }),
    scalar(&["arrays_zip"], "[array, ...]", "Pairs up the elements of arrays into structs.", zip),
    scalar(&["flatten"], "arrays", "Puts the arrays inside an array end to end.", |call| {
        let binding = call.requires(&[ARRAY])?;
        let (inner @ DataType::Array(..), nulls) = element_of(&binding.arguments[0]) else {
            return Err(call.wrong_type(0, "an ARRAY of ARRAY"));
        };
        binding
            .returns(inner)
            .nullable(call.args[0].nullable || nulls)
            .rows(|row| Ok(end_to_end(row.list(0))))
    }),
    scalar(&["size", "cardinality"], "collection", "The number of elements of an array or map.", |call| {
        let legacy = !call.settings.ansi && call.settings.of(SIZE_OF_NULL);
        size(call.requires(&[Want::OneOf(&[ARRAY, MAP])])?, legacy.then_some(-1))
    }),
    scalar(&["array_size"], "array", "The number of elements of an array.", |call| {
        size(call.requires(&[ARRAY])?, None)
    }),
    scalar(&["array_contains"], "array, element", "Whether an array holds an element.", |call| {
        let binding = search(call)?;
        let nullable = call.args.iter().any(|arg| arg.nullable) || element_of(call.type_of(0)).1;
        binding.nullable(nullable).booleans(|row| {
            let elements = row.list(0);
            let found = position(&elements, &row.value(1)).is_some();
            Ok((found || !elements.contains(&Value::Null)).then_some(found))
        })
    }),
    scalar(&["array_position"], "array, element", "The position of an element from 1, or 0.", |call| {
        let binding = search(call)?.returns(DataType::Long);
        binding.ints(|row| Ok(Some(position(&row.list(0), &row.value(1)).map_or(0, |at| at as i64 + 1))))
    }),
    scalar(&["array_join"], "array, separator[, for_null]", "Joins the elements into a string.", |call| {
        call.wants(&[Want::Is(&DataType::array(DataType::String, true)), STRING])?.strings(|row, out| {
            let (elements, for_null) = (row.list(0), (row.count() == 3).then(|| row.str(2)));
            let texts: Vec<_> = elements.iter().filter_map(|element| element.as_str().or(for_null)).collect();
            *out = texts.join(row.str(1));
            Ok(true)
        })
    }),
];

fn array(call: &Call) -> Result<Bound<Scalar>> {
    let element = call.common_type(0..call.args.len())?;
    let binding = call.casts(vec![element.clone(); call.args.len()]);
    let nulls = (0..call.args.len()).any(|index| binding.is_nullable(index));
    let layout = arrow_type(&element);
    binding.returns(DataType::array(element, nulls)).nullable(false).kernel(move |inputs, rows| {
        let columns = inputs.iter().map(|input| input.column(rows)).collect::<Result<Vec<_>>>()?;
        let places: Vec<_> =
            (0..rows).flat_map(|row| (0..inputs.len()).map(move |column| (column, row))).collect();
        let elements =
            if columns.is_empty() { new_null_array(&layout, 0) } else { interleave(&columns, &places)? };
        list_array(OffsetBuffer::from_lengths(std::iter::repeat_n(inputs.len(), rows)), elements, None)
    })
}

fn zip(call: &Call) -> Result<Bound<Scalar>> {
    let binding = call.requires(&[ARRAY])?;
    let fields = call.args.iter().enumerate().map(|(index, arg)| {
        Field::new(arg.name.clone().unwrap_or_else(|| index.to_string()), element_of(&arg.data_type).0, true)
    });
    binding.returns(DataType::array(DataType::Struct(fields.collect()), false)).kernel(|inputs, rows| {
        let zipped = elements::zip(inputs, rows)?;
        zipped.rebuild(vec![struct_array(zipped.columns.clone(), None, zipped.offsets[rows] as usize)?])
    })
}

/// Null if any of the arrays is.
pub(crate) fn end_to_end(arrays: Vec<Value>) -> Value {
    let mut all = Vec::new();
    for array in arrays {
        let Value::Array(elements) = array else { return Value::Null };
        all.extend(elements);
    }
    Value::Array(all)
}

fn size(binding: Binding, for_null: Option<i32>) -> Result<Bound<Scalar>> {
    let nullable = for_null.is_none() && binding.is_nullable(0);
    binding.returns(DataType::Integer).nullable(nullable).kernel(move |inputs, rows| {
        let array = inputs[0].array()?;
        let lengths = parts(array)?.0.lengths().enumerate();
        let sizes = lengths.map(|(row, length)| array.is_valid(row).then_some(length as i32).or(for_null));
        spread(Arc::new(sizes.collect::<Int32Array>()), rows)
    })
}

fn search<'a>(call: &'a Call) -> Result<Binding<'a>> {
    if call.args.iter().any(|arg| arg.data_type == DataType::Null) {
        return Err(call.mismatch("NULL_TYPE", "an argument is a NULL without a type"));
    }
    let mut binding = call.requires(&[ARRAY, ANY])?;
    let (element, nulls) = element_of(call.type_of(0));
    match crate::operators::wider_type_without_strings(&element, call.type_of(1), call.settings) {
        Some(common) if call.name == "array_contains" => {
            binding.arguments = vec![DataType::array(common.clone(), nulls), common];
        }
        _ => match_element(call, &mut binding, 1)?,
    }
    call.check_orderable(&binding.arguments[1])?;
    Ok(binding)
}

fn position(elements: &[Value], wanted: &Value) -> Option<usize> {
    elements.iter().position(|element| compare(element, wanted).is_eq())
}
