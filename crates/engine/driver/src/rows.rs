//! A query's result in the form that `lab.sql` promises.

use etincelle_columnar::{Zone, display, value_at};
use etincelle_engine::Table;
use etincelle_plan::{DataType, Value};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// The largest integer below which JavaScript's numbers skip none.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// `{ columns: [{ name, type }], rows }`
pub struct Rows(pub Table);

#[derive(serde::Serialize)]
struct Column<'a> {
    name: &'a str,
    r#type: String,
}

impl Serialize for Rows {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Table { fields, batches, zone } = &self.0;
        let columns =
            fields.iter().map(|field| Column { name: &field.name, r#type: field.data_type.to_string() });
        let rows = batches.iter().flat_map(|batch| {
            (0..batch.num_rows()).map(move |row| {
                Sequence(batch.columns().iter().zip(fields).map(move |(column, field)| Cell {
                    value: value_at(column, row),
                    data_type: &field.data_type,
                    zone,
                }))
            })
        });
        let mut result = serializer.serialize_struct("Rows", 2)?;
        result.serialize_field("columns", &Sequence(columns))?;
        result.serialize_field("rows", &Sequence(rows))?;
        result.end()
    }
}

/// Serialises items as they come, rather than gather a copy of the whole result.
struct Sequence<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Sequence<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

struct Cell<'a> {
    value: Value,
    data_type: &'a DataType,
    zone: &'a Zone,
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let inner = |value: &Value, data_type| Cell { value: value.clone(), data_type, zone: self.zone };
        match (&self.value, self.data_type) {
            (Value::Null, _) => serializer.serialize_none(),
            (Value::Boolean(value), _) => serializer.serialize_bool(*value),
            (Value::Int(value), data_type) if data_type.is_integral() => match value.unsigned_abs() {
                ..=MAX_SAFE_INTEGER => serializer.serialize_f64(*value as f64),
                _ => serializer.serialize_i64(*value),
            },
            // Through its shortest text, so that a float of 0.1 is not 0.10000000149.
            (Value::Float(value), DataType::Float) => {
                serializer.serialize_f64((*value as f32).to_string().parse().unwrap_or(*value))
            }
            (Value::Float(value), _) => serializer.serialize_f64(*value),
            (Value::String(text), _) => serializer.serialize_str(text),
            (Value::Binary(bytes), _) => serializer.serialize_bytes(bytes),
            (Value::Array(items), DataType::Array(element, _)) => {
                serializer.collect_seq(items.iter().map(|item| inner(item, element)))
            }
            (Value::Map(pairs), DataType::Map(keys, values, _)) => {
                let pairs = pairs.iter().map(|(key, value)| (inner(key, keys), inner(value, values)));
                if **keys == DataType::String {
                    serializer.collect_map(pairs)
                } else {
                    serializer.collect_seq(pairs)
                }
            }
            (Value::Struct(values), DataType::Struct(fields)) => serializer.collect_map(
                fields.iter().zip(values).map(|(field, value)| (&field.name, inner(value, &field.data_type))),
            ),
            (value, data_type) => serializer.serialize_str(&display(value, data_type, self.zone)),
        }
    }
}
