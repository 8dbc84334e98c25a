//! The pipe syntax: a query, then `|>` and an operator, any number of times.

use super::{INTERSECT, SET_OPERATORS, Term};
use crate::parser::{Parser, parse_error};
use etincelle_plan::{PipeStep, Plan, Result};

fn piped(input: Plan, step: PipeStep) -> Plan {
    Plan::Pipe { input: Box::new(input), step: Box::new(step) }
}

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
            if self.eat("GROUP BY") {
                block.select.grouping = Some(self.grouping()?);
            }
            block.select.windows = self.window_clause()?;
            return Ok(block.hinted(|mut select| {
                let input = std::mem::replace(&mut select.from, Plan::OneRow);
                piped(input, PipeStep::Select(Box::new(select)))
            }));
        }
        if self.sees_any(0, &["ORDER BY", "SORT BY", "CLUSTER BY", "DISTRIBUTE BY", "LIMIT", "OFFSET"]) {
            let sorts = self.sees(1, "BY");
            let position = self.position();
            let plan = self.organize(Term::Closed(Box::new(piped(plan, PipeStep::Seal))))?;
            if sorts && matches!(plan, Plan::Limit { .. } | Plan::Offset { .. }) {
                let message = "A pipe takes one clause at a time. Put |> before LIMIT or OFFSET.";
                return Err(parse_error(
                    "MULTIPLE_QUERY_RESULT_CLAUSES_WITH_PIPE_OPERATORS",
                    message,
                    position,
                ));
            }
            return Ok(plan);
        }
        if self.at("TABLESAMPLE") {
            return self.sampled(plan);
        }
        if self.at_join() {
            return self.join(plan);
        }
        let input = Box::new(plan);
        let operator = self.choose(SET_OPERATORS).or_else(|| self.choose(INTERSECT));
        if let Some(operator) = operator {
            let all = self.choose(&[("ALL", true), ("DISTINCT", false)]).unwrap_or(false);
            let right = Box::new(self.nested(Self::term)?.close());
            return Ok(Plan::SetOperation { operator, all, left: input, right });
        }
        Ok(if self.eat("WHERE") {
            Plan::Filter { input: Box::new(piped(*input, PipeStep::Seal)), condition: self.expression()? }
        } else if self.eat("EXTEND") {
            piped(*input, PipeStep::Extend(self.separated(Self::named_expression)?))
        } else if self.eat("DROP") {
            piped(*input, PipeStep::Drop(self.separated(Self::name)?))
        } else if self.eat("SET") {
            self.assignments(*input)?
        } else if self.eat("AS") {
            Plan::Alias { input, name: self.declared_name()? }
        } else if self.eat("AGGREGATE") {
            self.aggregation(*input)?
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
            let name = self.name()?;
            self.expect("=")?;
            plan = piped(plan, PipeStep::Set { name, value: self.expression()? });
            self.grow()?;
            if !self.eat(",") {
                return Ok(plan);
            }
        }
    }

    fn aggregation(&mut self, input: Plan) -> Result<Plan> {
        let aggregates =
            if self.at("GROUP BY") { Vec::new() } else { self.separated(Self::named_expression)? };
        let keys = self.after("GROUP BY", |parser| {
            let is_all = parser.at("ALL") && parser.sees_any(1, &["", ";", ")", "|>"]);
            if is_all || parser.sees_any(0, &["ROLLUP (", "CUBE (", "GROUPING SETS"]) {
                let message =
                    "|> AGGREGATE groups by plain keys, without ALL, ROLLUP, CUBE or GROUPING SETS.";
                return Err(
                    parser.error("UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE", message)
                );
            }
            parser.separated(Self::named_expression)
        })?;
        Ok(piped(input, PipeStep::Aggregate { keys: keys.unwrap_or_default(), aggregates }))
    }
}
