//! The type of a column in the exact form, told by how its values are written.

use super::nested;
use crate::import::cells::parse_moment;
use etincelle_columnar::time::parse_local_timestamp;
use etincelle_columnar::{Zone, format_double};
use etincelle_plan::DataType;

const TEXT: u16 = 1;
const NESTED: u16 = 1 << 1;
const BOOLEAN: u16 = 1 << 2;
const INT: u16 = 1 << 3;
const LONG: u16 = 1 << 4;
/// A double would be written otherwise.
const DECIMAL: u16 = 1 << 5;
const FRACTION: u16 = 1 << 6;
/// With an exponent, or not finite.
const DOUBLE: u16 = 1 << 7;
const DATE: u16 = 1 << 8;
const TIMESTAMP: u16 = 1 << 9;
/// A time that the session's zone skips.
const SKIPPED: u16 = 1 << 10;
const FOREIGN: u16 = 1 << 11;

#[derive(Default)]
pub struct Kinds {
    seen: u16,
    /// The most digits before the decimal mark, and after it.
    digits: (usize, usize),
    /// A bit for each number of places.
    places: u64,
    nested: Option<DataType>,
}

impl Kinds {
    pub fn observe_quoted(&mut self, cell: &str) {
        match cell.strip_suffix(' ').filter(|_| self.seen & TEXT == 0).and_then(nested::type_of) {
            Some(own) => self.merge(Self { seen: NESTED, nested: Some(own), ..Self::default() }),
            None => self.seen |= TEXT,
        }
    }

    pub fn observe_bare(&mut self, cell: &str, zone: &Zone) {
        let unsigned = cell.strip_prefix('-').unwrap_or(cell);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if !is_digits(whole) || !is_digits(fraction) {
            return self.seen |= spelled_kind(cell, zone);
        }
        self.digits =
            (self.digits.0.max(whole.trim_start_matches('0').len()), self.digits.1.max(fraction.len()));
        self.places |= 1 << fraction.len().min(63);
        let is_double = || cell.parse().is_ok_and(|number| format_double(number) == cell);
        self.seen |= match (fraction, cell.parse::<i64>()) {
            _ if whole.is_empty() || whole.len() > 1 && whole.starts_with('0') => FOREIGN,
            ("", Ok(number)) if i32::try_from(number).is_ok() => INT,
            ("", Ok(_)) => LONG,
            _ if self.places.count_ones() > 1 || self.seen & DECIMAL != 0 || is_double() => FRACTION,
            _ => DECIMAL,
        };
    }

    pub fn merge(&mut self, other: Self) {
        (self.seen, self.places) = (self.seen | other.seen, self.places | other.places);
        self.digits = (self.digits.0.max(other.digits.0), self.digits.1.max(other.digits.1));
        self.nested = self.nested.take().into_iter().chain(other.nested).reduce(nested::wider);
    }

    /// None if the lab writes no column so.
    pub fn finish(self) -> Option<DataType> {
        let (is_within, has) = (|kinds: u16| self.seen & !kinds == 0, |kinds: u16| self.seen & kinds != 0);
        let (whole, scale) = self.digits;
        let is_decimal = has(DECIMAL) && !has(DOUBLE) && self.places.count_ones() == 1 && whole + scale <= 38;
        Some(match self.seen {
            NESTED => nested::settled(self.nested?),
            _ if is_within(TEXT | NESTED) => DataType::String,
            BOOLEAN => DataType::Boolean,
            DATE => DataType::Date,
            TIMESTAMP => DataType::Timestamp,
            _ if is_within(TIMESTAMP | SKIPPED) => DataType::TimestampNtz,
            INT => DataType::Integer,
            _ if is_within(INT | LONG) => DataType::Long,
            _ if !is_within(INT | LONG | DECIMAL | FRACTION | DOUBLE) => return None,
            _ if is_decimal => DataType::Decimal(if whole + scale <= 18 { 18 } else { 38 }, scale as u8),
            _ => DataType::Double,
        })
    }
}

fn spelled_kind(cell: &str, zone: &Zone) -> u16 {
    let is_iso = || cell.as_bytes().get(4) == Some(&b'-') && parse_moment(cell).is_some();
    match cell {
        "true" | "false" => BOOLEAN,
        "NaN" | "Infinity" | "-Infinity" => DOUBLE,
        _ if cell.contains('E') && cell.parse::<f64>().is_ok() => DOUBLE,
        _ if !is_iso() => FOREIGN,
        _ if cell.len() == 10 => DATE,
        _ => match parse_local_timestamp(cell) {
            Some((local, None)) if zone.to_local(zone.to_utc(local)) != local => SKIPPED,
            Some(_) => TIMESTAMP,
            None => FOREIGN,
        },
    }
}
