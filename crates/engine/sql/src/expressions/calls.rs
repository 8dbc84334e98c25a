//! Function calls, and those with keywords among their arguments.

use super::call_at;
use crate::lexer::Kind;
use crate::parser::Parser;
use etincelle_plan::{Call, Expr, Position, Result};

const TIME_UNITS: &[&str] = &[
    "YEAR",
    "QUARTER",
    "MONTH",
    "WEEK",
    "DAY",
    "DAYOFYEAR",
    "HOUR",
    "MINUTE",
    "SECOND",
    "MILLISECOND",
    "MICROSECOND",
];
const NULL_TREATMENTS: &[(&str, bool)] = &[("IGNORE NULLS", true), ("RESPECT NULLS", false)];

impl Parser<'_> {
    /// From the opening parenthesis on. `name` is in lower case.
    pub(super) fn call(&mut self, name: &str, position: Position) -> Result<Expr> {
        let special = match name {
            "cast" | "try_cast" => Some(self.parenthesized(|parser| parser.cast(name == "try_cast"))?),
            _ => self.keyword_call(name, position)?,
        };
        if let Some(expr) = special {
            return Ok(expr);
        }
        let mut call = Box::new(Call { name: name.to_owned(), position: Some(position), ..Call::default() });
        self.expect("(")?;
        if !self.sees_any(1, &[",", ")"]) || self.at("DISTINCT *") {
            call.distinct = self.choose(&[("DISTINCT", true), ("ALL", false)]).unwrap_or(false);
        }
        if !self.at(")") {
            call.args =
                self.separated(if name == "struct" { Self::named_expression } else { Self::argument })?;
        }
        self.call_suffixes(call)
    }

    fn call_suffixes(&mut self, mut call: Box<Call>) -> Result<Expr> {
        call.ignore_nulls = self.choose(NULL_TREATMENTS);
        self.expect(")")?;
        if self.eat("WITHIN GROUP") {
            self.expect("( ORDER BY")?;
            call.within_group = self.sort_keys()?;
            self.expect(")")?;
        }
        if self.eat("FILTER (") {
            self.expect("WHERE")?;
            call.filter = Some(self.expression()?);
            self.expect(")")?;
        }
        call.ignore_nulls = self.choose(NULL_TREATMENTS).or(call.ignore_nulls);
        Ok(match self.after("OVER", Self::window)? {
            Some(window) => Expr::Over { function: Box::new(Expr::Call(call)), window: Box::new(window) },
            None => Expr::Call(call),
        })
    }

    pub fn argument(&mut self) -> Result<Expr> {
        if !(self.sees_name(0) && self.sees(1, "=>")) {
            return self.expression();
        }
        let name = self.name()?;
        self.advance();
        Ok(Expr::NamedArgument { name, value: Box::new(self.expression()?) })
    }

    fn cast(&mut self, lenient: bool) -> Result<Expr> {
        let expr = Box::new(self.expression()?);
        self.expect("AS")?;
        Ok(Expr::Cast { expr, to: self.data_type()?, lenient })
    }

    /// How many times `word` stands directly inside the parentheses that come next.
    fn count_among_arguments(&self, word: &str) -> usize {
        let end = self.past_parentheses(0).unwrap_or(0);
        let places = std::iter::successors(Some(1), |&at| Some(self.past_parentheses(at).unwrap_or(at + 1)));
        places.take_while(|at| *at < end).filter(|at| self.sees(*at, word)).count()
    }

    fn keyword_call(&mut self, name: &str, position: Position) -> Result<Option<Expr>> {
        let has = |word| self.count_among_arguments(word) > 0;
        let has_unit = || self.count_among_arguments(",") == 2;
        let (name, args) = match name {
            "extract" if has("FROM") => (name, self.parenthesized(Self::extract_arguments)?),
            "substring" | "substr" if has("FROM") || has("FOR") => {
                ("substring", self.worded(&["FROM"], Some("FOR"))?)
            }
            "overlay" if has("PLACING") => (name, self.worded(&["PLACING", "FROM"], Some("FOR"))?),
            "position" if has("IN") && !has(",") => ("locate", self.worded(&["IN"], None)?),
            "trim" if has("FROM") => self.parenthesized(Self::trim_arguments)?,
            "timestampadd" | "dateadd" | "date_add" if has_unit() => ("timestampadd", self.unit_arguments()?),
            "timestampdiff" | "datediff" | "date_diff" | "timediff" if has_unit() => {
                ("timestampdiff", self.unit_arguments()?)
            }
            _ => return Ok(None),
        };
        Ok(Some(call_at(name, args, position)))
    }

    /// Arguments with these words, or commas, between them.
    fn worded(&mut self, required: &[&str], optional: Option<&str>) -> Result<Vec<Expr>> {
        self.parenthesized(|parser| {
            let mut args = vec![parser.value_expression()?];
            for word in required {
                if !parser.eat(",") {
                    parser.expect(word)?;
                }
                args.push(parser.value_expression()?);
            }
            if optional.is_some_and(|word| parser.eat_any(&[word, ","])) {
                args.push(parser.value_expression()?);
            }
            Ok(args)
        })
    }

    fn extract_arguments(&mut self) -> Result<Vec<Expr>> {
        let field = self.optional_string().map_or_else(|| self.written_name(), Ok)?;
        self.expect("FROM")?;
        Ok(vec![Expr::string(field), self.value_expression()?])
    }

    fn trim_arguments(&mut self) -> Result<(&'static str, Vec<Expr>)> {
        let name = self.choose(&[("BOTH", "trim"), ("LEADING", "ltrim"), ("TRAILING", "rtrim")]);
        let mut args = if self.at("FROM") { Vec::new() } else { vec![self.value_expression()?] };
        self.expect("FROM")?;
        args.push(self.value_expression()?);
        Ok((name.unwrap_or("trim"), args))
    }

    fn unit_arguments(&mut self) -> Result<Vec<Expr>> {
        self.expect("(")?;
        if !self.sees_any(0, TIME_UNITS) {
            let message = format!("The unit must be one of {}, without quotes.", TIME_UNITS.join(", "));
            let quoted = matches!(self.token(0).kind, Kind::Text(_));
            let condition =
                if quoted { "INVALID_PARAMETER_VALUE.DATETIME_UNIT" } else { "PARSE_SYNTAX_ERROR" };
            return Err(self.error(condition, message));
        }
        let mut args = vec![Expr::string(self.advance())];
        self.expect(",")?;
        args.extend(self.separated(Self::value_expression)?);
        self.expect(")")?;
        Ok(args)
    }
}
