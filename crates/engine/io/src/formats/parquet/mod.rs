//! Parquet, through the `parquet` crate.

pub mod named;
mod reader;
mod writer;

pub use reader::footer;

pub use writer::encoder;

use super::Format;

pub const FORMAT: Format = Format {
    names: &["parquet", "org.apache.spark.sql.parquet"],
    open: reader::open,
    encoder: Some(encoder),
};

/// Under this key Spark keeps its own schema, which tells vectors and intervals from their storage.
const SPARK_SCHEMA: &str = "org.apache.spark.sql.parquet.row.metadata";
