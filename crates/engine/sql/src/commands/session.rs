//! Commands on the session: its database, its cache and its settings.

use super::DATABASE;
use crate::parser::{Parser, parse_error};
use etincelle_plan::{Command, Result};

pub fn use_database(parser: &mut Parser) -> Result<Command> {
    if parser.sees_name(1) {
        parser.refuse(&["CATALOG"])?;
        parser.eat_any(DATABASE);
    }
    Ok(Command::Use { database: parser.database_name()? })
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
        if parser.sees_any(0, &["LOCAL", "INTERVAL"]) {
            return Err(parser.unsupported("SET TIME ZONE with anything but a string"));
        }
        return Ok(Command::Set {
            key: Some("spark.sql.session.timeZone".into()),
            value: Some(parser.string()?),
        });
    }
    if parser.sees_name(1) && parser.sees_any(0, &["VAR", "VARIABLE", "CATALOG", "ROLE"]) || parser.at("- v")
    {
        return Err(
            parser.unsupported(&format!("SET {}", if parser.at("-") { "-v" } else { parser.token(0).text }))
        );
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
