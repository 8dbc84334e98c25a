//! The text forms of intervals.

use super::iso::{Cursor, seconds, two_digit_seconds};
use super::{MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND};
use crate::parse_decimal;
use etincelle_plan::{IntervalUnit, Value};

/// In months or in microseconds.
pub fn unit_size(unit: IntervalUnit) -> i64 {
    [12, 1, MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND][unit as usize]
}

fn separator_before(unit: IntervalUnit) -> char {
    match unit {
        IntervalUnit::Month => '-',
        IntervalUnit::Hour => ' ',
        _ => ':',
    }
}

fn units(first: IntervalUnit, last: IntervalUnit) -> impl Iterator<Item = IntervalUnit> {
    IntervalUnit::ALL.into_iter().filter(move |unit| (first..=last).contains(unit))
}

/// What stands between the quotes of its literal: `1-6`, `-2 03:00:00.5`.
pub fn format_interval(amount: i64, first: IntervalUnit, last: IntervalUnit) -> String {
    let mut text = String::from(if amount < 0 { "-" } else { "" });
    let mut rest = amount.unsigned_abs();
    for unit in units(first, last) {
        let size = unit_size(unit) as u64;
        text.extend((unit != first).then(|| separator_before(unit)));
        text += &match unit {
            IntervalUnit::Second => two_digit_seconds(rest.min(i64::MAX as u64) as i64),
            IntervalUnit::Hour | IntervalUnit::Minute => format!("{:02}", rest / size),
            _ => (rest / size).to_string(),
        };
        rest %= size;
    }
    text
}

/// Reads what [`format_interval`] writes, alone or as a whole literal.
pub fn parse_interval(text: &str, first: IntervalUnit, last: IntervalUnit) -> Option<i64> {
    let text = text.trim().to_lowercase();
    let Some(literal) = text.strip_prefix("interval") else { return parse_fields(&text, first, last) };
    let [sign, fields, names] = literal.split('\'').collect::<Vec<_>>()[..] else { return None };
    let written = match names.split_whitespace().collect::<Vec<_>>()[..] {
        [only] => (only, only),
        [from, "to", to] => (from, to),
        _ => return None,
    };
    let amount = parse_fields(fields, first, last).filter(|_| written == (first.name(), last.name()))?;
    match sign.trim() {
        "" | "+" => Some(amount),
        "-" => amount.checked_neg(),
        _ => None,
    }
}

fn parse_fields(text: &str, first: IntervalUnit, last: IntervalUnit) -> Option<i64> {
    let mut cursor = Cursor(text);
    let sign = if !cursor.eat('+') && cursor.eat('-') { -1 } else { 1 };
    let (mut total, mut limit) = (0_i128, i128::MAX);
    for unit in units(first, last) {
        if unit != first && !cursor.eat(separator_before(unit)) {
            return None;
        }
        let size = i128::from(unit_size(unit));
        total += Some(i128::from(cursor.number(1..=18)?) * size).filter(|part| *part < limit)?;
        limit = size;
    }
    if last == IntervalUnit::Second && cursor.eat('.') {
        total += i128::from(cursor.fraction(cursor.digits_ahead()));
    }
    (sign * total).try_into().ok().filter(|_| cursor.0.is_empty())
}

/// `1 years 2 months 3 days 4.5 seconds`.
pub fn format_calendar_interval(months: i32, days: i32, micros: i64) -> String {
    let (hours, minutes) = (micros / MICROS_PER_HOUR, micros / MICROS_PER_MINUTE % 60);
    let counts = [(months / 12).into(), (months % 12).into(), days.into(), hours, minutes];
    let named = counts.iter().zip(IntervalUnit::ALL).filter(|(count, _)| **count != 0);
    let mut parts: Vec<_> = named.map(|(count, unit)| format!("{count} {}s", unit.name())).collect();
    if micros % MICROS_PER_MINUTE != 0 || parts.is_empty() {
        parts.push(format!("{} seconds", seconds(micros % MICROS_PER_MINUTE)));
    }
    parts.join(" ")
}

/// Reads counts and units, such as `1 week -2 hours`, into a [`Value::Interval`].
pub fn parse_calendar_interval(text: &str) -> Option<Value> {
    let text = text.trim().to_lowercase();
    let mut words = text.strip_prefix("interval ").unwrap_or(&text).split_whitespace().peekable();
    words.peek()?;
    let mut totals = [0_i64; 3];
    while let Some(word) = words.next() {
        let count =
            if matches!(word, "+" | "-") { format!("{word}{}", words.next()?) } else { word.to_owned() };
        let unit = words.next()?;
        let unit = unit.strip_suffix('s').unwrap_or(unit);
        let (part, size) = match unit {
            "year" => (0, 12),
            "month" => (0, 1),
            "week" => (1, 7),
            "day" => (1, 1),
            "hour" => (2, MICROS_PER_HOUR),
            "minute" => (2, MICROS_PER_MINUTE),
            "millisecond" => (2, 1000),
            "second" | "microsecond" => (2, 1),
            _ => return None,
        };
        let count =
            if unit == "second" { parse_decimal(&count, 18, 6)? as i64 } else { count.parse().ok()? };
        totals[part] = totals[part].checked_add(count.checked_mul(size)?)?;
    }
    Some(Value::Interval {
        months: totals[0].try_into().ok()?,
        days: totals[1].try_into().ok()?,
        micros: totals[2],
    })
}
