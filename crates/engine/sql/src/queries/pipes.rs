//! The pipe syntax: a query, then `|>` and an operator, any number of times.

use super::{SET_OPERATORS, Term};
use crate::parser::Parser;
use etincelle_plan::{Expr, Grouping, Plan, Result, SetOperator};

impl Parser<'_> {
    pub(super) fn pipes(&mut self, mut plan: Plan) -> Result<Plan> {
        while self.eat("|>") {
            plan = self.pipe(plan)?;
            self.grow()?;
        }
        Ok(plan)
    }

    fn pipe(&mut self, plan: Plan) -> Result<Plan> {
        if self.at("SELECT") {
            let mut block = self.select_list()?;
            block.select.from = plan;
            block.select.windows = self.window_clause()?;
            return Ok(block.into_plan());
        }
        if self.sees_any(0, &["ORDER BY", "SORT BY", "CLUSTER BY", "DISTRIBUTE BY", "LIMIT", "OFFSET"]) {
            return self.organize(Term::Closed(Box::new(plan)));
        }
        if self.at("TABLESAMPLE") {
            return self.sampled(plan);
        }
        if self.at_join() {
            return self.join(plan);
        }
        let input = Box::new(plan);
        let operator =
            self.choose(SET_OPERATORS).or_else(|| self.choose(&[("INTERSECT", SetOperator::Intersect)]));
        if let Some(operator) = operator {
            let all = self.choose(&[("ALL", true), ("DISTINCT", false)]).unwrap_or(false);
            let right = Box::new(self.nested(Self::term)?.close());
            return Ok(Plan::SetOperation { operator, all, left: input, right });
        }
        Ok(if self.eat("WHERE") {
            Plan::Filter { input, condition: self.expression()? }
        } else if self.eat("EXTEND") {
            Plan::Project {
                input,
                items: [vec![Expr::star()], self.separated(Self::named_expression)?].concat(),
            }
        } else if self.eat("DROP") {
            let except = self.separated(Self::qualified_name)?;
            Plan::Project { input, items: vec![Expr::Star { target: Vec::new(), frame: None, except }] }
        } else if self.eat("SET") {
            self.assignments(*input)?
        } else if self.eat("AS") {
            Plan::Alias { input, name: self.declared_name()? }
        } else if self.eat("AGGREGATE") {
            self.aggregation(input)?
        } else if self.eat("PIVOT") {
            self.pivot(*input)?
        } else if self.eat("UNPIVOT") {
            self.unpivot(*input)?
        } else {
            return Err(self.expected("an operator, such as WHERE, SELECT or AGGREGATE"));
        })
    }

    /// Each sees the ones before it.
    fn assignments(&mut self, mut plan: Plan) -> Result<Plan> {
        loop {
            let position = Some(self.position());
            let name = self.name()?;
            self.expect("=")?;
            // Reading the column first makes it an error to set one that does not exist.
            let exists = Expr::Column { name: vec![name.clone()], position }.alias(&name);
            for item in [exists, self.expression()?.alias(name)] {
                plan = Plan::WithColumns { input: Box::new(plan), items: vec![item] };
                self.grow()?;
            }
            if !self.eat(",") {
                return Ok(plan);
            }
        }
    }

    fn aggregation(&mut self, input: Box<Plan>) -> Result<Plan> {
        let aggregates =
            if self.at("GROUP BY") { Vec::new() } else { self.separated(Self::named_expression)? };
        let keys = self.after("GROUP BY", |parser| {
            parser.refuse(&["ROLLUP (", "CUBE (", "GROUPING SETS"])?;
            if parser.token(0).text.parse::<u32>().is_ok() {
                return Err(parser.unsupported("a column's position in the GROUP BY of a pipe"));
            }
            parser.separated(Self::named_expression)
        })?;
        Ok(Plan::Aggregate { input, grouping: Grouping::Keys(keys.unwrap_or_default()), aggregates })
    }
}
