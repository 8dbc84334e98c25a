//! Interval literals: `INTERVAL 2 HOURS 30 MINUTES`, `INTERVAL '3 days'`, `INTERVAL '1-6' YEAR TO MONTH`.

use crate::lexer::Kind;
use crate::parser::{Parser, parse_error};
use crate::types;
use etincelle_plan::IntervalUnit::{self, Day, Hour, Minute, Month, Second, Year};
use etincelle_plan::{DataType, Error, Expr, Position, Result};

#[derive(Clone, Copy)]
struct Unit {
    name: &'static str,
    field: IntervalUnit,
    /// In months or in microseconds.
    size: i128,
}

const SECOND: i128 = 1_000_000;

/// The first six are in the order of [`IntervalUnit`].
const UNITS: [Unit; 9] = [
    Unit { name: "year", field: Year, size: 12 },
    Unit { name: "month", field: Month, size: 1 },
    Unit { name: "day", field: Day, size: 86_400 * SECOND },
    Unit { name: "hour", field: Hour, size: 3_600 * SECOND },
    Unit { name: "minute", field: Minute, size: 60 * SECOND },
    Unit { name: "second", field: Second, size: SECOND },
    Unit { name: "week", field: Day, size: 7 * 86_400 * SECOND },
    Unit { name: "millisecond", field: Second, size: 1_000 },
    Unit { name: "microsecond", field: Second, size: 1 },
];

fn unit_named(word: &str) -> Option<Unit> {
    let singular = word.strip_suffix(['s', 'S']).unwrap_or(word);
    UNITS.into_iter().find(|unit| unit.name.eq_ignore_ascii_case(singular))
}

impl Parser<'_> {
    pub(super) fn at_interval(&self) -> bool {
        self.at("INTERVAL")
            && (self.sees_quantity(1) || matches!(self.token(1).kind, Kind::Text(_) | Kind::Number))
    }

    /// Whether an amount and its unit start so many places ahead.
    fn sees_quantity(&self, ahead: usize) -> bool {
        let amount = ahead + usize::from(self.sees_any(ahead, &["-", "+"]));
        matches!(self.token(amount).kind, Kind::Number | Kind::Text(_))
            && unit_named(self.token(amount + 1).text).is_some()
    }

    pub(super) fn interval(&mut self) -> Result<Expr> {
        let start = self.position();
        self.advance();
        if !self.sees_quantity(0) {
            if self.token(0).kind == Kind::Number {
                self.advance();
                return Err(self.expected("a unit of time"));
            }
            let text = self.string()?;
            return spelled_out(&text, self.span_from(start));
        }
        let mut quantities = Vec::new();
        while self.sees_quantity(0) {
            let negative = self.choose(&[("-", true), ("+", false)]).unwrap_or(false);
            let amount = self.optional_string().unwrap_or_else(|| self.advance().to_owned());
            let sign = if negative { -1 } else { 1 };
            let unit = self.interval_unit()?;
            if quantities.is_empty() && self.eat("TO") {
                let last = self.interval_unit()?;
                return ranged(&amount, sign, unit.field, last.field, self.span_from(start));
            }
            let position = self.span_from(start);
            let size =
                quantity(amount.trim(), unit).ok_or_else(|| malformed(&amount, "INVALID_VALUE", position));
            quantities.push((sign * size?, unit.field));
        }
        total(&quantities, self.span_from(start))
    }

    fn interval_unit(&mut self) -> Result<Unit> {
        let unit = unit_named(self.token(0).text).ok_or_else(|| self.expected("a unit of time"))?;
        self.advance();
        Ok(unit)
    }
}

fn malformed(text: &str, subclass: &str, position: Position) -> Error {
    let message = format!("'{text}' does not suit the units of this interval.");
    parse_error(&format!("INVALID_INTERVAL_FORMAT.{subclass}"), message, position)
}

fn split_sign(text: &str) -> (i128, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// A signed amount of a unit. Only seconds take a fraction.
fn quantity(text: &str, unit: Unit) -> Option<i128> {
    let (sign, text) = split_sign(text);
    Some(sign * unsigned_quantity(text.trim_start(), unit)?)
}

fn unsigned_quantity(text: &str, unit: Unit) -> Option<i128> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    if !digits || text.is_empty() || fraction.len() > if unit.size == SECOND { 9 } else { 0 } {
        return None;
    }
    let micros: i128 = format!("{fraction:0<6}")[..6].parse().ok()?;
    Some(i128::from(format!("0{whole}").parse::<u64>().ok()?) * unit.size + micros)
}

/// `'1 day 2 hours'`.
fn spelled_out(text: &str, position: Position) -> Result<Expr> {
    let joined = text.to_ascii_lowercase().replace("- ", "-").replace("+ ", "+");
    let words: Vec<_> = joined.split_whitespace().skip_while(|word| *word == "interval").collect();
    let read = |pair: &[&str]| {
        let unit = unit_named(pair.get(1)?)?;
        Some((quantity(pair[0], unit)?, unit.field))
    };
    match words.chunks(2).map(read).collect::<Option<Vec<_>>>() {
        Some(quantities) if !quantities.is_empty() => total(&quantities, position),
        _ => {
            let message = format!("'{text}' is not an interval. Write amounts and units, as in '2 hours'.");
            Err(parse_error("INVALID_TYPED_LITERAL", message, position))
        }
    }
}

fn total(quantities: &[(i128, IntervalUnit)], position: Position) -> Result<Expr> {
    let fields = || quantities.iter().map(|(_, field)| *field);
    let (first, last) = (fields().min().unwrap_or(Day), fields().max().unwrap_or(Day));
    if first <= Month && last > Month {
        let message = "One interval cannot hold both years or months and days or less. Add two intervals.";
        return Err(parse_error("", message, position));
    }
    literal(quantities.iter().map(|(size, _)| size).sum(), types::interval(first, last), position)
}

/// `'1 02:30' DAY TO MINUTE`.
fn ranged(
    text: &str,
    outer_sign: i128,
    first: IntervalUnit,
    last: IntervalUnit,
    position: Position,
) -> Result<Expr> {
    let data_type = types::interval_range(first, last, position)?;
    let (sign, mut rest) = split_sign(text.trim());
    let mut size = 0;
    for index in first as usize..=last as usize {
        let unit = UNITS[index];
        let separator = match unit.field {
            Year => '-',
            Day => ' ',
            _ => ':',
        };
        let piece = if unit.field == last { Some((rest, "")) } else { rest.split_once(separator) };
        let read = piece.and_then(|(digits, after)| Some((unsigned_quantity(digits, unit)?, after)));
        let subclass =
            if first == Year { "UNMATCHED_FORMAT_STRING" } else { "UNMATCHED_FORMAT_STRING_WITH_NOTICE" };
        let (part, after) = read.ok_or_else(|| malformed(text, subclass, position))?;
        if unit.field != first && part >= UNITS[index - 1].size {
            return Err(malformed(text, "INTERVAL_PARSING", position));
        }
        (size, rest) = (size + part, after);
    }
    literal(outer_sign * sign * size, data_type, position)
}

fn literal(size: i128, data_type: DataType, position: Position) -> Result<Expr> {
    let fitted = match data_type {
        DataType::YearMonthInterval(..) => i32::try_from(size).map(i64::from),
        _ => i64::try_from(size),
    };
    let condition = "INVALID_INTERVAL_FORMAT.ARITHMETIC_EXCEPTION";
    let size = fitted.map_err(|_| parse_error(condition, "This interval is too long.", position))?;
    Ok(Expr::literal(size, data_type))
}
