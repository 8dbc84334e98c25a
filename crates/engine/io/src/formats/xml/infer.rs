//! Spark's choice of types for elements and attributes.

use super::Spelling;
use super::tree::{Content, Element};
use crate::formats::json::infer::{self as json, Shape};
use crate::options::Options;
use crate::text::scalars::{boolean, decimal_size, wider_number};
use etincelle_plan::{DataType, Field, Result};
use indexmap::IndexMap;

type Fields = IndexMap<String, Shape, foldhash::fast::RandomState>;

pub struct Inference<'a> {
    spelling: &'a Spelling,
    infers_types: bool,
    prefers_decimal: bool,
    prefers_date: bool,
}

impl<'a> Inference<'a> {
    pub fn new(options: &Options, spelling: &'a Spelling) -> Result<Self> {
        Ok(Self {
            spelling,
            infers_types: options.flag("inferSchema", true)?,
            prefers_decimal: options.flag("prefersDecimal", false)?,
            prefers_date: options.flag("preferDate", true)?,
        })
    }

    pub fn observe(&self, shape: &mut Shape, row: &Element) {
        self.merge(shape, self.object(row));
    }

    fn scalar(&self, text: &str) -> Shape {
        let Some(text) = self.spelling.value(text).filter(|text| !text.is_empty()) else {
            return Shape::Unknown;
        };
        let (scalars, size) = (&self.spelling.scalars, decimal_size(text));
        Shape::Scalar(match size {
            _ if !self.infers_types => DataType::String,
            _ if text.parse::<i64>().is_ok() => DataType::Long,
            Some((precision, scale @ 0..)) if self.prefers_decimal && precision.max(scale) <= 38 => {
                DataType::Decimal(precision.max(scale) as u8, scale as u8)
            }
            Some(_) => DataType::Double,
            None if boolean(text).is_some() => DataType::Boolean,
            None if self.prefers_date && scalars.is_date(text) => DataType::Date,
            None if scalars.is_timestamp(text) => DataType::Timestamp,
            None => DataType::String,
        })
    }

    fn element(&self, element: &Element) -> Shape {
        match element.text() {
            Some(text) if element.attributes.is_empty() => match self.spelling.value(text) {
                // The word for null counts as text here, although not in an attribute.
                None if !text.is_empty() => Shape::Scalar(DataType::String),
                _ => self.scalar(text),
            },
            _ => self.object(element),
        }
    }

    fn position(&self, fields: &Fields, name: &str) -> Option<usize> {
        fields
            .get_index_of(name)
            .or_else(|| fields.keys().position(|own| self.spelling.settings.same_name(own, name)))
    }

    /// A name that comes twice in one element is an array.
    fn object(&self, element: &Element) -> Shape {
        let mut fields = Fields::default();
        let mut add = |name: &str, shape: Shape| match self.position(&fields, name) {
            Some(at) => self.merge(&mut fields[at], Shape::Array(Box::new(shape))),
            None => drop(fields.insert(name.into(), shape)),
        };
        for (name, value) in &element.attributes {
            add(&format!("{}{name}", self.spelling.attribute_prefix), self.scalar(value));
        }
        for content in &element.content {
            match content {
                Content::Element(inner) => add(&inner.name, self.element(inner)),
                Content::Text(text) if text.trim().is_empty() => {}
                Content::Text(text) => add(&self.spelling.value_tag, self.scalar(text)),
            }
        }
        Shape::Object(fields)
    }

    pub fn merge(&self, shape: &mut Shape, other: Shape) {
        let value_tag = &self.spelling.value_tag;
        *shape = match (std::mem::take(shape), other) {
            (Shape::Unknown, own) | (own, Shape::Unknown) => own,
            (Shape::Array(mut own), Shape::Array(other)) => {
                self.merge(&mut own, *other);
                Shape::Array(own)
            }
            (Shape::Array(mut own), other) => {
                self.merge(&mut own, other);
                Shape::Array(own)
            }
            (mut own, Shape::Array(other)) => {
                self.merge(&mut own, *other);
                Shape::Array(Box::new(own))
            }
            (Shape::Object(mut fields), Shape::Object(others)) => {
                for (name, other) in others {
                    match self.position(&fields, &name) {
                        Some(at) => self.merge(&mut fields[at], other),
                        None => drop(fields.insert(name, other)),
                    }
                }
                Shape::Object(fields)
            }
            (Shape::Object(mut fields), text) | (text, Shape::Object(mut fields)) => {
                match fields.get_mut(value_tag) {
                    Some(value) => {
                        self.merge(value, text);
                        Shape::Object(fields)
                    }
                    None => Shape::Scalar(DataType::String),
                }
            }
            (Shape::Scalar(own), Shape::Scalar(other)) => Shape::Scalar(match (&own, &other) {
                _ if own == other => own,
                (DataType::Date | DataType::Timestamp, DataType::Date | DataType::Timestamp) => {
                    DataType::Timestamp
                }
                _ => wider_number(&own, &other).unwrap_or(DataType::String),
            }),
        };
    }
}

/// In the order of their names, as in JSON.
pub fn fields(shape: Shape) -> Result<Vec<Field>> {
    Ok(if let Some(DataType::Struct(fields)) = json::Inference::default().finish(shape)? {
        fields
    } else {
        Vec::new()
    })
}
