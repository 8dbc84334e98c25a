//! The hashing trick, with Spark's hash, so that entries land where they do there.

use crate::attributes::Slots;
use crate::columns::null_in;
use crate::linalg::{Vector, VectorBuilder};
use crate::params::{Kind, Param, Params};
use crate::shared::{INPUT_COLS, ONE_COLUMN, OUTPUT_COL};
use crate::{Class, Frame};
use arrow::array::{Array, ArrayRef, AsArray};
use etincelle_columnar::{murmur3, murmur3_standard, value_at};
use etincelle_plan::{DataType, Result, Value};

const SEED: i32 = 42;
const SIZE: Param = Param::integer("numFeatures", "the size of the vectors").at_least(1.0).or("262144");
const BINARY: Param = Param::flag("binary", false, "whether to give 1 rather than the count");
const CATEGORICAL: Param =
    Param::new("categoricalCols", Kind::Texts, "the columns of numbers to treat as categories");

pub const HASHING_TF: Class = Class::transformer("HashingTF", &[ONE_COLUMN, &[SIZE, BINARY]], hash_terms);
pub const FEATURE_HASHER: Class =
    Class::transformer("FeatureHasher", &[&[INPUT_COLS, OUTPUT_COL, SIZE, CATEGORICAL]], hash_columns);

fn place(hash: i32, size: usize) -> usize {
    hash.rem_euclid(size as i32) as usize
}

fn hash_text(text: &str) -> i32 {
    murmur3_standard(text.as_bytes(), SEED)
}

fn hashes(terms: &ArrayRef, data_type: &DataType) -> Vec<i32> {
    if let Some(texts) = terms.as_string_opt::<i32>() {
        return texts.iter().map(|text| text.map_or(SEED, hash_text)).collect();
    }
    let mut hashes = vec![SEED; terms.len()];
    murmur3(terms, data_type, &mut hashes);
    hashes
}

fn hash_terms(params: &Params, frame: &mut Frame) -> Result<()> {
    let (input, slot) = frame.typed(params.text("inputCol")?, "arrays of strings or numbers", |kind| {
        matches!(kind, DataType::Array(term, _) if term.is_integral() || term.is_floating() || matches!(**term, DataType::String | DataType::Boolean))
    })?;
    let (size, binary) = (params.count("numFeatures")?, params.flag("binary")?);
    let term = if let DataType::Array(term, _) = input.data_type { *term } else { DataType::String };
    frame.add(Slots::field_of_size(params.text("outputCol")?, Some(size)), &[slot], move |arrays| {
        let mut output = VectorBuilder::default();
        for terms in arrays[0].as_list::<i32>().iter() {
            let hashes = hashes(&terms.ok_or_else(|| null_in(&input.name))?, &term);
            let mut counts = Vector::summing(
                size,
                &mut hashes.into_iter().map(|hash| (place(hash, size), 1.0)).collect::<Vec<_>>(),
            );
            if binary {
                counts.values.fill(1.0);
            }
            output.push(counts.view());
        }
        output.finish()
    })
}

fn hash_columns(params: &Params, frame: &mut Frame) -> Result<()> {
    let (size, categorical) =
        (params.count("numFeatures")?, params.texts("categoricalCols").unwrap_or_default());
    let names: Vec<String> = params.texts("inputCols")?.into_iter().map(String::from).collect();
    let mut slots = Vec::new();
    for name in &names {
        let column = frame.typed(name, "numbers, strings or booleans", |kind| {
            kind.is_numeric() || matches!(kind, DataType::String | DataType::Boolean)
        })?;
        let measured = column.0.data_type.is_numeric() && !categorical.contains(&name.as_str());
        slots.push(frame.cast(&column, if measured { &DataType::Double } else { &DataType::String })?);
    }
    if slots.is_empty() {
        return Err(params.invalid("inputCols is empty"));
    }
    frame.add(Slots::field_of_size(params.text("outputCol")?, Some(size)), &slots, move |arrays| {
        let mut output = VectorBuilder::default();
        for row in 0..arrays[0].len() {
            let entries = names.iter().zip(arrays).filter_map(|(name, array)| match value_at(array, row) {
                Value::Float(value) => Some((place(hash_text(name), size), value)),
                Value::String(category) => Some((place(hash_text(&format!("{name}={category}")), size), 1.0)),
                _ => None,
            });
            output.push(Vector::summing(size, &mut entries.collect::<Vec<_>>()).view());
        }
        output.finish()
    })
}
