//! A value of any type as text.

use crate::time::{Date, format_calendar_interval, format_interval, format_timestamp};
use crate::{Zone, decimal, format_double, format_float};
use etincelle_plan::{DataType, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A cell of `show`.
    Show,
    /// A cast to string.
    Cast,
    /// A cast to string outside ANSI mode, where tiny decimals get an exponent.
    LegacyCast,
}

/// A cell of `show`.
pub fn display(value: &Value, data_type: &DataType, zone: &Zone) -> String {
    render(value, data_type, zone, Style::Show)
}

pub fn render(value: &Value, data_type: &DataType, zone: &Zone, style: Style) -> String {
    let inner = |value, data_type| render(value, data_type, zone, style);
    match (value, data_type) {
        (Value::Boolean(value), _) => value.to_string(),
        (Value::Int(days), DataType::Date) => Date::from_days(*days).to_string(),
        (Value::Int(micros), DataType::Timestamp) => format_timestamp(zone.to_local(*micros)),
        (Value::Int(micros), DataType::TimestampNtz) => format_timestamp(*micros),
        (
            Value::Int(amount),
            DataType::YearMonthInterval(first, last) | DataType::DayTimeInterval(first, last),
        ) => {
            format!(
                "INTERVAL '{}' {}",
                format_interval(*amount, *first, *last),
                &data_type.sql()["INTERVAL ".len()..]
            )
        }
        (Value::Int(value), _) => value.to_string(),
        (Value::Float(value), DataType::Float) => format_float(*value as f32),
        (Value::Float(value), _) => format_double(*value),
        (Value::Decimal(unscaled), DataType::Decimal(_, scale)) => match style {
            Style::LegacyCast => decimal::format_scientific(*unscaled, *scale),
            _ => decimal::format(*unscaled, *scale),
        },
        (Value::String(text), DataType::Variant) => {
            let variant = crate::Variant::load(text);
            if style == Style::Show { variant.json(zone) } else { variant.text(zone) }
        }
        (Value::String(text), _) => text.clone(),
        (Value::Binary(bytes), _) if style == Style::Show => {
            format!("[{}]", join(bytes.iter().map(|byte| format!("{byte:02X}")), " "))
        }
        (Value::Binary(bytes), _) => String::from_utf8_lossy(bytes).into_owned(),
        (Value::Interval { months, days, micros }, _) => format_calendar_interval(*months, *days, *micros),
        (Value::Array(values), DataType::Array(element, _)) => {
            format!("[{}]", join(values.iter().map(|value| inner(value, element)), ", "))
        }
        (Value::Map(pairs), DataType::Map(key, item, _)) => {
            let pairs =
                pairs.iter().map(|pair| format!("{} -> {}", inner(&pair.0, key), inner(&pair.1, item)));
            format!("{{{}}}", join(pairs, ", "))
        }
        (Value::Struct(values), DataType::Struct(fields)) => {
            let values = values.iter().zip(fields).map(|(value, field)| inner(value, &field.data_type));
            format!("{{{}}}", join(values, ", "))
        }
        (Value::Struct(parts), DataType::Vector) => vector(parts).unwrap_or_default(),
        (Value::Struct(parts), DataType::Matrix) => matrix(parts).unwrap_or_default(),
        _ => if style == Style::Show { "NULL" } else { "null" }.to_owned(),
    }
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

fn numbers(list: &Value) -> Vec<String> {
    let items = list.as_slice().unwrap_or_default();
    items.iter().map(|number| display(number, &DataType::Double, &Zone::UTC)).collect()
}

const DENSE: Value = Value::Int(1);

fn vector(parts: &[Value]) -> Option<String> {
    let [kind, size, indices, values] = parts else { return None };
    let values = numbers(values).join(",");
    Some(match *kind == DENSE {
        true => format!("[{values}]"),
        false => format!("({},[{}],[{values}])", size.as_int()?, numbers(indices).join(",")),
    })
}

fn matrix(parts: &[Value]) -> Option<String> {
    let [kind, rows, columns, starts, indices, values, transposed] = parts else { return None };
    let (rows, columns) = (rows.as_int()? as usize, columns.as_int()? as usize);
    let (values, transposed) = (numbers(values), transposed.as_bool()?);
    if *kind == DENSE {
        if rows.checked_mul(columns) != Some(values.len()) {
            return None;
        }
        let cell =
            |row, column| &values[if transposed { row * columns + column } else { column * rows + row }];
        let width = |column| (0..rows).map(|row| String::len(cell(row, column))).max().unwrap_or(0) + 2;
        let widths: Vec<_> = (0..columns).map(width).collect();
        let line =
            |row| (0..columns).map(|column| format!("{:1$}", cell(row, column), widths[column])).collect();
        return Some(join((0..rows).map(line), "\n"));
    }
    let mut cells = Vec::new();
    for (outer, bounds) in (0_i64..).zip(starts.as_slice()?.windows(2)) {
        for at in bounds[0].as_int()? as usize..bounds[1].as_int()? as usize {
            let inner = indices.as_slice()?.get(at)?.as_int()?;
            let (row, column) = if transposed { (outer, inner) } else { (inner, outer) };
            cells.push((column, row, values.get(at)?));
        }
    }
    cells.sort();
    let lines = cells.iter().map(|(column, row, value)| format!("\n({row},{column}) {value}"));
    Some(format!("{rows} x {columns} CSCMatrix{}", join(lines, "")))
}
