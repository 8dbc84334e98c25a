//! Numbers as people write them: `1 234,5`, `1,234.5`, `(12)`, `−3`, `15 %`.

use super::*;

const SPACES: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\u{2009}'];
/// What may stand between thousands, whichever the decimal mark.
pub const GROUP_MARKS: &str = " \u{a0}\u{202f}\u{2009}'’";

#[inline]
pub fn classify(cell: &str, scratch: &mut String) -> Traits {
    // Most numbers are plain, and are judged without copying.
    let digits = cell.as_bytes().strip_prefix(b"-").unwrap_or(cell.as_bytes());
    let whole = digits.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if (1..=9).contains(&whole) && (whole == 1 || digits[0] != b'0') {
        match &digits[whole..] {
            [] => return NUMBER,
            [b'.', fraction @ ..]
                if !matches!(fraction.len(), 0 | 3) && fraction.iter().all(u8::is_ascii_digit) =>
            {
                return POINT | POINT_FRACTION;
            }
            _ => {}
        }
    }
    if whole == cell.len() && whole > 1 && cell.starts_with('0') {
        return CODE;
    }
    if not_finite(cell).is_some() {
        return NUMBER
            | POINT_FRACTION
            | COMMA_FRACTION
            | NOT_FINITE
            | if cell.is_ascii() { 0 } else { UNUSUAL };
    }
    let point = normalize(cell, false, scratch);
    let comma = normalize(cell, true, scratch);
    let two_values = point & POINT != 0 && comma & COMMA != 0 && cell.contains(['.', ',']);
    match two_values {
        // `1.234` needs no cleaning unless it turns out to mean thousands.
        true if !cell.contains(',') => point | comma & !LOCAL | TWO_VALUES,
        true => point | comma | TWO_VALUES,
        false => point | comma,
    }
}

pub fn not_finite(cell: &str) -> Option<f64> {
    match cell {
        "NaN" | "nan" | "NAN" => Some(f64::NAN),
        "Inf" | "inf" | "INF" | "+Inf" | "+inf" | "Infinity" | "+Infinity" | "infinity" | "∞" => {
            Some(f64::INFINITY)
        }
        "-Inf" | "-inf" | "-INF" | "-Infinity" | "-infinity" | "-∞" => Some(f64::NEG_INFINITY),
        _ => None,
    }
}

/// Takes off the sign and the unit. Gives the rest, the sign if any, and what was seen.
fn undress(mut text: &str) -> (&str, Option<char>, Traits) {
    let (mut sign, mut traits) = (None, 0);
    if let Some(inner) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        (text, sign, traits) = (inner, Some('-'), UNUSUAL);
    }
    let mut take_sign = |text: &mut &str, traits: &mut Traits| {
        if let Some(found @ ('-' | '+' | '−')) = text.chars().next().filter(|_| sign.is_none()) {
            (*text, sign) = (&text[found.len_utf8()..], Some(if found == '+' { '+' } else { '-' }));
            *traits |= if found == '−' { UNUSUAL } else { 0 };
        }
    };
    take_sign(&mut text, &mut traits);
    let unit =
        |(at, unit): (usize, &char)| Some((text.strip_suffix(*unit).or(text.strip_prefix(*unit))?, at));
    if let Some((rest, at)) = UNITS.0.iter().enumerate().find_map(unit) {
        text = rest.trim_matches(SPACES);
        traits |= 1 << (UNITS.1 + at as u32) | LOCAL;
        take_sign(&mut text, &mut traits);
    }
    match text.strip_suffix('-') {
        Some(rest) if sign.is_none() => (rest, Some('-'), traits | UNUSUAL),
        _ => (text, sign, traits),
    }
}

/// Copies the digits before the decimal mark. Gives the rest, and whether they were in groups.
fn whole_part<'a>(text: &'a str, other_mark: char, out: &mut String) -> Option<(&'a str, bool)> {
    let digits = |text: &'a str| text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let (first, mut rest) = digits(text);
    out.push_str(first);
    let Some(mark) = rest.chars().next().filter(|c| *c == other_mark || GROUP_MARKS.contains(*c)) else {
        return Some((rest, false));
    };
    if !(1..=3).contains(&first.len()) || first.starts_with('0') {
        return None;
    }
    while let Some(after) = rest.strip_prefix(mark) {
        let (group, after) = digits(after);
        (group.len() == 3).then(|| out.push_str(group))?;
        rest = after;
    }
    Some((rest, true))
}

/// Writes to `out` the number as a program would. Zero if the cell is none with that decimal mark.
pub fn normalize(cell: &str, comma: bool, out: &mut String) -> Traits {
    let (decimal, other, reading, fraction) =
        if comma { (',', '.', COMMA, COMMA_FRACTION) } else { ('.', ',', POINT, POINT_FRACTION) };
    let (text, sign, mut traits) = undress(cell);
    out.clear();
    out.extend(sign.filter(|sign| *sign == '-'));
    let start = out.len();
    let Some((rest, grouped)) = whole_part(text, other, out) else { return 0 };
    let whole = out.len() - start;
    traits |= if grouped { LOCAL } else { 0 };
    if rest.is_empty() {
        let is_code = sign.is_none() && whole > 1 && text.starts_with('0')
            || sign == Some('+') && whole >= 9 && !grouped;
        return match out.parse::<i64>() {
            _ if whole == 0 => 0,
            Ok(_) if is_code => CODE,
            Ok(value) if value.unsigned_abs() > 1 << 53 => reading | traits | BEYOND_INT | BEYOND_DOUBLE,
            Ok(value) => reading | traits | if i32::try_from(value).is_ok() { 0 } else { BEYOND_INT },
            Err(_) => CODE,
        };
    }
    let tail = match rest.strip_prefix(decimal) {
        Some(tail) if tail.starts_with(|c: char| c.is_ascii_digit()) => {
            out.push('.');
            traits |= if comma { LOCAL } else { 0 };
            tail
        }
        _ if whole > 0 && rest.starts_with(['e', 'E']) => rest,
        _ => return 0,
    };
    out.push_str(tail);
    if out.parse::<f64>().is_ok_and(f64::is_finite) { reading | fraction | traits } else { 0 }
}
