//! What operators apply to: columns, stars, CASE, casts, lambdas, subqueries and subscripts.

use super::call_at;
use crate::parser::Parser;
use etincelle_plan::{Expr, Result};

/// Words that can follow a column, and so show that the keyword before them is one.
const AFTER_COLUMN: &[&str] =
    &["AS", "AND", "OR", "IS", "IN", "LIKE", "BETWEEN", "ASC", "DESC", "THEN", "ELSE", "END", "NULLS"];

impl Parser<'_> {
    pub(super) fn suffixed(&mut self) -> Result<Expr> {
        let mut expr = self.primary()?;
        loop {
            let key = if self.eat("[") {
                let key = self.value_expression()?;
                self.expect("]")?;
                key
            } else if self.eat(".") {
                Expr::string(self.name()?)
            } else if self.eat("::") {
                expr = expr.cast(self.data_type()?);
                self.grow()?;
                continue;
            } else if self.at(":") && (self.sees_name(1) || self.sees(1, "[")) {
                expr = self.variant_part(expr)?;
                self.grow()?;
                continue;
            } else {
                self.eat("COLLATE UTF8_BINARY");
                self.refuse(&["COLLATE"])?;
                return Ok(expr);
            };
            expr = Expr::Extract { base: Box::new(expr), key: Box::new(key) };
            self.grow()?;
        }
    }

    /// `base:a.b[0]['c']`, which is named after its last key.
    fn variant_part(&mut self, base: Expr) -> Result<Expr> {
        let position = self.position();
        self.advance();
        let (mut path, mut last_key) = (String::from("$"), None);
        loop {
            if self.eat("[") {
                match self.optional_string() {
                    Some(key) => path += &format!("['{}']", last_key.insert(key)),
                    None => path += &format!("[{}]", self.integer()?),
                }
                self.expect("]")?;
            } else if path == "$" || self.eat(".") {
                let key = self.written_name()?;
                path += &format!(".{key}");
                last_key = key.rsplit('.').next().map(str::to_owned);
            } else {
                let name = last_key.unwrap_or_else(|| "default".into());
                return Ok(call_at("variant_get", vec![base, Expr::string(path)], position).alias(name));
            }
        }
    }

    fn primary(&mut self) -> Result<Expr> {
        if self.at_lambda() {
            return self.lambda();
        }
        if self.at("(") {
            return self.in_parentheses();
        }
        if let Some(literal) = self.literal()? {
            return Ok(literal);
        }
        if self.at("CASE") && !self.sees_any(1, &["", ",", ")", "FROM", "AS", "=", "."]) {
            return self.case();
        }
        if self.sees_name(0) {
            return self.named();
        }
        self.symbolic()
    }

    fn symbolic(&mut self) -> Result<Expr> {
        if self.eat("*") {
            self.star(Vec::new())
        } else {
            let mut pieces = self.string_pieces()?;
            match pieces.len() {
                0 => Err(self.expected("an expression")),
                1 => Ok(pieces.remove(0)),
                _ => Ok(Expr::call("concat", pieces)),
            }
        }
    }

    fn in_parentheses(&mut self) -> Result<Expr> {
        if self.sees_query(1) {
            return Ok(Expr::ScalarSubquery(Box::new(self.parenthesized(Self::query)?)));
        }
        let position = self.position();
        let mut items = self.list(Self::named_expression)?;
        Ok(match items.as_slice() {
            [only] if !matches!(only, Expr::Alias { .. }) => items.remove(0),
            _ => call_at("struct", items, self.span_from(position)),
        })
    }

    /// Whether the next word opens a clause, where an expression was left out before it.
    pub fn at_misplaced_clause(&self) -> bool {
        let opens = self.sees_any(0, &["FROM", "WHERE", "SELECT", "HAVING", "GROUP BY", "ORDER BY"]);
        let operand_follows = self.sees_name(1) && !self.sees_any(1, AFTER_COLUMN) && !self.sees_clause(1);
        opens && (operand_follows || self.sees(1, "("))
    }

    /// A column, a qualified star or a call.
    fn named(&mut self) -> Result<Expr> {
        if self.at_misplaced_clause() {
            return Err(self.expected("an expression"));
        }
        if self.at("EXISTS (") && self.sees_query(2) {
            self.advance();
            return Ok(Expr::Exists(Box::new(self.parenthesized(Self::query)?)));
        }
        let start = self.position();
        let mut is_pattern = self.at_pattern();
        let mut name = match self.computed_name()? {
            Some(parts) => parts,
            None => vec![self.name()?],
        };
        while self.eat(".") {
            if self.eat("*") {
                return self.star(name);
            }
            is_pattern = self.at_pattern();
            name.push(self.name()?);
        }
        let position = self.span_from(start);
        if self.at("(") {
            return self.call(&name.join(".").to_lowercase(), position);
        }
        match name.as_slice() {
            [pattern] if is_pattern => Ok(Expr::ColumnsMatching(pattern.clone())),
            [table, pattern] if is_pattern => {
                Ok(Expr::TableColumnsMatching { table: table.clone(), pattern: pattern.clone() })
            }
            _ => Ok(Expr::Column { name, position: Some(position) }),
        }
    }

    fn at_pattern(&self) -> bool {
        self.dialect.quoted_patterns && self.in_select_list && self.token(0).text.starts_with('`')
    }

    fn star(&mut self, target: Vec<String>) -> Result<Expr> {
        let excepts = self.at("EXCEPT (") && !self.sees_query(2) && self.eat("EXCEPT");
        let except = if excepts { self.list(Self::qualified_name)? } else { Vec::new() };
        Ok(Expr::Star { target, frame: None, except })
    }

    fn at_lambda(&self) -> bool {
        let arrow = if self.sees_name(0) { Some(1) } else { self.past_parentheses(0) };
        arrow.is_some_and(|ahead| self.sees(ahead, "->"))
    }

    fn lambda(&mut self) -> Result<Expr> {
        let parameters = if self.at("(") { self.list(Self::name)? } else { vec![self.name()?] };
        self.expect("->")?;
        Ok(Expr::Lambda { parameters, body: Box::new(self.expression()?) })
    }

    fn case(&mut self) -> Result<Expr> {
        let position = self.position();
        self.advance();
        let subject = if self.at("WHEN") { None } else { Some(self.expression()?) };
        let mut args = Vec::new();
        while args.is_empty() || self.at("WHEN") {
            self.expect("WHEN")?;
            let at = self.position();
            let condition = self.expression()?;
            args.push(match &subject {
                Some(subject) => call_at("=", vec![subject.clone(), condition], at),
                None => condition,
            });
            self.expect("THEN")?;
            args.push(self.expression()?);
        }
        args.extend(self.after("ELSE", Self::expression)?);
        self.expect("END")?;
        Ok(call_at("when", args, position))
    }
}
