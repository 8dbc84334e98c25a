//! Columns whose values are in folder names, such as `year=2024`.

use crate::text::scalars::{decimal_size, java_float, wider_number};
use etincelle_columnar::{CastMode, Zone, cast, parse_date, parse_timestamp, to_array, value_at};
use etincelle_plan::setting::INFER_PARTITION_TYPES;
use etincelle_plan::{DataType, Error, Field, Result, Settings, Value};

/// The folder name of a null or empty value.
pub const NULL_PARTITION: &str = "__HIVE_DEFAULT_PARTITION__";

pub struct Partitioning {
    pub fields: Vec<Field>,
    /// For each file.
    pub values: Vec<Vec<Value>>,
}

pub fn escape(text: &str) -> String {
    let special = |c: char| c.is_ascii_control() || "\"#%'*/:=?\\{[]^".contains(c);
    text.chars().map(|c| if special(c) { format!("%{:02X}", c as u8) } else { c.into() }).collect()
}

fn unescape(text: &str) -> String {
    let mut pieces = text.split('%');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| match piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
        Some(byte) => format!("{text}{}{}", char::from(byte), &piece[2..]),
        None => format!("{text}%{piece}"),
    })
}

pub fn is_partition(folder: &str) -> bool {
    folder.split_once('=').is_some_and(|(name, value)| !name.is_empty() && !value.is_empty())
}

/// `folders` has, for each file, the folders above it. A column in `schema` keeps that type.
pub fn discover(folders: &[&[String]], schema: &[Field], settings: &Settings) -> Result<Partitioning> {
    let pairs = |folders: &&[String]| -> Vec<(String, String)> {
        let pairs =
            folders.iter().filter(|folder| is_partition(folder)).filter_map(|folder| folder.split_once('='));
        pairs.map(|(name, value)| (unescape(name), unescape(value))).collect()
    };
    let files: Vec<_> = folders.iter().map(pairs).collect();
    let names = |pairs: &[(String, String)]| pairs.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>();
    let first = files.first().map(|pairs| names(pairs)).unwrap_or_default();
    let differs = |other: &Vec<String>| !settings.same_name(&other.join("/"), &first.join("/"));
    if let Some(other) = files.iter().map(|pairs| names(pairs)).find(differs) {
        let message = format!(
            "Some folders are partitioned by ({}) and others by ({}). Read them separately.",
            first.join(", "),
            other.join(", ")
        );
        return Err(Error::runtime("CONFLICTING_PARTITION_COLUMN_NAMES", message));
    }
    let zone = Zone::parse(&settings.time_zone)?;
    let infers = settings.of(INFER_PARTITION_TYPES);
    let mut found = Partitioning { fields: Vec::new(), values: vec![Vec::new(); files.len()] };
    for (index, name) in first.into_iter().enumerate() {
        let text = |pairs: &Vec<(String, String)>| {
            Some(pairs[index].1.as_str()).filter(|text| *text != NULL_PARTITION).into()
        };
        let texts: Vec<Value> = files.iter().map(text).collect();
        let field = match schema.iter().find(|field| settings.same_name(&field.name, &name)) {
            Some(given) => Field { nullable: true, ..given.clone() },
            None if infers => {
                let types = texts.iter().filter_map(Value::as_str).map(|text| infer(text, &zone));
                Field::new(name, types.reduce(widen).unwrap_or(DataType::Null), true)
            }
            None => Field::new(name, DataType::String, true),
        };
        let column = match &field.data_type {
            DataType::Null => to_array(&texts, &DataType::Null)?,
            to => cast(&to_array(&texts, &DataType::String)?, &DataType::String, to, CastMode::Ansi, &zone)?,
        };
        found.values.iter_mut().enumerate().for_each(|(file, values)| values.push(value_at(&column, file)));
        found.fields.push(field);
    }
    Ok(found)
}

fn infer(text: &str, zone: &Zone) -> DataType {
    let is_date =
        |text: &str| text.len() == 10 && text.matches('-').count() == 2 && parse_date(text).is_some();
    match decimal_size(text) {
        _ if text.parse::<i32>().is_ok() => DataType::Integer,
        _ if text.parse::<i64>().is_ok() => DataType::Long,
        Some((precision, scale)) if scale <= 0 && precision - scale <= 38 => {
            DataType::Decimal((precision - scale) as u8, 0)
        }
        _ if java_float::<f64>(text).is_some() => DataType::Double,
        _ if is_date(text) => DataType::Date,
        _ if matches!(text.len(), 19 | 21) && text.contains(' ') && parse_timestamp(text, zone).is_some() => {
            DataType::Timestamp
        }
        _ => DataType::String,
    }
}

/// Types widen only where no digit is lost.
fn widen(left: DataType, right: DataType) -> DataType {
    match (&left, &right) {
        _ if left == right => left,
        (DataType::Date, DataType::Timestamp) | (DataType::Timestamp, DataType::Date) => DataType::Timestamp,
        (DataType::Double, other) | (other, DataType::Double) if *other != DataType::Integer => {
            DataType::String
        }
        _ => wider_number(&left, &right).unwrap_or(DataType::String),
    }
}
