//! Spark SQL text to unresolved plans.
//!
//! A hand-written recursive-descent parser. It knows no catalog and no function: all
//! it decides is the shape of the text, and where each name stands in it.

mod commands;
mod dialect;
mod expressions;
mod lexer;
mod names;
mod parser;
mod queries;
#[cfg(test)]
mod tests;
mod types;
mod variables;

pub use dialect::Dialect;
pub use variables::substitute_variables;

use etincelle_plan::{DataType, Expr, Result, Statement};
use parser::Parser;

/// [`Dialect::statement`], with every setting at its default.
pub fn parse_statement(text: &str) -> Result<Statement> {
    Parser::read_all(text, Parser::statement)
}

/// [`Dialect::expression`], with every setting at its default.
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

/// Whether a statement holds a `:name`, as far as its tokens show.
pub fn has_named_parameter(text: &str) -> bool {
    let tokens = lexer::tokenize(text, Dialect::default());
    let touches = |a: &lexer::Token, b: &lexer::Token| a.offset + a.text.len() == b.offset;
    tokens.windows(3).any(|three| {
        let follows_name = touches(&three[0], &three[1]) && three[0].kind != lexer::Kind::Symbol;
        three[1].text == ":" && three[2].kind == lexer::Kind::Word && !follows_name
    })
}
