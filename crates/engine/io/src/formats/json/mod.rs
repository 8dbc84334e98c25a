//! JSON, as Spark reads and writes it.

pub mod convert;
pub mod infer;
pub mod reader;
pub mod syntax;
pub mod writer;

use super::Format;

pub const FORMAT: Format = Format {
    names: &["json", "org.apache.spark.sql.json"],
    open: reader::open,
    encoder: Some(writer::encoder),
};
