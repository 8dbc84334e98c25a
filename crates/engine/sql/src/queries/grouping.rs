//! GROUP BY, with ROLLUP, CUBE and GROUPING SETS.

use crate::lexer::Kind;
use crate::parser::Parser;
use etincelle_plan::{Error, Expr, Grouping, Result};

type Sets = Vec<Vec<Expr>>;

const MAX_SETS: usize = 4096;

/// One item of the clause. Each member of a rollup or cube may be several keys.
enum Item {
    Keys(Vec<Expr>),
    Rollup(Sets),
    Cube(Sets),
    Sets(Sets),
}

impl Item {
    fn keys(&self) -> Vec<Expr> {
        match self {
            Self::Keys(keys) => keys.clone(),
            Self::Rollup(members) | Self::Cube(members) | Self::Sets(members) => members.concat(),
        }
    }

    fn into_sets(self) -> Result<Sets> {
        match self {
            Self::Keys(keys) => Ok(vec![keys]),
            Self::Rollup(members) => {
                Ok((0..=members.len()).rev().map(|kept| members[..kept].concat()).collect())
            }
            Self::Cube(members) => product(members.into_iter().map(|member| Ok(vec![member, Vec::new()]))),
            Self::Sets(sets) => Ok(sets),
        }
    }
}

/// Every way to take one set from each factor.
fn product(mut factors: impl Iterator<Item = Result<Sets>>) -> Result<Sets> {
    factors.try_fold(vec![Vec::new()], |sets: Sets, factor| {
        let factor = factor?;
        if sets.len().saturating_mul(factor.len()) > MAX_SETS {
            return Err(Error::unsupported(format!("more than {MAX_SETS} grouping sets")));
        }
        Ok(sets.iter().flat_map(|set| factor.iter().map(move |more| [&set[..], more].concat())).collect())
    })
}

impl Parser<'_> {
    pub(super) fn grouping(&mut self) -> Result<Grouping> {
        let alone = self.sees_clause(1) || self.sees_any(1, &[")", ";"]) || self.token(1).kind == Kind::End;
        if (alone || self.sees(1, "|>")) && self.eat("ALL") {
            return Ok(Grouping::All);
        }
        let position = self.position();
        let items = self.separated(|parser| parser.grouping_item(|parser| Ok(vec![parser.expression()?])))?;
        let keys: Vec<Expr> = items.iter().flat_map(Item::keys).collect();
        if items.iter().all(|item| matches!(item, Item::Keys(_))) {
            return Ok(if self.eat("WITH ROLLUP") {
                Grouping::Rollup(keys)
            } else if self.eat("WITH CUBE") {
                Grouping::Cube(keys)
            } else if self.eat("GROUPING SETS") {
                Grouping::Sets { sets: self.grouping_sets()?, keys }
            } else {
                Grouping::Keys(keys)
            });
        }
        let simple = |members: &Sets| members.iter().all(|member| member.len() == 1);
        Ok(match items.as_slice() {
            [Item::Rollup(members)] if simple(members) => Grouping::Rollup(keys),
            [Item::Cube(members)] if simple(members) => Grouping::Cube(keys),
            _ => {
                let sets =
                    product(items.into_iter().map(Item::into_sets)).map_err(|error| error.at(position))?;
                Grouping::Sets { sets, keys: Vec::new() }
            }
        })
    }

    fn grouping_item(&mut self, plain: fn(&mut Self) -> Result<Vec<Expr>>) -> Result<Item> {
        if self.sees(1, "(") && self.eat("ROLLUP") {
            self.members().map(Item::Rollup)
        } else if self.sees(1, "(") && self.eat("CUBE") {
            self.members().map(Item::Cube)
        } else if self.eat("GROUPING SETS") {
            self.grouping_sets().map(Item::Sets)
        } else {
            plain(self).map(Item::Keys)
        }
    }

    fn members(&mut self) -> Result<Sets> {
        self.list(|parser| match parser.at("( )") {
            true => Err(parser.error("", "ROLLUP and CUBE take no empty set.")),
            false => parser.grouping_set(),
        })
    }

    fn grouping_sets(&mut self) -> Result<Sets> {
        let element = |parser: &mut Self| parser.grouping_item(Self::grouping_set)?.into_sets();
        Ok(self.nested(|parser| parser.list(element))?.concat())
    }

    fn grouping_set(&mut self) -> Result<Vec<Expr>> {
        if self.past_parentheses(0).is_some_and(|after| self.sees_any(after, &[",", ")"])) {
            self.list_or_empty(Self::expression)
        } else {
            Ok(vec![self.expression()?])
        }
    }
}
