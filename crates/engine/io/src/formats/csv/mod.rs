//! CSV, as Spark reads and writes it.

pub mod infer;
pub mod parser;
mod reader;
pub mod tokens;
pub mod writer;

use super::Format;
use crate::options::{Options, invalid};
use etincelle_plan::{DataType, Result};

pub const FORMAT: Format = Format {
    names: &["csv", "com.databricks.spark.csv"],
    open: reader::open,
    encoder: Some(writer::encoder),
};

fn is_flat(data_type: &DataType) -> bool {
    !data_type.is_nested() && !matches!(data_type, DataType::Null | DataType::CalendarInterval)
}

/// The `sep` option, in which `\t` may be spelled with a backslash.
fn separator(options: &Options) -> Result<String> {
    let given = options.get("sep").or(options.get("delimiter")).unwrap_or(",");
    if given == "\\u0000" {
        return Ok("\0".into());
    }
    let (mut chars, mut separator) = (given.chars(), String::new());
    while let Some(c) = chars.next() {
        separator.push(match (c == '\\').then(|| chars.next()) {
            None => c,
            Some(Some('t')) => '\t',
            Some(Some('r')) => '\r',
            Some(Some('b')) => '\u{8}',
            Some(Some('f')) => '\u{c}',
            Some(Some(literal @ ('"' | '\'' | '\\'))) => literal,
            Some(_) => return Err(invalid("sep", given, "plain characters, \\t or \\\\")),
        });
    }
    if separator.is_empty() {
        return Err(invalid("sep", given, "at least one character"));
    }
    Ok(separator)
}
