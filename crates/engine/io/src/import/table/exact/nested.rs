//! The type of nested values, from the JSON that the lab wrote for them.

use crate::formats::json::syntax::{Kind, Leniency, Node, Parser};
use crate::import::cells::parse_moment;
use crate::text::scalars::wider_number;
use etincelle_plan::{DataType, Field};

/// None unless the text is one object or array.
pub fn type_of(text: &str) -> Option<DataType> {
    let mut parser = Parser::new(Leniency::default());
    let node = parser.parse(Some(text).filter(|text| text.starts_with(['{', '[']))?, 0).ok()??;
    (node.range().end == text.len()).then(|| node_type(node))
}

fn node_type(node: Node) -> DataType {
    let text = node.text();
    match node.kind() {
        Kind::Null => DataType::Null,
        Kind::Boolean => DataType::Boolean,
        Kind::Integer if text.parse::<i32>().is_ok() => DataType::Integer,
        Kind::Integer if text.parse::<i64>().is_ok() => DataType::Long,
        Kind::Integer => DataType::Decimal(38, 0),
        Kind::Float => DataType::Double,
        Kind::String if ["NaN", "Infinity", "-Infinity"].contains(&&*text) => DataType::Double,
        Kind::String => {
            match (text.len(), text.as_bytes().get(4) == Some(&b'-') && parse_moment(&text).is_some()) {
                (10, true) => DataType::Date,
                (26, true) => DataType::TimestampNtz,
                (27 | 32, true) => DataType::Timestamp,
                _ => DataType::String,
            }
        }
        Kind::Array => DataType::array(node.items().map(node_type).fold(DataType::Null, wider), true),
        Kind::Object => DataType::Struct(
            node.entries().map(|(name, value)| Field::new(name, node_type(value), true)).collect(),
        ),
    }
}

/// The type of the values of an object, taken as a map.
fn values(data_type: DataType) -> Option<DataType> {
    match data_type {
        DataType::Struct(fields) => {
            Some(fields.into_iter().map(|field| field.data_type).fold(DataType::Null, wider))
        }
        DataType::Map(_, values, _) => Some(*values),
        _ => None,
    }
}

/// Every field of a struct is written, even a null one, so objects with other keys are maps.
pub fn wider(left: DataType, right: DataType) -> DataType {
    match (left, right) {
        (DataType::Null, own) | (own, DataType::Null) => own,
        (left, right) if left == right => left,
        (DataType::Array(left, _), DataType::Array(right, _)) => DataType::array(wider(*left, *right), true),
        (DataType::Struct(left), DataType::Struct(right))
            if left.iter().map(|own| &own.name).eq(right.iter().map(|own| &own.name)) =>
        {
            let field = |(left, right): (Field, Field)| {
                Field::new(left.name, wider(left.data_type, right.data_type), true)
            };
            DataType::Struct(left.into_iter().zip(right).map(field).collect())
        }
        (left, right) => wider_number(&left, &right)
            .or_else(|| Some(DataType::map(DataType::String, wider(values(left)?, values(right)?), true)))
            .unwrap_or(DataType::String),
    }
}

/// What was only ever null or empty holds strings.
pub fn settled(data_type: DataType) -> DataType {
    match data_type {
        DataType::Null => DataType::String,
        DataType::Array(element, _) => DataType::array(settled(*element), true),
        DataType::Map(_, values, _) => DataType::map(DataType::String, settled(*values), true),
        DataType::Struct(fields) if fields.is_empty() => {
            DataType::map(DataType::String, DataType::String, true)
        }
        DataType::Struct(fields) => DataType::Struct(
            fields.into_iter().map(|field| Field::new(field.name, settled(field.data_type), true)).collect(),
        ),
        other => other,
    }
}
