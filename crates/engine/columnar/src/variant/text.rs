//! Variants as JSON, and as they are stored.
//!
//! The stored form is JSON with sorted keys, in which a value whose type JSON would lose is written
//! `<type value>`, as `<date 19753>`. `pyspark.sql.types.VariantVal` reads it too.

use super::Variant;
use crate::{Zone, decimal, display, format_double};
use base64::prelude::{BASE64_STANDARD, Engine};
use etincelle_plan::{DataType, Value};
use std::collections::BTreeMap;

/// Variants are walked recursively.
const MAX_DEPTH: usize = 200;

impl Variant {
    /// None unless the text starts with a JSON value, none of whose objects repeats a key.
    pub fn parse(json: &str) -> Option<Self> {
        Reader { rest: json, is_stored: false }.value(0)
    }

    pub fn load(stored: &str) -> Self {
        Reader { rest: stored, is_stored: true }.value(0).unwrap_or(Self::Null)
    }

    pub fn store(&self) -> String {
        self.written(&|value, data_type| {
            let tagged = |text: String| {
                format!("<{} {text}>", data_type.to_string().split('(').next().unwrap_or_default())
            };
            match (value, data_type) {
                (Value::Float(number), DataType::Double) if format_double(*number).contains('E') => {
                    format_double(*number)
                }
                (Value::Float(_), _) | (_, DataType::Decimal(_, 0)) => {
                    tagged(display(value, data_type, &Zone::UTC))
                }
                (Value::Binary(bytes), _) => tagged(BASE64_STANDARD.encode(bytes)),
                (Value::Int(number), _) if *data_type != DataType::Long => tagged(number.to_string()),
                _ => leaf_json(value, data_type, &Zone::UTC),
            }
        })
    }

    pub fn json(&self, zone: &Zone) -> String {
        self.written(&|value, data_type| leaf_json(value, data_type, zone))
    }

    fn written(&self, leaf: &dyn Fn(&Value, &DataType) -> String) -> String {
        match self {
            Self::Null => "null".into(),
            Self::Leaf(value, data_type) => leaf(value, data_type),
            Self::Array(items) => {
                format!("[{}]", items.iter().map(|item| item.written(leaf)).collect::<Vec<_>>().join(","))
            }
            Self::Object(entries) => {
                let entries =
                    entries.iter().map(|(key, item)| format!("{}:{}", quoted(key), item.written(leaf)));
                format!("{{{}}}", entries.collect::<Vec<_>>().join(","))
            }
        }
    }
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn leaf_json(value: &Value, data_type: &DataType, zone: &Zone) -> String {
    let text = display(value, data_type, zone);
    match (value, data_type) {
        (Value::Binary(bytes), _) => quoted(&BASE64_STANDARD.encode(bytes)),
        (Value::Int(micros), DataType::Timestamp) => {
            let minutes = zone.offset(*micros) / 60_000_000;
            let sign = if minutes < 0 { '-' } else { '+' };
            quoted(&format!("{text}{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60))
        }
        (Value::Float(number), _) if !number.is_finite() => quoted(&text),
        _ if data_type.is_numeric() || *data_type == DataType::Boolean => text,
        _ => quoted(&text),
    }
}

struct Reader<'a> {
    rest: &'a str,
    is_stored: bool,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r']);
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn until(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// Reads the parts of an array or object, and the symbol that closes it.
    fn parts(&mut self, closer: char, mut part: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        if self.eat(closer) {
            return Some(());
        }
        loop {
            part(self)?;
            if !self.eat(',') {
                return self.eat(closer).then_some(());
            }
        }
    }

    fn value(&mut self, depth: usize) -> Option<Variant> {
        if depth > MAX_DEPTH && !self.is_stored {
            None
        } else if self.eat('[') {
            let mut items = Vec::new();
            self.parts(']', |this| this.value(depth + 1).map(|item| items.push(item)))?;
            Some(Variant::Array(items))
        } else if self.eat('{') {
            let mut entries = BTreeMap::new();
            self.parts('}', |this| {
                let key = this.string().filter(|_| this.eat(':'))?;
                entries.insert(key, this.value(depth + 1)?).is_none().then_some(())
            })?;
            Some(Variant::Object(entries))
        } else if self.rest.starts_with('"') {
            Some(Variant::Leaf(self.string()?.into(), DataType::String))
        } else if self.is_stored && self.eat('<') {
            let (name, text) = self.until(|c| c == '>').split_once(' ')?;
            self.eat('>');
            tagged(name, text)
        } else {
            match bare(self.until(|c| !c.is_alphanumeric() && !"+-.".contains(c)))? {
                Variant::Leaf(Value::Decimal(digits), DataType::Decimal(_, scale)) if self.is_stored => {
                    Some(Variant::decimal(digits, scale))
                }
                other => Some(other),
            }
        }
    }

    fn string(&mut self) -> Option<String> {
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
        let text = strings.next()?.ok()?;
        self.rest = &self.rest[strings.byte_offset()..];
        Some(text)
    }
}

fn tagged(name: &str, text: &str) -> Option<Variant> {
    let whole = |data_type| Some(Variant::Leaf(Value::Int(text.parse().ok()?), data_type));
    match name {
        "date" => whole(DataType::Date),
        "timestamp" => whole(DataType::Timestamp),
        "timestamp_ntz" => whole(DataType::TimestampNtz),
        "decimal" => Some(Variant::decimal(text.parse().ok()?, 0)),
        "double" => Some(Variant::Leaf(Value::Float(text.parse().ok()?), DataType::Double)),
        "float" => Some(Variant::Leaf(Value::Float(text.parse::<f32>().ok()?.into()), DataType::Float)),
        _ => Some(Variant::Leaf(BASE64_STANDARD.decode(text).ok()?.into(), DataType::Binary)),
    }
}

/// A number is an integer if it can be, or else a decimal, or else a double.
fn bare(word: &str) -> Option<Variant> {
    match word {
        "null" => return Some(Variant::Null),
        "true" | "false" => return Some(Variant::Leaf((word == "true").into(), DataType::Boolean)),
        _ => serde_json::from_str::<serde::de::IgnoredAny>(word).ok()?,
    };
    if let Ok(whole) = word.parse::<i64>() {
        return Some(Variant::Leaf(whole.into(), DataType::Long));
    }
    let scale = word.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    match word.replace('.', "").parse::<i128>() {
        Ok(digits) if scale <= 38 && decimal::fits(digits, 38) => {
            Some(Variant::Leaf(Value::Decimal(digits), DataType::Decimal(38, scale as u8)))
        }
        _ => Some(Variant::Leaf(Value::Float(word.parse().ok()?), DataType::Double)),
    }
}
