//! `format_number`, with the patterns of Java's `DecimalFormat`.

use super::digits::{Digits, Ties};
use super::give;
use crate::Definition;
use crate::kit::*;
use etincelle_plan::{DataType, Error, Result, Value};

pub const FUNCTIONS: &[Definition] = &[scalar(
    &["format_number"],
    "number, places_or_pattern",
    "A number with commas between thousands, or in a pattern such as `#,##0.00`.",
    |call| {
        let binding = call.requires(&[NUMERIC, Want::OneOf(&[INT, STRING])])?;
        let (data_type, patterned) = (binding.arguments[0].clone(), binding.arguments[1] == DataType::String);
        binding.nullable(true).strings(move |row, out| {
            let layout = match usize::try_from(row.int(1)) {
                _ if patterned => Layout::read(row.str(1))?,
                Ok(places) => Layout::with_places(places),
                Err(_) => return Ok(false),
            };
            give(&layout.write(&row.value(0), &data_type), out)
        })
    },
)];

/// As in Java.
const MAX_PLACES: usize = 340;

#[derive(Default)]
struct Layout {
    /// What stands before and after the digits.
    positive: [String; 2],
    negative: Option<[String; 2]>,
    least_whole: usize,
    group: Option<usize>,
    least_places: usize,
    most_places: usize,
    /// 2 for a percentage.
    shift: i64,
    exponent_digits: Option<usize>,
}

impl Layout {
    fn with_places(places: usize) -> Self {
        let places = places.min(MAX_PLACES);
        Self { least_whole: 1, group: Some(3), least_places: places, most_places: places, ..Self::default() }
    }

    fn read(pattern: &str) -> Result<Self> {
        if pattern.is_empty() {
            return Ok(Self::with_places(0));
        }
        let (positive, negative) = pattern.split_once(';').map_or((pattern, None), |(a, b)| (a, Some(b)));
        let (affixes, number) = split_affixes(positive);
        let (number, exponent) = number.split_once('E').map_or((&*number, None), |(a, b)| (a, Some(b.len())));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        if fraction.contains(['.', ',']) || whole.ends_with(',') || pattern.len() > MAX_PLACES {
            return Err(Error::illegal_argument(format!(
                "'{pattern}' is not a pattern for numbers, such as '#,##0.00'."
            )));
        }
        let has = |symbol| affixes.iter().any(|affix| affix.contains(symbol));
        Ok(Self {
            negative: negative.map(|negative| split_affixes(negative).0),
            least_whole: whole
                .matches('0')
                .count()
                .max(usize::from(number.contains('.') && !number.contains('0'))),
            group: whole.rsplit_once(',').map(|(_, last)| last.len()),
            least_places: fraction.matches('0').count(),
            most_places: fraction.len(),
            shift: if has('%') { 2 } else { 3 * i64::from(has('‰')) },
            exponent_digits: exponent,
            positive: affixes,
        })
    }

    fn write(&self, value: &Value, data_type: &DataType) -> String {
        let (negative, number) = match (Digits::of(value, data_type), value.as_float()) {
            (Some(digits), float) => (digits.negative, self.number(digits, float)),
            (None, Some(infinite)) if infinite.is_infinite() => (infinite < 0.0, "∞".to_owned()),
            (None, _) => return "NaN".to_owned(),
        };
        let [before, after] = self.negative.as_ref().filter(|_| negative).unwrap_or(&self.positive);
        format!("{}{before}{number}{after}", if negative && self.negative.is_none() { "-" } else { "" })
    }

    fn number(&self, mut digits: Digits, float: Option<f64>) -> String {
        digits.shift(self.shift);
        let mut exponent = String::new();
        if let Some(width) = self.exponent_digits {
            let power = digits.scientific(self.most_places, Ties::ToEven);
            exponent = format!("E{}{:0width$}", if power < 0 { "-" } else { "" }, power.abs());
        } else if let Some(float) = float.filter(|_| digits.fraction.len() > self.most_places) {
            // What looks like a tie is settled by the double's exact value.
            digits =
                Digits::read(&format!("{:.*}", self.most_places, float * 10_f64.powi(self.shift as i32)));
        }
        digits.round(self.most_places, Ties::ToEven);
        digits.fraction.truncate(digits.fraction.trim_end_matches('0').len().max(self.least_places));
        digits.unsigned(self.least_whole.max(digits.fraction.is_empty().into()), self.group) + &exponent
    }
}

/// The text around a pattern's digits, without its quotes, and the digits.
fn split_affixes(pattern: &str) -> ([String; 2], String) {
    let (mut affixes, mut number, mut quoted) = ([String::new(), String::new()], String::new(), false);
    for character in pattern.chars() {
        let numeric = "#0,.".contains(character) || character == 'E' && !number.is_empty();
        match character {
            '\'' => quoted = !quoted,
            _ if numeric && !quoted && affixes[1].is_empty() => number.push(character),
            '¤' if !quoted => affixes[usize::from(!number.is_empty())].push('$'),
            _ => affixes[usize::from(!number.is_empty())].push(character),
        }
    }
    (affixes, number)
}
