//! R's model formulas: `label ~ terms`, with `+ - : * ^ .`, parentheses, and `0` or `-1` for no intercept.

use etincelle_plan::{Error, Result};
use serde::{Deserialize, Serialize};

const MOST_NESTING: usize = 64;
const MOST_TERMS: usize = 10_000;

/// The columns that a term multiplies.
pub type Term = Vec<String>;

#[derive(Serialize, Deserialize)]
pub struct Formula {
    /// Empty if there is none.
    pub label: String,
    pub terms: Vec<Term>,
    pub has_intercept: bool,
}

struct Parser<'a> {
    whole: &'a str,
    rest: &'a str,
    /// What a dot stands for.
    others: Vec<Term>,
    has_intercept: bool,
    depth: usize,
}

fn same(a: &Term, b: &Term) -> bool {
    a.len() == b.len() && a.iter().all(|column| b.contains(column))
}

fn extend(terms: &mut Vec<Term>, more: Vec<Term>) {
    for term in more {
        if !terms.iter().any(|own| same(own, &term)) {
            terms.push(term);
        }
    }
}

fn products(left: &[Term], right: &[Term]) -> Result<Vec<Term>> {
    if left.len().saturating_mul(right.len()) > MOST_TERMS {
        return Err(Error::unsupported(format!("formulas of more than {MOST_TERMS} terms")));
    }
    let product =
        |a: &Term, b: &Term| a.iter().chain(b.iter().filter(|column| !a.contains(column))).cloned().collect();
    let mut terms = Vec::new();
    extend(&mut terms, left.iter().flat_map(|a| right.iter().map(|b| product(a, b))).collect());
    Ok(terms)
}

impl Formula {
    pub fn parse(text: &str, columns: &[&str]) -> Result<Self> {
        let mut parser =
            Parser { whole: text, rest: text, others: Vec::new(), has_intercept: true, depth: 0 };
        let label = parser.name().unwrap_or_default();
        parser.others =
            columns.iter().filter(|&&column| column != label).map(|&column| vec![column.into()]).collect();
        parser.expect('~')?;
        let terms = parser.sum()?;
        if !parser.rest.trim().is_empty() {
            return Err(parser.error());
        }
        Ok(Self { label, terms, has_intercept: parser.has_intercept })
    }
}

impl Parser<'_> {
    fn error(&self) -> Error {
        let place = self.whole.chars().count() - self.rest.trim_start().chars().count() + 1;
        Error::illegal_argument(format!(
            "The formula \"{}\" cannot be read at character {place}.",
            self.whole
        ))
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.error()) }
    }

    fn name(&mut self) -> Option<String> {
        let text = self.rest.trim_start();
        let (name, rest) = match text.strip_prefix('`') {
            Some(quoted) => quoted.split_once('`')?,
            None => text.split_at(
                text.find(|c: char| !c.is_alphanumeric() && c != '.' && c != '_').unwrap_or(text.len()),
            ),
        };
        self.rest = rest;
        (!name.is_empty()).then(|| name.to_owned())
    }

    fn sum(&mut self) -> Result<Vec<Term>> {
        let (mut terms, mut adding) = (Vec::new(), !self.eat('-'));
        loop {
            let before = self.rest;
            match self.name().as_deref() {
                Some(digit @ ("0" | "1")) => self.has_intercept = (digit == "1") == adding,
                _ => {
                    self.rest = before;
                    let crossed = self.crossing()?;
                    if adding {
                        extend(&mut terms, crossed)
                    } else {
                        terms.retain(|own| !crossed.iter().any(|term| same(own, term)))
                    }
                }
            }
            adding = self.eat('+');
            if !adding && !self.eat('-') {
                return Ok(terms);
            }
        }
    }

    /// `a * b` is `a + b + a:b`.
    fn crossing(&mut self) -> Result<Vec<Term>> {
        let mut terms = self.interaction()?;
        while self.eat('*') {
            let right = self.interaction()?;
            let both = products(&terms, &right)?;
            extend(&mut terms, [right, both].concat());
        }
        Ok(terms)
    }

    fn interaction(&mut self) -> Result<Vec<Term>> {
        let mut terms = self.power()?;
        while self.eat(':') {
            terms = products(&terms, &self.power()?)?;
        }
        Ok(terms)
    }

    fn power(&mut self) -> Result<Vec<Term>> {
        let base = self.atom()?;
        let mut terms = base.clone();
        if self.eat('^') {
            let degree = self
                .name()
                .and_then(|digits| digits.parse::<usize>().ok())
                .filter(|&degree| degree > 0)
                .ok_or_else(|| self.error())?;
            for _ in 1..degree.min(base.len()) {
                let higher = products(&terms, &base)?;
                extend(&mut terms, higher);
            }
        }
        Ok(terms)
    }

    fn atom(&mut self) -> Result<Vec<Term>> {
        if self.depth < MOST_NESTING && self.eat('(') {
            self.depth += 1;
            let terms = self.sum()?;
            self.depth -= 1;
            return self.expect(')').map(|()| terms);
        }
        let name = self.name().ok_or_else(|| self.error())?;
        Ok(if name == "." { self.others.clone() } else { vec![vec![name]] })
    }
}
