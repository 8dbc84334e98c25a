//! Reads the cells of one column. The commonest spellings are converted and classified in one go.

use super::*;
use crate::column::Column;
use crate::import::place::Place;
use crate::text::scalars::Scalars;
use arrow::array::ArrayRef;
use etincelle_columnar::time::Date;
use etincelle_plan::{DataType, Result, Value};

/// A double holds any number of this many digits exactly.
const EXACT_DIGITS: usize = 15;
const POWERS_OF_TEN: [i64; 19] = {
    let (mut powers, mut at) = ([1; 19], 1);
    while at < powers.len() {
        (powers[at], at) = (powers[at - 1] * 10, at + 1);
    }
    powers
};

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    /// Valid UTF-8.
    pub bytes: &'a [u8],
    pub quoted: bool,
    pub place: Place,
}

impl<'a> Cell<'a> {
    pub fn text(self) -> &'a str {
        str::from_utf8(self.bytes).unwrap_or_default()
    }
}

/// Appends the digits at the start of `bytes` to a number, which may wrap. Gives it, and how many there were.
#[inline(always)]
fn digits(bytes: &[u8], mut value: u64) -> (u64, usize) {
    let mut count = 0;
    while let Some(digit) = bytes.get(count).map(|byte| byte.wrapping_sub(b'0')).filter(|digit| *digit < 10) {
        (value, count) = (value.wrapping_mul(10).wrapping_add(digit.into()), count + 1);
    }
    (value, count)
}

/// A number without a leading zero, thousands marks or an exponent.
struct Number {
    is_negative: bool,
    /// Without the decimal mark. Only valid up to 18 digits.
    unscaled: i64,
    digits: usize,
    places: usize,
    traits: Traits,
}

impl Number {
    #[inline(always)]
    fn parse(cell: &[u8], comma: bool) -> Option<Self> {
        let unsigned = cell.strip_prefix(b"-").unwrap_or(cell);
        let (is_negative, (whole, count)) = (unsigned.len() < cell.len(), digits(unsigned, 0));
        if count != 1 && (!(2..=EXACT_DIGITS).contains(&count) || unsigned[0] == b'0') {
            return None;
        }
        let Some((mark, fraction)) = unsigned[count..].split_first() else {
            let fits = whole <= i32::MAX as u64 + u64::from(is_negative);
            let traits = if fits { NUMBER } else { NUMBER | BEYOND_INT };
            return Some(Self { is_negative, unscaled: whole as i64, digits: count, places: 0, traits });
        };
        let (all, places) = digits(fraction, whole);
        if *mark != (if comma { b',' } else { b'.' }) || places == 0 || places < fraction.len() {
            return None;
        }
        let own = if comma { COMMA | COMMA_FRACTION | LOCAL } else { POINT | POINT_FRACTION };
        let could_be_thousands = places == 3 && count <= 3 && whole > 0;
        let traits = if could_be_thousands { own | NUMBER | TWO_VALUES } else { own };
        Some(Self { is_negative, unscaled: all as i64, digits: count + places, places, traits })
    }

    #[inline(always)]
    fn signed(&self) -> i64 {
        if self.is_negative { self.unscaled.wrapping_neg() } else { self.unscaled }
    }

    #[inline(always)]
    fn double(&self, cell: &[u8]) -> Option<f64> {
        if self.digits > EXACT_DIGITS {
            return lexical_core::parse(cell).ok();
        }
        // A quotient of two exact doubles is rounded as the decimal itself would be.
        let size = self.unscaled as f64 / POWERS_OF_TEN[self.places] as f64;
        Some(if self.is_negative { -size } else { size })
    }

    /// None if it would have to be rounded, or does not fit.
    #[inline(always)]
    fn decimal(&self, precision: u8, scale: u8) -> Option<i64> {
        let zeros = usize::from(scale).checked_sub(self.places)?;
        (self.digits + zeros <= usize::from(precision).min(18)).then(|| self.signed() * POWERS_OF_TEN[zeros])
    }
}

#[inline(always)]
fn iso_date(cell: &[u8]) -> Option<(i64, Traits)> {
    let [year @ .., b'-', m1, m2, b'-', d1, d2] = <[u8; 10]>::try_from(cell).ok()? else { return None };
    let ((year, 4), (month, 2), (day, 2)) = (digits(&year, 0), digits(&[m1, m2], 0), digits(&[d1, d2], 0))
    else {
        return None;
    };
    Some((Date::new(year as i64, month as i64, day as i64)?.days(), DATE | YEAR_FIRST | 1 << DATE_MARKS.1))
}

impl Reading {
    /// A cell that is not of the type becomes null. The profile learns what it would from `observe`.
    pub fn column<'a>(
        &self,
        cells: impl ExactSizeIterator<Item = Cell<'a>> + Clone,
        mut profile: Option<&mut Profile>,
        scalars: &Scalars,
    ) -> Result<ArrayRef> {
        let (mut column, mut scratch) = (Column::new(&self.data_type), String::new());
        let is_text = self.data_type == DataType::String;
        column
            .reserve(cells.len(), if is_text { cells.clone().map(|cell| cell.bytes.len()).sum() } else { 0 });
        let (mut possible, mut seen, mut typed) = (READINGS, 0, 0);
        for cell in cells {
            let is_settled = || profile.as_ref().is_none_or(|profile| profile.is_plainly_text());
            if cell.bytes.is_empty() {
                column.push(Value::Null);
            } else if is_text && !may_be_absent(cell.bytes) && is_settled() {
                column.push_utf8(cell.bytes);
            } else if let Some(traits) = self.push_usual(cell, &mut column, scalars) {
                (possible, seen, typed) = (possible & traits, seen | traits, typed + 1);
            } else {
                let fits = self.push(cell.text(), &mut column, scalars, &mut scratch);
                if let Some(profile) = &mut profile {
                    profile.observe_cell(cell, &mut scratch);
                    profile.has_misfits |= !fits;
                }
            }
        }
        if let Some(profile) = profile {
            profile.observe_typed(possible, seen, typed);
        }
        column.finish()
    }

    /// Gives what `classify` would. None, having pushed nothing, for any other spelling.
    #[inline(always)]
    fn push_usual(&self, cell: Cell, column: &mut Column, scalars: &Scalars) -> Option<Traits> {
        let (value, traits) = match self.data_type {
            DataType::Integer | DataType::Long => {
                let number = Number::parse(cell.bytes, self.comma).filter(|own| {
                    own.traits == NUMBER || own.places == 0 && matches!(self.data_type, DataType::Long)
                })?;
                (number.signed(), number.traits)
            }
            DataType::Double => {
                let number = Number::parse(cell.bytes, self.comma)?;
                column.push_float(number.double(cell.bytes)?);
                return Some(number.traits);
            }
            DataType::Decimal(precision, scale) => {
                let number = Number::parse(cell.bytes, self.comma)?;
                column.push_decimal(number.decimal(precision, scale)?.into());
                return Some(number.traits);
            }
            DataType::Date => iso_date(cell.bytes).or_else(|| {
                let moment = dates::parse(cell.text())?;
                Some((moment.date(self.day_first)?.days(), moment.traits()))
            })?,
            DataType::Timestamp => {
                let moment = dates::parse(cell.text())?;
                (moment.micros(self.day_first, &scalars.zone)?, moment.traits())
            }
            _ => return None,
        };
        column.push_int(value);
        Some(traits)
    }
}
