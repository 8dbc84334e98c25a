//! `CAST`, `TRY_CAST`, and the functions named after a type.

use crate::kit::{scalar, spread};
use crate::{Argument, Bound, Call, Definition, Scalar};
use etincelle_columnar::time::MICROS_PER_DAY;
use etincelle_columnar::{CastMode, Zone, can_cast, cast, cast_may_give_null, to_array};
use etincelle_plan::{DataType, Error, Field, Result, Settings};
use std::sync::Arc;

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["boolean"], "value", "Casts to BOOLEAN.", |call| to(call, DataType::Boolean)),
    scalar(&["tinyint"], "value", "Casts to TINYINT.", |call| to(call, DataType::Byte)),
    scalar(&["smallint"], "value", "Casts to SMALLINT.", |call| to(call, DataType::Short)),
    scalar(&["int"], "value", "Casts to INT.", |call| to(call, DataType::Integer)),
    scalar(&["bigint"], "value", "Casts to BIGINT.", |call| to(call, DataType::Long)),
    scalar(&["float"], "value", "Casts to FLOAT.", |call| to(call, DataType::Float)),
    scalar(&["double"], "value", "Casts to DOUBLE.", |call| to(call, DataType::Double)),
    scalar(&["decimal"], "value", "Casts to DECIMAL(10,0).", |call| to(call, DataType::Decimal(10, 0))),
    scalar(&["string"], "value", "Casts to STRING.", |call| to(call, DataType::String)),
    scalar(&["binary"], "value", "Casts to BINARY.", |call| to(call, DataType::Binary)),
    scalar(&["date"], "value", "Casts to DATE.", |call| to(call, DataType::Date)),
    scalar(&["timestamp"], "value", "Casts to TIMESTAMP.", |call| to(call, DataType::Timestamp)),
];

fn to(call: &Call, data_type: DataType) -> Result<Bound<Scalar>> {
    let value = &call.args[0];
    Ok(Bound { text: value.text.clone(), ..bind_cast(value, &data_type, false, call.settings)? })
}

/// `lenient` is for `TRY_CAST`.
pub fn bind_cast(
    value: &Argument,
    to: &DataType,
    lenient: bool,
    settings: &Settings,
) -> Result<Bound<Scalar>> {
    let mode = if lenient { CastMode::Try } else { CastMode::from_ansi(settings.ansi) };
    let from = value.data_type.clone();
    let name = if lenient { "TRY_CAST" } else { "CAST" };
    let text =
        if to.is_nested() { value.text.clone() } else { format!("{name}({} AS {})", value.text, to.sql()) };
    if !can_cast(&from, to, mode) {
        return Err(impossible(value, to, mode));
    }
    let zone = Zone::parse(&settings.time_zone)?;
    let data_type = if lenient { with_nulls(to) } else { to.clone() };
    let nullable = value.nullable || cast_may_give_null(&from, to, mode);
    let (arguments, to) = (vec![from.clone()], to.clone());
    if let Some(moment) = named_moment(value, &to, &zone, settings.now) {
        let moment =
            cast(&to_array(&[moment.into()], &DataType::Timestamp)?, &DataType::Timestamp, &to, mode, &zone)?;
        let implementation = Scalar::Pure(Arc::new(move |_, rows| spread(moment.clone(), rows)));
        return Ok(Bound { arguments, data_type, nullable, text, implementation });
    }
    let implementation =
        Scalar::Pure(Arc::new(move |inputs, rows| cast(&inputs[0].column(rows)?, &from, &to, mode, &zone)));
    Ok(Bound { arguments, data_type, nullable, text, implementation })
}

/// The instant that a word such as 'today' stands for. Only a constant may be such a word.
fn named_moment(value: &Argument, to: &DataType, zone: &Zone, now: i64) -> Option<i64> {
    let wanted = matches!(to, DataType::Date | DataType::Timestamp | DataType::TimestampNtz);
    let text = value.constant.as_ref().filter(|_| wanted)?.as_str()?.trim();
    // The name of a zone may follow, and changes nothing.
    let word = text
        .split_once(' ')
        .filter(|(_, name)| Zone::parse(name.trim()).is_ok())
        .map_or(text, |(word, _)| word);
    let today = zone.to_local(now).div_euclid(MICROS_PER_DAY);
    let day = match word.to_lowercase().as_str() {
        "now" => return Some(now),
        "epoch" if *to == DataType::Timestamp => return Some(0),
        "epoch" => 0,
        "yesterday" => today - 1,
        "today" => today,
        "tomorrow" => today + 1,
        _ => return None,
    };
    Some(zone.to_utc(day * MICROS_PER_DAY))
}

fn impossible(value: &Argument, to: &DataType, mode: CastMode) -> Error {
    let from = &value.data_type;
    let message = format!("{} is {}, which cannot be cast to {}.", value.text, from.sql(), to.sql());
    let hint = |function| {
        Error::analysis("DATATYPE_MISMATCH.CAST_WITH_FUNC_SUGGESTION", format!("{message} Use `{function}`."))
    };
    match (from, to) {
        (DataType::Date, _) if to.is_numeric() => hint("unix_date"),
        (_, DataType::Date) if from.is_numeric() => hint("date_from_unix_date"),
        _ if mode == CastMode::Ansi && can_cast(from, to, CastMode::Legacy) => Error::ansi(
            etincelle_plan::ErrorKind::Analysis,
            "DATATYPE_MISMATCH.CAST_WITH_CONF_SUGGESTION",
            message,
        ),
        _ => Error::analysis("DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION", message),
    }
}

fn with_nulls(data_type: &DataType) -> DataType {
    match data_type {
        DataType::Array(element, _) => DataType::array(with_nulls(element), true),
        DataType::Map(key, value, _) => DataType::map(with_nulls(key), with_nulls(value), true),
        DataType::Struct(fields) => {
            let field = |field: &Field| Field {
                data_type: with_nulls(&field.data_type),
                nullable: true,
                ..field.clone()
            };
            DataType::Struct(fields.iter().map(field).collect())
        }
        other => other.clone(),
    }
}
