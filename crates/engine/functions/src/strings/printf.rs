//! `format_string`, with the directives of Java's `Formatter`.

use super::digits::{Digits, Ties};
use super::length;
use crate::Definition;
use crate::kit::*;
use etincelle_columnar::{Style, Zone, arrow_type, format_double, render};
use etincelle_plan::{DataType, Error, Result, Value};

pub const FUNCTIONS: &[Definition] = &[scalar(
    &["format_string", "printf"],
    "format[, value, ...]",
    "Fills a format such as `%s: %.2f`.",
    |call| {
        if call.args[0].constant.as_ref().and_then(Value::as_str).is_some_and(|format| format.contains("%0$"))
        {
            return Err(Error::analysis(
                "INVALID_PARAMETER_VALUE.ZERO_INDEX",
                "A format numbers its values from 1.",
            ));
        }
        let binding = call.wants(&[STRING, ANY])?;
        let types = binding.arguments.clone();
        binding.nullable(call.args[0].nullable).sees_nulls().strings(move |row, out| {
            fill(row, &types, out)?;
            Ok(!row.is_null(0))
        })
    },
)];

/// Rust's own padding panics past 65535.
const MAX_WIDTH: usize = 50_000;

fn fill(row: &Row, types: &[DataType], out: &mut String) -> Result<()> {
    let mut rest = row.str(0);
    let (mut next, mut index) = (0, 0);
    while let Some((plain, after)) = rest.split_once('%') {
        out.push_str(plain);
        let malformed =
            || Error::illegal_argument(format!("The format '{}' has a malformed directive.", row.str(0)));
        let directive;
        (directive, rest) = Directive::read(after).ok_or_else(malformed)?;
        let text = match directive.conversion {
            '%' => "%".to_owned(),
            'n' => "\n".to_owned(),
            _ => {
                if !directive.flags.contains('<') {
                    next += usize::from(directive.index.is_none());
                    index = directive.index.unwrap_or(next);
                }
                let message = || format!("The format '{}' needs more values than it was given.", row.str(0));
                let data_type = types
                    .get(index)
                    .filter(|_| index > 0)
                    .ok_or_else(|| Error::illegal_argument(message()))?;
                directive.convert(&row.value(index), data_type)?
            }
        };
        let padding = " ".repeat(directive.width.saturating_sub(length(&text) as usize));
        out.extend(if directive.flags.contains('-') { [text, padding] } else { [padding, text] });
    }
    out.push_str(rest);
    Ok(())
}

/// `%[index$][flags][width][.precision]conversion`.
struct Directive<'a> {
    index: Option<usize>,
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    conversion: char,
}

impl<'a> Directive<'a> {
    /// From after the percent sign. Also gives what follows.
    fn read(text: &'a str) -> Option<(Self, &'a str)> {
        let end = text.find(|c: char| c.is_ascii_alphabetic() || c == '%')?;
        let number = |digits: &str| digits.parse().ok().filter(|number| *number <= MAX_WIDTH);
        let (index, options) = match text[..end].split_once('$') {
            Some((index, options)) => (Some(number(index)?), options),
            None => (None, &text[..end]),
        };
        let sizes = options.trim_start_matches(['-', '#', '+', ' ', '0', ',', '(', '<']);
        let (width, precision) = match sizes.split_once('.') {
            Some((width, precision)) => (width, Some(number(precision)?)),
            None => (sizes, None),
        };
        let width = if width.is_empty() { 0 } else { number(width)? };
        let (flags, conversion) = (&options[..options.len() - sizes.len()], text[end..].chars().next()?);
        Some((Self { index, flags, width, precision, conversion }, &text[end + 1..]))
    }

    fn convert(&self, value: &Value, data_type: &DataType) -> Result<String> {
        let cut = |text: String| text.chars().take(self.precision.unwrap_or(usize::MAX)).collect();
        let text = match (self.conversion.to_ascii_lowercase(), value) {
            ('b', _) => cut((value.as_bool().unwrap_or(!value.is_null())).to_string()),
            (_, Value::Null) => cut("null".to_owned()),
            // Spark hands Java its stored form of dates and times.
            ('s', Value::Int(value)) => cut(value.to_string()),
            ('s', _) => cut(render(value, data_type, &Zone::UTC, Style::Cast)),
            ('c', Value::Int(code)) => {
                u32::try_from(*code).ok().and_then(char::from_u32).into_iter().collect()
            }
            ('d', Value::Int(value)) => {
                self.signed(*value < 0, Digits::read(&value.to_string()).unsigned(1, self.group()))
            }
            (radix @ ('x' | 'o'), Value::Int(value)) => {
                let unused = 64 - 8 * arrow_type(data_type).primitive_width().unwrap_or(8);
                let bits = value.cast_unsigned() << unused >> unused;
                let (prefix, digits) =
                    if radix == 'x' { ("0x", format!("{bits:x}")) } else { ("0", format!("{bits:o}")) };
                self.zero_padded(if self.flags.contains('#') { prefix } else { "" }, digits, "")
            }
            (style @ ('f' | 'e' | 'g'), Value::Float(_) | Value::Decimal(_)) => {
                match Digits::of(value, data_type) {
                    Some(digits) => self.signed(digits.negative, self.fractional(digits, style)),
                    None => format_double(value.as_float().unwrap_or(f64::NAN)),
                }
            }
            ('t' | 'h' | 'a', _) => {
                return Err(Error::unsupported(format!("%{} in a format", self.conversion)));
            }
            _ => {
                return Err(Error::illegal_argument(format!(
                    "%{} cannot format a value of type {}.",
                    self.conversion,
                    data_type.sql()
                )));
            }
        };
        Ok(if self.conversion.is_ascii_uppercase() { text.to_uppercase() } else { text })
    }

    fn group(&self) -> Option<usize> {
        self.flags.contains(',').then_some(3)
    }

    fn fractional(&self, mut digits: Digits, style: char) -> String {
        let precision = self.precision.unwrap_or(6);
        let places = if style == 'g' { precision.max(1) - 1 } else { precision };
        if style == 'f' {
            digits.round(places, Ties::Up);
            return digits.unsigned(1, self.group());
        }
        let exponent = digits.scientific(places, Ties::Up);
        if style == 'g' && (-4..=places as i64).contains(&exponent) {
            digits.shift(exponent);
            digits.round((places as i64 - exponent) as usize, Ties::Up);
            return digits.unsigned(1, self.group());
        }
        format!("{}e{exponent:+03}", digits.unsigned(1, None))
    }

    fn signed(&self, negative: bool, digits: String) -> String {
        match negative {
            true if self.flags.contains('(') => self.zero_padded("(", digits, ")"),
            true => self.zero_padded("-", digits, ""),
            false => self.zero_padded(
                ["+", " "].iter().find(|sign| self.flags.contains(**sign)).unwrap_or(&""),
                digits,
                "",
            ),
        }
    }

    fn zero_padded(&self, before: &str, digits: String, after: &str) -> String {
        let width =
            if self.flags.contains('0') { self.width.saturating_sub(before.len() + after.len()) } else { 0 };
        format!("{before}{digits:0>width$}{after}")
    }
}
