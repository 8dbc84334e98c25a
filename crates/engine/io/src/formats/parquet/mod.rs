//! Parquet, through the `parquet` crate.

pub mod named;
mod reader;
mod writer;

pub use reader::footer;

pub use writer::encoder;

use super::Format;
use etincelle_plan::DataType;

pub const FORMAT: Format = Format {
    names: &["parquet", "org.apache.spark.sql.parquet"],
    open: reader::open,
    encoder: Some(encoder),
};

/// As the first edition of the import read it, with nanoseconds that have no zone taken for instants.
pub const FIRST_EDITION: Format =
    Format { open: |opening| reader::open_with(opening, &DataType::Timestamp), ..FORMAT };

/// Under this key Spark keeps its own schema, which tells vectors and intervals from their storage.
const SPARK_SCHEMA: &str = "org.apache.spark.sql.parquet.row.metadata";
