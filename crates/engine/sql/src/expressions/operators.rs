//! Operators, by precedence climbing.

use super::call_at;
use crate::lexer::Kind;
use crate::parser::{Parser, parse_error};
use etincelle_plan::{DataType, Expr, Position, Result};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Lowest,
    Or,
    And,
    Predicate,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
}

/// How each is written, the function it calls, and how tightly it binds.
const BINARY: &[(&str, &str, Level)] = &[
    ("=", "=", Level::Comparison),
    ("==", "=", Level::Comparison),
    ("<=>", "<=>", Level::Comparison),
    ("<>", "!=", Level::Comparison),
    ("!=", "!=", Level::Comparison),
    ("> > >", ">>>", Level::Shift),
    ("> >", ">>", Level::Shift),
    ("<<", "<<", Level::Shift),
    ("<", "<", Level::Comparison),
    ("<=", "<=", Level::Comparison),
    ("!>", "<=", Level::Comparison),
    (">", ">", Level::Comparison),
    (">=", ">=", Level::Comparison),
    ("!<", ">=", Level::Comparison),
    ("|", "|", Level::BitOr),
    ("^", "^", Level::BitXor),
    ("&", "&", Level::BitAnd),
    ("+", "+", Level::Sum),
    ("-", "-", Level::Sum),
    ("||", "concat", Level::Sum),
    ("*", "*", Level::Product),
    ("/", "/", Level::Product),
    ("%", "%", Level::Product),
    ("DIV", "div", Level::Product),
];

const PREDICATES: &[&str] = &["BETWEEN", "IN", "LIKE", "ILIKE", "RLIKE", "REGEXP"];

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expr> {
        self.tighter_than(Level::Lowest)
    }

    /// An expression that leaves AND, IN and their kin to the rule that asked for it.
    pub fn value_expression(&mut self) -> Result<Expr> {
        self.tighter_than(Level::Predicate)
    }

    fn tighter_than(&mut self, floor: Level) -> Result<Expr> {
        self.nested(|parser| {
            let mut left = parser.prefixed(floor)?;
            loop {
                let position = parser.position();
                let binary = BINARY.iter().find(|(written, ..)| parser.at_unspaced(written));
                left = match binary {
                    Some((written, name, level)) if *level > floor && !parser.at_last_word() => {
                        parser.eat(written);
                        call_at(name, vec![left, parser.tighter_than(*level)?], position)
                    }
                    _ if floor < Level::Predicate && parser.at_predicate() => parser.predicate(left)?,
                    _ if floor < Level::And && parser.at("AND") => parser.logical(left, "and", Level::And)?,
                    _ if floor < Level::Or && parser.at("OR") => parser.logical(left, "or", Level::Or)?,
                    _ => return Ok(left),
                };
                parser.grow()?;
            }
        })
    }

    fn at_unspaced(&self, symbols: &str) -> bool {
        self.at(symbols)
            && (1..symbols.split(' ').count()).all(|at| self.token(at).offset == self.token(0).offset + at)
    }

    /// A word with no operand after it is an alias, not an operator.
    fn at_last_word(&self) -> bool {
        self.token(0).kind == Kind::Word && self.sees_any(1, &[",", "FROM"])
    }

    fn prefixed(&mut self, floor: Level) -> Result<Expr> {
        let position = self.position();
        if floor < Level::Predicate && self.eat_any(&["NOT", "!"]) {
            return Ok(call_at("not", vec![self.tighter_than(Level::And)?], position));
        }
        if !self.at_number()
            && let Some(name) = self.choose(&[("-", "-x"), ("+", "positive"), ("~", "~")])
        {
            return Ok(call_at(name, vec![self.tighter_than(Level::Product)?], position));
        }
        self.suffixed()
    }

    fn logical(&mut self, first: Expr, name: &str, level: Level) -> Result<Expr> {
        let position = self.position();
        let mut operands = vec![first];
        while self.eat(name) {
            operands.push(self.tighter_than(level)?);
        }
        Ok(balanced(name, operands, position))
    }

    fn at_predicate(&self) -> bool {
        let negated = self.sees_any(0, &["NOT", "!"]);
        (self.at("IS") || self.sees_any(usize::from(negated), PREDICATES)) && !self.at_last_word()
    }

    fn predicate(&mut self, value: Expr) -> Result<Expr> {
        let position = self.position();
        let is = self.eat("IS");
        let negated = self.eat_any(&["NOT", "!"]);
        let negate = |test| if negated { call_at("not", vec![test], position) } else { test };
        if is {
            return self.is_test(value, negated, position);
        }
        let keyword = self.advance().to_ascii_lowercase();
        if keyword.ends_with("like")
            && let Some(join) = self.choose(&[("ANY (", "or"), ("SOME (", "or"), ("ALL (", "and")])
        {
            let patterns = self.expressions()?;
            self.expect(")")?;
            let test = |pattern| negate(call_at(&keyword, vec![value.clone(), pattern], position));
            return Ok(balanced(join, patterns.into_iter().map(test).collect(), position));
        }
        Ok(negate(match keyword.as_str() {
            "between" => {
                let lower = self.value_expression()?;
                self.expect("AND")?;
                call_at("between", vec![value, lower, self.value_expression()?], position)
            }
            "in" => self.membership(value, position)?,
            "like" | "ilike" => {
                let mut args = vec![value, self.value_expression()?];
                args.extend(self.after("ESCAPE", Self::escape_character)?);
                call_at(&keyword, args, position)
            }
            _ => call_at("rlike", vec![value, self.value_expression()?], position),
        }))
    }

    fn is_test(&mut self, value: Expr, negated: bool, position: Position) -> Result<Expr> {
        if self.eat_any(&["NULL", "UNKNOWN"]) {
            return Ok(call_at(if negated { "isnotnull" } else { "isnull" }, vec![value], position));
        }
        let (other, same) = if let Some(truth) = self.choose(&[("TRUE", true), ("FALSE", false)]) {
            (Expr::literal(truth, DataType::Boolean), !negated)
        } else if self.eat("DISTINCT FROM") {
            (self.value_expression()?, negated)
        } else {
            return Err(self.expected("NULL, TRUE, FALSE or DISTINCT FROM"));
        };
        let test = call_at("<=>", vec![value, other], position);
        Ok(if same { test } else { call_at("not", vec![test], position) })
    }

    fn membership(&mut self, value: Expr, position: Position) -> Result<Expr> {
        if !(self.at("(") && self.sees_query(1)) {
            let args = std::iter::once(value).chain(self.list(Self::expression)?).collect();
            return Ok(call_at("in", args, position));
        }
        let values = match value {
            Expr::Call(row) if row.name == "struct" => row.args,
            value => vec![value],
        };
        Ok(Expr::InSubquery { values, query: Box::new(self.parenthesized(Self::query)?) })
    }

    fn escape_character(&mut self) -> Result<Expr> {
        let position = self.position();
        let escape = self.string()?;
        if escape.chars().count() != 1 {
            return Err(parse_error("INVALID_ESC", "ESCAPE takes exactly one character.", position));
        }
        Ok(Expr::string(escape))
    }
}

/// Spark balances a run of AND or OR, which shows in column names and keeps long runs shallow.
fn balanced(name: &str, mut operands: Vec<Expr>, position: Position) -> Expr {
    if operands.len() == 1 {
        return operands.remove(0);
    }
    let right = operands.split_off(operands.len().div_ceil(2));
    call_at(name, vec![balanced(name, operands, position), balanced(name, right, position)], position)
}
