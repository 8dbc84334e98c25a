//! Files as the source of a plan.

use super::Split;
use crate::formats::Decoder;
use arrow::array::{RecordBatch, UInt32Array};
use etincelle_columnar::{Batches, Source, batch, to_array};
use etincelle_plan::{DataType, Error, Field, Result, Value};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub enum Origin {
    /// A column of the decoder.
    File(usize),
    /// A partition column.
    Folder(usize),
    /// The hidden column that describes the file.
    Metadata,
}

#[derive(Clone)]
pub struct FileSource {
    pub format: &'static str,
    pub identity: String,
    pub fields: Vec<Field>,
    /// One for each field.
    pub origins: Vec<Origin>,
    pub decoder: Arc<dyn Decoder>,
    pub partitions: Vec<Vec<Split>>,
    /// Whether a damaged file ends where the damage begins, rather than fail the query.
    pub skips_damage: bool,
}

impl FileSource {
    fn splits(&self) -> impl Iterator<Item = &Split> {
        self.partitions.iter().flatten()
    }
}

impl Source for FileSource {
    fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn partitions(&self) -> usize {
        self.partitions.len()
    }

    fn read(&self, partition: usize, columns: &[usize]) -> Result<Batches> {
        let splits = self.partitions.get(partition).cloned().unwrap_or_default();
        let wanted: Arc<[_]> =
            columns.iter().map(|&at| (self.origins[at], self.fields[at].data_type.clone())).collect();
        let stored =
            |(origin, _): &(Origin, DataType)| if let Origin::File(at) = origin { Some(*at) } else { None };
        let mut decoded: Vec<_> = wanted.iter().filter_map(stored).collect();
        decoded.sort_unstable();
        decoded.dedup();
        let (decoder, skips_damage) = (self.decoder.clone(), self.skips_damage);
        Ok(Box::new(splits.into_iter().flat_map(move |split| -> Batches {
            let (wanted, decoded) = (wanted.clone(), decoded.clone());
            match decoder.clone().decode(&split, decoded.clone()) {
                Ok(batches) => Box::new(
                    batches
                        .take_while(move |read| !(skips_damage && read.as_ref().is_err_and(is_damage)))
                        .filter(|read| !read.as_ref().is_ok_and(|read| read.num_rows() == 0))
                        .map(move |read| arrange(&read?, &decoded, &wanted, &split)),
                ),
                Err(error) => Box::new(std::iter::once(Err(error))),
            }
        })))
    }

    fn planned_bytes(&self) -> Option<u64> {
        Some(self.splits().map(|split| split.range.len() as u64).sum())
    }

    fn rows(&self) -> u64 {
        self.splits().map(|split| self.decoder.estimate_rows(split)).sum()
    }

    fn describe(&self) -> String {
        format!("FileScan {}", self.format)
    }

    fn identity(&self) -> Option<String> {
        Some(self.identity.clone())
    }

    fn files(&self) -> Vec<String> {
        let mut files: Vec<_> = self.splits().map(|split| split.file.uri()).collect();
        files.sort();
        files.dedup();
        files
    }

    fn with_metadata(&self) -> Option<Arc<dyn Source>> {
        let mut source = self.clone();
        if !matches!(self.origins.last(), Some(Origin::Metadata)) {
            source.origins.push(Origin::Metadata);
            source.fields.push(metadata_field());
            source.identity += " _metadata";
        }
        Some(Arc::new(source))
    }
}

fn is_damage(error: &Error) -> bool {
    error.is("FAILED_READ_FILE.NO_HINT") && error.to_string().contains("Parquet file")
}

pub fn metadata_field() -> Field {
    let fields = [
        ("file_path", DataType::String),
        ("file_name", DataType::String),
        ("file_size", DataType::Long),
        ("file_block_start", DataType::Long),
        ("file_block_length", DataType::Long),
        ("file_modification_time", DataType::Timestamp),
    ];
    Field::new(
        "_metadata",
        DataType::Struct(fields.map(|(name, own)| Field::new(name, own, false)).into()),
        false,
    )
}

fn metadata(Split { file, range }: &Split) -> Value {
    let uri = file.uri().replacen("file://", "file:", 1);
    let names = [uri.as_str(), uri.rsplit('/').next().unwrap_or_default()].map(Value::from);
    let sizes = [file.bytes.len(), range.start, range.len()].map(|size| Value::Int(size as i64));
    Value::Struct(names.into_iter().chain(sizes).chain([Value::Int(file.modified * 1000)]).collect())
}

/// Puts decoded columns in the wanted order, with the partition columns among them.
fn arrange(
    read: &RecordBatch,
    decoded: &[usize],
    wanted: &[(Origin, DataType)],
    split: &Split,
) -> Result<RecordBatch> {
    let rows = read.num_rows();
    let column = |(origin, data_type): &(Origin, DataType)| match *origin {
        Origin::File(at) => Ok(read.column(decoded.partition_point(|other| *other < at)).clone()),
        Origin::Folder(at) => repeat(&split.file.partition_values[at], data_type, rows),
        Origin::Metadata => repeat(&metadata(split), data_type, rows),
    };
    batch(wanted.iter().map(column).collect::<Result<_>>()?, rows)
}

pub fn repeat(value: &Value, data_type: &DataType, rows: usize) -> Result<arrow::array::ArrayRef> {
    let single = to_array(std::slice::from_ref(value), data_type)?;
    arrow::compute::take(&single, &UInt32Array::from_value(0, rows), None).map_err(Error::internal)
}
