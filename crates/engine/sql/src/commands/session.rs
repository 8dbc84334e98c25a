//! Commands on the session: its database, its cache and its settings.

use super::DATABASE;
use crate::parser::{Parser, parse_error};
use etincelle_plan::setting::TIME_ZONE;
use etincelle_plan::{Command, DataType, Error, Expr, Literal, Result, Value};

pub fn use_database(parser: &mut Parser) -> Result<Command> {
    if parser.sees_name(1) {
        if parser.eat("CATALOG") {
            return use_catalog(parser);
        }
        parser.eat_any(DATABASE);
    }
    Ok(Command::Use { database: parser.database_name()? })
}

fn use_catalog(parser: &mut Parser) -> Result<Command> {
    let name = parser.optional_string().map_or_else(|| parser.name(), Ok)?;
    if !name.eq_ignore_ascii_case("spark_catalog") {
        return Err(Error::analysis(
            "CATALOG_NOT_FOUND",
            format!("The only catalog is spark_catalog, not {name}."),
        ));
    }
    Ok(Command::Several(Vec::new()))
}

/// The name of a zone, or its offset as an interval.
fn time_zone(parser: &mut Parser) -> Result<String> {
    if !parser.at("INTERVAL") {
        return parser.string();
    }
    let position = parser.position();
    let micros = match parser.value_expression()? {
        Expr::Literal(Literal { value: Value::Int(micros), data_type: DataType::DayTimeInterval(..) }) => {
            Some(micros)
        }
        _ => None,
    };
    let Some(seconds) = micros
        .filter(|micros| micros % 1_000_000 == 0)
        .map(|micros| micros / 1_000_000)
        .filter(|seconds| seconds.abs() <= 18 * 3600)
    else {
        let message = "The offset of a zone is a whole number of seconds, within 18 hours.";
        return Err(parse_error("INVALID_INTERVAL_FORMAT.TIMEZONE_INTERVAL_OUT_OF_RANGE", message, position));
    };
    let (sign, length) = (if seconds < 0 { '-' } else { '+' }, seconds.abs());
    Ok(match (length / 3600, length / 60 % 60, length % 60) {
        (0, 0, 0) => "Z".to_owned(),
        (hours, minutes, 0) => format!("{sign}{hours:02}:{minutes:02}"),
        (hours, minutes, seconds) => format!("{sign}{hours:02}:{minutes:02}:{seconds:02}"),
    })
}

pub fn cache(parser: &mut Parser) -> Result<Command> {
    let lazy = parser.eat("LAZY");
    parser.expect("TABLE")?;
    let name = parser.qualified_name()?;
    // The only option is a storage level, and there is only memory.
    parser.after("OPTIONS", super::create::options)?;
    let query = (parser.eat("AS") || !parser.at_statement_end()).then(|| parser.query()).transpose()?;
    Ok(Command::Cache { name, lazy, query })
}

pub fn uncache(parser: &mut Parser) -> Result<Command> {
    parser.expect("TABLE")?;
    let if_exists = parser.eat("IF EXISTS");
    Ok(Command::Uncache { name: parser.qualified_name()?, if_exists })
}

pub fn clear_cache(parser: &mut Parser) -> Result<Command> {
    parser.expect("CACHE")?;
    Ok(Command::ClearCache)
}

pub fn set(parser: &mut Parser) -> Result<Command> {
    if parser.eat("TIME ZONE") {
        let key = Some(TIME_ZONE.entry.key.to_owned());
        if parser.eat("LOCAL") {
            return Ok(Command::Several(vec![
                Command::Reset { key: key.clone() },
                Command::Set { key, value: None },
            ]));
        }
        return Ok(Command::Set { key, value: Some(time_zone(parser)?) });
    }
    if (parser.sees_name(1) || parser.sees(1, "(")) && parser.eat_any(&["VAR", "VARIABLE"]) {
        return super::variables::set(parser);
    }
    if !parser.sees_any(1, &["", ";", "=", "."]) && parser.eat("CATALOG") {
        return use_catalog(parser);
    }
    if parser.sees_name(1) && parser.at("ROLE") || parser.at("- v") {
        return Err(parser.unsupported(if parser.at("-") { "SET -v" } else { "SET ROLE" }));
    }
    let position = parser.position();
    let text = parser.raw_rest();
    let (key, value) = text.split_once('=').map_or((text, None), |(key, value)| (key, Some(value)));
    if key.trim().contains(char::is_whitespace) && !key.starts_with('`') || key.is_empty() && value.is_some()
    {
        return Err(parse_error("INVALID_SET_SYNTAX", "Write SET, SET key or SET key=value.", position));
    }
    Ok(Command::Set { key: (!key.is_empty()).then(|| unquoted(key)), value: value.map(unquoted) })
}

pub fn reset(parser: &mut Parser) -> Result<Command> {
    let key = parser.raw_rest();
    Ok(Command::Reset { key: (!key.is_empty()).then(|| unquoted(key)) })
}

fn unquoted(text: &str) -> String {
    let text = text.trim();
    text.strip_prefix('`').and_then(|inner| inner.strip_suffix('`')).unwrap_or(text).to_owned()
}
