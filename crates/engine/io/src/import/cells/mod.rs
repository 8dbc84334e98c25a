//! What one cell of text could mean.

mod column;
mod dates;
mod numbers;
mod profile;
mod reading;
mod sql;

pub use column::Cell;
pub use dates::parse as parse_moment;
pub use profile::{Habits, Profile};
pub use reading::Reading;

/// A set of the constants below.
pub type Traits = u32;

// The readings that a cell allows. A column keeps those that all of its cells allow.
pub const POINT: Traits = 1;
pub const COMMA: Traits = 1 << 1;
pub const BOOLEAN: Traits = 1 << 2;
pub const DAY_FIRST: Traits = 1 << 3;
pub const MONTH_FIRST: Traits = 1 << 4;
pub const NUMBER: Traits = POINT | COMMA;
pub const DATE: Traits = DAY_FIRST | MONTH_FIRST;
const READINGS: Traits = NUMBER | BOOLEAN | DATE;

// What was seen in a cell. A column gathers those of any of its cells.
/// Digits that name something rather than count it: `007`, `+33612345678`.
const CODE: Traits = 1 << 5;
const POINT_FRACTION: Traits = 1 << 6;
const COMMA_FRACTION: Traits = 1 << 7;
const BEYOND_INT: Traits = 1 << 8;
const BEYOND_DOUBLE: Traits = 1 << 9;
/// The two readings of a number or date give different values.
const TWO_VALUES: Traits = 1 << 10;
/// A number with a comma or thousands marks, a boolean other than true or false.
const LOCAL: Traits = 1 << 11;
/// A spelling that neither a cast nor a simple pattern reads.
const UNUSUAL: Traits = 1 << 12;
const NOT_FINITE: Traits = 1 << 13;
const TIME: Traits = 1 << 14;
const TWELVE_HOURS: Traits = 1 << 15;
const YEAR_FIRST: Traits = 1 << 16;
const YEAR_LAST: Traits = 1 << 17;
const TRUE: Traits = 1 << 18;
const FALSE: Traits = 1 << 19;
/// Each of these marks has a bit, from the one given.
const DATE_MARKS: ([u8; 3], u32) = (*b"-/.", 20);
const UNITS: ([char; 4], u32) = (['€', '$', '£', '%'], 23);
const MONTH_NAME: Traits = 1 << 27;
const SHORT_YEAR: Traits = 1 << 28;
const OFFSET: Traits = 1 << 29;

const TRUE_WORDS: [&str; 4] = ["true", "vrai", "yes", "oui"];
const FALSE_WORDS: [&str; 4] = ["false", "faux", "no", "non"];

/// How surely a spelling stands for a missing value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Absence {
    Sure,
    /// `NA`, which is also a country and a continent.
    Likely,
    /// Only among numbers, dates or booleans.
    Possible,
    /// The same, for the marks of statistical offices, which the first edition took for words.
    Statistical,
}

const SURE_NULLS: [&str; 8] = ["NULL", "null", "(null)", "\\N", "N/A", "n/a", "#N/A", "<NA>"];

/// A quick look that rules out most words.
#[inline(always)]
fn may_be_absent(cell: &[u8]) -> bool {
    let is_word = |first: &u8| first.is_ascii_alphanumeric() && !matches!(first, b'N' | b'n' | b'm');
    cell.len() <= 8 && cell != b"N" && !cell.first().is_some_and(is_word)
}

#[inline]
pub fn absence(cell: &str) -> Option<Absence> {
    if !may_be_absent(cell.as_bytes()) || cell.as_bytes().last().is_some_and(u8::is_ascii_digit) {
        return None;
    }
    match cell {
        _ if SURE_NULLS.contains(&cell) => Some(Absence::Sure),
        "NA" => Some(Absence::Likely),
        "Null" | "None" | "none" | "nil" | "na" | "n.a." | "N.A." | "NaT" | "N/D" | "n/d" | "ND" | "nd"
        | "NC" | "nc" | "missing" | "-" | "--" | "–" | "—" | "?" | "." | ".." | "#DIV/0!" | "#VALUE!"
        | "#VALEUR!" | "#REF!" | "#NUM!" | "#NOMBRE!" | "#NAME?" | "#NOM?" | "#NULL!" | "#NUL!" => {
            Some(Absence::Possible)
        }
        ":" | "..." | "…" | "///" | "n.d." | "N.D." | "n.c." | "N.C." | "(X)" | "(D)" | "(NA)" | "(S)" => {
            Some(Absence::Statistical)
        }
        // With a flag that tells why.
        _ if cell
            .strip_prefix(": ")
            .is_some_and(|flag| flag.bytes().all(|byte| byte.is_ascii_lowercase())) =>
        {
            Some(Absence::Statistical)
        }
        _ => None,
    }
}

fn boolean(cell: &str) -> Traits {
    let find = |words: [&str; 4]| words.iter().position(|word| word.eq_ignore_ascii_case(cell));
    let found = find(TRUE_WORDS).map(|at| (at, TRUE)).or_else(|| find(FALSE_WORDS).map(|at| (at, FALSE)));
    match found {
        None => 0,
        Some((0, value)) => BOOLEAN | value,
        // One of the pair is proof enough for true and false, but not for yes and no.
        Some((1, _)) => BOOLEAN | LOCAL | TRUE | FALSE,
        Some((_, value)) => BOOLEAN | LOCAL | value,
    }
}

/// Zero for plain text. `scratch` is only a buffer.
#[inline]
pub fn classify(cell: &str, scratch: &mut String) -> Traits {
    match numbers::classify(cell, scratch) {
        0 if cell.len() <= 5 => boolean(cell),
        0 => dates::classify(cell),
        traits => traits,
    }
}

/// Whether a cell is a number, a date, a boolean or a code, rather than words.
pub fn is_typed(cell: &str) -> bool {
    let traits = classify(cell, &mut String::new());
    traits != 0 && traits & (BOOLEAN | LOCAL) != BOOLEAN | LOCAL
}

pub fn is_date(cell: &str) -> bool {
    dates::classify(cell) != 0
}

/// The size of a number or of a code of digits, with whichever decimal mark reads it.
pub fn as_number(cell: &str) -> Option<f64> {
    let mut plain = String::new();
    let is_number = [false, true].into_iter().any(|comma| numbers::normalize(cell, comma, &mut plain) != 0);
    if is_number { plain.parse().ok() } else { numbers::not_finite(cell) }
}

/// The microseconds of a date, to compare it with others.
pub fn as_moment(cell: &str) -> Option<f64> {
    let moment = dates::parse(cell)?;
    let micros = |day_first| moment.micros(day_first, &etincelle_columnar::Zone::UTC);
    micros(true).or_else(|| micros(false)).map(|micros| micros as f64)
}

/// The decimal mark of a number that can be read with only one.
pub fn decimal_mark(cell: &str) -> Option<char> {
    match numbers::classify(cell, &mut String::new()) & NUMBER {
        POINT => Some('.'),
        COMMA => Some(','),
        _ => None,
    }
}
