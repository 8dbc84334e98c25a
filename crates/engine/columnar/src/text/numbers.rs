//! Reads numbers and booleans as casts do.

use super::trim;
use crate::decimal;
use std::str::FromStr;

pub fn parse_double(text: &str) -> Option<f64> {
    parse_floating(text)
}

pub fn parse_float(text: &str) -> Option<f32> {
    parse_floating(text)
}

fn parse_floating<T: FromStr>(text: &str) -> Option<T> {
    let text = trim(text);
    text.parse().ok().or_else(|| {
        // Java's literals may end in a letter that gives their type.
        let number = text.strip_suffix(['d', 'D', 'f', 'F'])?;
        number.ends_with(|c: char| c.is_ascii_digit() || c == '.').then(|| number.parse().ok())?
    })
}

/// With `truncate`, a fraction is allowed and dropped.
pub fn parse_integer(text: &str, truncate: bool) -> Option<i64> {
    let text = trim(text);
    text.parse().ok().or_else(|| {
        let (whole, fraction) = text.split_once('.').filter(|_| truncate)?;
        match whole {
            _ if !fraction.bytes().all(|byte| byte.is_ascii_digit()) => None,
            "" | "+" | "-" => Some(0),
            _ => whole.parse().ok(),
        }
    })
}

pub fn parse_boolean(text: &str) -> Option<bool> {
    let among = |words: [&str; 5]| words.iter().any(|word| word.eq_ignore_ascii_case(trim(text)));
    match among(["t", "true", "y", "yes", "1"]) {
        true => Some(true),
        false => among(["f", "false", "n", "no", "0"]).then_some(false),
    }
}

/// The unscaled value, rounded half away from zero. None if it is malformed or does not fit.
pub fn parse_decimal(text: &str, precision: u8, scale: u8) -> Option<i128> {
    let text = trim(text);
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mantissa, exponent) = match unsigned.bytes().position(|byte| byte | 0x20 == b'e') {
        Some(at) => (&unsigned[..at], unsigned[at + 1..].parse::<i32>().ok()?),
        None => (unsigned, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    // How many digits are still to be kept, counting down to the one that decides the rounding.
    let mut wanted = whole.len() as i64 + i64::from(exponent) + i64::from(scale);
    let mut unscaled = 0_i128;
    for byte in whole.bytes().chain(fraction.bytes()) {
        let digit = char::from(byte).to_digit(10)?;
        match wanted {
            1.. if unscaled >= decimal::power(37) => return None,
            1.. => unscaled = (unscaled << 3) + (unscaled << 1) + i128::from(digit),
            0 => unscaled += i128::from(digit >= 5),
            _ => {}
        }
        wanted -= 1;
    }
    if wanted > 0 && unscaled != 0 {
        unscaled = decimal::rescale(unscaled, 0, wanted.min(38) as u8)?;
    }
    decimal::fits(unscaled, precision).then_some(if text.starts_with('-') { -unscaled } else { unscaled })
}
