//! `to_char` and `to_number`, whose formats picture a number: `$9,999.99MI`.

use super::digits::Digits;
use super::give;
use crate::kit::*;
use crate::{Binder, Bound, Call, Definition, Scalar, lookup};
use etincelle_columnar::parse_decimal;
use etincelle_plan::{DataType, Error, ErrorKind, Result, Value};

pub const FUNCTIONS: &[Definition] = &[
    scalar(&["to_char", "to_varchar"], "value, format", "Formats a number, a date or bytes.", to_char),
    scalar(&["to_number"], "text, format", "Reads a decimal in a format such as `$9,999.99`.", |call| {
        to_number(call, true)
    }),
    scalar(&["try_to_number"], "text, format", "As `to_number`, with null for other text.", |call| {
        to_number(call, false)
    }),
];

/// Binds the first arguments to another function.
fn as_call_to(name: &str, call: &Call, count: usize) -> Result<Bound<Scalar>> {
    let Some(Binder::Scalar(bind)) = lookup(name).map(|definition| definition.binder) else {
        return Err(Error::internal(format!("`{name}` is missing")));
    };
    let mut bound = bind(&Call { name, args: &call.args[..count], ..*call })?;
    bound.arguments.extend(call.args[count..].iter().map(|arg| arg.data_type.clone()));
    Ok(bound)
}

fn to_char(call: &Call) -> Result<Bound<Scalar>> {
    match call.type_of(0) {
        DataType::Date | DataType::Timestamp | DataType::TimestampNtz => {
            return as_call_to("date_format", call, 2);
        }
        DataType::Binary => {
            return match call
                .as_given()
                .required_constant(1)?
                .unwrap_or_default()
                .as_str()
                .map(str::to_lowercase)
                .as_deref()
            {
                Some(name @ ("hex" | "base64")) => as_call_to(name, call, 1),
                Some("utf-8") => as_call_to("decode", call, 2),
                _ => Err(Error::analysis(
                    "INVALID_PARAMETER_VALUE.BINARY_FORMAT",
                    "Bytes are formatted as 'base64', 'hex' or 'utf-8'.",
                )),
            };
        }
        _ => {}
    }
    let binding = call.wants(&[DECIMAL, STRING])?.named("to_char");
    let (picture, data_type) = (Picture::of(&binding)?, binding.arguments[0].clone());
    binding.strings(move |row, out| {
        Digits::of(&row.value(0), &data_type).map_or(Ok(false), |digits| give(&picture.write(&digits), out))
    })
}

fn to_number(call: &Call, strict: bool) -> Result<Bound<Scalar>> {
    let binding = call.wants(&[STRING])?;
    let picture = Picture::of(&binding)?;
    let (precision, scale) = (picture.precision() as u8, picture.places.unwrap_or(0) as u8);
    let nullable = !strict || call.args.iter().any(|arg| arg.nullable);
    binding.returns(DataType::Decimal(precision, scale)).nullable(nullable).rows(move |row| {
        match picture.read(row.str(0)).and_then(|plain| parse_decimal(&plain, precision, scale)) {
            Some(unscaled) => Ok(Value::Decimal(unscaled)),
            None if strict => {
                let message = format!(
                    "'{}' does not follow the format '{}'. `try_to_number` gives null instead.",
                    row.str(0),
                    row.str(1)
                );
                Err(Error::new(ErrorKind::IllegalArgument, "INVALID_FORMAT.MISMATCH_INPUT", message))
            }
            None => Ok(Value::Null),
        }
    })
}

#[derive(Default)]
struct Picture {
    /// `$`, `S`, `M` for MI, and `<` and `>` for PR.
    before: String,
    after: String,
    /// The runs of 0 and 9 between commas. One that starts with 0 is always filled.
    groups: Vec<String>,
    /// None without a point.
    places: Option<usize>,
}

impl Picture {
    fn of(binding: &Binding) -> Result<Self> {
        let format = binding.required_constant(1)?.unwrap_or_default();
        let format = format.as_str().unwrap_or("9");
        Self::new(format).map_err(|(subclass, fault)| {
            Error::analysis(&format!("INVALID_FORMAT.{subclass}"), format!("The format '{format}' {fault}."))
        })
    }

    fn new(format: &str) -> Result<Self, (&'static str, &'static str)> {
        let short =
            format.to_uppercase().replace("MI", "M").replace("PR", ">").replace('G', ",").replace('D', ".");
        let is_symbol = |c| "$SM>".contains(c);
        let unprefixed = short.trim_start_matches(is_symbol);
        let number = unprefixed.trim_end_matches(is_symbol);
        let (before, after) = (&short[..short.len() - unprefixed.len()], &unprefixed[number.len()..]);
        let (whole, fraction) = number.split_once('.').map_or((number, None), |(a, b)| (a, Some(b)));
        let picture = Self {
            before: format!("{}{before}", if after.ends_with('>') { "<" } else { "" }),
            after: after.to_owned(),
            groups: whole.split(',').map(str::to_owned).collect(),
            places: fraction.map(str::len),
        };
        let repeated = [&["$"][..], &["."], &["S", "M", ">"]]
            .iter()
            .any(|kind| kind.iter().map(|symbol| short.matches(symbol).count()).sum::<usize>() > 1);
        if format.is_empty() {
            Err(("EMPTY", "is empty"))
        } else if !number.contains(['0', '9']) {
            Err(("WRONG_NUM_DIGIT", "needs a 0 or a 9"))
        } else if repeated {
            Err(("WRONG_NUM_TOKEN", "has more than one sign, point or $"))
        } else if after.contains('$') {
            Err(("CUR_MUST_BEFORE_DIGIT", "must have its $ before the digits"))
        } else if fraction.is_some_and(|fraction| fraction.contains(',')) {
            Err(("THOUSANDS_SEPS_MUST_BEFORE_DEC", "has a comma after the point"))
        } else if whole.contains(',') && picture.groups.iter().any(String::is_empty) {
            Err(("CONT_THOUSANDS_SEPS", "needs digits on both sides of each comma"))
        } else if number.contains(|c| !"09,.".contains(c)) || before.contains('>') || picture.precision() > 38
        {
            Err((
                "UNEXPECTED_TOKEN",
                "may hold only S, MI, PR, $, and up to 38 of 0 and 9 with commas and a point",
            ))
        } else {
            Ok(picture)
        }
    }

    fn width(&self) -> usize {
        self.groups.iter().map(String::len).sum()
    }

    fn precision(&self) -> usize {
        self.width() + self.places.unwrap_or(0)
    }

    fn write(&self, digits: &Digits) -> String {
        let (width, places) = (self.width(), self.places.unwrap_or(0));
        let (mut whole, mut fraction) =
            (format!("{:>width$}", digits.whole), format!("{:0<places$}", digits.fraction));
        if whole.len() > width || fraction.len() > places {
            (whole, fraction) = ("#".repeat(width), "#".repeat(places));
        }
        let mut number = String::new();
        for (index, group) in self.groups.iter().enumerate() {
            if index > 0 {
                number.push(if number.ends_with(|c: char| c.is_ascii_digit()) { ',' } else { ' ' });
            }
            let filler = if group.starts_with('0') { '0' } else { ' ' };
            number.extend(whole.drain(..group.len()).map(|digit| if digit == ' ' { filler } else { digit }));
        }
        if self.places.is_some() {
            if number.ends_with(' ') {
                number.replace_range(number.len() - 1.., "0");
            }
            number += &if places == 0 { " ".to_owned() } else { format!(".{fraction}") };
        }
        let symbol = |symbol| match (symbol, digits.negative) {
            ('$', _) => "$",
            ('S' | 'M', true) => "-",
            ('S', false) => "+",
            ('<', true) => "<",
            ('>', true) => ">",
            _ => " ",
        };
        let (mut before, mut after): (String, String) =
            (self.before.chars().map(symbol).collect(), self.after.chars().map(symbol).collect());
        if self.before.starts_with('<') && !digits.negative {
            after.push(before.remove(0));
        }
        // A sign stands right against the first digit.
        let (fixed, sign) = before.split_at(before.rfind('$').map_or(0, |at| at + 1));
        let (spaces, number) = number.split_at(number.len() - number.trim_start().len());
        format!("{fixed}{spaces}{sign}{number}{after}")
    }

    /// The number in plain form, if the text follows the picture.
    fn read(&self, text: &str) -> Option<String> {
        let text = text.replace(char::is_whitespace, "");
        let (mut rest, mut negative) = (text.as_str(), false);
        if let Some(inner) = rest.strip_prefix('<').filter(|_| self.before.starts_with('<')) {
            (rest, negative) = (inner.strip_suffix('>')?, true);
        }
        let symbols = self
            .before
            .chars()
            .map(|symbol| (symbol, true))
            .chain(self.after.chars().map(|symbol| (symbol, false)));
        for (symbol, leading) in symbols {
            let strip = |mark| if leading { rest.strip_prefix(mark) } else { rest.strip_suffix(mark) };
            rest = match (symbol, strip('-')) {
                ('$', _) => strip('$')?,
                ('S' | 'M', Some(unsigned)) => {
                    negative = true;
                    unsigned
                }
                ('S', None) => strip('+').unwrap_or(rest),
                _ => rest,
            };
        }
        let (whole, fraction) = rest.split_once('.').filter(|_| self.places.is_some()).unwrap_or((rest, ""));
        let mut given = whole.rsplit(',');
        let groups_fit = self.groups.iter().rev().all(|group| {
            let count = given.next().map_or(0, str::len);
            count == group.len() || count < group.len() && !group.starts_with('0')
        });
        let whole = whole.replace(',', "");
        let only_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        let fits = groups_fit && given.next().is_none() && fraction.len() <= self.places.unwrap_or(0);
        (fits && only_digits).then(|| format!("{}{whole}.{fraction}", if negative { "-" } else { "" }))
    }
}
