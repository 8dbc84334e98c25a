//! The SELECT block and its hints.

use crate::parser::{Parser, parse_error};
use etincelle_plan::{Error, Expr, Plan, Result, Select, Window};

const PARTITIONING_HINTS: &[&str] = &["coalesce", "repartition", "repartition_by_range", "rebalance"];

pub struct Block {
    pub select: Select,
    hints: Vec<(String, Vec<Expr>)>,
}

impl Block {
    /// A partitioning hint applies to the result, unless ORDER BY shuffles it anew. The others
    /// name tables, and apply to FROM.
    pub fn into_plan(self) -> Plan {
        self.hinted(|select| Plan::Select(Box::new(select)))
    }

    pub fn hinted(self, plan: impl FnOnce(Select) -> Plan) -> Plan {
        let Self { mut select, hints } = self;
        let (partitioning, joining): (Vec<_>, Vec<_>) = hints
            .into_iter()
            .partition(|(name, _)| PARTITIONING_HINTS.contains(&name.to_lowercase().as_str()));
        let hint = |input, (name, parameters)| Plan::Hint { input: Box::new(input), name, parameters };
        select.from = joining.into_iter().rfold(select.from, hint);
        let sorted = !select.order_by.is_empty();
        partitioning.into_iter().filter(|_| !sorted).rfold(plan(select), hint)
    }
}

impl Parser<'_> {
    /// `from` is given when the query began with it.
    pub(super) fn select(&mut self, from: Option<Plan>) -> Result<Box<Block>> {
        let mut block = self.select_list()?;
        block.select.from = match from {
            Some(from) => from,
            None => self.after("FROM", Self::relations)?.unwrap_or(Plan::OneRow),
        };
        self.select_clauses(&mut block.select)?;
        Ok(block)
    }

    pub(super) fn select_list(&mut self) -> Result<Box<Block>> {
        self.expect("SELECT")?;
        if self.at("TRANSFORM")
            && self.past_parentheses(1).is_some_and(|after| self.sees_any(after, &["USING", "ROW FORMAT"]))
        {
            return Err(self.unsupported("SELECT TRANSFORM, which runs a script"));
        }
        let hints = self.hints()?;
        let distinct = !self.sees_any(1, &[",", "FROM"])
            && self.choose(&[("DISTINCT", true), ("ALL", false)]).unwrap_or(false);
        let mut items = vec![self.named_expression()?];
        while self.at(",") {
            let comma = self.position();
            self.advance();
            if self.at("FROM") && self.at_misplaced_clause() {
                let message = "The select list ends with a comma. Remove the one before FROM.";
                return Err(Error::analysis("TRAILING_COMMA_IN_SELECT", message).at(comma));
            }
            items.push(self.named_expression()?);
        }
        Ok(Box::new(Block { select: Select { distinct, ..Select::new(items, Plan::OneRow) }, hints }))
    }

    pub(super) fn select_clauses(&mut self, select: &mut Select) -> Result<()> {
        select.from = self.lateral_views(std::mem::replace(&mut select.from, Plan::OneRow))?;
        select.filter = self.after("WHERE", Self::expression)?;
        if self.eat("GROUP") {
            self.expect("BY")?;
            select.grouping = Some(self.grouping()?);
        }
        select.having = self.after("HAVING", Self::expression)?;
        if self.dialect.having_as_where && select.grouping.is_none() {
            select.qualify = select.having.take();
        }
        select.windows = self.window_clause()?;
        if let Some(condition) = self.after("QUALIFY", Self::expression)? {
            select.qualify = Some(match select.qualify.take() {
                Some(having) => Expr::call("and", vec![having, condition]),
                None => condition,
            });
        }
        Ok(())
    }

    fn hints(&mut self) -> Result<Vec<(String, Vec<Expr>)>> {
        let mut hints = Vec::new();
        while self.eat("/*+") {
            while !self.eat("*/") {
                let name = self.written_name()?;
                let parameters = if self.at("(") { self.list(Self::value_expression)? } else { Vec::new() };
                hints.push((name, parameters));
                self.eat(",");
                self.grow()?;
            }
        }
        Ok(hints)
    }

    pub(super) fn window_clause(&mut self) -> Result<Vec<(String, Window)>> {
        let mut windows: Vec<(String, Window)> = Vec::new();
        while self.eat(if windows.is_empty() { "WINDOW" } else { "," }) {
            let position = self.position();
            let name = self.declared_name()?;
            if windows.iter().any(|(other, _)| *other == name) {
                let message = format!("The window `{name}` is defined twice.");
                return Err(parse_error(
                    "INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION",
                    message,
                    position,
                ));
            }
            self.expect("AS")?;
            windows.push((name, self.window()?));
        }
        Ok(windows)
    }
}
