//! Single values as CSV and JSON spell them.

use super::locale::Locale;
use crate::options::Options;
use etincelle_columnar::time::{MICROS_PER_DAY, parse_local_timestamp};
use etincelle_columnar::{
    CastMode, Pattern, Zone, cast, display, parse_date, parse_decimal, parse_timestamp, to_array, value_at,
};
use etincelle_plan::setting::TIME_PARSER_POLICY;
use etincelle_plan::{DataType, Result, Settings, Value};
use std::str::FromStr;

/// The zone and the date patterns that a reader or writer was given.
pub struct Scalars {
    pub zone: Zone,
    pub locale: Locale,
    date: Option<Pattern>,
    timestamp: Option<Pattern>,
    timestamp_ntz: Option<Pattern>,
    /// Whether a text that fails its pattern is tried as a cast would read it.
    fallback: bool,
}

impl Scalars {
    pub fn for_reading(options: &Options, settings: &Settings) -> Result<Self> {
        Self::new(options, settings, [None; 3])
    }

    pub fn for_writing(options: &Options, settings: &Settings) -> Result<Self> {
        let defaults = ["yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "yyyy-MM-dd'T'HH:mm:ss.SSS"];
        Self::new(options, settings, defaults.map(Some))
    }

    fn new(options: &Options, settings: &Settings, defaults: [Option<&str>; 3]) -> Result<Self> {
        let given = ["dateFormat", "timestampFormat", "timestampNTZFormat"]
            .map(|name| options.get(name).unwrap_or(""));
        let policy = settings.values.get(TIME_PARSER_POLICY.entry.key);
        let legacy = policy.is_some_and(|policy| policy.eq_ignore_ascii_case("legacy"));
        let pattern = |name, default: Option<&str>| {
            let pattern =
                options.get(name).or(default).map(|text| Pattern::with_policy(text, legacy)).transpose()?;
            if default.is_none() { pattern.map(Pattern::for_parsing).transpose() } else { Ok(pattern) }
        };
        Ok(Self {
            zone: Zone::parse(options.get("timeZone").unwrap_or(&settings.time_zone))?,
            locale: Locale::new(options.get("locale").unwrap_or("en-US"), &given)?,
            date: pattern("dateFormat", defaults[0])?,
            timestamp: pattern("timestampFormat", defaults[1])?,
            timestamp_ntz: pattern("timestampNTZFormat", defaults[2])?,
            fallback: options.flag("enableDateTimeParsingFallback", legacy)?,
        })
    }

    /// Whether a column of dates and timestamps can be read as timestamps.
    pub fn has_default_patterns(&self) -> bool {
        self.date.is_none() && self.timestamp.is_none()
    }

    /// Inference is stricter than reading: it wants `yyyy-MM-dd` to the letter.
    pub fn is_date(&self, text: &str) -> bool {
        match &self.date {
            Some(pattern) => self.matching(pattern, text, &Zone::UTC).is_some(),
            None => {
                let fits = |(at, byte): (usize, u8)| {
                    if at == 4 || at == 7 { byte == b'-' } else { byte.is_ascii_digit() }
                };
                text.len() == 10 && text.bytes().enumerate().all(fits) && parse_date(text).is_some()
            }
        }
    }

    pub fn is_timestamp(&self, text: &str) -> bool {
        match &self.timestamp {
            Some(pattern) => self.matching(pattern, text, &self.zone).is_some(),
            None => parse_timestamp(text, &self.zone).is_some(),
        }
    }

    fn matching(&self, pattern: &Pattern, text: &str, zone: &Zone) -> Option<i64> {
        pattern.parse(&self.locale.to_english(text)?, zone)
    }

    fn by_pattern(&self, pattern: &Option<Pattern>, text: &str, zone: &Zone) -> Option<i64> {
        let as_cast = || parse_timestamp(text, zone);
        match pattern {
            Some(pattern) => {
                self.matching(pattern, text, zone).or_else(|| self.fallback.then(as_cast).flatten())
            }
            None => as_cast(),
        }
    }

    /// None if the text is no value of that type.
    #[inline]
    pub fn parse(&self, text: &str, data_type: &DataType) -> Option<Value> {
        Some(match data_type {
            DataType::Integer => Value::Int(text.parse::<i32>().ok()?.into()),
            DataType::Long => Value::Int(text.parse().ok()?),
            DataType::Double => Value::Float(java_float(text)?),
            DataType::Byte => Value::Int(text.parse::<i8>().ok()?.into()),
            DataType::Short => Value::Int(text.parse::<i16>().ok()?.into()),
            DataType::Float => Value::Float(java_float::<f32>(text)?.into()),
            DataType::Boolean => Value::Boolean(boolean(text)?),
            DataType::Decimal(precision, scale) if text.trim() == text => {
                Value::Decimal(parse_decimal(&self.locale.plain_number(text)?, *precision, *scale)?)
            }
            DataType::String => text.into(),
            DataType::Binary => Value::Binary(text.into()),
            DataType::Date if self.date.is_none() => Value::Int(parse_date(text)?.into()),
            DataType::Date => {
                Value::Int(self.by_pattern(&self.date, text, &Zone::UTC)?.div_euclid(MICROS_PER_DAY))
            }
            DataType::Timestamp => Value::Int(self.by_pattern(&self.timestamp, text, &self.zone)?),
            DataType::TimestampNtz => {
                let pattern = self.timestamp_ntz.as_ref();
                let (local, zone) = pattern.map_or_else(
                    || parse_local_timestamp(text),
                    |own| own.parse_local(&self.locale.to_english(text)?),
                )?;
                zone.is_none().then_some(Value::Int(local))?
            }
            DataType::YearMonthInterval(..) | DataType::DayTimeInterval(..) | DataType::CalendarInterval => {
                let text = to_array(&[text.into()], &DataType::String).ok()?;
                value_at(&cast(&text, &DataType::String, data_type, CastMode::Ansi, &self.zone).ok()?, 0)
            }
            DataType::Null => Value::Null,
            _ => return None,
        })
    }

    pub fn format(&self, value: &Value, data_type: &DataType) -> String {
        let by_pattern = match (value, data_type) {
            (Value::Int(days), DataType::Date) => self
                .date
                .as_ref()
                .map(|pattern| pattern.format(days.saturating_mul(MICROS_PER_DAY), &Zone::UTC)),
            (Value::Int(micros), DataType::Timestamp) => {
                self.timestamp.as_ref().map(|pattern| pattern.format(*micros, &self.zone))
            }
            (Value::Int(micros), DataType::TimestampNtz) => {
                self.timestamp_ntz.as_ref().map(|pattern| pattern.format(*micros, &Zone::UTC))
            }
            (Value::Decimal(unscaled), DataType::Decimal(_, scale)) => tiny_decimal(*unscaled, *scale),
            _ => None,
        };
        by_pattern.map_or_else(|| display(value, data_type, &self.zone), |text| self.locale.translate(text))
    }
}

/// Java writes decimals below a millionth with an exponent.
fn tiny_decimal(unscaled: i128, scale: u8) -> Option<String> {
    let digits = unscaled.unsigned_abs().to_string();
    let exponent = digits.len() as i32 - 1 - i32::from(scale);
    let (first, rest) = digits.split_at(1);
    let (sign, point) = (if unscaled < 0 { "-" } else { "" }, if rest.is_empty() { "" } else { "." });
    (exponent < -6).then(|| format!("{sign}{first}{point}{rest}E{exponent}"))
}

pub fn boolean(text: &str) -> Option<bool> {
    text.eq_ignore_ascii_case("true").then_some(true).or(text.eq_ignore_ascii_case("false").then_some(false))
}

/// Java allows spaces around a number and `d` or `f` after it, and is strict about special values.
#[inline]
pub fn java_float<T: FromStr>(text: &str) -> Option<T> {
    let ends_as_number =
        |text: &str| text.as_bytes().last().is_some_and(|last| last.is_ascii_digit() || *last == b'.');
    let text = text.trim_matches(|c| c <= ' ');
    if ends_as_number(text) || matches!(text.strip_prefix(['+', '-']).unwrap_or(text), "NaN" | "Infinity") {
        return text.parse().ok();
    }
    text.strip_suffix(['d', 'D', 'f', 'F']).filter(|rest| ends_as_number(rest))?.parse().ok()
}

/// The precision and scale that Java gives a decimal number.
pub fn decimal_size(text: &str) -> Option<(i64, i64)> {
    let text = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (digits, exponent) = match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse::<i32>().ok()?),
        None => (text, 0),
    };
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let all = || whole.bytes().chain(fraction.bytes());
    let precision = all().skip_while(|digit| *digit == b'0').count().max(1);
    let valid = all().next().is_some() && all().all(|digit| digit.is_ascii_digit());
    valid.then_some((precision as i64, fraction.len() as i64 - i64::from(exponent)))
}

/// The type that holds inferred numbers of both types, if both are numbers.
pub fn wider_number(left: &DataType, right: &DataType) -> Option<DataType> {
    let digits = |data_type: &DataType| match *data_type {
        DataType::Integer => Some((10, 0)),
        DataType::Long => Some((20, 0)),
        DataType::Decimal(precision, scale) => Some((precision - scale, scale)),
        _ => None,
    };
    if !left.is_numeric() || !right.is_numeric() {
        return None;
    }
    Some(match (digits(left), digits(right)) {
        _ if left == right => left.clone(),
        _ if left.is_integral() && right.is_integral() => DataType::Long,
        (Some(left), Some(right)) if left.0.max(right.0) + left.1.max(right.1) <= 38 => {
            DataType::Decimal(left.0.max(right.0) + left.1.max(right.1), left.1.max(right.1))
        }
        _ => DataType::Double,
    })
}
