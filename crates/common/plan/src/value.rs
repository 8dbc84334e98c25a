//! Single values, and their JSON form.

use crate::{DataType, Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use std::fmt::Write;

/// One value as Spark stores it. Only its [`DataType`] says what it means.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    /// Any integer; days of a date; microseconds of a timestamp or day-time interval; months of a
    /// year-month interval.
    Int(i64),
    /// A double, or a float widened.
    Float(f64),
    /// Unscaled.
    Decimal(i128),
    String(String),
    Binary(Vec<u8>),
    Interval {
        months: i32,
        days: i32,
        micros: i64,
    },
    Array(Vec<Value>),
    Map(Vec<(Value, Value)>),
    /// Also a vector or matrix: see [`DataType::storage`].
    Struct(Vec<Value>),
}

impl Value {
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Boolean(value) = self { Some(*value) } else { None }
    }

    pub fn as_int(&self) -> Option<i64> {
        if let Self::Int(value) = self { Some(*value) } else { None }
    }

    pub fn as_float(&self) -> Option<f64> {
        if let Self::Float(value) = self { Some(*value) } else { None }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(value) = self { Some(value) } else { None }
    }

    /// The elements of an array, or the fields of a struct.
    pub fn as_slice(&self) -> Option<&[Value]> {
        if let Self::Array(values) | Self::Struct(values) = self { Some(values) } else { None }
    }

    /// Decimals are unscaled digits in a string, bytes are hex, floats that JSON lacks are `"NaN"`,
    /// `"inf"` and `"-inf"`, maps are lists of pairs, and structs and intervals are lists.
    pub fn to_json(&self) -> Json {
        match self {
            Self::Null => Json::Null,
            Self::Boolean(value) => (*value).into(),
            Self::Int(value) => (*value).into(),
            Self::Float(value) if value.is_finite() => (*value).into(),
            Self::Float(value) => value.to_string().into(),
            Self::Decimal(value) => value.to_string().into(),
            Self::String(value) => value.as_str().into(),
            Self::Binary(bytes) => Json::String(bytes.iter().fold(String::new(), |mut hex, byte| {
                let _ = write!(hex, "{byte:02x}");
                hex
            })),
            Self::Interval { months, days, micros } => json!([months, days, micros]),
            Self::Array(values) | Self::Struct(values) => values.iter().map(Self::to_json).collect(),
            Self::Map(pairs) => {
                pairs.iter().map(|(key, value)| json!([key.to_json(), value.to_json()])).collect()
            }
        }
    }

    /// The inverse of [`Value::to_json`].
    pub fn from_json(json: &Json, data_type: &DataType) -> Result<Self> {
        decode(json, data_type)
            .ok_or_else(|| Error::illegal_argument(format!("{json} is not a value of type {data_type}.")))
    }
}

fn decode(json: &Json, data_type: &DataType) -> Option<Value> {
    if json.is_null() {
        return Some(Value::Null);
    }
    let float = || json.as_f64().or_else(|| json.as_str()?.parse().ok());
    Some(match data_type {
        DataType::Null => return None,
        DataType::Boolean => Value::Boolean(json.as_bool()?),
        DataType::Float => Value::Float(f64::from(float()? as f32)),
        DataType::Double => Value::Float(float()?),
        DataType::Decimal(..) => Value::Decimal(json.as_str()?.parse().ok()?),
        DataType::String | DataType::Variant => Value::String(json.as_str()?.to_owned()),
        DataType::Binary => {
            let hex = json.as_str()?;
            let byte = |at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok();
            Value::Binary((0..hex.len()).step_by(2).map(byte).collect::<Option<_>>()?)
        }
        DataType::CalendarInterval => {
            let (months, days, micros) = Deserialize::deserialize(json).ok()?;
            Value::Interval { months, days, micros }
        }
        DataType::Array(element, _) => {
            Value::Array(json.as_array()?.iter().map(|item| decode(item, element)).collect::<Option<_>>()?)
        }
        DataType::Map(key, value, _) => {
            let pair = |pair: &Json| Some((decode(&pair[0], key)?, decode(&pair[1], value)?));
            Value::Map(json.as_array()?.iter().map(pair).collect::<Option<_>>()?)
        }
        DataType::Struct(fields) => {
            let items = json.as_array().filter(|items| items.len() == fields.len())?;
            let values = items.iter().zip(fields).map(|(item, field)| decode(item, &field.data_type));
            Value::Struct(values.collect::<Option<_>>()?)
        }
        DataType::Vector | DataType::Matrix => decode(json, &data_type.storage()?)?,
        _ => Value::Int(json.as_i64()?),
    })
}

macro_rules! value_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
value_from!(bool => Boolean, i32 => Int, i64 => Int, f64 => Float, String => String, &str => String, Vec<u8> => Binary);

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// A value with its type. Serialised as `{"value": …, "type": …}`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "LiteralJson", into = "LiteralJson")]
pub struct Literal {
    pub value: Value,
    pub data_type: DataType,
}

#[derive(Serialize, Deserialize)]
struct LiteralJson {
    value: Json,
    #[serde(rename = "type")]
    data_type: DataType,
}

impl From<Literal> for LiteralJson {
    fn from(literal: Literal) -> Self {
        Self { value: literal.value.to_json(), data_type: literal.data_type }
    }
}

impl TryFrom<LiteralJson> for Literal {
    type Error = Error;

    fn try_from(json: LiteralJson) -> Result<Self> {
        Ok(Self { value: Value::from_json(&json.value, &json.data_type)?, data_type: json.data_type })
    }
}
