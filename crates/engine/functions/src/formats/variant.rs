//! Making variants, and looking inside them.

use crate::kit::*;
use crate::operators::wider_type_without_strings;
use crate::{Accumulator, Aggregate, Bound, Call, Definition, Generator, Input, Scalar};
use arrow::array::UInt32Array;
use etincelle_columnar::{Variant, to_array, value_at};
use etincelle_plan::{DataType, Error, Field, Result, Settings, Value, quote_if_needed};
use std::collections::BTreeMap;
use std::sync::Arc;

const VARIANT: Want = Want::Is(&DataType::Variant);

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["parse_json"], "text", "JSON text as a variant.", parse),
    scalar(&["try_parse_json"], "text", "As `parse_json`, with null for text that is not JSON.", parse),
    scalar(&["to_variant_object"], "value", "A struct, a map or an array as a variant.", |call| {
        let from = call.type_of(0).clone();
        if !from.is_nested() || !Variant::converts_to(&from) {
            return Err(
                call.mismatch("CAST_WITHOUT_SUGGESTION", format!("{} does not make a variant", from.sql()))
            );
        }
        call.as_given()
            .returns(DataType::Variant)
            .rows(move |row| Ok(Variant::of(&row.value(0), &from).store().into()))
    }),
    scalar(
        &["variant_get"],
        "variant, path[, type]",
        "The part of a variant at a path such as `$.a[0]`, cast to a type.",
        get,
    ),
    scalar(
        &["try_variant_get"],
        "variant, path[, type]",
        "As `variant_get`, with null where the cast fails.",
        get,
    ),
    scalar(
        &["is_variant_null"],
        "variant",
        "Whether a variant is JSON's null, which SQL's null is not.",
        |call| {
            call.requires(&[VARIANT])?
                .nullable(false)
                .sees_nulls()
                .booleans(|row| Ok(Some(row.str(0) == "null")))
        },
    ),
    scalar(&["schema_of_variant"], "variant", "The type of what a variant holds.", |call| {
        call.requires(&[VARIANT])?.strings(|row, out| {
            out.push_str(&type_text(&type_of(&Variant::load(row.str(0)))));
            Ok(true)
        })
    }),
    aggregate(
        &["schema_of_variant_agg"],
        "variant",
        "The type that suits all the variants of a group.",
        |call| {
            let start = Arc::new(|| -> Box<dyn Accumulator> { Box::new(CommonType(DataType::Null)) });
            let binding = call.requires(&[VARIANT])?.returns(DataType::String).nullable(false);
            binding.finish(Aggregate { common: None, state: vec![DataType::String], start })
        },
    ),
    generator(&["variant_explode"], "variant", "One row for each part of an array or an object.", explode),
    generator(
        &["variant_explode_outer"],
        "variant",
        "As `variant_explode`, with a row of nulls when there is none.",
        explode,
    ),
];

fn parse(call: &Call) -> Result<Bound<Scalar>> {
    let strict = call.name == "parse_json";
    call.requires(&[STRING])?.returns(DataType::Variant).null_unless(strict).rows(move |row| {
        match Variant::parse(row.str(0)) {
            None if strict => {
                let start: String = row.str(0).chars().take(200).collect();
                let message = format!(
                    "This is not JSON, or it repeats a key: {start}. try_parse_json gives null instead."
                );
                Err(Error::runtime("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", message))
            }
            parsed => Ok(parsed.map(|variant| variant.store()).into()),
        }
    })
}

fn get(call: &Call) -> Result<Bound<Scalar>> {
    let binding = call.requires(&[VARIANT, STRING])?;
    let to = match binding.required_constant(2)? {
        Some(name) => {
            etincelle_sql::parse_type(name.as_str().unwrap_or_default()).map_err(Error::without_position)?
        }
        None => DataType::Variant,
    };
    if !Variant::converts_to(&to) {
        return Err(
            call.mismatch("CAST_WITHOUT_SUGGESTION", format!("a variant cannot be cast to {}", to.sql()))
        );
    }
    let (zone, lenient) = (call.zone()?, call.name != "variant_get");
    let text = format!("{}({})", call.name, call.texts()[..2].join(", "));
    binding.returns(to.clone()).nullable(true).text(text).rows(move |row| {
        let steps = steps(row.str(1)).ok_or_else(|| {
            let message = format!("{} is not a path such as $.name, $['a b'] or $.items[0].", row.str(1));
            Error::runtime("INVALID_VARIANT_GET_PATH", message)
        })?;
        let whole = Variant::load(row.str(0));
        let part = steps.iter().try_fold(&whole, |part, step| match (part, step) {
            (Variant::Object(entries), Step::Key(key)) => entries.get(*key),
            (Variant::Array(items), Step::Index(index)) => items.get(*index),
            _ => None,
        });
        part.map_or(Ok(Value::Null), |part| part.convert(&to, lenient, &zone))
    })
}

enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

fn steps(path: &str) -> Option<Vec<Step<'_>>> {
    let (mut steps, mut rest) = (Vec::new(), path.strip_prefix('$')?);
    while !rest.is_empty() {
        let between = |opener, closer| rest.strip_prefix(opener)?.split_once(closer);
        if let Some((key, after)) = between("['", "']").or_else(|| between("[\"", "\"]")) {
            steps.push(Step::Key(key));
            rest = after;
        } else if let Some((index, after)) = between("[", "]") {
            steps.push(Step::Index(index.parse().ok()?));
            rest = after;
        } else {
            let name = rest.strip_prefix('.')?;
            let (key, after) =
                name.split_at(Some(name.find(['.', '[']).unwrap_or(name.len())).filter(|end| *end > 0)?);
            steps.push(Step::Key(key));
            rest = after;
        }
    }
    Some(steps)
}

fn explode(call: &Call) -> Result<Bound<Generator>> {
    let fields = vec![
        Field::new("pos", DataType::Integer, false),
        Field::new("key", DataType::String, true),
        Field::new("value", DataType::Variant, false),
    ];
    let kernel = |inputs: &[Input], rows: usize| {
        let column = inputs[0].column(rows)?;
        let (mut positions, mut keys, mut values, mut owners) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for row in 0..rows {
            let parts: Vec<_> = match Variant::of(&value_at(&column, row), &DataType::Variant) {
                Variant::Array(items) => items.into_iter().map(|item| (None, item)).collect(),
                Variant::Object(entries) => {
                    entries.into_iter().map(|(key, item)| (Some(key), item)).collect()
                }
                _ => continue,
            };
            for (position, (key, part)) in (0..).zip(parts) {
                positions.push(Value::Int(position));
                keys.push(Value::from(key));
                values.push(Value::from(part.store()));
                owners.push(row as u32);
            }
        }
        let columns = vec![
            to_array(&positions, &DataType::Integer)?,
            to_array(&keys, &DataType::String)?,
            to_array(&values, &DataType::Variant)?,
        ];
        Ok((columns, UInt32Array::from(owners)))
    };
    let generator = Generator { outer: call.name.ends_with("_outer"), kernel: Arc::new(kernel) };
    call.requires(&[VARIANT])?.returns(DataType::Struct(fields)).nullable(false).finish(generator)
}

fn type_of(variant: &Variant) -> DataType {
    match variant {
        Variant::Null => DataType::Null,
        Variant::Leaf(_, data_type) => data_type.clone(),
        Variant::Array(items) => {
            DataType::array(items.iter().map(type_of).fold(DataType::Null, merged), true)
        }
        Variant::Object(entries) => {
            DataType::Struct(entries.iter().map(|(key, item)| Field::new(key, type_of(item), true)).collect())
        }
    }
}

fn merged(a: DataType, b: DataType) -> DataType {
    match (a, b) {
        (DataType::Array(a, _), DataType::Array(b, _)) => DataType::array(merged(*a, *b), true),
        (DataType::Struct(a), DataType::Struct(b)) => {
            let mut types = BTreeMap::new();
            for Field { name, data_type, .. } in a.into_iter().chain(b) {
                let before = types.remove(&name).unwrap_or(DataType::Null);
                types.insert(name, merged(before, data_type));
            }
            DataType::Struct(
                types.into_iter().map(|(name, data_type)| Field::new(name, data_type, true)).collect(),
            )
        }
        (a, b) => wider_type_without_strings(&a, &b, &Settings::default()).unwrap_or(DataType::Variant),
    }
}

fn type_text(data_type: &DataType) -> String {
    match data_type {
        DataType::Array(element, _) => format!("ARRAY<{}>", type_text(element)),
        DataType::Struct(fields) => {
            let field =
                |field: &Field| format!("{}: {}", quote_if_needed(&field.name), type_text(&field.data_type));
            format!("OBJECT<{}>", fields.iter().map(field).collect::<Vec<_>>().join(", "))
        }
        _ => data_type.sql(),
    }
}

struct CommonType(DataType);

impl CommonType {
    fn add(&mut self, other: DataType) {
        self.0 = merged(std::mem::replace(&mut self.0, DataType::Null), other);
    }
}

impl Accumulator for CommonType {
    fn update(&mut self, row: &[Value]) -> Result<()> {
        self.add(type_of(&Variant::of(&row[0], &DataType::Variant)));
        Ok(())
    }

    fn state(&self) -> Vec<Value> {
        vec![serde_json::to_string(&self.0).ok().into()]
    }

    fn merge(&mut self, state: &[Value]) -> Result<()> {
        self.add(serde_json::from_str(state[0].as_str().unwrap_or_default()).map_err(Error::internal)?);
        Ok(())
    }

    fn finish(&self) -> Result<Value> {
        Ok(type_text(&self.0).into())
    }
}
