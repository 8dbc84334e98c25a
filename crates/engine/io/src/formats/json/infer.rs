//! Spark's choice of types for JSON values.

use super::syntax::{Kind, Node};
use crate::limits::{MAX_COLUMNS, too_many_columns};
use crate::options::Options;
use crate::text::scalars::{Scalars, decimal_size, wider_number};
use etincelle_plan::{DataType, Field, Result, Settings};
use indexmap::IndexMap;

/// The type of all the values seen so far in one place.
#[derive(Default)]
pub enum Shape {
    #[default]
    Unknown,
    Scalar(DataType),
    Array(Box<Shape>),
    Object(IndexMap<String, Shape, foldhash::fast::RandomState>),
}

#[derive(Default)]
pub struct Inference {
    as_strings: bool,
    prefers_decimal: bool,
    drops_null_fields: bool,
    /// Set when strings may be timestamps.
    timestamps: Option<Scalars>,
    /// Spark drops a field that only ever holds `{}`; with this it is a string.
    keeps_empty_objects: bool,
}

impl Shape {
    pub fn merge(&mut self, other: Shape) {
        match (&mut *self, other) {
            (_, Self::Unknown) => {}
            (Self::Unknown, other) => *self = other,
            (Self::Scalar(own), Self::Scalar(other)) if *own == other => {}
            (Self::Scalar(own), Self::Scalar(other)) => {
                *own = wider_number(own, &other).unwrap_or(DataType::String)
            }
            (Self::Array(own), Self::Array(other)) => own.merge(*other),
            (Self::Object(own), Self::Object(other)) => {
                other.into_iter().for_each(|(name, shape)| own.entry(name).or_default().merge(shape));
            }
            _ => *self = Self::Scalar(DataType::String),
        }
    }

    /// An object with one field.
    pub fn with_field(name: &str, shape: Shape) -> Self {
        Self::Object([(name.to_owned(), shape)].into_iter().collect())
    }
}

impl Inference {
    pub fn new(options: &Options, settings: &Settings) -> Result<Self> {
        let timestamps =
            options.flag("inferTimestamp", false)?.then(|| Scalars::for_reading(options, settings));
        Ok(Self {
            as_strings: options.flag("primitivesAsString", false)?,
            prefers_decimal: options.flag("prefersDecimal", false)?,
            drops_null_fields: options.flag("dropFieldIfAllNull", false)?,
            timestamps: timestamps.transpose()?,
            keeps_empty_objects: false,
        })
    }

    /// Spark's defaults, except that no field is left out.
    pub fn lossless() -> Self {
        Self { keeps_empty_objects: true, ..Self::default() }
    }

    pub fn observe(&self, shape: &mut Shape, node: Node) {
        match (node.kind(), &mut *shape) {
            (Kind::Null, _) | (_, Shape::Scalar(DataType::String)) => {}
            (Kind::Object, Shape::Object(fields)) => {
                for (position, (name, value)) in node.entries().enumerate() {
                    // Records mostly list their fields in the same order, which saves hashing.
                    let in_place = fields.get_index(position).is_some_and(|(own, _)| *own == name);
                    let index = if in_place { Some(position) } else { fields.get_index_of(&*name) };
                    let index = index.unwrap_or_else(|| fields.insert_full(name.into(), Shape::Unknown).0);
                    self.observe(&mut fields[index], value);
                }
            }
            (Kind::Array, Shape::Array(element)) => node.items().for_each(|item| self.observe(element, item)),
            (kind @ (Kind::Object | Kind::Array), Shape::Unknown) => {
                *shape = if kind == Kind::Object {
                    Shape::Object(IndexMap::default())
                } else {
                    Shape::Array(Box::default())
                };
                self.observe(shape, node);
            }
            _ => shape.merge(self.scalar_type(node).map_or(Shape::Unknown, Shape::Scalar)),
        }
    }

    /// An empty string says nothing, since some programs write it for null.
    fn scalar_type(&self, node: Node) -> Option<DataType> {
        let decimal = |text: &str| match decimal_size(text)? {
            (precision, scale @ 0..) if precision.max(scale) <= 38 => {
                Some(DataType::Decimal(precision.max(scale) as u8, scale as u8))
            }
            _ => None,
        };
        let preferred = || self.prefers_decimal.then(|| decimal(&node.text())).flatten();
        let is_timestamp = |scalars: &Scalars| scalars.is_timestamp(&node.text());
        Some(match node.kind() {
            Kind::String if node.source().len() == 2 => return None,
            Kind::String => match preferred() {
                Some(decimal) => decimal,
                None if self.timestamps.as_ref().is_some_and(is_timestamp) => DataType::Timestamp,
                None => DataType::String,
            },
            _ if self.as_strings => DataType::String,
            Kind::Boolean => DataType::Boolean,
            Kind::Integer if node.source().len() < 19 || node.source().parse::<i64>().is_ok() => {
                DataType::Long
            }
            Kind::Integer => decimal(node.source()).unwrap_or(DataType::Double),
            Kind::Float => preferred().unwrap_or(DataType::Double),
            _ => DataType::String,
        })
    }

    /// Fields come in the order of their names. None if nothing is left of the shape.
    pub fn finish(&self, shape: Shape) -> Result<Option<DataType>> {
        Ok(match shape {
            Shape::Unknown => (!self.drops_null_fields).then_some(DataType::String),
            Shape::Scalar(data_type) => Some(data_type),
            Shape::Array(element) => self.finish(*element)?.map(|element| DataType::array(element, true)),
            Shape::Object(shapes) if shapes.len() > MAX_COLUMNS => return Err(too_many_columns(MAX_COLUMNS)),
            Shape::Object(shapes) => {
                let mut fields = Vec::new();
                for (name, shape) in shapes {
                    fields.extend(self.finish(shape)?.map(|data_type| Field::new(name, data_type, true)));
                }
                fields.sort_by(|a, b| a.name.encode_utf16().cmp(b.name.encode_utf16()));
                match fields.is_empty() {
                    true => self.keeps_empty_objects.then_some(DataType::String),
                    false => Some(DataType::Struct(fields)),
                }
            }
        })
    }
}
