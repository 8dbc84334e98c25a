//! The formats of `spark.read` and `df.write`. A new one is a module and a line in [`FORMATS`].

mod binary;
pub mod csv;
mod image;
pub mod json;
mod libsvm;
pub mod malformed;
pub mod parquet;
pub mod text;
pub mod xml;

use crate::Context;
use crate::options::Options;
use crate::read::{DataFile, Split, partition};
use crate::text::lines::count_breaks;
use arrow::array::RecordBatch;
use etincelle_cluster::Task;
use etincelle_columnar::{Batches, value_at};
use etincelle_plan::setting::DEFAULT_SOURCE;
use etincelle_plan::{DataType, Error, Field, Result, Settings, Value, quote};
use std::sync::Arc;

const FORMATS: [&Format; 8] = [
    &csv::FORMAT,
    &json::FORMAT,
    &parquet::FORMAT,
    &text::FORMAT,
    &xml::FORMAT,
    &libsvm::FORMAT,
    &image::FORMAT,
    &binary::FORMAT,
];
const KNOWN_TO_SPARK: [&str; 7] = ["orc", "avro", "jdbc", "delta", "kafka", "hive", "iceberg"];

pub type Opened = (Vec<Field>, Arc<dyn Decoder>);
pub type NewEncoder = fn(&[Field], &Options, &Settings) -> Result<Box<dyn Encoder>>;

pub struct Format {
    /// The first is the usual one.
    pub names: &'static [&'static str],
    /// Settles the columns of the files, inferring them if need be.
    pub open: fn(Opening) -> Result<Opened>,
    pub encoder: Option<NewEncoder>,
}

pub struct Opening<'a> {
    pub files: &'a [Arc<DataFile>],
    pub options: &'a Options,
    /// As given, less the partition columns.
    pub schema: Option<Vec<Field>>,
    pub context: &'a Context,
    pub notes: &'a mut Vec<String>,
}

pub trait Decoder: Send + Sync {
    fn can_split(&self) -> bool;

    /// `columns` are distinct and in ascending order.
    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches>;

    /// By default, from the length of the first lines.
    fn estimate_rows(&self, split: &Split) -> u64 {
        let start = &split.file.bytes[..split.file.bytes.len().min(16 << 10)];
        (split.range.len() as u64 * count_breaks(start) as u64 / start.len().max(1) as u64).max(1)
    }
}

pub trait Encoder: Sync {
    /// Such as `.csv.gz`.
    fn extension(&self) -> String;

    /// The content of one file.
    fn encode(&self, batches: &[RecordBatch]) -> Result<Vec<u8>>;
}

/// An empty name means the session's default.
pub fn named(name: &str, settings: &Settings) -> Result<&'static Format> {
    let default = settings.values.get(DEFAULT_SOURCE.entry.key).map_or("parquet", String::as_str);
    let name = if name.is_empty() { default } else { name };
    let is_named = |format: &&Format| format.names.iter().any(|own| own.eq_ignore_ascii_case(name));
    FORMATS.into_iter().find(is_named).ok_or_else(|| {
        if KNOWN_TO_SPARK.contains(&name.to_lowercase().as_str()) {
            return Error::unsupported(format!("the {name} format"));
        }
        let known = FORMATS.map(|format| format.names[0]).join(", ");
        Error::runtime("DATA_SOURCE_NOT_FOUND", format!("No format is named {name}. There are {known}."))
    })
}

impl Opening<'_> {
    /// Inference needs something to look at.
    pub fn require_files(&self, format: &str) -> Result<()> {
        if self.files.is_empty() {
            let message =
                format!("There is no {format} file to take a schema from. Check the path, or give a schema.");
            return Err(Error::analysis("UNABLE_TO_INFER_SCHEMA", message).with("format", format));
        }
        Ok(())
    }

    /// Runs `look` on each partition, as a job.
    pub fn survey<T: Send>(
        &self,
        format: &str,
        can_split: bool,
        look: impl Fn(&[Split], &Task) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let partitions = partition(self.files, can_split, &self.context.settings);
        self.context.cluster.job(&format!("{format}: infer schema"), |job| {
            job.stage(&format!("Scan {format}"), partitions.len(), |task| {
                let splits = &partitions[task.partition];
                let bytes: u64 = splits.iter().map(|split| split.range.len() as u64).sum();
                task.record(|metrics| metrics.input.bytes += bytes);
                look(splits, task)
            })
        })
    }

    /// For a format whose columns are fixed: the positions among them of those that were asked for.
    pub fn choose_from(&self, format: &str, all: &[Field]) -> Result<(Vec<Field>, Vec<usize>)> {
        let fields = self.schema.clone().unwrap_or_else(|| all.to_vec());
        let position = |field: &Field| {
            let same = |own: &Field| own.name == field.name && own.data_type == field.data_type;
            all.iter().position(same).ok_or_else(|| unsupported_column(format, field))
        };
        let positions = fields.iter().map(position).collect::<Result<_>>()?;
        Ok((fields, positions))
    }
}

pub fn unsupported_column(format: &str, field: &Field) -> Error {
    let (name, data_type) = (quote(&field.name), field.data_type.sql());
    let message = format!("A {format} file cannot hold the column {name}, of type {data_type}.");
    Error::analysis("UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE", message).with("columnName", name)
}

pub fn check_types(format: &str, fields: &[Field], allowed: fn(&DataType) -> bool) -> Result<()> {
    fields
        .iter()
        .find(|field| !allowed(&field.data_type))
        .map_or(Ok(()), |field| Err(unsupported_column(format, field)))
}

/// Every row of some batches.
pub fn rows(batches: &[RecordBatch]) -> impl Iterator<Item = Vec<Value>> {
    batches.iter().flat_map(|batch| {
        (0..batch.num_rows()).map(|row| batch.columns().iter().map(|column| value_at(column, row)).collect())
    })
}
