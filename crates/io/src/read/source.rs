//! Files as the source of a plan.

use super::Split;
use crate::formats::Decoder;
use arrow::array::{RecordBatch, UInt32Array};
use etincelle_columnar::{Batches, Source, batch, to_array};
use etincelle_plan::{DataType, Error, Field, Result};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub enum Origin {
    /// A column of the decoder.
    File(usize),
    /// A partition column.
    Folder(usize),
}

pub struct FileSource {
    pub format: &'static str,
    pub identity: String,
    pub fields: Vec<Field>,
    /// One for each field.
    pub origins: Vec<Origin>,
    pub decoder: Arc<dyn Decoder>,
    pub partitions: Vec<Vec<Split>>,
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
        let decoder = self.decoder.clone();
        Ok(Box::new(splits.into_iter().flat_map(move |split| -> Batches {
            let (wanted, decoded) = (wanted.clone(), decoded.clone());
            match decoder.clone().decode(&split, decoded.clone()) {
                Ok(batches) => Box::new(
                    batches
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
    };
    batch(wanted.iter().map(column).collect::<Result<_>>()?, rows)
}

pub fn repeat(
    value: &etincelle_plan::Value,
    data_type: &DataType,
    rows: usize,
) -> Result<arrow::array::ArrayRef> {
    let single = to_array(std::slice::from_ref(value), data_type)?;
    arrow::compute::take(&single, &UInt32Array::from_value(0, rows), None).map_err(Error::internal)
}
