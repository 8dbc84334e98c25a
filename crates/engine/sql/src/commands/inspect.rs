//! DESCRIBE, SHOW and EXPLAIN.

use super::DATABASE;
use super::create::property_key;
use super::tables::partition;
use crate::parser::Parser;
use etincelle_plan::{Command, Error, ExplainMode, Result, quote};

const FUNCTIONS: &[(&str, Option<bool>)] = &[
    ("FUNCTIONS", None),
    ("ALL FUNCTIONS", None),
    ("SYSTEM FUNCTIONS", Some(true)),
    ("USER FUNCTIONS", Some(false)),
];

pub fn describe(parser: &mut Parser) -> Result<Command> {
    // A keyword with nothing after it is the name of a table.
    let keyword =
        |parser: &mut Parser, words: &[&str]| !parser.sees_any(1, &["", ";", "."]) && parser.eat_any(words);
    if keyword(parser, DATABASE) {
        let extended = keyword(parser, &["EXTENDED"]);
        return Ok(Command::DescribeDatabase { name: parser.database_name()?, extended });
    }
    if keyword(parser, &["FUNCTION"]) {
        let extended = keyword(parser, &["EXTENDED"]);
        let computed = parser.computed_name()?.map(|parts| parts.join("."));
        let name = computed
            .or_else(|| parser.optional_string())
            .unwrap_or_else(|| parser.raw_rest().replace('`', ""));
        return Ok(Command::DescribeFunction { name, extended });
    }
    if keyword(parser, &["QUERY"]) || parser.sees_query(0) && !parser.at("TABLE") || parser.at("(") {
        return Ok(Command::DescribeQuery(parser.query()?));
    }
    keyword(parser, &["TABLE"]);
    let extended = keyword(parser, &["EXTENDED", "FORMATTED"]);
    let name = parser.qualified_name()?;
    let partition = if parser.at("PARTITION (") { partition(parser)? } else { Vec::new() };
    let has_column = parser.sees_name(0) && !parser.at("AS JSON");
    let column = has_column.then(|| parser.dotted_name()).transpose()?;
    let column = column.map(|parts| parts.iter().map(|part| quote(part)).collect::<Vec<_>>().join("."));
    if !parser.at("AS JSON") {
        return Ok(Command::DescribeTable { name, column, extended, partition });
    }
    if !extended {
        return Err(parser.error("DESCRIBE_JSON_NOT_EXTENDED", "AS JSON needs DESCRIBE EXTENDED."));
    }
    if column.is_some() || !partition.is_empty() {
        return Err(parser.unsupported("AS JSON for one column or partition"));
    }
    parser.expect("AS JSON")?;
    Ok(Command::DescribeAsJson { name })
}

pub fn show(parser: &mut Parser) -> Result<Command> {
    Ok(if parser.eat("TABLES") {
        Command::ShowTables { database: in_database(parser)?, pattern: pattern(parser)? }
    } else if parser.eat("VIEWS") {
        Command::ShowViews { database: in_database(parser)?, pattern: pattern(parser)? }
    } else if parser.eat_any(&["DATABASES", "SCHEMAS", "NAMESPACES"]) {
        parser.eat_any(&["IN spark_catalog", "FROM spark_catalog"]);
        Command::ShowDatabases { pattern: pattern(parser)? }
    } else if parser.eat("CATALOGS") {
        pattern(parser)?.map_or(Command::ShowCatalogs, |pattern| Command::ShowCatalogsLike { pattern })
    } else if parser.eat("CURRENT") {
        if !parser.eat_any(DATABASE) {
            return Err(parser.expected("SCHEMA"));
        }
        Command::ShowCurrentDatabase
    } else if parser.eat("TABLE EXTENDED") {
        let (database, pattern) = (in_database(parser)?, pattern(parser)?);
        parser.refuse(&["PARTITION"])?;
        if pattern.is_none() {
            return Err(parser.expected("LIKE"));
        }
        Command::ShowTablesExtended { database, pattern }
    } else if parser.eat("TBLPROPERTIES") {
        let name = parser.qualified_name()?;
        Command::ShowProperties {
            name,
            key: parser.at("(").then(|| parser.parenthesized(property_key)).transpose()?,
        }
    } else if parser.eat_any(&["COLUMNS IN", "COLUMNS FROM"]) {
        let mut name = parser.qualified_name()?;
        match (in_database(parser)?, &name[..]) {
            (Some(database), [_]) => name.insert(0, database),
            (Some(database), [.., own, _]) if !own.eq_ignore_ascii_case(&database) => {
                let message = format!("The table is said to be in both {own} and {database}.");
                return Err(Error::analysis("SHOW_COLUMNS_WITH_CONFLICT_NAMESPACE", message));
            }
            _ => {}
        }
        Command::ShowColumns { name }
    } else if parser.eat("PARTITIONS") {
        Command::ShowPartitions { name: parser.qualified_name()?, partition: partition(parser)? }
    } else if parser.eat("CREATE TABLE") {
        let name = parser.qualified_name()?;
        parser.refuse(&["AS SERDE"])?;
        Command::ShowCreateTable { name }
    } else if let Some(built_in) = parser.choose(FUNCTIONS) {
        let database = in_database(parser)?;
        parser.eat("LIKE");
        let bare = parser
            .sees_name(0)
            .then(|| parser.qualified_name())
            .transpose()?
            .and_then(|mut parts| parts.pop());
        Command::ShowFunctions { pattern: bare.or_else(|| parser.optional_string()), built_in, database }
    } else {
        let others = ["PROCEDURES", "COLLATIONS"];
        return Err(parser.other_form("SHOW", &others, "TABLES, VIEWS, DATABASES, COLUMNS or FUNCTIONS"));
    })
}

fn in_database(parser: &mut Parser) -> Result<Option<String>> {
    parser.eat_any(&["IN", "FROM"]).then(|| parser.database_name()).transpose()
}

fn pattern(parser: &mut Parser) -> Result<Option<String>> {
    Ok(parser.after("LIKE", Parser::string)?.or_else(|| parser.optional_string()))
}

pub fn explain(parser: &mut Parser) -> Result<Command> {
    let modes = [
        ("EXTENDED", ExplainMode::Extended),
        ("FORMATTED", ExplainMode::Formatted),
        ("COST", ExplainMode::Cost),
        ("CODEGEN", ExplainMode::Codegen),
    ];
    let mode = parser.choose(&modes).unwrap_or(ExplainMode::Simple);
    if parser.at("INSERT") || super::COMMANDS.iter().any(|(word, _)| parser.at(word)) {
        return Err(parser.unsupported("EXPLAIN of a command"));
    }
    Ok(Command::Explain { mode, query: parser.query()? })
}
