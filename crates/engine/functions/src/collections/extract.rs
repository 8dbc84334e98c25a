//! Reads one field, element or entry.

use super::elements::{Elements, field, parts, take};
use super::{element_of, entry_of, tightest, zero_index};
use crate::kit::*;
use crate::{Bound, Call, Definition, Input, Scalar};
use arrow::array::{Array, AsArray, UInt32Array, make_comparator};
use arrow::compute::SortOptions;
use arrow::datatypes::Int64Type;
use etincelle_columnar::normalize;
use etincelle_plan::{DataType, Error, ErrorKind, Field, Result, Value, quote};

pub const FUNCTIONS: &[Definition] = &[
    scalar(
        &["element_at"],
        "collection, key",
        "An array's element, counting from 1 or -1, or a map's value.",
        |call| element_at(call, call.settings.ansi),
    ),
    scalar(&["try_element_at"], "collection, key", "As `element_at`, with null past the ends.", |call| {
        element_at(call, false)
    }),
    scalar(&["get"], "array, index", "An array's element, counting from 0, or null past the ends.", |call| {
        by_index(call, call.wants(&[ARRAY, INT])?, Origin::Zero, false)
    }),
];

/// `base[key]` and `base.key`. The key of a field is a constant string.
pub fn bind_extract(call: &Call) -> Result<Bound<Scalar>> {
    let [base, key] = call.args else { return Err(call.wrong_count("2")) };
    let subscript = format!("{}[{}]", base.text, key.text);
    let name = key.constant.as_ref().and_then(Value::as_str);
    match (&base.data_type, element_of(&base.data_type), name) {
        (DataType::Struct(fields), _, Some(name)) => {
            let (index, found) = find_field(call, fields, name)?;
            let binding = call.as_given().text(format!("{}.{name}", base.text));
            let binding = binding.returns(found.data_type.clone()).nullable(base.nullable || found.nullable);
            binding.kernel(move |inputs, rows| spread(field(inputs[0].array()?, index)?, rows))
        }
        (_, (DataType::Struct(fields), nulls), Some(name)) => {
            let (index, found) = find_field(call, &fields, name)?;
            let binding = call.as_given().text(format!("{}.{name}", base.text));
            binding.returns(DataType::array(found.data_type.clone(), nulls || found.nullable)).kernel(
                move |inputs, rows| {
                    let structs = Elements::of(&inputs[0], rows)?;
                    structs.rebuild(vec![field(&structs.columns[0], index)?])
                },
            )
        }
        (DataType::Array(..), ..) => by_index(
            call,
            call.requires(&[ARRAY, INTEGRAL])?.text(subscript),
            Origin::Zero,
            call.settings.ansi,
        ),
        (DataType::Map(key, ..), ..) => by_key(call, call.wants(&[MAP, Want::Is(key)])?.text(subscript)),
        (DataType::Struct(_), ..) => {
            let message = format!("The name of a field must be a constant string, and {} is not.", key.text);
            Err(Error::analysis("INVALID_EXTRACT_FIELD_TYPE", message))
        }
        (other, ..) => {
            let message = format!(
                "Cannot read {subscript}: {} is {}, not a STRUCT, ARRAY or MAP.",
                base.text,
                other.sql()
            );
            Err(Error::analysis("INVALID_EXTRACT_BASE_FIELD_TYPE", message))
        }
    }
}

fn find_field<'a>(call: &Call, fields: &'a [Field], name: &str) -> Result<(usize, &'a Field)> {
    let mut found = fields.iter().enumerate().filter(|(_, field)| call.settings.same_name(&field.name, name));
    match (found.next(), found.next()) {
        (Some(only), None) => Ok(only),
        (Some(_), Some(_)) => Err(Error::analysis(
            "AMBIGUOUS_REFERENCE_TO_FIELDS",
            format!("Several fields are named {}.", quote(name)),
        )),
        (None, _) => {
            let names: Vec<_> = fields.iter().map(|field| quote(&field.name)).collect();
            let message = format!("There is no field {} among {}.", quote(name), names.join(", "));
            Err(Error::analysis("FIELD_NOT_FOUND", message).with("fieldName", name))
        }
    }
}

fn element_at(call: &Call, strict: bool) -> Result<Bound<Scalar>> {
    if !matches!(call.type_of(0), DataType::Map(..)) {
        return by_index(call, call.requires(&[ARRAY, INTEGRAL])?, Origin::One, strict);
    }
    by_key(call, match_key(call)?)
}

/// Brings a map and a key to look for to one key type.
pub fn match_key<'a>(call: &'a Call) -> Result<Binding<'a>> {
    let (key, value, nulls) = entry_of(call.type_of(0));
    let widen = |a, b| match call.name {
        "map_contains_key" => crate::operators::wider_type_without_strings(a, b, call.settings),
        _ => tightest(call, a, b),
    };
    let common = widen(&key, call.type_of(1)).ok_or_else(|| {
        call.mismatch(
            "MAP_FUNCTION_DIFF_TYPES",
            format!("the keys are {}, not {}", key.sql(), call.type_of(1).sql()),
        )
    })?;
    Ok(call.casts(vec![DataType::map(common.clone(), value, nulls), common]))
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Zero,
    /// Negative indices count from the end.
    One,
}

impl Origin {
    fn place(self, index: i64, length: usize) -> Option<usize> {
        let place = match self {
            Self::Zero => index,
            Self::One if index < 0 => length as i64 + index,
            Self::One => index - 1,
        };
        usize::try_from(place).ok().filter(|place| *place < length)
    }

    fn out_of_bounds(self, index: i64, length: usize) -> Error {
        let (condition, lenient) = match self {
            Self::Zero => ("INVALID_ARRAY_INDEX", "get"),
            Self::One => ("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", "try_element_at"),
        };
        let message =
            format!("An array of {length} elements has no index {index}. `{lenient}` gives null instead.");
        Error::ansi(ErrorKind::ArrayIndex, condition, message)
    }
}

fn by_index(call: &Call, mut binding: Binding, origin: Origin, strict: bool) -> Result<Bound<Scalar>> {
    binding.arguments[1] = DataType::Long;
    let (element, nulls) = element_of(&binding.arguments[0]);
    let nullable = match (&call.args[0].constant, &call.args[1].constant) {
        (Some(Value::Array(elements)), Some(Value::Int(index))) => {
            origin.place(*index, elements.len()).is_none_or(|place| elements[place].is_null())
        }
        (_, None) if strict => nulls || call.args.iter().any(|arg| arg.nullable),
        _ => true,
    };
    binding.returns(element).nullable(nullable).kernel(move |inputs, rows| {
        let indices = inputs[1].column(rows)?;
        let indices = indices.as_primitive::<Int64Type>();
        pick(&inputs[0], rows, |row, span| {
            let Some(index) = indices.is_valid(row).then(|| indices.value(row)) else { return Ok(None) };
            match origin.place(index, span.len()) {
                None if index == 0 && origin == Origin::One => Err(zero_index()),
                None if strict => Err(origin.out_of_bounds(index, span.len())),
                place => Ok(place.map(|place| span.start + place)),
            }
        })
    })
}

fn by_key(call: &Call, binding: Binding) -> Result<Bound<Scalar>> {
    let (key, value, _) = entry_of(&binding.arguments[0]);
    call.check_orderable(&key)?;
    binding.returns(value).nullable(true).kernel(|inputs, rows| {
        let (keys, wanted) =
            (normalize(&parts(inputs[0].array()?)?.1[0]), normalize(&inputs[1].column(rows)?));
        let order = make_comparator(&keys, &wanted, SortOptions::default()).map_err(Error::internal)?;
        pick(&inputs[0], rows, |row, mut span| Ok(span.find(|at| order(*at, row).is_eq())))
    })
}

/// For each row that is not null, takes the element or value that `choose` finds in its span.
fn pick(
    input: &Input,
    rows: usize,
    choose: impl Fn(usize, std::ops::Range<usize>) -> Result<Option<usize>>,
) -> Result<arrow::array::ArrayRef> {
    let array = input.array()?;
    let (offsets, children) = parts(array)?;
    let places = (0..rows).map(|row| {
        let at = if matches!(input, Input::Constant(_)) { 0 } else { row };
        let place = if array.is_null(at) {
            None
        } else {
            choose(row, offsets[at] as usize..offsets[at + 1] as usize)?
        };
        Ok(place.map(|place| place as u32))
    });
    take(&children[children.len() - 1], &places.collect::<Result<UInt32Array>>()?)
}
