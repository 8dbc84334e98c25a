//! Writes CSV with Spark's quoting.

use crate::formats::text::LineOutput;
use crate::formats::{Encoder, check_types, rows};
use crate::options::Options;
use crate::text::scalars::Scalars;
use arrow::array::RecordBatch;
use etincelle_plan::{DataType, Field, Result, Settings, Value};

pub struct CsvPrinter {
    scalars: Scalars,
    separator: String,
    quote: char,
    escape: char,
    escape_escape: char,
    comment: char,
    null: String,
    empty: String,
    quote_all: bool,
    escape_quotes: bool,
    trim_start: bool,
    trim_end: bool,
}

impl CsvPrinter {
    pub fn new(options: &Options, settings: &Settings) -> Result<Self> {
        let character = |name, default: char| {
            options.character(name, Some(default as u8)).map(|own| own.unwrap_or(0).into())
        };
        let escape = character("escape", '\\')?;
        Ok(Self {
            scalars: Scalars::for_writing(options, settings)?,
            separator: super::separator(options)?,
            quote: character("quote", '"')?,
            escape,
            escape_escape: character("charToEscapeQuoteEscaping", escape)?,
            comment: character("comment", '\0')?,
            null: options.text("nullValue", ""),
            empty: options.text("emptyValue", "\"\""),
            quote_all: options.flag("quoteAll", false)?,
            escape_quotes: options.flag("escapeQuotes", true)?,
            trim_start: options.flag("ignoreLeadingWhiteSpace", true)?,
            trim_end: options.flag("ignoreTrailingWhiteSpace", true)?,
        })
    }

    /// Without a line end.
    pub fn record<'a>(&self, values: &[Value], types: impl Iterator<Item = &'a DataType>, out: &mut String) {
        for (index, (value, data_type)) in values.iter().zip(types).enumerate() {
            if index > 0 {
                out.push_str(&self.separator);
            }
            match value {
                Value::Null if self.quote_all => self.quoted(&self.null, out),
                Value::Null => out.push_str(&self.null),
                Value::String(text) => self.cell(text, index == 0, out),
                _ => self.cell(&self.text(value, data_type), index == 0, out),
            }
        }
    }

    /// Only `to_csv` meets nested values. A null among them is written as `nullValue`.
    fn text(&self, value: &Value, data_type: &DataType) -> String {
        let item = |value: &Value, data_type| {
            if value.is_null() { self.null.clone() } else { self.text(value, data_type) }
        };
        let after = |mark: &str, text: String, is_null: bool| {
            if is_null && text.is_empty() { mark.to_owned() } else { format!("{mark} {text}") }
        };
        let join = |items: Vec<(String, bool)>| {
            let piece = |(index, (text, is_null))| if index == 0 { text } else { after(",", text, is_null) };
            items.into_iter().enumerate().map(piece).collect::<String>()
        };
        match (value, data_type) {
            (Value::Array(values), DataType::Array(element, _)) => {
                format!(
                    "[{}]",
                    join(values.iter().map(|value| (item(value, element), value.is_null())).collect())
                )
            }
            (Value::Struct(values), DataType::Struct(fields)) => {
                let items = values
                    .iter()
                    .zip(fields)
                    .map(|(value, field)| (item(value, &field.data_type), value.is_null()));
                format!("{{{}}}", join(items.collect()))
            }
            (Value::Map(pairs), DataType::Map(keys, values, _)) => {
                let pair = |(key, value): &(Value, Value)| {
                    (item(key, keys) + &after(" ->", item(value, values), value.is_null()), false)
                };
                format!("{{{}}}", join(pairs.iter().map(pair).collect()))
            }
            _ => self.scalars.format(value, data_type),
        }
    }

    fn cell(&self, mut text: &str, is_first: bool, out: &mut String) {
        if self.trim_start {
            text = text.trim_start_matches(|c| c <= ' ');
        }
        if self.trim_end {
            text = text.trim_end_matches(|c| c <= ' ');
        }
        if text.is_empty() {
            return match self.quote_all && self.empty != "\"\"" {
                true => self.quoted(&self.empty, out),
                false => out.push_str(&self.empty),
            };
        }
        let needs_quotes = self.quote_all
            || text.contains(&self.separator)
            || text.contains(['\n', '\r'])
            || text.starts_with(self.quote)
            || self.escape_quotes && text.contains(self.quote)
            || is_first && text.starts_with(self.comment);
        if needs_quotes { self.quoted(text, out) } else { out.push_str(text) }
    }

    fn quoted(&self, text: &str, out: &mut String) {
        out.push(self.quote);
        for c in text.chars() {
            if c == self.quote {
                out.push(self.escape);
            } else if c == self.escape && self.escape_escape != '\0' {
                out.push(self.escape_escape);
            }
            out.push(c);
        }
        out.push(self.quote);
    }
}

struct CsvEncoder {
    printer: CsvPrinter,
    output: LineOutput,
    fields: Vec<Field>,
    header: bool,
    extension: String,
}

pub fn encoder(fields: &[Field], options: &Options, settings: &Settings) -> Result<Box<dyn Encoder>> {
    check_types("CSV", fields, super::is_flat)?;
    Ok(Box::new(CsvEncoder {
        printer: CsvPrinter::new(options, settings)?,
        output: LineOutput::new(options, settings)?,
        fields: fields.to_vec(),
        header: options.flag("header", false)?,
        extension: options.text("extension", "csv").replace('/', ""),
    }))
}

impl Encoder for CsvEncoder {
    fn extension(&self) -> String {
        self.output.extension(&self.extension)
    }

    fn encode(&self, batches: &[RecordBatch]) -> Result<Vec<u8>> {
        let header =
            self.header.then(|| self.fields.iter().map(|field| field.name.as_str().into()).collect());
        let mut text = String::new();
        for row in header.into_iter().chain(rows(batches)) {
            let before = text.len();
            self.printer.record(&row, self.fields.iter().map(|field| &field.data_type), &mut text);
            // Spark writes no line for a single null.
            if text.len() > before {
                text.push_str(&self.output.line_end);
            }
        }
        self.output.finish(text)
    }
}
