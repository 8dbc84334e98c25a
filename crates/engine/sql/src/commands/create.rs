//! CREATE of views, tables and databases.

use super::DATABASE;
use crate::lexer::Kind;
use crate::parser::Parser;
use etincelle_plan::{
    Command, CreateTable, Options, Plan, Properties, Read, Result, SaveMode, SchemaMode, ViewDetails,
    ViewScope,
};

const SCOPES: &[(&str, ViewScope)] = &[
    ("GLOBAL TEMPORARY", ViewScope::GlobalTemporary),
    ("GLOBAL TEMP", ViewScope::GlobalTemporary),
    ("TEMPORARY", ViewScope::Temporary),
    ("TEMP", ViewScope::Temporary),
];

pub fn create(parser: &mut Parser) -> Result<Command> {
    let replace = parser.eat("OR REPLACE");
    let scope = parser.choose(SCOPES).unwrap_or(ViewScope::Permanent);
    let is_table = parser.eat_any(&["TABLE", "EXTERNAL TABLE"]);
    if is_table && scope == ViewScope::Permanent {
        let mode = save_mode(parser, replace)?;
        table(parser, mode)
    } else if is_table || parser.eat("VIEW") {
        let mode = save_mode(parser, replace)?;
        view(parser, scope, mode)
    } else if parser.eat("FUNCTION") {
        let mode = save_mode(parser, replace)?;
        super::routines::create(parser, scope != ViewScope::Permanent, mode)
    } else if parser.eat_any(DATABASE) {
        database(parser)
    } else {
        let others = ["INDEX", "VARIABLE", "PROCEDURE", "MATERIALIZED VIEW", "STREAMING TABLE"];
        Err(parser.other_form("CREATE", &others, "TABLE, VIEW, FUNCTION or DATABASE"))
    }
}

fn save_mode(parser: &mut Parser, replace: bool) -> Result<SaveMode> {
    if replace && parser.at("IF NOT EXISTS") {
        return Err(parser.error("", "Choose one of OR REPLACE and IF NOT EXISTS."));
    }
    Ok(match parser.eat("IF NOT EXISTS") {
        true => SaveMode::Ignore,
        false if replace => SaveMode::Overwrite,
        false => SaveMode::Error,
    })
}

fn database(parser: &mut Parser) -> Result<Command> {
    let if_not_exists = parser.eat("IF NOT EXISTS");
    let name = parser.database_name()?;
    let (mut comment, mut given) = (None, Properties::new());
    loop {
        if parser.at("LOCATION") {
            return Err(parser.unsupported("a LOCATION for a database"));
        } else if parser.eat("COMMENT") {
            comment = Some(parser.string()?);
        } else if parser.eat_any(&["WITH DBPROPERTIES", "WITH PROPERTIES"]) {
            given.extend(properties(parser)?);
        } else {
            parser.refuse(&["DEFAULT COLLATION"])?;
            return Ok(Command::CreateDatabase { name, if_not_exists, comment, properties: given });
        }
    }
}

fn view(parser: &mut Parser, scope: ViewScope, mode: SaveMode) -> Result<Command> {
    let name = parser.qualified_name()?;
    if parser.sees(parser.past_parentheses(0).unwrap_or(0), "USING") {
        let schema = parser.at("(").then(|| parser.list(Parser::field)).transpose()?;
        parser.expect("USING")?;
        let format = format(parser)?;
        let mut options = parser.after("OPTIONS", options)?.unwrap_or_default();
        let paths = options.remove("path").into_iter().collect();
        let query = Plan::Read(Read { format, paths, options, schema });
        return Ok(Command::CreateView {
            name,
            scope,
            mode,
            columns: Vec::new(),
            query,
            details: ViewDetails::default(),
        });
    }
    let column =
        |parser: &mut Parser| Ok((parser.declared_name()?, parser.after("COMMENT", Parser::string)?));
    let (columns, column_comments) =
        if parser.at("(") { parser.list(column)? } else { Vec::new() }.into_iter().unzip();
    let mut details = ViewDetails { column_comments, ..ViewDetails::default() };
    loop {
        parser.refuse(&["DEFAULT COLLATION"])?;
        if scope != ViewScope::Permanent && parser.sees_any(0, &["TBLPROPERTIES", "WITH SCHEMA"]) {
            return Err(parser.error("", "A temporary view takes neither TBLPROPERTIES nor WITH SCHEMA."));
        } else if parser.eat("COMMENT") {
            details.comment = Some(parser.string()?);
        } else if parser.eat("TBLPROPERTIES") {
            details.properties = properties(parser)?;
        } else if parser.eat("WITH SCHEMA") {
            details.schema = schema_mode(parser)?;
        } else {
            break;
        }
    }
    parser.expect("AS")?;
    let (query, text) = parser.with_text(Parser::query)?;
    Ok(Command::CreateView { name, scope, mode, columns, query, details: ViewDetails { text, ..details } })
}

pub fn schema_mode(parser: &mut Parser) -> Result<SchemaMode> {
    parser.choose(&SchemaMode::ALL).ok_or_else(|| parser.expected("BINDING, COMPENSATION or EVOLUTION"))
}

fn table(parser: &mut Parser, mode: SaveMode) -> Result<Command> {
    let mut table = CreateTable {
        name: parser.qualified_name()?,
        mode,
        fields: Vec::new(),
        format: None,
        options: Options::new(),
        partition_by: Vec::new(),
        comment: None,
        query: None,
        properties: Properties::new(),
        like: None,
    };
    table.like = parser.after("LIKE", Parser::qualified_name)?;
    if parser.at("(") && !parser.sees_query(1) {
        table.fields = parser.list(|parser| {
            parser.refuse(&["PRIMARY KEY", "FOREIGN KEY", "CONSTRAINT"])?;
            parser.column()
        })?;
    }
    while table_clause(parser, &mut table)? {}
    if parser.eat("AS") || !parser.at_statement_end() {
        table.query = Some(parser.query()?);
    }
    Ok(Command::CreateTable(table))
}

/// Reads one clause, if there is one.
fn table_clause(parser: &mut Parser, table: &mut CreateTable) -> Result<bool> {
    parser.refuse(&[
        "CLUSTERED BY",
        "CLUSTER BY",
        "SKEWED BY",
        "DEFAULT COLLATION",
        "ROW FORMAT SERDE",
        "STORED BY",
    ])?;
    if parser.eat("STORED AS TEXTFILE") {
        table.format = Some("csv".to_owned());
        table.options.entry("sep".to_owned()).or_insert_with(|| "\u{1}".to_owned());
    } else if parser.eat_any(&["USING", "STORED AS"]) {
        table.format = Some(format(parser)?);
    } else if parser.eat("ROW FORMAT DELIMITED") {
        let separator = parser.after("FIELDS TERMINATED BY", Parser::string)?;
        let line_end = parser.after("LINES TERMINATED BY", Parser::string)?;
        parser.refuse(&["ESCAPED BY", "COLLECTION ITEMS", "MAP KEYS", "NULL DEFINED AS"])?;
        table.format = Some("csv".to_owned());
        table.options.insert("sep".to_owned(), separator.unwrap_or_else(|| "\u{1}".to_owned()));
        table.options.extend(line_end.map(|line_end| ("linesep".to_owned(), line_end)));
    } else if parser.eat("OPTIONS") {
        table.options.extend(options(parser)?);
    } else if parser.eat("LOCATION") {
        table.options.insert("path".to_owned(), parser.string()?);
    } else if parser.eat("COMMENT") {
        table.comment = Some(parser.string()?);
    } else if parser.eat("TBLPROPERTIES") {
        table.properties = properties(parser)?;
    } else if parser.eat("PARTITIONED BY") {
        table.partition_by = parser.list(|parser| {
            if parser.sees(1, "(") {
                return Err(parser.unsupported("partitioning by a function of a column"));
            }
            if parser.sees_any(1, &[",", ")"]) {
                return parser.name();
            }
            let field = parser.column()?;
            let name = field.name.clone();
            table.fields.push(field);
            Ok(name)
        })?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn format(parser: &mut Parser) -> Result<String> {
    Ok(parser.qualified_name()?.join(".").to_lowercase())
}

/// `(key [=] value, …)`.
pub fn options(parser: &mut Parser) -> Result<Options> {
    Ok(properties(parser)?.into_iter().map(|(key, value)| (key.to_lowercase(), value)).collect())
}

pub fn property_key(parser: &mut Parser) -> Result<String> {
    // One token only: in `'sep' ';'` the two strings are a key and its value.
    match parser.token(0).kind.clone() {
        Kind::Text(key) if key == "skip.header.line.count" => {
            Err(parser.unsupported("skip.header.line.count: write USING csv OPTIONS (header true)"))
        }
        Kind::Text(key) => {
            parser.advance();
            Ok(key)
        }
        _ => Ok(parser.qualified_name()?.join(".")),
    }
}

pub fn properties(parser: &mut Parser) -> Result<Properties> {
    let entries = parser.list(|parser| {
        let key = property_key(parser)?;
        parser.eat("=");
        let value = if parser.at_number() || parser.sees_any(0, &["TRUE", "FALSE"]) {
            let sign = if parser.eat("-") { "-" } else { "" };
            format!("{sign}{}", parser.advance().to_lowercase())
        } else {
            parser.string()?
        };
        Ok((key, value))
    })?;
    Ok(entries.into_iter().collect())
}
