//! Commands that change a table that exists.

use super::DATABASE;
use crate::parser::Parser;
use crate::queries::CommonTables;
use etincelle_plan::{Command, Result};

pub fn insert(parser: &mut Parser, tables: CommonTables) -> Result<Command> {
    let overwrite = parser.choose(&[("INTO", false), ("OVERWRITE", true)]);
    let overwrite = overwrite.ok_or_else(|| parser.expected("INTO or OVERWRITE"))?;
    if overwrite && parser.sees_any(0, &["DIRECTORY", "LOCAL DIRECTORY"]) {
        return Err(parser.unsupported("INSERT OVERWRITE DIRECTORY"));
    }
    parser.eat("TABLE");
    let name = parser.qualified_name()?;
    let entry = |parser: &mut Parser| {
        let column = parser.name()?;
        Ok(parser.after("=", Parser::value_expression)?.map(|value| (column, value)))
    };
    let entries = parser.after("PARTITION", |parser| parser.list(entry))?;
    let partition = entries.into_iter().flatten().flatten().collect();
    parser.refuse(&["IF NOT EXISTS", "REPLACE WHERE"])?;
    let by_name = parser.eat("BY NAME");
    let columns = parser.column_list()?;
    Ok(Command::Insert {
        name,
        columns,
        partition,
        by_name,
        overwrite,
        query: tables.around(parser.query()?),
    })
}

pub fn drop(parser: &mut Parser) -> Result<Command> {
    if parser.eat_any(DATABASE) {
        let if_exists = parser.eat("IF EXISTS");
        let name = parser.database_name()?;
        let cascade = parser.choose(&[("CASCADE", true), ("RESTRICT", false)]).unwrap_or(false);
        return Ok(Command::DropDatabase { name, if_exists, cascade });
    }
    let Some(view) = parser.choose(&[("TABLE", false), ("VIEW", true)]) else {
        let others = ["FUNCTION", "TEMPORARY FUNCTION", "TEMPORARY VARIABLE", "INDEX"];
        return Err(parser.other_form("DROP", &others, "TABLE, VIEW or DATABASE"));
    };
    let if_exists = parser.eat("IF EXISTS");
    let name = parser.qualified_name()?;
    parser.eat("PURGE");
    Ok(Command::DropTable { name, view, if_exists })
}

pub fn alter(parser: &mut Parser) -> Result<Command> {
    let Some(command) = parser.choose(&[("TABLE", "ALTER TABLE"), ("VIEW", "ALTER VIEW")]) else {
        return Err(parser.other_form("ALTER", DATABASE, "TABLE or VIEW"));
    };
    let name = parser.qualified_name()?;
    if parser.eat("RENAME TO") {
        return Ok(Command::RenameTable { name, to: parser.qualified_name()? });
    }
    if parser.eat_any(&["ADD COLUMNS", "ADD COLUMN"]) {
        let fields =
            if parser.at("(") { parser.list(Parser::field)? } else { parser.separated(Parser::field)? };
        parser.refuse(&["FIRST", "AFTER"])?;
        return Ok(Command::AddColumns { name, fields });
    }
    let others = [
        "RENAME COLUMN",
        "DROP",
        "ADD",
        "ALTER",
        "CHANGE",
        "REPLACE",
        "SET",
        "UNSET",
        "PARTITION",
        "RECOVER",
        "CLUSTER BY",
        "AS",
    ];
    Err(parser.other_form(&format!("{command} …"), &others, "RENAME TO or ADD COLUMNS"))
}

pub fn truncate(parser: &mut Parser) -> Result<Command> {
    parser.expect("TABLE")?;
    let name = parser.qualified_name()?;
    if parser.at("PARTITION") {
        return Err(parser.unsupported("truncating one partition"));
    }
    Ok(Command::Truncate { name })
}

pub fn refresh(parser: &mut Parser) -> Result<Command> {
    if !parser.eat("TABLE") {
        return Err(parser.unsupported("REFRESH of anything but a TABLE"));
    }
    Ok(Command::Refresh { name: parser.qualified_name()? })
}

pub fn analyze(parser: &mut Parser) -> Result<Command> {
    if !parser.eat("TABLE") {
        return Err(parser.other_form("ANALYZE", &["TABLES"], "TABLE"));
    }
    let name = parser.qualified_name()?;
    parser.refuse(&["PARTITION"])?;
    parser.expect("COMPUTE STATISTICS")?;
    if !parser.eat_any(&["NOSCAN", "FOR ALL COLUMNS"]) {
        parser.after("FOR COLUMNS", |parser| parser.separated(Parser::name))?;
    }
    Ok(Command::Refresh { name })
}
