//! Writes Parquet files that Spark reads back with the same types.

use super::SPARK_SCHEMA;
use super::named::{named_batch, named_schema};
use crate::formats::{Encoder, check_types};
use crate::options::Options;
use crate::text::compression::unknown_codec;
use arrow::array::RecordBatch;
use arrow::datatypes::SchemaRef;
use etincelle_plan::setting::PARQUET_CODEC;
use etincelle_plan::{DataType, Error, Field, Result, Settings};
use parquet::arrow::ArrowWriter;
use parquet::arrow::arrow_writer::ArrowWriterOptions;
use parquet::basic::Compression;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::WriterProperties;

struct ParquetEncoder {
    schema: SchemaRef,
    properties: WriterProperties,
    codec_extension: &'static str,
}

fn is_storable(data_type: &DataType) -> bool {
    match data_type {
        DataType::CalendarInterval => false,
        DataType::Array(element, _) => is_storable(element),
        DataType::Map(key, value, _) => is_storable(key) && is_storable(value),
        DataType::Struct(fields) => {
            !fields.is_empty() && fields.iter().all(|field| is_storable(&field.data_type))
        }
        _ => true,
    }
}

pub fn encoder(fields: &[Field], options: &Options, settings: &Settings) -> Result<Box<dyn Encoder>> {
    check_types("Parquet", fields, is_storable)?;
    let configured = settings.values.get(PARQUET_CODEC.entry.key).map(String::as_str);
    let codec =
        options.get("compression").or(options.get("parquet.compression")).or(configured).unwrap_or("snappy");
    let (compression, codec_extension) = match codec.to_lowercase().as_str() {
        "none" | "uncompressed" => (Compression::UNCOMPRESSED, ""),
        "snappy" => (Compression::SNAPPY, ".snappy"),
        "gzip" => (Compression::GZIP(Default::default()), ".gz"),
        "zstd" => (Compression::ZSTD(Default::default()), ".zstd"),
        "lz4" => (Compression::LZ4, ".lz4hadoop"),
        "lz4_raw" => (Compression::LZ4_RAW, ".lz4raw"),
        "brotli" | "lzo" => return Err(Error::unsupported(format!("{codec} compression"))),
        _ => return Err(unknown_codec(codec, "none, snappy, gzip, zstd, lz4 or lz4_raw")),
    };
    let declared = serde_json::to_string(&DataType::Struct(fields.to_vec())).map_err(Error::internal)?;
    let properties = WriterProperties::builder()
        .set_compression(compression)
        .set_key_value_metadata(Some(vec![KeyValue::new(SPARK_SCHEMA.into(), declared)]))
        .build();
    Ok(Box::new(ParquetEncoder { schema: named_schema(fields), properties, codec_extension }))
}

impl Encoder for ParquetEncoder {
    fn extension(&self) -> String {
        format!("{}.parquet", self.codec_extension)
    }

    fn encode(&self, batches: &[RecordBatch]) -> Result<Vec<u8>> {
        let options =
            ArrowWriterOptions::new().with_properties(self.properties.clone()).with_skip_arrow_metadata(true);
        let mut writer = ArrowWriter::try_new_with_options(Vec::new(), self.schema.clone(), options)
            .map_err(Error::internal)?;
        for batch in batches {
            writer.write(&named_batch(batch, &self.schema)?).map_err(Error::internal)?;
        }
        writer.into_inner().map_err(Error::internal)
    }
}
