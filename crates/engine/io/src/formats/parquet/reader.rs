//! Reads Parquet files.

use super::SPARK_SCHEMA;
use super::named::{adopt, position, spark_fields};
use crate::formats::{Decoder, Opened, Opening};
use crate::read::{DataFile, Split, nullable};
use arrow::array::{RecordBatch, new_null_array};
use arrow::datatypes::{DataType as ArrowType, FieldRef, Fields, Schema, TimeUnit};
use etincelle_columnar::{BATCH_ROWS, Batches, arrow_type, batch};
use etincelle_plan::setting::PARQUET_MERGE_SCHEMA;
use etincelle_plan::{DataType, Error, Field, Result, Settings};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder,
};
use parquet::basic::{ConvertedType, Type};
use parquet::file::metadata::{FileMetaData, ParquetMetaData};
use parquet::schema::types::ColumnDescriptor;
use std::sync::Arc;

pub fn footer(file: &DataFile) -> Result<ArrowReaderMetadata> {
    let options = || ArrowReaderOptions::new().with_skip_arrow_metadata(true);
    ArrowReaderMetadata::load(&file.bytes, options()).and_then(|footer| recounted(footer, options())).map_err(
        |cause| {
            let message = format!("{} is not a Parquet file, or is damaged ({cause}).", file.path);
            Error::runtime("FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER", message)
        },
    )
}

/// Some writers leave the file's count of rows at 0. As in Spark, those of the row groups hold.
fn recounted(
    footer: ArrowReaderMetadata,
    options: ArrowReaderOptions,
) -> parquet::errors::Result<ArrowReaderMetadata> {
    let (file, groups) = (footer.metadata().file_metadata(), footer.metadata().row_groups());
    let rows = groups.iter().map(|group| group.num_rows()).fold(0, i64::saturating_add);
    if rows == file.num_rows() {
        return Ok(footer);
    }
    let (writer, pairs) = (file.created_by().map(Into::into), file.key_value_metadata().cloned());
    let file = FileMetaData::new(
        file.version(),
        rows,
        writer,
        pairs,
        file.schema_descr_ptr(),
        file.column_orders().cloned(),
    );
    ArrowReaderMetadata::try_new(Arc::new(ParquetMetaData::new(file, groups.to_vec())), options)
}

/// The fields of a file, with another type for the leaf columns that `choose` gives one for.
fn retyped(footer: &ArrowReaderMetadata, choose: fn(&ColumnDescriptor) -> Option<ArrowType>) -> Fields {
    fn visit(field: &FieldRef, chosen: &mut dyn Iterator<Item = Option<ArrowType>>) -> FieldRef {
        let data_type = match field.data_type() {
            ArrowType::List(item) => ArrowType::List(visit(item, chosen)),
            ArrowType::Map(entries, sorted) => ArrowType::Map(visit(entries, chosen), *sorted),
            ArrowType::Struct(fields) => {
                ArrowType::Struct(fields.iter().map(|own| visit(own, chosen)).collect())
            }
            leaf => chosen.next().flatten().unwrap_or_else(|| leaf.clone()),
        };
        Arc::new((**field).clone().with_data_type(data_type))
    }
    let mut chosen = footer.parquet_schema().columns().iter().map(|leaf| choose(leaf));
    footer.schema().fields().iter().map(|field| visit(field, &mut chosen)).collect()
}

/// Old 96-bit timestamps are asked for in microseconds, since nanoseconds end in the year 2262.
fn in_microseconds(footer: ArrowReaderMetadata) -> ArrowReaderMetadata {
    let fields = retyped(&footer, |leaf| {
        (leaf.physical_type() == Type::INT96).then_some(ArrowType::Timestamp(TimeUnit::Microsecond, None))
    });
    let options = ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields)));
    ArrowReaderMetadata::try_new(footer.metadata().clone(), options).unwrap_or(footer)
}

fn stored_fields(file: &DataFile, nanos: &DataType) -> Result<Vec<Field>> {
    let footer = footer(file)?;
    let mut pairs = footer.metadata().file_metadata().key_value_metadata().into_iter().flatten();
    let declared = pairs
        .find(|pair| pair.key == SPARK_SCHEMA)
        .and_then(|pair| serde_json::from_str(pair.value.as_ref()?).ok());
    match declared {
        Some(DataType::Struct(fields)) => Ok(fields.iter().map(nullable).collect()),
        _ => {
            let leaf_type = |leaf: &ColumnDescriptor| match (leaf.physical_type(), leaf.converted_type()) {
                // Old 96-bit timestamps are instants, although they arrive without a zone.
                (Type::INT96, _) => Some(ArrowType::Timestamp(TimeUnit::Microsecond, Some("UTC".into()))),
                (_, converted) => (converted == ConvertedType::ENUM).then_some(ArrowType::Utf8),
            };
            spark_fields(&retyped(&footer, leaf_type), nanos)
        }
    }
}

fn merge(fields: &mut Vec<Field>, more: Vec<Field>, settings: &Settings) -> Result<()> {
    for field in more {
        match fields.iter_mut().find(|own| settings.same_name(&own.name, &field.name)) {
            Some(own) => merge_type(&mut own.data_type, field.data_type, &field.name, settings)?,
            None => fields.push(field),
        }
    }
    Ok(())
}

fn merge_type(own: &mut DataType, other: DataType, name: &str, settings: &Settings) -> Result<()> {
    match (own, other) {
        (DataType::Struct(own), DataType::Struct(other)) => merge(own, other, settings),
        (DataType::Array(own, _), DataType::Array(other, _)) => merge_type(own, *other, name, settings),
        (own, other) if *own == other => Ok(()),
        (own, other) => {
            let message = format!("The column {name} is {own} in one file and {other} in another.");
            Err(Error::runtime("CANNOT_MERGE_SCHEMAS", message))
        }
    }
}

pub fn open(opening: Opening) -> Result<Opened> {
    open_with(opening, &DataType::TimestampNtz)
}

/// `nanos` is the type of nanosecond timestamps without a zone.
pub fn open_with(mut opening: Opening, nanos: &DataType) -> Result<Opened> {
    let settings = &opening.context.settings;
    let merges = opening.options.flag("mergeSchema", settings.of(PARQUET_MERGE_SCHEMA))?;
    let fields = match opening.schema.take() {
        Some(fields) => fields,
        None => {
            opening.require_files("Parquet")?;
            let mut fields = stored_fields(&opening.files[0], nanos)?;
            for file in opening.files[1..].iter().filter(|file| merges && !file.bytes.is_empty()) {
                merge(&mut fields, stored_fields(file, nanos)?, settings)?;
            }
            fields
        }
    };
    Ok((fields.clone(), Arc::new(ParquetDecoder { fields })))
}

struct ParquetDecoder {
    fields: Vec<Field>,
}

/// A row group belongs to the split that holds its middle.
fn row_groups(footer: &ArrowReaderMetadata, split: &Split) -> Vec<usize> {
    let groups = footer.metadata().row_groups();
    let holds = |at: &usize| {
        let group = &groups[*at];
        let first = group.columns().first();
        let start =
            first.map_or(0, |chunk| chunk.dictionary_page_offset().unwrap_or(chunk.data_page_offset()));
        let middle =
            start.saturating_add(group.compressed_size() / 2).clamp(0, split.file.bytes.len() as i64 - 1);
        split.range.contains(&(middle as usize))
    };
    (0..groups.len()).filter(holds).collect()
}

impl Decoder for ParquetDecoder {
    fn can_split(&self) -> bool {
        true
    }

    fn decode(self: Arc<Self>, split: &Split, columns: Vec<usize>) -> Result<Batches> {
        let (file, footer) = (split.file.clone(), in_microseconds(footer(&split.file)?));
        let groups = row_groups(&footer, split);
        let stored: Vec<_> =
            columns.iter().map(|at| position(footer.schema().fields(), &self.fields[*at].name)).collect();
        let mut roots: Vec<_> = stored.iter().flatten().copied().collect();
        roots.sort_unstable();
        roots.dedup();
        let mask = ProjectionMask::roots(footer.parquet_schema(), roots.iter().copied());
        let builder = ParquetRecordBatchReaderBuilder::new_with_metadata(file.bytes.clone(), footer);
        let damaged = move |cause: String| {
            Error::runtime(
                "FAILED_READ_FILE.NO_HINT",
                format!("Cannot read the Parquet file {}: {cause}.", file.path),
            )
        };
        let reader =
            builder.with_projection(mask).with_row_groups(groups).with_batch_size(BATCH_ROWS).build();
        let reader = reader.map_err(|cause| damaged(cause.to_string()))?;
        Ok(Box::new(reader.map(move |read| {
            let read: RecordBatch = read.map_err(|cause| damaged(cause.to_string()))?;
            let column = |(at, stored): (&usize, &Option<usize>)| {
                let Field { name, data_type, .. } = &self.fields[*at];
                match stored {
                    Some(root) => {
                        adopt(read.column(roots.partition_point(|other| other < root)), data_type, name)
                    }
                    None => Ok(new_null_array(&arrow_type(data_type), read.num_rows())),
                }
            };
            batch(columns.iter().zip(&stored).map(column).collect::<Result<_>>()?, read.num_rows())
        })))
    }

    fn estimate_rows(&self, split: &Split) -> u64 {
        let Ok(footer) = footer(&split.file) else { return 0 };
        row_groups(&footer, split)
            .into_iter()
            .map(|at| footer.metadata().row_group(at).num_rows() as u64)
            .sum()
    }
}
