//! Writes values as JSON.

use super::syntax::{Kind, Node};
use crate::formats::text::LineOutput;
use crate::formats::{Encoder, rows};
use crate::options::Options;
use crate::text::scalars::Scalars;
use arrow::array::RecordBatch;
use base64::Engine;
use etincelle_columnar::format_double;
use etincelle_plan::setting::JSON_SKIPS_NULLS;
use etincelle_plan::{DataType, Field, Result, Settings, Value};
use std::borrow::Cow;
use std::fmt::Write;

pub fn write_string(text: &str, ascii_only: bool, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '\u{8}' => out.push_str("\\b"),
            '\u{c}' => out.push_str("\\f"),
            _ if c < ' ' || ascii_only && !c.is_ascii() => {
                for unit in c.encode_utf16(&mut [0; 2]) {
                    let _ = write!(out, "\\u{unit:04X}");
                }
            }
            _ => out.push(c),
        }
    }
    out.push('"');
}

/// Parsed JSON written again without spaces, its numbers as Java prints them.
pub fn compact(node: Node) -> String {
    let string = |text: &str| {
        let mut out = String::new();
        write_string(text, false, &mut out);
        out
    };
    match node.kind() {
        Kind::String => string(&node.text()),
        Kind::Float => match node.source().parse::<f64>() {
            Ok(number) if number.is_finite() => format_double(number),
            Ok(number) => string(&format_double(number)),
            Err(_) => string(node.source()),
        },
        Kind::Array => format!("[{}]", node.items().map(compact).collect::<Vec<_>>().join(",")),
        Kind::Object => {
            let entries = node.entries().map(|(name, value)| format!("{}:{}", string(&name), compact(value)));
            format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
        }
        Kind::Null | Kind::Boolean | Kind::Integer => node.source().to_owned(),
    }
}

pub struct JsonPrinter {
    scalars: Scalars,
    skips_nulls: bool,
    pretty: bool,
    ascii_only: bool,
    sorts_keys: bool,
}

impl JsonPrinter {
    pub fn new(options: &Options, settings: &Settings) -> Result<Self> {
        let skips_nulls = settings.of(JSON_SKIPS_NULLS);
        Ok(Self {
            scalars: Scalars::for_writing(options, settings)?,
            skips_nulls: options.flag("ignoreNullFields", skips_nulls)?,
            pretty: options.flag("pretty", false)?,
            ascii_only: options.flag("writeNonAsciiCharacterAsCodePoint", false)?,
            sorts_keys: options.flag("sortKeys", false)?,
        })
    }

    pub fn write(&self, value: &Value, data_type: &DataType, out: &mut String) {
        self.value(value, data_type, 0, out);
    }

    fn value(&self, value: &Value, data_type: &DataType, depth: usize, out: &mut String) {
        match (value, data_type) {
            (Value::Null, _) => out.push_str("null"),
            (Value::String(_), DataType::Variant) => out.push_str(&self.scalars.format(value, data_type)),
            (Value::String(text), _) => write_string(text, self.ascii_only, out),
            (Value::Binary(bytes), _) => {
                write_string(&base64::prelude::BASE64_STANDARD.encode(bytes), false, out)
            }
            (Value::Array(items), DataType::Array(element, _)) => {
                let space = if self.pretty { " " } else { "" };
                out.push('[');
                for (index, item) in items.iter().enumerate() {
                    out.extend([if index > 0 { "," } else { "" }, space]);
                    self.value(item, element, depth, out);
                }
                out.extend([space, "]"]);
            }
            (Value::Map(pairs), DataType::Map(keys, values, _)) => {
                let name = |key: &Value| match key {
                    // Spark writes the number that it stores, even for a date.
                    Value::Int(number) => number.to_string(),
                    Value::Struct(parts) | Value::Array(parts) => {
                        let parts: Vec<_> = parts
                            .iter()
                            .map(|part| {
                                etincelle_columnar::display(
                                    part,
                                    &DataType::Double,
                                    &etincelle_columnar::Zone::UTC,
                                )
                            })
                            .collect();
                        format!("[{}]", parts.join(","))
                    }
                    _ => self.scalars.format(key, keys),
                };
                self.object(
                    pairs.iter().map(|(key, value)| (name(key).into(), value, &**values)).collect(),
                    depth,
                    out,
                );
            }
            (Value::Struct(values), DataType::Struct(fields)) => {
                let kept =
                    fields.iter().zip(values).filter(|(_, value)| !(self.skips_nulls && value.is_null()));
                self.object(
                    kept.map(|(field, value)| (field.name.as_str().into(), value, &field.data_type))
                        .collect(),
                    depth,
                    out,
                );
            }
            (Value::Struct(_), _) => {
                self.value(value, &data_type.storage().unwrap_or(DataType::Null), depth, out)
            }
            _ => {
                let text = self.scalars.format(value, data_type);
                let is_bare = (data_type.is_numeric() || *data_type == DataType::Boolean)
                    && value.as_float().is_none_or(f64::is_finite);
                if is_bare { out.push_str(&text) } else { write_string(&text, self.ascii_only, out) }
            }
        }
    }

    fn object(&self, mut entries: Vec<(Cow<str>, &Value, &DataType)>, depth: usize, out: &mut String) {
        if self.sorts_keys {
            entries.sort_by(|a, b| a.0.cmp(&b.0));
        }
        let new_line = |depth: usize, out: &mut String| {
            if self.pretty {
                out.extend(["\n", &"  ".repeat(depth)]);
            }
        };
        out.push('{');
        for (index, (name, value, data_type)) in entries.iter().enumerate() {
            out.push_str(if index > 0 { "," } else { "" });
            new_line(depth + 1, out);
            write_string(name, self.ascii_only, out);
            out.push_str(if self.pretty { " : " } else { ":" });
            self.value(value, data_type, depth + 1, out);
        }
        match entries.is_empty() && self.pretty {
            true => out.push(' '),
            false => new_line(depth, out),
        }
        out.push('}');
    }
}

struct JsonEncoder {
    printer: JsonPrinter,
    output: LineOutput,
    row_type: DataType,
}

pub fn encoder(fields: &[Field], options: &Options, settings: &Settings) -> Result<Box<dyn Encoder>> {
    let (printer, output) = (JsonPrinter::new(options, settings)?, LineOutput::new(options, settings)?);
    Ok(Box::new(JsonEncoder { printer, output, row_type: DataType::Struct(fields.to_vec()) }))
}

impl Encoder for JsonEncoder {
    fn extension(&self) -> String {
        self.output.extension("json")
    }

    fn encode(&self, batches: &[RecordBatch]) -> Result<Vec<u8>> {
        let mut text = String::new();
        for row in rows(batches) {
            self.printer.write(&Value::Struct(row), &self.row_type, &mut text);
            text.push_str(&self.output.line_end);
        }
        self.output.finish(text)
    }
}
