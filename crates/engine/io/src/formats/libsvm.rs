//! `libsvm`: lines of a label and `index:value` pairs, counted from 1.

use super::text::LineOutput;
use super::{Decoder, Encoder, Format, Opened, Opening, rows};
use crate::column::Rows;
use crate::options::{Options, invalid};
use crate::read::Split;
use crate::text::charset::Charset;
use crate::text::lines::Lines;
use crate::text::scalars::java_float;
use arrow::array::RecordBatch;
use etincelle_columnar::{Batches, format_double};
use etincelle_plan::{DataType, Error, Field, Result, Settings, Value};
use std::sync::Arc;

pub const FORMAT: Format = Format { names: &["libsvm"], open, encoder: Some(encoder) };

const LINES: Lines = Lines { charset: Charset::UTF8, separator: None };
const TYPES: [DataType; 2] = [DataType::Double, DataType::Vector];

struct LibsvmDecoder {
    features: usize,
    dense: bool,
}

struct Point {
    label: f64,
    /// Indices count from 0.
    entries: Vec<(usize, f64)>,
}

fn points<'a>(text: &'a str, path: &'a str) -> impl Iterator<Item = Result<Point>> {
    let parse = |line: &str| {
        let mut words = line.split_ascii_whitespace();
        let label = java_float(words.next()?)?;
        let entry = |word: &str| {
            let (index, value) = word.split_once(':')?;
            Some((usize::try_from(index.parse::<i32>().ok()?).ok()?.checked_sub(1)?, java_float(value)?))
        };
        let entries: Vec<_> = words.map(entry).collect::<Option<_>>()?;
        entries.is_sorted_by(|a, b| a.0 < b.0).then_some(Point { label, entries })
    };
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(move |line| {
        parse(line).ok_or_else(|| {
            let shown: String = line.chars().take(100).collect();
            Error::illegal_argument(format!(
                "A line of {path} is not a label followed by index:value pairs, with indices rising from 1: {shown}"
            ))
        })
    })
}

fn check_fields(fields: &[Field]) -> Result<()> {
    if !fields.iter().map(|field| &field.data_type).eq(&TYPES) {
        return Err(Error::illegal_argument("A libsvm file holds two columns: a double, then a vector."));
    }
    Ok(())
}

fn count_features(opening: &Opening) -> Result<usize> {
    let counts = opening.survey("libsvm", true, |splits, task| {
        let mut count = 1;
        for split in splits {
            for window in LINES.windows(split)? {
                task.check_cancelled()?;
                for point in points(&window.text(), &split.file.path) {
                    count = count.max(point?.entries.last().map_or(0, |(index, _)| index + 1));
                }
            }
        }
        Ok(count)
    })?;
    Ok(counts.into_iter().max().unwrap_or(1))
}

fn open(opening: Opening) -> Result<Opened> {
    let dense = match opening.options.get("vectorType").unwrap_or("sparse") {
        "sparse" => false,
        "dense" => true,
        other => return Err(invalid("vectorType", other, "sparse or dense")),
    };
    let features = match opening.options.number::<i32>("numFeatures")? {
        Some(given) if given > 0 => given as usize,
        _ => count_features(&opening)?,
    };
    let mut vectors = Field::new("features", DataType::Vector, true);
    vectors.metadata.insert("numFeatures".into(), features.into());
    vectors.metadata.insert("ml_attr".into(), serde_json::json!({ "num_attrs": features }));
    let fields = opening.schema.unwrap_or_else(|| vec![Field::new("label", DataType::Double, true), vectors]);
    check_fields(&fields)?;
    Ok((fields, Arc::new(LibsvmDecoder { features, dense })))
}

impl LibsvmDecoder {
    fn vector(&self, entries: &[(usize, f64)]) -> Result<Value> {
        if let Some((index, _)) = entries.last().filter(|(index, _)| *index >= self.features) {
            let message =
                format!("The file has a feature {}, but numFeatures is {}.", index + 1, self.features);
            return Err(Error::illegal_argument(message));
        }
        if self.dense {
            let mut values = vec![Value::Float(0.0); self.features];
            entries.iter().for_each(|&(index, value)| values[index] = value.into());
            return Ok(Value::Struct(vec![1.into(), Value::Null, Value::Null, Value::Array(values)]));
        }
        let (indices, values) =
            entries.iter().map(|&(index, value)| (Value::Int(index as i64), Value::Float(value))).unzip();
        Ok(Value::Struct(vec![
            0.into(),
            Value::Int(self.features as i64),
            Value::Array(indices),
            Value::Array(values),
        ]))
    }
}

impl Decoder for LibsvmDecoder {
    fn can_split(&self) -> bool {
        true
    }

    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches> {
        let file = split.file.clone();
        Ok(Box::new(LINES.windows(split)?.map(move |window| {
            let types = TYPES;
            let mut rows = Rows::new(columns.iter().map(|at| &types[*at]));
            for point in points(&window.text(), &file.path) {
                let point = point?;
                for (column, at) in rows.columns.iter_mut().zip(&columns) {
                    column.push(if *at == 0 { point.label.into() } else { self.vector(&point.entries)? });
                }
                rows.keep();
            }
            rows.finish()
        })))
    }
}

struct LibsvmEncoder(LineOutput);

fn encoder(fields: &[Field], options: &Options, settings: &Settings) -> Result<Box<dyn Encoder>> {
    check_fields(fields)?;
    Ok(Box::new(LibsvmEncoder(LineOutput::new(options, settings)?)))
}

fn line(row: &[Value]) -> Option<String> {
    let [label, Value::Struct(vector)] = row else { return None };
    let mut line = format_double(label.as_float()?);
    let indices = vector.get(2)?.as_slice();
    for (at, value) in vector.get(3)?.as_slice()?.iter().enumerate() {
        let index = indices.map_or(Some(at as i64), |indices| indices.get(at)?.as_int())?;
        line += &format!(" {}:{}", index + 1, format_double(value.as_float()?));
    }
    Some(line + "\n")
}

impl Encoder for LibsvmEncoder {
    fn extension(&self) -> String {
        self.0.extension("libsvm")
    }

    fn encode(&self, batches: &[RecordBatch]) -> Result<Vec<u8>> {
        let text: Option<String> = rows(batches).map(|row| line(&row)).collect();
        self.0.finish(
            text.ok_or_else(|| Error::illegal_argument("A libsvm file cannot hold a null label or vector."))?,
        )
    }
}
