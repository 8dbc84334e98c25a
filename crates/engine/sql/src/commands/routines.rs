//! CREATE FUNCTION.

use crate::parser::Parser;
use etincelle_plan::{Body, Command, Error, Expr, Result, Routine, SaveMode};

/// What a function may say of itself, which changes nothing of what it gives.
const CHARACTERISTICS: &[&str] = &[
    "LANGUAGE SQL",
    "DETERMINISTIC",
    "NOT DETERMINISTIC",
    "CONTAINS SQL",
    "READS SQL DATA",
    "CALLED ON NULL INPUT",
    "SQL SECURITY DEFINER",
];

pub fn create(parser: &mut Parser, temporary: bool, mode: SaveMode) -> Result<Command> {
    let name = parser.qualified_name()?;
    if parser.at("AS") {
        return Err(parser.unsupported("functions that are Java classes"));
    }
    let parameters = parser.list_or_empty(Parser::column)?;
    let is_table = parser.eat("RETURNS TABLE");
    let columns = (is_table && parser.at("(")).then(|| parser.list(Parser::field)).transpose()?;
    let returns = if is_table { None } else { parser.after("RETURNS", Parser::data_type)? };
    let mut comment = None;
    loop {
        if parser.eat("COMMENT") {
            comment = Some(parser.string()?);
        } else if !parser.eat_any(CHARACTERISTICS) {
            break;
        }
    }
    parser.refuse(&["LANGUAGE PYTHON", "LANGUAGE JAVA", "LANGUAGE SCALA", "RETURNS NULL ON NULL INPUT"])?;
    parser.expect("RETURN")?;
    let is_whole = |after| parser.sees_any(after, &["", ";"]) && parser.sees_query(1);
    let is_query = parser.sees_query(0) || parser.past_parentheses(0).is_some_and(is_whole);
    let (body, text) = parser.with_text(|parser| match (is_table, is_query) {
        (true, true) => Ok(Body::Table { query: Box::new(parser.query()?), returns: columns }),
        (false, true) => Ok(Body::Value { expr: Expr::ScalarSubquery(Box::new(parser.query()?)), returns }),
        (false, false) => Ok(Body::Value { expr: parser.expression()?, returns }),
        (true, false) => {
            let condition = "USER_DEFINED_FUNCTIONS.SQL_TABLE_UDF_BODY_MUST_BE_A_QUERY";
            Err(Error::analysis(condition, "RETURNS TABLE needs a query after RETURN.").at(parser.position()))
        }
    })?;
    let routine = Routine {
        name,
        parameters,
        body,
        text,
        comment,
        settings: Default::default(),
        database: String::new(),
    };
    Ok(Command::CreateFunction { routine, temporary, mode })
}
