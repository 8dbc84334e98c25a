//! DESCRIBE, SHOW and EXPLAIN.

use super::DATABASE;
use crate::parser::Parser;
use etincelle_plan::{Command, ExplainMode, Result};

pub fn describe(parser: &mut Parser) -> Result<Command> {
    // A keyword with nothing after it is the name of a table.
    let keyword =
        |parser: &mut Parser, words: &[&str]| !parser.sees_any(1, &["", ";", "."]) && parser.eat_any(words);
    if keyword(parser, DATABASE) {
        keyword(parser, &["EXTENDED"]);
        return Ok(Command::DescribeDatabase { name: parser.database_name()? });
    }
    if keyword(parser, &["FUNCTION"]) {
        let extended = keyword(parser, &["EXTENDED"]);
        let name = parser.optional_string().unwrap_or_else(|| parser.raw_rest().replace('`', ""));
        return Ok(Command::DescribeFunction { name, extended });
    }
    if keyword(parser, &["QUERY"]) || parser.sees_query(0) && !parser.at("TABLE") || parser.at("(") {
        return Ok(Command::DescribeQuery(parser.query()?));
    }
    keyword(parser, &["TABLE"]);
    let extended = keyword(parser, &["EXTENDED", "FORMATTED"]);
    let name = parser.qualified_name()?;
    parser.refuse(&["PARTITION (", "AS JSON"])?;
    let column =
        parser.sees_name(0).then(|| parser.qualified_name()).transpose()?.and_then(|mut parts| parts.pop());
    Ok(Command::DescribeTable { name, column, extended })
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
        if !parser.at_statement_end() {
            return Err(parser.unsupported("a pattern in SHOW CATALOGS"));
        }
        Command::ShowCatalogs
    } else if parser.eat_any(&["COLUMNS IN", "COLUMNS FROM"]) {
        let mut name = parser.qualified_name()?;
        if let (Some(database), 1) = (in_database(parser)?, name.len()) {
            name.insert(0, database);
        }
        Command::ShowColumns { name }
    } else if parser.eat("PARTITIONS") {
        let name = parser.qualified_name()?;
        parser.refuse(&["PARTITION"])?;
        Command::ShowPartitions { name }
    } else if parser.eat("CREATE TABLE") {
        let name = parser.qualified_name()?;
        parser.refuse(&["AS SERDE"])?;
        Command::ShowCreateTable { name }
    } else if parser.eat_any(&["FUNCTIONS", "ALL FUNCTIONS", "SYSTEM FUNCTIONS"]) {
        in_database(parser)?;
        parser.eat("LIKE");
        let bare = parser.sees_name(0).then(|| parser.name()).transpose()?;
        Command::ShowFunctions { pattern: bare.or_else(|| parser.optional_string()) }
    } else {
        let others =
            ["TBLPROPERTIES", "TABLE EXTENDED", "USER FUNCTIONS", "CURRENT", "PROCEDURES", "COLLATIONS"];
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
