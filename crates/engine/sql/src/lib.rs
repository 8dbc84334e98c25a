//! Spark SQL text to unresolved plans.
//!
//! A hand-written recursive-descent parser. It knows no catalog, no function and no setting: all
//! it decides is the shape of the text, and where each name stands in it.

mod commands;
mod expressions;
mod lexer;
mod names;
mod parser;
mod queries;
#[cfg(test)]
mod tests;
mod types;
mod variables;

pub use variables::substitute_variables;

use etincelle_plan::{DataType, Expr, Result, Statement};
use parser::Parser;

/// One query or command, with or without a final semicolon.
pub fn parse_statement(text: &str) -> Result<Statement> {
    Parser::read_all(text, Parser::statement)
}

/// One item of a select list: it may be a star, or have an alias.
pub fn parse_expression(text: &str) -> Result<Expr> {
    Parser::read_all(text, Parser::named_expression)
}

/// A type, or a list of fields such as `id INT, name STRING`, which gives a struct.
pub fn parse_type(text: &str) -> Result<DataType> {
    Parser::read_all(text, Parser::data_type).or_else(|as_type| {
        let fields = Parser::read_all(text, |parser| parser.separated(Parser::field));
        let reach = |error: &etincelle_plan::Error| error.position.map(|at| (at.line, at.column));
        fields.map(DataType::Struct).map_err(|as_fields| {
            let one_word = !text.trim().contains([' ', ':']);
            if one_word || reach(&as_type) > reach(&as_fields) { as_type } else { as_fields }
        })
    })
}

/// The parts of a table's name.
pub fn parse_name(text: &str) -> Result<Vec<String>> {
    Parser::read_all(text, Parser::qualified_name)
}
