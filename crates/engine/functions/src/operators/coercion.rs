//! The common type of values that meet in a comparison, a choice, an array or a union.

use crate::Call;
use etincelle_columnar::decimal::MAX_PRECISION;
use etincelle_columnar::{CastMode, cast_may_give_null, decimal_shape};
use etincelle_plan::DataType::{self, *};
use etincelle_plan::{Field, Result, Settings};

/// The common type of a UNION, CASE or array.
pub fn wider_type(a: &DataType, b: &DataType, settings: &Settings) -> Option<DataType> {
    match (a, b) {
        (String, other) | (other, String) if !matches!(other, String | Null) => {
            promote_string(other, settings)
        }
        _ => wider_atomic(a, b, settings).or_else(|| wider_nested(a, b, settings, wider_type)),
    }
}

/// As [`wider_type`], for `greatest` and the array functions, where a string never meets another type.
pub fn wider_type_without_strings(a: &DataType, b: &DataType, settings: &Settings) -> Option<DataType> {
    wider_atomic(a, b, settings).or_else(|| wider_nested(a, b, settings, wider_type_without_strings))
}

/// The type in which two values are compared.
pub fn comparison_type(a: &DataType, b: &DataType, settings: &Settings) -> Option<DataType> {
    match (a, b) {
        (String, other) | (other, String) if !matches!(other, String | Null) => match other {
            _ if settings.ansi => promote_string(other, settings),
            Decimal(..) => Some(Double),
            _ => (!other.is_nested()).then(|| other.clone()),
        },
        // Structs are compared by position, whatever their fields are called.
        (Struct(left), Struct(right)) if left.len() == right.len() => {
            let field = |(a, b): (&Field, &Field)| {
                Some(Field::new(
                    &a.name,
                    wider_type_without_strings(&a.data_type, &b.data_type, settings)?,
                    true,
                ))
            };
            left.iter().zip(right).map(field).collect::<Option<_>>().map(Struct)
        }
        _ => wider_type_without_strings(a, b, settings),
    }
}

/// The [`wider_type`] of them all. That of none is the type of NULL.
pub fn common_type<'a>(
    types: impl IntoIterator<Item = &'a DataType>,
    settings: &Settings,
) -> Option<DataType> {
    let mut types: Vec<_> = types.into_iter().collect();
    if !settings.ansi {
        // A string unites types that have nothing else in common, so it goes first.
        types.sort_by_key(|data_type| **data_type != String);
    }
    types.into_iter().try_fold(Null, |common, next| wider_type(&common, next, settings))
}

impl Call<'_> {
    /// The [`common_type`] of some of the arguments.
    pub(crate) fn common_type(&self, indices: impl IntoIterator<Item = usize>) -> Result<DataType> {
        let types: Vec<_> = indices.into_iter().map(|index| self.type_of(index)).collect();
        common_type(types.iter().copied(), self.settings).ok_or_else(|| self.different_types(&types))
    }

    pub(crate) fn different_types(&self, types: &[&DataType]) -> etincelle_plan::Error {
        let names: Vec<_> = types.iter().map(|data_type| data_type.sql()).collect();
        self.mismatch("DATA_DIFF_TYPES", format!("there is no common type for {}", names.join(", ")))
    }
}

fn promote_string(other: &DataType, settings: &Settings) -> Option<DataType> {
    match other {
        _ if other.is_nested() || *other == CalendarInterval => None,
        Boolean | Binary if !settings.ansi => None,
        _ if !settings.ansi => Some(String),
        YearMonthInterval(..) | DayTimeInterval(..) => None,
        _ if other.is_integral() => Some(Long),
        _ if other.is_numeric() => Some(Double),
        _ => Some(other.clone()),
    }
}

fn wider_atomic(a: &DataType, b: &DataType, settings: &Settings) -> Option<DataType> {
    Some(match (a, b) {
        _ if a == b => a.clone(),
        (Null, other) | (other, Null) => other.clone(),
        (Decimal(..), Float | Double) | (Float | Double, Decimal(..)) => Double,
        (Decimal(..), _) | (_, Decimal(..)) => {
            let ((p1, s1), (p2, s2)) = (decimal_shape(a)?, decimal_shape(b)?);
            let whole = (p1 - s1).max(p2 - s2);
            let scale = s1.max(s2).min(MAX_PRECISION - whole);
            Decimal(whole + scale, scale)
        }
        (Timestamp, Date | TimestampNtz) | (Date | TimestampNtz, Timestamp) => Timestamp,
        (Date, TimestampNtz) | (TimestampNtz, Date) => TimestampNtz,
        (YearMonthInterval(a, z), YearMonthInterval(b, y)) => YearMonthInterval(*a.min(b), *z.max(y)),
        (DayTimeInterval(a, z), DayTimeInterval(b, y)) => DayTimeInterval(*a.min(b), *z.max(y)),
        _ if a.is_numeric() && b.is_numeric() => {
            match [Double, Float, Long, Integer, Short].into_iter().find(|wide| wide == a || wide == b)? {
                Float if settings.ansi => Double,
                wide => wide,
            }
        }
        _ => return None,
    })
}

type Widen = fn(&DataType, &DataType, &Settings) -> Option<DataType>;

fn wider_nested(a: &DataType, b: &DataType, settings: &Settings, widen: Widen) -> Option<DataType> {
    // The common type of two children, and whether the casts to it can give null.
    let child = |a: &DataType, b: &DataType| {
        let wide = widen(a, b, settings)?;
        let gains_null = [a, b].iter().any(|own| cast_may_give_null(own, &wide, CastMode::Legacy));
        Some((wide, gains_null))
    };
    match (a, b) {
        (Array(a, a_null), Array(b, b_null)) => {
            child(a, b).map(|(element, null)| DataType::array(element, null || *a_null || *b_null))
        }
        (Map(a_key, a, a_null), Map(b_key, b, b_null)) => {
            let (key, _) = child(a_key, b_key).filter(|(_, null)| !null)?;
            child(a, b).map(|(value, null)| DataType::map(key, value, null || *a_null || *b_null))
        }
        (Struct(a), Struct(b)) if a.len() == b.len() => {
            let field = |(a, b): (&Field, &Field)| {
                let (wide, null) =
                    child(&a.data_type, &b.data_type).filter(|_| settings.same_name(&a.name, &b.name))?;
                Some(Field::new(&a.name, wide, null || a.nullable || b.nullable))
            };
            a.iter().zip(b).map(field).collect::<Option<_>>().map(Struct)
        }
        _ => None,
    }
}
