//! Commands that change a table that exists.

use super::DATABASE;
use crate::parser::Parser;
use crate::queries::CommonTables;
use etincelle_plan::{Alteration, Command, PartitionValues, Plan, Result};

/// `FROM … INSERT … SELECT … INSERT … SELECT …`.
pub fn inserts(parser: &mut Parser, tables: &CommonTables) -> Result<Command> {
    parser.expect("FROM")?;
    let (from, mut inserts) = (parser.relations()?, Vec::new());
    while parser.eat("INSERT") {
        inserts.push(insert(parser, |parser| Ok(tables.clone().around(parser.select_from(from.clone())?)))?);
    }
    Ok(Command::Several(inserts))
}

/// The `PARTITION (…)` that may come next.
pub fn partition(parser: &mut Parser) -> Result<PartitionValues> {
    let entry = |parser: &mut Parser| {
        let column = parser.name()?;
        if !parser.eat("=") {
            return Err(
                parser.error("INVALID_SQL_SYNTAX.EMPTY_PARTITION_VALUE", format!("Give {column} a value."))
            );
        }
        Ok((column, parser.value_expression()?))
    };
    Ok(parser.after("PARTITION", |parser| parser.list(entry))?.unwrap_or_default())
}

pub fn insert(parser: &mut Parser, query: impl FnOnce(&mut Parser) -> Result<Plan>) -> Result<Command> {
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
    Ok(Command::Insert { name, columns, partition, by_name, overwrite, query: query(parser)? })
}

pub fn drop(parser: &mut Parser) -> Result<Command> {
    if parser.eat_any(DATABASE) {
        let if_exists = parser.eat("IF EXISTS");
        let name = parser.database_name()?;
        let cascade = parser.choose(&[("CASCADE", true), ("RESTRICT", false)]).unwrap_or(false);
        return Ok(Command::DropDatabase { name, if_exists, cascade });
    }
    let temporary = parser.eat_any(&["TEMPORARY", "TEMP"]);
    if parser.eat("FUNCTION") {
        let if_exists = parser.eat("IF EXISTS");
        return Ok(Command::DropFunction { name: parser.qualified_name()?, temporary, if_exists });
    }
    if temporary {
        if !parser.eat_any(&["VARIABLE", "VAR"]) {
            return Err(parser.expected("FUNCTION or VARIABLE"));
        }
        let if_exists = parser.eat("IF EXISTS");
        return Ok(Command::DropVariable { name: parser.qualified_name()?, if_exists });
    }
    let Some(view) = parser.choose(&[("TABLE", false), ("VIEW", true)]) else {
        return Err(parser.other_form("DROP", &["INDEX"], "TABLE, VIEW, FUNCTION or DATABASE"));
    };
    let if_exists = parser.eat("IF EXISTS");
    let name = parser.qualified_name()?;
    parser.eat("PURGE");
    Ok(Command::DropTable { name, view, if_exists })
}

pub fn truncate(parser: &mut Parser) -> Result<Command> {
    parser.expect("TABLE")?;
    let name = parser.qualified_name()?;
    if parser.at("PARTITION") {
        return Ok(Command::Alter {
            name,
            view: false,
            change: Alteration::TruncatePartitions(partition(parser)?),
        });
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
    parser.after("PARTITION", |parser| parser.list(Parser::expression))?;
    parser.expect("COMPUTE STATISTICS")?;
    if !parser.eat_any(&["NOSCAN", "FOR ALL COLUMNS"]) {
        parser.after("FOR COLUMNS", |parser| parser.separated(Parser::name))?;
    }
    Ok(Command::Refresh { name })
}
