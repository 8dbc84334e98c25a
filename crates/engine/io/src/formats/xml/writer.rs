//! Writes rows as indented XML.

use super::{Spelling, row_tag};
use crate::formats::text::LineOutput;
use crate::formats::{Encoder, rows};
use crate::options::{Options, invalid};
use crate::text::scalars::Scalars;
use arrow::array::RecordBatch;
use etincelle_plan::{DataType, Error, Field, Result, Settings, Value};

pub struct XmlPrinter {
    spelling: Spelling,
    tag: String,
    /// Of the elements of an array that is itself in an array.
    item_tag: String,
    indent: String,
    checks_names: bool,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace("]]>", "]]&gt;").replace('\r', "&#xd;")
}

impl XmlPrinter {
    pub fn new(options: &Options, settings: &Settings) -> Result<Self> {
        Ok(Self {
            spelling: Spelling::new(options, Scalars::for_writing(options, settings)?, settings)?,
            tag: options.text("rowTag", "ROW"),
            item_tag: options.text("arrayElementName", "item"),
            indent: options.text("indent", "    "),
            checks_names: options.flag("validateName", true)?,
        })
    }

    /// On a new line.
    pub fn row(&self, value: &Value, data_type: &DataType, depth: usize, out: &mut String) -> Result<()> {
        self.element(&self.tag, value, data_type, depth, out)
    }

    fn checked<'a>(&self, name: &'a str) -> Result<&'a str> {
        let starts = |c: char| c.is_alphabetic() || c == '_' || c == ':';
        if self.checks_names
            && !(name.starts_with(starts)
                && name.chars().all(|c| starts(c) || c.is_numeric() || c == '-' || c == '.'))
        {
            return Err(Error::runtime(
                "TASK_WRITE_FAILED",
                format!("\"{name}\" cannot be a name in XML. Rename it first."),
            ));
        }
        Ok(name)
    }

    fn new_line(&self, depth: usize, out: &mut String) {
        if !self.indent.is_empty() {
            out.extend(["\n", &self.indent.repeat(depth)]);
        }
    }

    /// None for a null that has no word.
    fn text(&self, value: &Value, data_type: &DataType) -> Option<String> {
        let text = if value.is_null() {
            self.spelling.null.clone()?
        } else {
            self.spelling.scalars.format(value, data_type)
        };
        Some(escaped(&text))
    }

    fn element(
        &self,
        name: &str,
        value: &Value,
        data_type: &DataType,
        depth: usize,
        out: &mut String,
    ) -> Result<()> {
        let Spelling { attribute_prefix, value_tag, scalars, .. } = &self.spelling;
        let storage = data_type.storage();
        let fields: Vec<(String, &Value, &DataType)> = match (value, storage.as_ref().unwrap_or(data_type)) {
            (Value::Struct(values), DataType::Struct(fields)) => fields
                .iter()
                .zip(values)
                .map(|(field, value)| (field.name.clone(), value, &field.data_type))
                .collect(),
            (Value::Map(pairs), DataType::Map(keys, values, _)) => {
                pairs.iter().map(|(key, value)| (scalars.format(key, keys), value, &**values)).collect()
            }
            (Value::Array(items), DataType::Array(element, _)) => {
                items.iter().map(|item| (self.item_tag.clone(), item, &**element)).collect()
            }
            (Value::Null, _) if self.spelling.null.is_none() => return Ok(()),
            _ => vec![(value_tag.clone(), value, data_type)],
        };
        self.new_line(depth, out);
        out.extend(["<", self.checked(name)?]);
        let (mut content, mut has_text, mut has_elements) = (String::new(), false, false);
        for (own, inner, data_type) in &fields {
            let before = content.len();
            match (own.strip_prefix(attribute_prefix.as_str()), inner, data_type) {
                (_, Value::Array(items), DataType::Array(element, _)) if own == value_tag => {
                    content.extend(items.iter().filter_map(|item| self.text(item, element)));
                }
                _ if own == value_tag => {
                    has_text |= !inner.is_null();
                    content.extend(self.text(inner, data_type));
                }
                (Some(attribute), ..) if !attribute_prefix.is_empty() => {
                    if let Some(text) = self.text(inner, data_type) {
                        let text = text.replace('"', "&quot;").replace('\n', "&#xa;").replace('\t', "&#x9;");
                        out.extend([" ", self.checked(attribute)?, "=\"", &text, "\""]);
                    }
                }
                (_, Value::Array(items), DataType::Array(element, _))
                    if !matches!(value, Value::Array(_)) =>
                {
                    items
                        .iter()
                        .try_for_each(|item| self.element(own, item, element, depth + 1, &mut content))?;
                }
                _ => self.element(own, inner, data_type, depth + 1, &mut content)?,
            }
            has_elements |= own != value_tag && content.len() > before;
        }
        if has_elements {
            self.new_line(depth, &mut content);
        }
        if content.is_empty() && !has_text {
            out.push_str("/>")
        } else {
            out.extend([">", &content, "</", name, ">"])
        }
        Ok(())
    }
}

struct XmlEncoder {
    printer: XmlPrinter,
    output: LineOutput,
    row_type: DataType,
    declaration: String,
    /// With any attributes.
    root: String,
}

pub fn encoder(fields: &[Field], options: &Options, settings: &Settings) -> Result<Box<dyn Encoder>> {
    let printer = XmlPrinter { tag: row_tag(options)?, ..XmlPrinter::new(options, settings)? };
    let (root, default) =
        (options.text("rootTag", "ROWS"), r#"version="1.0" encoding="UTF-8" standalone="yes""#);
    if root.trim().is_empty() || root.starts_with('<') || root.ends_with('>') {
        return Err(invalid("rootTag", &root, "a name without brackets"));
    }
    let (output, row_type) = (LineOutput::new(options, settings)?, DataType::Struct(fields.to_vec()));
    Ok(Box::new(XmlEncoder {
        printer,
        output,
        row_type,
        declaration: options.text("declaration", default),
        root,
    }))
}

impl Encoder for XmlEncoder {
    fn extension(&self) -> String {
        self.output.extension("xml")
    }

    fn encode(&self, batches: &[RecordBatch]) -> Result<Vec<u8>> {
        let mut text = String::new();
        if batches.iter().any(|batch| batch.num_rows() > 0) {
            text.extend((!self.declaration.is_empty()).then(|| format!("<?xml {}?>\n", self.declaration)));
            text.extend(["<", &self.root, ">"]);
            rows(batches)
                .try_for_each(|row| self.printer.row(&Value::Struct(row), &self.row_type, 1, &mut text))?;
            self.printer.new_line(0, &mut text);
            text.extend(["</", self.root.split(' ').next().unwrap_or_default(), ">"]);
        }
        self.output.finish(text)
    }
}
