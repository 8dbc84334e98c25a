//! Arithmetic on unscaled decimals. Whatever drops digits rounds half away from zero, and
//! whatever overflows gives `None`.

use arrow::datatypes::i256;

pub const MAX_PRECISION: u8 = 38;

const POWERS: [i128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = powers[exponent - 1] * 10;
        exponent += 1;
    }
    powers
};

/// Ten to a power of at most 38.
#[inline]
pub fn power(exponent: u8) -> i128 {
    POWERS[usize::from(exponent.min(MAX_PRECISION))]
}

#[inline]
pub fn fits(unscaled: i128, precision: u8) -> bool {
    unscaled.unsigned_abs() < power(precision) as u128
}

pub fn digits(unscaled: i128) -> u8 {
    unscaled.unsigned_abs().checked_ilog10().map_or(1, |log| log as u8 + 1)
}

fn rounded_quotient(dividend: i128, divisor: i128) -> i128 {
    // WebAssembly divides 64-bit numbers itself, and wider ones in software.
    let (a, b) = (dividend.unsigned_abs(), divisor.unsigned_abs());
    let (quotient, rest) = match (u64::try_from(a), u64::try_from(b)) {
        (Ok(a), Ok(b)) => (u128::from(a / b), u128::from(a % b)),
        _ => (a / b, a % b),
    };
    let magnitude = (quotient + u128::from(rest >= b - rest)) as i128;
    if (dividend < 0) == (divisor < 0) { magnitude } else { -magnitude }
}

fn wide_quotient(dividend: i256, divisor: i256) -> Option<i128> {
    let (a, b) = (dividend.checked_abs()?, divisor.checked_abs()?);
    let (quotient, rest) = (a.checked_div(b)?, a.checked_rem(b)?);
    let magnitude = quotient.to_i128()?.checked_add((rest >= b.wrapping_sub(rest)).into())?;
    Some(if dividend.is_negative() == divisor.is_negative() { magnitude } else { -magnitude })
}

/// `unscaled` with `places` more zeros, in 256 bits.
pub fn widen(unscaled: i128, places: u8) -> Option<i256> {
    i256::from_i128(unscaled).checked_mul(i256::from_i128(10).checked_pow(places.into())?)
}

/// Drops the last `places` digits of a 256-bit number.
pub fn narrow(unscaled: i256, places: u8) -> Option<i128> {
    if places == 0 { unscaled.to_i128() } else { wide_quotient(unscaled, widen(1, places)?) }
}

#[inline]
fn product(a: i128, b: i128) -> Option<i128> {
    // WebAssembly has no wide multiplication either, and needs one to check a narrow one.
    let spare_bits = |value: i64| value.unsigned_abs().leading_zeros();
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) if spare_bits(a) + spare_bits(b) > 64 => Some((a * b).into()),
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

#[inline]
pub fn rescale(unscaled: i128, from: u8, to: u8) -> Option<i128> {
    match to.checked_sub(from) {
        Some(0) => Some(unscaled),
        Some(more) => product(unscaled, power(more)),
        None => Some(rounded_quotient(unscaled, power(from - to))),
    }
}

/// `a × b` without its last `dropped` digits.
#[inline]
pub fn multiply(a: i128, b: i128, dropped: u8) -> Option<i128> {
    match product(a, b) {
        Some(exact) if dropped <= MAX_PRECISION => rescale(exact, dropped, 0),
        _ => narrow(i256::from_i128(a).wrapping_mul(i256::from_i128(b)), dropped),
    }
}

/// `a × 10^places ÷ b`. An average is `divide(sum, count, result scale - sum's scale)`.
pub fn divide(a: i128, b: i128, places: u8) -> Option<i128> {
    match product(a, power(places)) {
        _ if b == 0 => None,
        Some(shifted) if places <= MAX_PRECISION => Some(rounded_quotient(shifted, b)),
        _ => wide_quotient(widen(a, places)?, i256::from_i128(b)),
    }
}

/// The nearest double.
pub fn to_double(unscaled: i128, scale: u8) -> f64 {
    const EXACT: [f64; 23] = {
        let mut powers = [1.0; 23];
        let mut exponent = 0;
        while exponent < powers.len() {
            powers[exponent] = POWERS[exponent] as f64;
            exponent += 1;
        }
        powers
    };
    match EXACT.get(usize::from(scale)) {
        Some(divisor) if unscaled.unsigned_abs() < 1 << 53 => unscaled as i64 as f64 / divisor,
        _ => format!("{unscaled}e-{scale}").parse().unwrap_or(f64::NAN),
    }
}

/// Starts from the digits that the double prints with, not from its binary value.
pub fn from_double(value: f64, precision: u8, scale: u8) -> Option<i128> {
    // Spark goes through Java's text, which has more digits than the fewest for some large numbers.
    match value.abs() < 1e15 {
        true => crate::parse_decimal(ryu::Buffer::new().format(value), precision, scale),
        false => crate::parse_decimal(&crate::format_double(value), precision, scale),
    }
}

/// Without an exponent: `-0.050`.
pub fn format(unscaled: i128, scale: u8) -> String {
    let mut text = format!("{:0width$}", unscaled.unsigned_abs(), width = usize::from(scale) + 1);
    if scale > 0 {
        text.insert(text.len() - usize::from(scale), '.');
    }
    if unscaled < 0 {
        text.insert(0, '-');
    }
    text
}

/// As Java's `BigDecimal` prints: with an exponent below a millionth.
pub fn format_scientific(unscaled: i128, scale: u8) -> String {
    let fraction = digits(unscaled) - 1;
    match i32::from(fraction) - i32::from(scale) {
        exponent @ ..-6 => format!("{}E{exponent}", format(unscaled, fraction)),
        _ => format(unscaled, scale),
    }
}
