//! DECLARE, SET VARIABLE and EXECUTE IMMEDIATE.

use crate::parser::Parser;
use etincelle_plan::{Command, Expr, Plan, Result};

pub fn declare(parser: &mut Parser) -> Result<Command> {
    let replace = parser.eat("OR REPLACE");
    if parser.sees_name(1) && !parser.sees(1, "DEFAULT") {
        parser.eat_any(&["VARIABLE", "VAR"]);
    }
    let names = parser.separated(Parser::qualified_name)?;
    let data_type = (!parser.sees_any(0, &["DEFAULT", "="])).then(|| parser.data_type()).transpose()?;
    let default = parser.eat_any(&["DEFAULT", "="]).then(|| parser.expression()).transpose()?;
    Ok(Command::DeclareVariables { names, data_type, default, replace })
}

pub fn set(parser: &mut Parser) -> Result<Command> {
    if parser.at("(") {
        let names = parser.list(Parser::qualified_name)?;
        parser.expect("=")?;
        return Ok(Command::SetVariables { names, query: parser.parenthesized(Parser::query)? });
    }
    let assignment = |parser: &mut Parser| {
        let name = parser.dotted_name()?;
        parser.expect("=")?;
        Ok((name, parser.expression()?))
    };
    let (names, items) = parser.separated(assignment)?.into_iter().unzip();
    Ok(Command::SetVariables { names, query: Plan::Project { input: Box::new(Plan::OneRow), items } })
}

pub fn execute(parser: &mut Parser) -> Result<Command> {
    let text = parser.expression()?;
    let into = parser.after("INTO", |parser| parser.separated(Parser::qualified_name))?.unwrap_or_default();
    let arguments: Option<Vec<Expr>> = parser.after("USING", |parser| {
        let is_list = parser.past_parentheses(0).is_some_and(|after| parser.sees_any(after, &["", ";"]))
            && !parser.sees_query(1);
        if is_list {
            parser.list(Parser::named_expression)
        } else {
            parser.separated(Parser::named_expression)
        }
    })?;
    Ok(Command::ExecuteImmediate { text, into, arguments: arguments.unwrap_or_default() })
}
