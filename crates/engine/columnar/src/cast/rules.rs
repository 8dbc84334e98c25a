//! Which casts exist, and which can give null.

use super::CastMode;
use etincelle_plan::DataType::{self, *};

pub fn can_cast(from: &DataType, to: &DataType, mode: CastMode) -> bool {
    let inner = |from, from_null: bool, to, to_null: bool| {
        let gains_null = mode == CastMode::Legacy && cast_may_give_null(from, to, mode);
        can_cast(from, to, mode) && (to_null || !from_null && !gains_null)
    };
    let exact = |data_type: &DataType| data_type.is_integral() || matches!(data_type, Decimal(..));
    match (from, to) {
        _ if from == to => true,
        (Null, _) | (_, String) => true,
        (Variant, _) => crate::Variant::converts_to(to),
        // A struct or a map would lose its order. `to_variant_object` takes those.
        (_, Variant) => {
            crate::Variant::converts_to(from) && !from.holds(&|own| matches!(own, Struct(_) | Map(..)))
        }
        (Array(from, from_null), Array(to, to_null)) => inner(from, *from_null, to, *to_null),
        (Map(from_key, from, from_null), Map(to_key, to, to_null)) => {
            inner(from_key, false, to_key, false) && inner(from, *from_null, to, *to_null)
        }
        (Struct(from), Struct(to)) => {
            from.len() == to.len()
                && from.iter().zip(to).all(|(a, b)| inner(&a.data_type, a.nullable, &b.data_type, b.nullable))
        }
        (String, _) => !to.is_nested() && *to != Null,
        (Date | Timestamp | TimestampNtz, Date | Timestamp | TimestampNtz) => true,
        (YearMonthInterval(..), YearMonthInterval(..)) | (DayTimeInterval(..), DayTimeInterval(..)) => true,
        (YearMonthInterval(..) | DayTimeInterval(..), other)
        | (other, YearMonthInterval(..) | DayTimeInterval(..)) => exact(other),
        (Date | Timestamp, Boolean) | (Boolean, Timestamp) => mode == CastMode::Legacy,
        (Date, _) => mode == CastMode::Legacy && to.is_numeric(),
        (_, Binary) => mode == CastMode::Legacy && from.is_integral(),
        (Boolean | Timestamp, other) | (other, Boolean | Timestamp) => other.is_numeric(),
        _ => from.is_numeric() && to.is_numeric(),
    }
}

/// Whether Spark declares the cast of a value that is not null to be nullable.
pub fn cast_may_give_null(from: &DataType, to: &DataType, mode: CastMode) -> bool {
    match (from, to) {
        (Null, _) | (String, Binary) => false,
        _ if from == to => false,
        (Variant, _) => true,
        _ if mode == CastMode::Try => !is_lossless(from, to),
        (String, _) => true,
        (_, String) | (Timestamp, Date) | (Date, Timestamp) => false,
        (Timestamp, Byte | Short | Integer) | (Float | Double, Timestamp) => true,
        (_, Date | CalendarInterval) | (Date, _) => true,
        (Decimal(p, s), Decimal(precision, scale)) if precision - scale > p - s => false,
        (Boolean, Decimal(precision, scale)) => precision == scale,
        (_, Decimal(..)) => !is_lossless(from, to),
        (Float | Double | Decimal(..), _) => to.is_integral(),
        _ => false,
    }
}

/// The precision and scale of the narrowest decimal that holds every value of an exact type.
pub fn decimal_shape(data_type: &DataType) -> Option<(u8, u8)> {
    match data_type {
        Byte => Some((3, 0)),
        Short => Some((5, 0)),
        Integer => Some((10, 0)),
        Long => Some((20, 0)),
        Decimal(precision, scale) => Some((*precision, *scale)),
        _ => None,
    }
}

/// Spark's up-casts, which cannot fail.
fn is_lossless(from: &DataType, to: &DataType) -> bool {
    let rank =
        |data_type| [Byte, Short, Integer, Long, Float, Double].iter().position(|own| own == data_type);
    match (from, to) {
        _ if from == to => true,
        (Null, _) | (Date | Timestamp | TimestampNtz, Timestamp | TimestampNtz) => true,
        (Timestamp, Long) | (Long, Timestamp) => true,
        (_, String) => !from.is_nested(),
        (Decimal(..), _) | (_, Decimal(..)) => match (decimal_shape(from), decimal_shape(to)) {
            (Some((p, s)), Some((precision, scale))) => {
                scale >= s && precision - scale >= p - s + u8::from(to.is_integral())
            }
            _ => false,
        },
        (YearMonthInterval(..), YearMonthInterval(..)) | (DayTimeInterval(..), DayTimeInterval(..)) => true,
        (Array(from, _), Array(to, _)) => is_lossless(from, to),
        (Map(from_key, from, _), Map(to_key, to, _)) => {
            is_lossless(from_key, to_key) && is_lossless(from, to)
        }
        (Struct(from), Struct(to)) => {
            from.iter().zip(to).all(|(a, b)| is_lossless(&a.data_type, &b.data_type))
        }
        _ => rank(from).zip(rank(to)).is_some_and(|(from, to)| from < to),
    }
}
