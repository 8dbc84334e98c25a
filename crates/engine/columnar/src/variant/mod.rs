//! VARIANT: a value that carries its own type.

mod text;

use crate::{CastMode, Style, Zone, can_cast, decimal, render, to_array, value_at};
use arrow::array::{Array, ArrayRef};
use etincelle_plan::{DataType, Error, Field, Result, Value};
use std::collections::BTreeMap;

/// A column holds it as text: see [`Variant::store`].
#[derive(Clone, Debug, PartialEq)]
pub enum Variant {
    Null,
    /// Every integer is a BIGINT.
    Leaf(Value, DataType),
    Array(Vec<Variant>),
    Object(BTreeMap<String, Variant>),
}

impl Variant {
    /// Whether a variant can stand for values of this type.
    pub fn converts_to(data_type: &DataType) -> bool {
        use DataType::{
            CalendarInterval, DayTimeInterval, Map, Matrix, Null, String, Vector, YearMonthInterval,
        };
        !data_type.holds(&|own| match own {
            Map(key, ..) => **key != String,
            Null | YearMonthInterval(..) | DayTimeInterval(..) | CalendarInterval | Vector | Matrix => true,
            _ => false,
        })
    }

    pub fn of(value: &Value, data_type: &DataType) -> Self {
        match (value, data_type) {
            (Value::Null, _) => Self::Null,
            (Value::String(text), DataType::Variant) => Self::load(text),
            (Value::Array(items), DataType::Array(element, _)) => {
                Self::Array(items.iter().map(|item| Self::of(item, element)).collect())
            }
            (Value::Map(pairs), DataType::Map(_, values, _)) => {
                let entry =
                    |(key, item): &(Value, Value)| Some((key.as_str()?.to_owned(), Self::of(item, values)));
                Self::Object(pairs.iter().filter_map(entry).collect())
            }
            (Value::Struct(items), DataType::Struct(fields)) => {
                let entry =
                    |(item, field): (&Value, &Field)| (field.name.clone(), Self::of(item, &field.data_type));
                Self::Object(items.iter().zip(fields).map(entry).collect())
            }

            _ if data_type.is_integral() => Self::Leaf(value.clone(), DataType::Long),
            _ => Self::Leaf(value.clone(), data_type.clone()),
        }
    }

    /// The narrowest, which is how all but Python see it.
    fn decimal(mut digits: i128, mut scale: u8) -> Self {
        while scale > 0 && digits % 10 == 0 {
            (digits, scale) = (digits / 10, scale - 1);
        }
        Self::Leaf(
            Value::Decimal(digits),
            DataType::Decimal(decimal::digits(digits).max(scale).max(1), scale),
        )
    }

    /// As a cast to STRING gives it: a string has no quotes.
    pub fn text(&self, zone: &Zone) -> String {
        match self {
            Self::Leaf(value, data_type) => render(value, data_type, zone, Style::Cast),
            _ => self.json(zone),
        }
    }

    /// When `lenient`, each part that does not convert is null.
    pub fn convert(&self, to: &DataType, lenient: bool, zone: &Zone) -> Result<Value> {
        let inner = |part: &Self, to: &DataType| part.convert(to, lenient, zone);
        let converted = match (self, to) {
            (_, DataType::Variant) => Value::String(self.store()),
            (Self::Null, _) => return Ok(Value::Null),
            (_, DataType::String) => Value::String(self.text(zone)),
            (Self::Leaf(value, from), _) if from == to => value.clone(),
            (Self::Leaf(value, from), _) if can_cast(from, to, CastMode::Try) => value_at(
                &crate::cast(&to_array(std::slice::from_ref(value), from)?, from, to, CastMode::Try, zone)?,
                0,
            ),
            (Self::Array(items), DataType::Array(element, _)) => {
                Value::Array(items.iter().map(|item| inner(item, element)).collect::<Result<_>>()?)
            }
            (Self::Object(entries), DataType::Map(_, values, _)) => {
                let pairs = entries.iter().map(|(key, item)| Ok((key.as_str().into(), inner(item, values)?)));
                Value::Map(pairs.collect::<Result<_>>()?)
            }
            (Self::Object(entries), DataType::Struct(fields)) => {
                let value = |field: &Field| {
                    entries.get(&field.name).map_or(Ok(Value::Null), |item| inner(item, &field.data_type))
                };
                Value::Struct(fields.iter().map(value).collect::<Result<_>>()?)
            }
            _ => Value::Null,
        };
        if converted.is_null() && !lenient {
            let message = format!(
                "The variant {} cannot be cast to {}. try_variant_get gives null instead.",
                self.json(zone),
                to.sql()
            );
            return Err(Error::runtime("INVALID_VARIANT_CAST", message));
        }
        Ok(converted)
    }
}

pub(crate) fn cast(
    array: &ArrayRef,
    from: &DataType,
    to: &DataType,
    mode: CastMode,
    zone: &Zone,
) -> Result<ArrayRef> {
    let values = (0..array.len()).map(|row| match value_at(array, row) {
        Value::Null => Ok(Value::Null),
        value => Variant::of(&value, from).convert(to, mode != CastMode::Ansi, zone),
    });
    to_array(&values.collect::<Result<Vec<_>>>()?, to)
}
