//! Numbers, strings and typed literals.

use crate::lexer::Kind;
use crate::parser::{Parser, parse_error};
use crate::types;
use etincelle_plan::{DataType, Expr, Position, Result, Value};

impl Parser<'_> {
    /// A minus sign belongs to the number after it.
    pub fn at_number(&self) -> bool {
        self.token(usize::from(self.at("-"))).kind == Kind::Number
    }

    pub(super) fn literal(&mut self) -> Result<Option<Expr>> {
        let start = self.position();
        if self.at_number() {
            let sign = if self.eat("-") { "-" } else { "" };
            let text = format!("{sign}{}", self.advance().to_ascii_lowercase());
            let exact = self.dialect.exponent_as_decimal
                && text.contains('e')
                && text.ends_with(|c: char| c.is_ascii_digit());
            let text = if exact { text + "bd" } else { text };
            return number(&text, self.span_from(start)).map(Some);
        }
        if let Some(text) = self.optional_string() {
            return Ok(Some(Expr::string(text)));
        }
        if self.token(0).kind != Kind::Word {
            return Ok(None);
        }
        if self.eat("NULL") {
            return Ok(Some(Expr::literal(Value::Null, DataType::Null)));
        }
        if let Some(truth) = self.choose(&[("TRUE", true), ("FALSE", false)]) {
            return Ok(Some(Expr::literal(truth, DataType::Boolean)));
        }
        if self.at_interval() {
            return self.interval().map(Some);
        }
        if matches!(self.token(1).kind, Kind::Text(_)) && !self.at("CASE") {
            self.typed_literal().map(Some)
        } else {
            Ok(None)
        }
    }

    fn typed_literal(&mut self) -> Result<Expr> {
        self.refuse(&["TIME"])?;
        let start = self.position();
        let name = self.advance().to_ascii_uppercase();
        let text = self.string()?;
        let position = self.span_from(start);
        let data_type = match name.as_str() {
            "DATE" => DataType::Date,
            "TIMESTAMP" | "TIMESTAMP_LTZ" => DataType::Timestamp,
            "TIMESTAMP_NTZ" => DataType::TimestampNtz,
            "X" => {
                let message = format!("'{text}' is not made of hexadecimal digits.");
                let bytes =
                    bytes(&text).ok_or_else(|| parse_error("INVALID_TYPED_LITERAL", message, position))?;
                return Ok(Expr::literal(bytes, DataType::Binary));
            }
            _ => {
                let known = "DATE, TIMESTAMP, TIMESTAMP_NTZ, TIMESTAMP_LTZ, INTERVAL or X";
                let message = format!("A string can follow {known}, but not {name}. Is an operator missing?");
                return Err(parse_error("UNSUPPORTED_TYPED_LITERAL", message, position));
            }
        };
        Ok(Expr::TypedText { text, data_type })
    }
}

fn bytes(hex: &str) -> Option<Vec<u8>> {
    let digits: Vec<u8> = hex.chars().map(|c| Some(c.to_digit(16)? as u8)).collect::<Option<_>>()?;
    Some(digits.rchunks(2).rev().map(|pair| pair.iter().fold(0, |byte, digit| byte * 16 + digit)).collect())
}

/// `text` is in lower case.
fn number(text: &str, position: Position) -> Result<Expr> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let whole = |data_type, fits: fn(i64) -> bool| {
        digits.parse().ok().filter(|value| fits(*value)).map(|value| Expr::literal(value, data_type))
    };
    let float = |data_type, value: Option<f64>| {
        value.filter(|value| value.is_finite()).map(|value| Expr::literal(value, data_type))
    };
    let (literal, type_name) = match &text[digits.len()..] {
        "y" => (whole(DataType::Byte, |value| i8::try_from(value).is_ok()), "TINYINT"),
        "s" => (whole(DataType::Short, |value| i16::try_from(value).is_ok()), "SMALLINT"),
        "l" => (whole(DataType::Long, |_| true), "BIGINT"),
        "f" => (float(DataType::Float, digits.parse::<f32>().ok().map(f64::from)), "FLOAT"),
        suffix if suffix == "d" || suffix.is_empty() && digits.contains('e') => {
            (float(DataType::Double, digits.parse().ok()), "DOUBLE")
        }
        suffix => {
            let integer = whole(DataType::Integer, |value| i32::try_from(value).is_ok());
            match integer.or_else(|| whole(DataType::Long, |_| true)).filter(|_| suffix.is_empty()) {
                Some(integer) => return Ok(integer),
                None => (decimal(digits).map_err(|error| error.at(position))?, "DECIMAL"),
            }
        }
    };
    literal.ok_or_else(|| {
        parse_error(
            "INVALID_NUMERIC_LITERAL_RANGE",
            format!("{digits} does not fit in {type_name}."),
            position,
        )
    })
}

/// The narrowest decimal that holds the digits as they are written.
fn decimal(text: &str) -> Result<Option<Expr>> {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let Ok(exponent) = exponent.parse::<i32>() else {
        return Ok(None);
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}");
    let scale = fraction.len() as i64 - i64::from(exponent);
    let padding = (-scale).max(0);
    let significant = digits.trim_start_matches(['-', '0']).len().max(1) as i64;
    let data_type = types::decimal((significant + padding).max(scale), scale.max(0))?;
    let unscaled = digits.parse::<i128>().ok().map(|unscaled| unscaled * 10_i128.pow(padding as u32));
    Ok(unscaled.map(|unscaled| Expr::literal(Value::Decimal(unscaled), data_type)))
}
