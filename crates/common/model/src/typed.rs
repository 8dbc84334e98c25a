//! Values as a person types them, with a decimal point or a decimal comma.
//!
//! What cannot be read stays text, so that the form keeps it and a run can quote it.

use etincelle_protocol::ml::ParamKind;
use etincelle_steps::parse_number;
use serde_json::Value as Json;

/// Null for a blank.
pub fn number(text: &str) -> Json {
    match (text.trim().parse::<i64>(), parse_number(text)) {
        _ if text.trim().is_empty() => Json::Null,
        (Ok(whole), _) => whole.into(),
        (_, Some(number)) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
        (_, Some(number)) => number.into(),
        _ => text.trim().into(),
    }
}

pub fn value(text: &str, kind: &ParamKind) -> Json {
    match kind {
        _ if text.trim().is_empty() => Json::Null,
        ParamKind::Integer { .. } | ParamKind::Number { .. } => number(text),
        ParamKind::Integers => words(text, &[',', ' ']).map(number).collect(),
        _ => text.trim().into(),
    }
}

/// The values to try. A semicolon or a space always separates two; so does a comma, unless it can
/// be a decimal one.
pub fn values(text: &str, kind: &ParamKind) -> Vec<Json> {
    let pieces: Vec<&str> = match kind {
        ParamKind::Integers => words(text, &[';']).collect(),
        ParamKind::Number { .. } if !text.contains('.') => words(text, &[';', ' '])
            .map(|word| word.trim_matches(','))
            .flat_map(
                |word| if word.matches(',').count() > 1 { word.split(',').collect() } else { vec![word] },
            )
            .collect(),
        _ => words(text, &[';', ' ', ',']).collect(),
    };
    let mut values = Vec::new();
    for value in pieces.into_iter().map(|piece| value(piece, kind)) {
        if !value.is_null() && !values.contains(&value) {
            values.push(value);
        }
    }
    values
}

fn words<'a>(text: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    text.split(separators).map(str::trim).filter(|word| !word.is_empty())
}

/// What [`value`] reads back.
pub fn shown(value: &Json) -> String {
    match value {
        Json::Null => String::new(),
        Json::String(text) => text.clone(),
        Json::Array(items) => Vec::from_iter(items.iter().map(shown)).join(", "),
        other => other.to_string(),
    }
}

/// What [`values`] reads back.
pub fn all_shown(values: &[Json]) -> String {
    Vec::from_iter(values.iter().map(shown)).join("; ")
}
