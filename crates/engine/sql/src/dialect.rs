//! The settings that change how text is read, and what computes the names in `IDENTIFIER(…)`.

use crate::parser::Parser;
use etincelle_plan::setting::{
    DOUBLE_QUOTED_NAMES, EXPONENT_AS_DECIMAL, FEW_COMPUTED_NAMES, HAVING_AS_WHERE, QUOTED_PATTERNS,
    RAW_STRINGS, SET_OPERATORS_IN_ORDER,
};
use etincelle_plan::{Expr, Result, Settings, Statement};

/// The value of a constant string expression, which may read parameters and variables.
pub type ConstantText<'a> = &'a dyn Fn(&Expr) -> Result<String>;

#[derive(Clone, Copy, Default)]
pub struct Dialect<'a> {
    pub(crate) double_quoted_names: bool,
    pub(crate) exponent_as_decimal: bool,
    pub(crate) few_computed_names: bool,
    pub(crate) having_as_where: bool,
    pub(crate) quoted_patterns: bool,
    pub(crate) raw_strings: bool,
    pub(crate) set_operators_in_order: bool,
    pub(crate) constant_text: Option<ConstantText<'a>>,
}

impl<'a> Dialect<'a> {
    pub fn new(settings: &Settings, constant_text: ConstantText<'a>) -> Self {
        Self {
            double_quoted_names: settings.ansi && settings.of(DOUBLE_QUOTED_NAMES),
            exponent_as_decimal: settings.of(EXPONENT_AS_DECIMAL),
            few_computed_names: settings.of(FEW_COMPUTED_NAMES),
            having_as_where: settings.of(HAVING_AS_WHERE),
            quoted_patterns: settings.of(QUOTED_PATTERNS),
            raw_strings: settings.of(RAW_STRINGS),
            set_operators_in_order: settings.of(SET_OPERATORS_IN_ORDER),
            constant_text: Some(constant_text),
        }
    }

    /// One query or command, with or without a final semicolon.
    pub fn statement(self, text: &'a str) -> Result<Statement> {
        Parser::read_in(self, text, Parser::statement)
    }

    /// One item of a select list: it may be a star, or have an alias.
    pub fn expression(self, text: &'a str) -> Result<Expr> {
        Parser::read_in(self, text, Parser::named_expression)
    }
}
