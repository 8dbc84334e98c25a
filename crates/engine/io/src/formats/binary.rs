//! `binaryFile`: a row for each file, with its bytes.

use super::{Decoder, Format, Opened, Opening};
use crate::read::Split;
use etincelle_columnar::{Batches, batch, to_array};
use etincelle_plan::{DataType, Field, Result, Value};
use std::sync::Arc;

pub const FORMAT: Format = Format { names: &["binaryFile"], open, encoder: None };

const COLUMNS: [(&str, DataType); 4] = [
    ("path", DataType::String),
    ("modificationTime", DataType::Timestamp),
    ("length", DataType::Long),
    ("content", DataType::Binary),
];

/// For each field, its place in [`COLUMNS`].
struct BinaryDecoder(Vec<usize>);

fn open(opening: Opening) -> Result<Opened> {
    let all = COLUMNS.map(|(name, data_type)| Field::new(name, data_type, true));
    let (fields, positions) = opening.choose_from("binaryFile", &all)?;
    Ok((fields, Arc::new(BinaryDecoder(positions))))
}

impl Decoder for BinaryDecoder {
    fn can_split(&self) -> bool {
        false
    }

    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches> {
        let file = &split.file;
        let column = |field: usize| {
            let (name, data_type) = &COLUMNS[self.0[field]];
            let value = match *name {
                "path" => format!("file:{}", file.path).into(),
                "modificationTime" => Value::Int(file.modified * 1000),
                "length" => Value::Int(file.bytes.len() as i64),
                _ => Value::Binary(file.bytes.to_vec()),
            };
            to_array(&[value], data_type)
        };
        Ok(Box::new(std::iter::once(batch(columns.into_iter().map(column).collect::<Result<_>>()?, 1))))
    }

    fn estimate_rows(&self, _: &Split) -> u64 {
        1
    }
}
