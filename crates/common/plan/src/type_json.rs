//! Data types to and from the JSON that `DataType.json()` prints.

use crate::{DataType, Field, IntervalUnit};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};
use serde_json::{Value as Json, json};

const NAMED: [(&str, DataType); 15] = [
    ("void", DataType::Null),
    ("boolean", DataType::Boolean),
    ("byte", DataType::Byte),
    ("short", DataType::Short),
    ("integer", DataType::Integer),
    ("long", DataType::Long),
    ("float", DataType::Float),
    ("double", DataType::Double),
    ("string", DataType::String),
    ("binary", DataType::Binary),
    ("variant", DataType::Variant),
    ("date", DataType::Date),
    ("timestamp", DataType::Timestamp),
    ("timestamp_ntz", DataType::TimestampNtz),
    ("interval", DataType::CalendarInterval),
];

impl DataType {
    /// The name in `printSchema()`: `long`, `decimal(10,2)`, `array`.
    pub fn type_name(&self) -> String {
        match self {
            Self::Array(..) => "array".into(),
            Self::Map(..) => "map".into(),
            Self::Struct(_) => "struct".into(),
            _ => match NAMED.iter().find(|(_, named)| named == self) {
                Some((name, _)) => (*name).into(),
                None => self.to_string(),
            },
        }
    }

    fn to_json(&self) -> Json {
        match self {
            Self::Array(element, nulls) => {
                json!({"type": "array", "elementType": element, "containsNull": nulls})
            }
            Self::Map(key, value, nulls) => {
                json!({"type": "map", "keyType": key, "valueType": value, "valueContainsNull": nulls})
            }
            Self::Struct(fields) => json!({"type": "struct", "fields": fields}),
            Self::Vector | Self::Matrix => {
                let class = if *self == Self::Vector { "VectorUDT" } else { "MatrixUDT" };
                json!({
                    "type": "udt",
                    "class": format!("org.apache.spark.ml.linalg.{class}"),
                    "pyClass": format!("pyspark.ml.linalg.{class}"),
                    "sqlType": self.storage(),
                })
            }
            _ => self.type_name().into(),
        }
    }

    fn from_json(json: &Json) -> Option<Self> {
        if let Some(name) = json.as_str() {
            return from_name(name);
        }
        let child = |key: &str| Self::from_json(&json[key]);
        Some(match json["type"].as_str()? {
            "array" => Self::array(child("elementType")?, json["containsNull"].as_bool()?),
            "map" => Self::map(child("keyType")?, child("valueType")?, json["valueContainsNull"].as_bool()?),
            "struct" => Self::Struct(Vec::<Field>::deserialize(&json["fields"]).ok()?),
            "udt" => match json["pyClass"].as_str()?.rsplit('.').next()? {
                "VectorUDT" => Self::Vector,
                "MatrixUDT" => Self::Matrix,
                _ => return None,
            },
            _ => return None,
        })
    }
}

fn from_name(name: &str) -> Option<DataType> {
    if let Some((_, named)) = NAMED.iter().find(|(known, _)| *known == name) {
        return Some(named.clone());
    }
    if let Some(size) = name.strip_prefix("decimal(") {
        let (precision, scale) = size.strip_suffix(')')?.split_once(',')?;
        let (precision, scale) = (precision.trim().parse().ok()?, scale.trim().parse().ok()?);
        return (scale <= precision && precision <= 38).then_some(DataType::Decimal(precision, scale));
    }
    let units = name.strip_prefix("interval ")?;
    let (first, last) = units.split_once(" to ").unwrap_or((units, units));
    let unit = |name| IntervalUnit::ALL.into_iter().find(|unit| unit.name() == name);
    let (first, last) = (unit(first)?, unit(last)?);
    Some(if first < IntervalUnit::Day {
        DataType::YearMonthInterval(first, last)
    } else {
        DataType::DayTimeInterval(first, last)
    })
}

impl Serialize for DataType {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_json().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for DataType {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = Json::deserialize(deserializer)?;
        Self::from_json(&json).ok_or_else(|| D::Error::custom(format!("unsupported data type {json}")))
    }
}
