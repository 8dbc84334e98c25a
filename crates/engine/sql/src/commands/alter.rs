//! ALTER, COMMENT ON and REPAIR.

use super::DATABASE;
use super::create::{options, properties, property_key, schema_mode};
use super::tables::partition;
use crate::parser::Parser;
use etincelle_plan::{Alteration, COMMENT, ColumnChange, Command, DEFAULT_VALUE, PartitionValues, Result};

type Changes = Vec<(String, Option<String>)>;

pub fn alter(parser: &mut Parser) -> Result<Command> {
    if parser.eat_any(DATABASE) {
        let name = parser.database_name()?;
        let Some(properties) = property_changes(parser)? else {
            return Err(parser.other_form(
                "ALTER DATABASE …",
                &["SET LOCATION", "DEFAULT COLLATION"],
                "SET DBPROPERTIES",
            ));
        };
        return Ok(Command::AlterDatabase { name, properties });
    }
    let view = parser
        .choose(&[("TABLE", false), ("VIEW", true)])
        .ok_or_else(|| parser.expected("TABLE, VIEW or DATABASE"))?;
    let name = parser.qualified_name()?;
    if parser.eat("RENAME TO") {
        return Ok(Command::RenameTable { name, to: parser.qualified_name()? });
    }
    if parser.eat_any(&["ADD COLUMNS", "ADD COLUMN"]) {
        let fields =
            if parser.at("(") { parser.list(Parser::column)? } else { parser.separated(Parser::column)? };
        parser.refuse(&["FIRST", "AFTER"])?;
        if fields.iter().any(|field| field.noted(DEFAULT_VALUE).is_some()) {
            return Err(parser.unsupported("a DEFAULT for the rows that a table already has"));
        }
        return Ok(Command::AddColumns { name, fields });
    }
    let change = match property_changes(parser)? {
        Some(changes) => Alteration::Properties(changes),
        None if view => view_change(parser)?,
        None => table_change(parser)?,
    };
    Ok(Command::Alter { name, view, change })
}

fn property_changes(parser: &mut Parser) -> Result<Option<Changes>> {
    if parser.eat_any(&["SET TBLPROPERTIES", "SET DBPROPERTIES", "SET PROPERTIES"]) {
        return Ok(Some(properties(parser)?.into_iter().map(|(key, value)| (key, Some(value))).collect()));
    }
    if !parser.eat_any(&["UNSET TBLPROPERTIES", "UNSET DBPROPERTIES", "UNSET PROPERTIES"]) {
        return Ok(None);
    }
    parser.eat("IF EXISTS");
    parser.list(|parser| Ok((property_key(parser)?, None))).map(Some)
}

fn view_change(parser: &mut Parser) -> Result<Alteration> {
    if parser.eat("WITH SCHEMA") {
        return schema_mode(parser).map(Alteration::Schema);
    }
    parser.eat("AS");
    let (query, text) = parser.with_text(Parser::query)?;
    Ok(Alteration::Query { query: Box::new(query), text })
}

fn table_change(parser: &mut Parser) -> Result<Alteration> {
    let restructuring = ["RENAME COLUMN", "DROP COLUMN", "DROP COLUMNS", "REPLACE COLUMNS"];
    Ok(if let Some(words) = restructuring.into_iter().find(|words| parser.at(words)) {
        parser.raw_rest();
        Alteration::Restructure(words.to_owned())
    } else if parser.eat("SET SERDEPROPERTIES") {
        Alteration::Options(options(parser)?)
    } else if parser.eat("SET LOCATION") {
        Alteration::Location(parser.string()?)
    } else if parser.eat("RECOVER PARTITIONS") {
        Alteration::RecoverPartitions
    } else if parser.eat_any(&["ALTER COLUMN", "CHANGE COLUMN", "ALTER", "CHANGE"]) {
        Alteration::Columns(parser.separated(column_change)?)
    } else if parser.sees_any(0, &["ADD PARTITION", "ADD IF"]) && parser.eat("ADD") {
        let if_not_exists = parser.eat("IF NOT EXISTS");
        Alteration::AddPartitions { partitions: partitions(parser)?, if_not_exists }
    } else if parser.sees_any(0, &["DROP PARTITION", "DROP IF"]) && parser.eat("DROP") {
        let (if_exists, partitions) = (parser.eat("IF EXISTS"), partitions(parser)?);
        parser.eat("PURGE");
        Alteration::DropPartitions { partitions, if_exists }
    } else if parser.at("PARTITION") {
        let from = partition(parser)?;
        parser.refuse(&["SET LOCATION", "SET SERDE", "SET SERDEPROPERTIES", "SET FILEFORMAT"])?;
        parser.expect("RENAME TO")?;
        Alteration::RenamePartition { from, to: partition(parser)? }
    } else {
        let others = [
            "ADD CONSTRAINT",
            "DROP CONSTRAINT",
            "SET SERDE",
            "SET FILEFORMAT",
            "CLUSTER BY",
            "DEFAULT COLLATION",
        ];
        return Err(parser.other_form("ALTER TABLE …", &others, "RENAME TO, ADD, DROP, ALTER COLUMN or SET"));
    })
}

fn partitions(parser: &mut Parser) -> Result<Vec<PartitionValues>> {
    let mut partitions = Vec::new();
    while parser.at("PARTITION") {
        partitions.push(partition(parser)?);
        if parser.at("LOCATION") {
            return Err(parser.unsupported("a LOCATION for one partition"));
        }
        parser.eat(",");
    }
    if partitions.is_empty() { Err(parser.expected("PARTITION")) } else { Ok(partitions) }
}

fn column_change(parser: &mut Parser) -> Result<ColumnChange> {
    let name = parser.dotted_name()?.join(".");
    parser.refuse(&["FIRST", "AFTER", "SET NOT NULL"])?;
    let (mut declared, mut metadata) = (None, Vec::new());
    if parser.eat("TYPE") {
        declared = Some(parser.column_type(name.clone())?);
    } else if parser.eat("COMMENT") {
        metadata.push((COMMENT.to_owned(), Some(parser.string()?)));
    } else if parser.eat("SET DEFAULT") {
        metadata.push((DEFAULT_VALUE.to_owned(), Some(parser.with_text(Parser::value_expression)?.1)));
    } else if parser.eat("DROP DEFAULT") {
        metadata.push((DEFAULT_VALUE.to_owned(), None));
    } else if !parser.eat("DROP NOT NULL") {
        let field = parser.column()?;
        parser.refuse(&["FIRST", "AFTER"])?;
        metadata.extend(field.noted(COMMENT).map(|comment| (COMMENT.to_owned(), Some(comment.to_owned()))));
        declared = Some(field);
    }
    Ok(ColumnChange { name, declared, metadata })
}

pub fn comment(parser: &mut Parser) -> Result<Command> {
    let text = |parser: &mut Parser| {
        parser.expect("IS")?;
        let text = if parser.eat("NULL") { String::new() } else { parser.string()? };
        Result::Ok(vec![(COMMENT.to_owned(), Some(text))])
    };
    if parser.eat_any(DATABASE) {
        return Ok(Command::AlterDatabase { name: parser.database_name()?, properties: text(parser)? });
    }
    parser.expect("TABLE")?;
    Ok(Command::Alter {
        name: parser.qualified_name()?,
        view: false,
        change: Alteration::Properties(text(parser)?),
    })
}

pub fn repair(parser: &mut Parser) -> Result<Command> {
    let name = parser.qualified_name()?;
    parser.eat_any(&["ADD PARTITIONS", "DROP PARTITIONS", "SYNC PARTITIONS"]);
    Ok(Command::Alter { name, view: false, change: Alteration::RecoverPartitions })
}
