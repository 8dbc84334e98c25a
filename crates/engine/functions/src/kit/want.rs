//! The types that a function accepts, and Spark's implicit casts to them.

use etincelle_columnar::{CastMode, cast_may_give_null, decimal_shape};
use etincelle_plan::DataType;

#[derive(Clone, Copy)]
pub enum Want<'a> {
    Is(&'a DataType),
    /// Any type of a kind, left as it is.
    Kind {
        name: &'static str,
        test: fn(&DataType) -> bool,
        /// What an untyped NULL becomes.
        default: fn() -> DataType,
        /// Whether a string is cast to the default too.
        from_string: bool,
    },
    /// The first that matches as it is, or else the first that a cast reaches.
    OneOf(&'a [Want<'a>]),
}

const fn kind(name: &'static str, test: fn(&DataType) -> bool, default: fn() -> DataType) -> Want<'static> {
    Want::Kind { name, test, default, from_string: false }
}

pub const BOOLEAN: Want = Want::Is(&DataType::Boolean);
pub const INT: Want = Want::Is(&DataType::Integer);
pub const LONG: Want = Want::Is(&DataType::Long);
pub const DOUBLE: Want = Want::Is(&DataType::Double);
pub const STRING: Want = Want::Is(&DataType::String);
pub const BINARY: Want = Want::Is(&DataType::Binary);
pub const DATE: Want = Want::Is(&DataType::Date);
pub const TIMESTAMP: Want = Want::Is(&DataType::Timestamp);
pub const TIMESTAMP_NTZ: Want = Want::Is(&DataType::TimestampNtz);
pub const ANY_TIMESTAMP: Want = Want::OneOf(&[TIMESTAMP, TIMESTAMP_NTZ]);
pub const ANY: Want = kind("a value", |_| true, || DataType::Null);
pub const NUMERIC: Want = Want::Kind {
    name: "a number",
    test: DataType::is_numeric,
    default: || DataType::Double,
    from_string: true,
};
pub const INTEGRAL: Want = kind("an integer", DataType::is_integral, || DataType::Integer);
pub const DECIMAL: Want = Want::Kind {
    name: "a DECIMAL",
    test: |found| matches!(found, DataType::Decimal(..)),
    default: || DataType::Decimal(38, 18),
    from_string: true,
};
pub const YEAR_MONTH: Want = kind(
    "a year-month interval",
    |found| matches!(found, DataType::YearMonthInterval(..)),
    || DataType::YEAR_TO_MONTH,
);
pub const DAY_TIME: Want = kind(
    "a day-time interval",
    |found| matches!(found, DataType::DayTimeInterval(..)),
    || DataType::DAY_TO_SECOND,
);
pub const ARRAY: Want =
    kind("an ARRAY", |found| matches!(found, DataType::Array(..)), || DataType::array(DataType::Null, true));
pub const MAP: Want = kind(
    "a MAP",
    |found| matches!(found, DataType::Map(..)),
    || DataType::map(DataType::Null, DataType::Null, true),
);

impl Want<'_> {
    /// The type that an argument takes if it is of the wanted type, or an untyped NULL.
    pub fn exact(&self, found: &DataType) -> Option<DataType> {
        match *self {
            _ if self.accepts(found) => Some(found.clone()),
            _ if *found != DataType::Null => None,
            Self::Is(wanted) => Some(wanted.clone()),
            Self::Kind { default, .. } => Some(default()),
            Self::OneOf(choices) => choices.first()?.exact(found),
        }
    }

    /// The type that an argument takes, by an implicit cast if need be.
    pub fn implicit(&self, found: &DataType, ansi: bool) -> Option<DataType> {
        self.exact(found).or_else(|| match *self {
            Self::Is(wanted) => implicit_cast(found, wanted, ansi),
            Self::Kind { default, from_string: true, .. } => match (found, default()) {
                (DataType::String, default) => Some(default),
                (DataType::Float, DataType::Decimal(..)) => Some(DataType::Decimal(14, 7)),
                (DataType::Double, DataType::Decimal(..)) => Some(DataType::Decimal(30, 15)),
                _ => decimal_shape(found).map(|(precision, scale)| DataType::Decimal(precision, scale)),
            },
            Self::Kind { .. } => None,
            Self::OneOf(choices) => choices.iter().find_map(|choice| choice.implicit(found, ansi)),
        })
    }

    fn accepts(&self, found: &DataType) -> bool {
        match *self {
            Self::Is(wanted) => same_type(wanted, found),
            Self::Kind { test, .. } => test(found),
            Self::OneOf(choices) => choices.iter().any(|choice| choice.accepts(found)),
        }
    }

    pub fn describe(&self) -> String {
        match *self {
            Self::Is(wanted) => wanted.sql(),
            Self::Kind { name, .. } => name.to_owned(),
            Self::OneOf(choices) => choices.iter().map(Self::describe).collect::<Vec<_>>().join(" or "),
        }
    }
}

/// Equal but for nullability and the case of field names.
pub fn same_type(a: &DataType, b: &DataType) -> bool {
    match (a, b) {
        (DataType::Array(a, _), DataType::Array(b, _)) => same_type(a, b),
        (DataType::Map(a_key, a, _), DataType::Map(b_key, b, _)) => {
            same_type(a_key, b_key) && same_type(a, b)
        }
        (DataType::Struct(a), DataType::Struct(b)) => {
            a.len() == b.len()
                && a.iter().zip(b).all(|(a, b)| {
                    a.name.eq_ignore_ascii_case(&b.name) && same_type(&a.data_type, &b.data_type)
                })
        }
        _ => a == b,
    }
}

fn implicit_cast(found: &DataType, wanted: &DataType, ansi: bool) -> Option<DataType> {
    use DataType::*;
    let allowed = match (found, wanted) {
        (Array(found, nulls), Array(wanted, _)) => {
            let element = Want::Is(wanted).implicit(found, ansi)?;
            let nulls = *nulls || cast_may_give_null(found, &element, CastMode::Legacy);
            return Some(DataType::array(element, nulls));
        }
        (Map(found_key, found, _), Map(key, wanted, _)) => {
            let key = Want::Is(key).implicit(found_key, ansi)?;
            return Some(DataType::map(key, Want::Is(wanted).implicit(found, ansi)?, true));
        }
        _ if found.is_nested() || wanted.is_nested() => false,
        (_, String) | (String, Binary) => true,
        (String | Date | Timestamp | TimestampNtz, Date | Timestamp | TimestampNtz) => true,
        (String, _) => wanted.is_numeric() || ansi && *wanted != CalendarInterval,
        _ => found.is_numeric() && wanted.is_numeric(),
    };
    allowed.then(|| wanted.clone())
}
