//! Tells codes that look like numbers, such as the versions 3.1 and 3.10, from numbers.

use super::sniff::Row;
use crate::import::layout::vocabulary::{names_codes, names_measures};
use foldhash::HashSet;

/// From this much evidence a column holds codes. Just under it, that is still plausible.
pub const ENOUGH: i32 = 2;

/// The two numbers of `3.10`, and the digits of the second.
fn parts(cell: &str) -> Option<(u32, u32, &str)> {
    let (major, minor) =
        cell.split_once('.').filter(|_| cell.bytes().all(|byte| byte == b'.' || byte.is_ascii_digit()))?;
    Some((major.parse().ok()?, minor.parse().ok()?, minor))
}

/// Such as `12E10`. Programs write their powers of ten with a point or a sign.
pub fn is_bare_power(cell: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    cell.split_once(['e', 'E']).is_some_and(|(size, power)| is_digits(size) && is_digits(power))
}

/// That a column holds codes which would change as numbers. In a sheet, quoted cells are stored as text.
pub fn evidence(name: &str, rows: &[Row], at: usize, is_sheet: bool) -> i32 {
    let cells = || {
        rows.iter()
            .filter_map(|row| Some((row.cells.get(at).filter(|cell| !cell.is_empty())?, row.quotes[at])))
    };
    if names_codes(name) && !names_measures(name) && cells().any(|(cell, _)| is_bare_power(cell)) {
        return ENOUGH;
    }
    let dotted: Vec<_> = cells().filter_map(|(cell, _)| parts(cell)).collect();
    let is_text = is_sheet && cells().all(|(_, is_quoted)| is_quoted);
    // Three digits may be thousands.
    let loses_zero =
        |digits: &str| digits.ends_with('0') && (digits.len() == 2 || digits.len() == 1 && is_text);
    if !dotted.iter().any(|(.., digits)| loses_zero(digits)) {
        return 0;
    }
    let is_even = dotted.iter().all(|(.., digits)| digits.len() == dotted[0].2.len());
    // A counter has no leading zero, stays small, and goes from 9 to 10 and on to 11.
    let may_count = !is_even
        && dotted.iter().all(|(_, minor, digits)| *minor < 25 && (digits.len() == 1 || *minor >= 10));
    let known: HashSet<_> = dotted.iter().map(|(major, minor, _)| (*major, *minor)).collect();
    let long: Vec<_> = known.iter().filter(|(_, minor)| *minor >= 10).collect();
    let follows = |(major, minor): &&&(u32, u32)| known.contains(&(*major, minor - 1));
    let counts = !is_even && long.iter().filter(follows).count() * 3 >= long.len() * 2 && known.len() < 100;
    let collides = long.iter().any(|(major, minor)| minor % 10 == 0 && known.contains(&(*major, minor / 10)));
    let evidence = [
        (names_codes(name), 3),
        (names_measures(name), -7),
        (counts && long.iter().any(|(_, minor)| *minor == 10), 2),
        (may_count && collides, 2),
        (is_text, 2),
        (is_even, -1),
    ];
    evidence.iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum()
}
