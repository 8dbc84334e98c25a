//! Expressions.

mod calls;
mod intervals;
mod literals;
mod operators;
mod primary;
mod windows;

use crate::parser::Parser;
use etincelle_plan::{Call, Expr, Position, Result, SortKey};

fn call_at(name: &str, args: Vec<Expr>, position: Position) -> Expr {
    Expr::Call(Box::new(Call { name: name.to_owned(), args, position: Some(position), ..Call::default() }))
}

impl Parser<'_> {
    /// An expression and its optional alias, or aliases for a generator.
    pub fn named_expression(&mut self) -> Result<Expr> {
        let enclosing = std::mem::replace(&mut self.in_select_list, true);
        let expr = self.expression()?;
        self.in_select_list = enclosing;
        let explicit = self.eat("AS");
        let names = if self.at("(") {
            self.list(Self::declared_name)?
        } else if explicit || self.at_bare_alias() {
            vec![self.declared_name()?]
        } else {
            return Ok(expr);
        };
        Ok(Expr::Alias { expr: Box::new(expr), names, metadata: None })
    }

    pub fn sort_keys(&mut self) -> Result<Vec<SortKey>> {
        self.separated(|parser| {
            let expr = parser.expression()?;
            let descending = parser.choose(&[("ASC", false), ("DESC", true)]).unwrap_or(false);
            let nulls_first = parser.choose(&[("NULLS FIRST", true), ("NULLS LAST", false)]);
            Ok(SortKey { expr, descending, nulls_first })
        })
    }

    pub fn expressions(&mut self) -> Result<Vec<Expr>> {
        self.separated(Self::expression)
    }
}
