//! Turns parsed JSON into values of a given type.

use super::syntax::{Kind, Node};
use super::writer::compact;
use crate::text::scalars::Scalars;
use base64::Engine;
use etincelle_columnar::time::MICROS_PER_SECOND;
use etincelle_plan::{DataType, Field, Value};
use foldhash::HashMap;

/// A type, with its fields indexed by name.
pub enum Target {
    Scalar(DataType),
    Array(Box<Target>),
    Map(Box<Target>),
    Struct(Targets),
}

pub struct Targets {
    positions: HashMap<String, usize>,
    pub targets: Vec<Target>,
}

impl Target {
    pub fn new(data_type: &DataType) -> Self {
        match data_type {
            DataType::Array(element, _) => Self::Array(Box::new(Self::new(element))),
            DataType::Map(_, value, _) => Self::Map(Box::new(Self::new(value))),
            DataType::Struct(fields) => Self::Struct(Targets::new(fields)),
            other => {
                other.storage().map_or_else(|| Self::Scalar(other.clone()), |storage| Self::new(&storage))
            }
        }
    }
}

impl Targets {
    pub fn new<'a>(fields: impl IntoIterator<Item = &'a Field>) -> Self {
        let entry = |(at, field): (usize, &Field)| ((field.name.clone(), at), Target::new(&field.data_type));
        let (positions, targets) = fields.into_iter().enumerate().map(entry).unzip();
        Self { positions, targets }
    }

    /// The value of each field in an object. Of two with one name, the last counts.
    pub fn pick<'a>(&self, object: Node<'a>) -> Vec<Option<Node<'a>>> {
        let mut nodes = vec![None; self.targets.len()];
        for (name, node) in object.entries() {
            if let Some(at) = self.positions.get(&*name) {
                nodes[*at] = Some(node);
            }
        }
        nodes
    }
}

pub struct Converter {
    pub scalars: Scalars,
    /// Whether a value read as a string keeps its spelling, as it does in files, or is rewritten.
    pub keeps_source: bool,
    /// Whether `""` is null where a string is not wanted, rather than malformed.
    pub empty_is_null: bool,
}

impl Converter {
    /// Null if the value does not fit, in which case `bad` is set, as it is when only a part fails.
    pub fn field(&self, node: Option<Node>, target: &Target, bad: &mut bool) -> Value {
        let value = node.map_or(Some(Value::Null), |node| self.convert(node, target, bad));
        *bad |= value.is_none();
        value.unwrap_or_default()
    }

    /// As [`Converter::field`], into a column.
    #[inline]
    pub fn push(
        &self,
        node: Option<Node>,
        target: &Target,
        column: &mut crate::column::Column,
        bad: &mut bool,
    ) {
        match (node, target) {
            (Some(node), Target::Scalar(DataType::String)) if node.kind() == Kind::String => {
                column.push_text(&node.text())
            }
            _ => column.push(self.field(node, target, bad)),
        }
    }

    fn convert(&self, node: Node, target: &Target, bad: &mut bool) -> Option<Value> {
        Some(match (node.kind(), target) {
            (_, Target::Scalar(DataType::Variant)) => {
                etincelle_columnar::Variant::parse(node.source())?.store().into()
            }
            (Kind::Null, _) => Value::Null,
            (Kind::String, _)
                if self.empty_is_null
                    && node.source().len() == 2
                    && !matches!(target, Target::Scalar(DataType::String)) =>
            {
                Value::Null
            }
            (_, Target::Scalar(data_type)) => self.scalar(node, data_type)?,
            (Kind::Array, Target::Array(element)) => Value::Array(
                node.items().map(|item| self.convert(item, element, bad)).collect::<Option<_>>()?,
            ),
            (Kind::Object, Target::Map(values)) => {
                let pair = |(key, node): (std::borrow::Cow<str>, _)| {
                    Some((Value::String(key.into()), self.convert(node, values, bad)?))
                };
                Value::Map(node.entries().map(pair).collect::<Option<_>>()?)
            }
            (Kind::Object, Target::Struct(fields)) => {
                let nodes = fields.pick(node).into_iter().zip(&fields.targets);
                Value::Struct(nodes.map(|(node, target)| self.field(node, target, bad)).collect())
            }
            _ => return None,
        })
    }

    fn scalar(&self, node: Node, data_type: &DataType) -> Option<Value> {
        let text = node.text();
        match (node.kind(), data_type) {
            (Kind::String, DataType::String) => Some(Value::String(text.into())),
            (_, DataType::String) => {
                Some(Value::String(if self.keeps_source { text.into() } else { compact(node) }))
            }
            (Kind::Integer | Kind::Float | Kind::String, DataType::Float | DataType::Double) => {
                match &*text {
                    "NaN" => Some(f64::NAN.into()),
                    "Infinity" | "+Infinity" | "+INF" => Some(f64::INFINITY.into()),
                    "-Infinity" | "-INF" => Some(f64::NEG_INFINITY.into()),
                    _ if node.kind() == Kind::String => None,
                    number => self.scalars.parse(number, data_type),
                }
            }
            (Kind::Integer, DataType::Timestamp) => {
                Some(text.parse::<i64>().ok()?.checked_mul(MICROS_PER_SECOND)?.into())
            }
            (Kind::String, DataType::Binary) => {
                base64::prelude::BASE64_STANDARD.decode(&*text).ok().map(Value::Binary)
            }
            (Kind::String, DataType::Boolean | DataType::Null) => None,
            (Kind::String, _) if data_type.is_integral() => None,
            (Kind::Integer, _) if data_type.is_integral() => self.scalars.parse(&text, data_type),
            (Kind::String, _)
            | (Kind::Boolean, DataType::Boolean)
            | (Kind::Integer | Kind::Float, DataType::Decimal(..)) => self.scalars.parse(&text, data_type),
            _ => None,
        }
    }
}
