//! Spark's data types.

use serde::{Deserialize, Serialize};
use std::fmt;

pub type Metadata = serde_json::Map<String, serde_json::Value>;

/// Serialised as Spark's JSON schema.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DataType {
    Null,
    Boolean,
    Byte,
    Short,
    Integer,
    Long,
    Float,
    Double,
    /// Precision and scale.
    Decimal(u8, u8),
    String,
    Binary,
    Date,
    Timestamp,
    TimestampNtz,
    /// First and last field.
    YearMonthInterval(IntervalUnit, IntervalUnit),
    DayTimeInterval(IntervalUnit, IntervalUnit),
    CalendarInterval,
    /// Element type, and whether an element can be null.
    Array(Box<DataType>, bool),
    /// Key type, value type, and whether a value can be null.
    Map(Box<DataType>, Box<DataType>, bool),
    Struct(Vec<Field>),
    /// A value of any shape, held as text: see `etincelle_columnar::Variant`.
    Variant,
    /// MLlib's vector, stored as [`DataType::storage`] says.
    Vector,
    Matrix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum IntervalUnit {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    #[serde(rename = "type")]
    pub data_type: DataType,
    pub nullable: bool,
    #[serde(default)]
    pub metadata: Metadata,
}

impl Field {
    pub fn new(name: impl Into<String>, data_type: DataType, nullable: bool) -> Self {
        Self { name: name.into(), data_type, nullable, metadata: Metadata::new() }
    }
}

impl IntervalUnit {
    pub const ALL: [Self; 6] = [Self::Year, Self::Month, Self::Day, Self::Hour, Self::Minute, Self::Second];

    pub fn name(self) -> &'static str {
        ["year", "month", "day", "hour", "minute", "second"][self as usize]
    }
}

impl DataType {
    pub const DAY_TO_SECOND: Self = Self::DayTimeInterval(IntervalUnit::Day, IntervalUnit::Second);
    pub const YEAR_TO_MONTH: Self = Self::YearMonthInterval(IntervalUnit::Year, IntervalUnit::Month);

    pub fn array(element: DataType, contains_null: bool) -> Self {
        Self::Array(Box::new(element), contains_null)
    }

    pub fn map(key: DataType, value: DataType, value_contains_null: bool) -> Self {
        Self::Map(Box::new(key), Box::new(value), value_contains_null)
    }

    pub fn is_integral(&self) -> bool {
        matches!(self, Self::Byte | Self::Short | Self::Integer | Self::Long)
    }

    pub fn is_floating(&self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }

    pub fn is_numeric(&self) -> bool {
        self.is_integral() || self.is_floating() || matches!(self, Self::Decimal(..))
    }

    pub fn is_nested(&self) -> bool {
        matches!(self, Self::Array(..) | Self::Map(..) | Self::Struct(_) | Self::Vector | Self::Matrix)
    }

    /// Whether it, or any type inside it, passes the test.
    pub fn holds(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Array(element, _) => element.holds(test),
                Self::Map(key, value, _) => key.holds(test) || value.holds(test),
                Self::Struct(fields) => fields.iter().any(|field| field.data_type.holds(test)),
                _ => false,
            }
    }

    pub fn holds_map(&self) -> bool {
        self.holds(&|own| matches!(own, Self::Map(..)))
    }

    pub fn holds_variant(&self) -> bool {
        self.holds(&|own| *own == Self::Variant)
    }

    /// Whether values can be sorted and compared.
    pub fn is_orderable(&self) -> bool {
        !self.holds(&|own| matches!(own, Self::Map(..) | Self::CalendarInterval | Self::Variant))
    }

    /// The struct that holds a vector or matrix, laid out as in Spark's Parquet files.
    pub fn storage(&self) -> Option<DataType> {
        let list = |name, element| Field::new(name, Self::array(element, false), true);
        let kind = Field::new("type", Self::Byte, false);
        match self {
            Self::Vector => Some(Self::Struct(vec![
                kind,
                Field::new("size", Self::Integer, true),
                list("indices", Self::Integer),
                list("values", Self::Double),
            ])),
            Self::Matrix => Some(Self::Struct(vec![
                kind,
                Field::new("numRows", Self::Integer, false),
                Field::new("numCols", Self::Integer, false),
                list("colPtrs", Self::Integer),
                list("rowIndices", Self::Integer),
                list("values", Self::Double),
                Field::new("isTransposed", Self::Boolean, false),
            ])),
            _ => None,
        }
    }

    /// The name in SQL text and in generated column names: `BIGINT`, `STRUCT<a: INT>`.
    pub fn sql(&self) -> String {
        match self {
            Self::Array(element, _) => format!("ARRAY<{}>", element.sql()),
            Self::Map(key, value, _) => format!("MAP<{}, {}>", key.sql(), value.sql()),
            Self::Struct(fields) => {
                let field = |field: &Field| {
                    let not_null = if field.nullable { "" } else { " NOT NULL" };
                    format!("{}: {}{not_null}", quote_if_needed(&field.name), field.data_type.sql())
                };
                format!("STRUCT<{}>", fields.iter().map(field).collect::<Vec<_>>().join(", "))
            }
            _ => self.to_string().to_uppercase(),
        }
    }
}

/// Spark's simple name: `bigint`, `decimal(10,2)`, `array<string>`.
impl fmt::Display for DataType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Null => "void",
            Self::Boolean => "boolean",
            Self::Byte => "tinyint",
            Self::Short => "smallint",
            Self::Integer => "int",
            Self::Long => "bigint",
            Self::Float => "float",
            Self::Double => "double",
            Self::String => "string",
            Self::Binary => "binary",
            Self::Variant => "variant",
            Self::Date => "date",
            Self::Timestamp => "timestamp",
            Self::TimestampNtz => "timestamp_ntz",
            Self::CalendarInterval => "interval",
            Self::Vector => "vector",
            Self::Matrix => "matrix",
            Self::Decimal(precision, scale) => return write!(f, "decimal({precision},{scale})"),
            Self::YearMonthInterval(first, last) | Self::DayTimeInterval(first, last) => {
                write!(f, "interval {}", first.name())?;
                return if first == last { Ok(()) } else { write!(f, " to {}", last.name()) };
            }
            Self::Array(element, _) => return write!(f, "array<{element}>"),
            Self::Map(key, value, _) => return write!(f, "map<{key},{value}>"),
            Self::Struct(fields) => {
                let fields: Vec<_> =
                    fields.iter().map(|field| format!("{}:{}", field.name, field.data_type)).collect();
                return write!(f, "struct<{}>", fields.join(","));
            }
        })
    }
}

/// An identifier between backticks.
pub fn quote(name: &str) -> String {
    format!("`{}`", name.replace('`', "``"))
}

pub fn quote_if_needed(name: &str) -> String {
    let plain = name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if plain { name.to_owned() } else { quote(name) }
}
