//! FROM: tables, joins, lateral views and samples.

use crate::parser::{Parser, parse_error};
use etincelle_plan::{Expr, Join, JoinCondition, JoinKind, Plan, Result};

const JOINS: &[(&str, JoinKind)] = &[
    ("INNER", JoinKind::Inner),
    ("CROSS", JoinKind::Cross),
    ("LEFT SEMI", JoinKind::Semi),
    ("SEMI", JoinKind::Semi),
    ("LEFT ANTI", JoinKind::Anti),
    ("ANTI", JoinKind::Anti),
    ("LEFT OUTER", JoinKind::Left),
    ("LEFT", JoinKind::Left),
    ("RIGHT OUTER", JoinKind::Right),
    ("RIGHT", JoinKind::Right),
    ("FULL OUTER", JoinKind::Full),
    ("FULL", JoinKind::Full),
];

impl Parser<'_> {
    /// A comma binds as tightly as JOIN, so the tree leans left throughout.
    pub fn relations(&mut self) -> Result<Plan> {
        self.eat("LATERAL");
        let mut plan = self.relation()?;
        loop {
            plan = if self.at("LATERAL VIEW") {
                self.lateral_views(plan)?
            } else if self.eat("PIVOT") {
                self.pivot(plan)?
            } else if self.eat("UNPIVOT") {
                self.unpivot(plan)?
            } else if self.at(",") || self.at_join() {
                self.join(plan)?
            } else {
                return Ok(plan);
            };
            self.grow()?;
        }
    }

    pub(super) fn at_join(&self) -> bool {
        self.sees_any(0, &["JOIN", "NATURAL"]) || JOINS.iter().any(|(words, _)| self.at(words))
    }

    pub(super) fn join(&mut self, left: Plan) -> Result<Plan> {
        let position = self.position();
        let comma = self.eat(",");
        let natural = !comma && self.eat("NATURAL");
        let mut kind = JoinKind::Inner;
        if !comma {
            kind = self.choose(JOINS).unwrap_or(kind);
            self.expect("JOIN")?;
        }
        let lateral = self.eat("LATERAL");
        if natural && (lateral || kind == JoinKind::Cross) {
            let message = "A NATURAL join can be neither CROSS nor LATERAL.";
            return Err(parse_error("INCOMPATIBLE_JOIN_TYPES", message, position));
        }
        if lateral && !matches!(kind, JoinKind::Inner | JoinKind::Cross | JoinKind::Left) {
            let message = "A LATERAL join can only be INNER, CROSS or LEFT.";
            return Err(parse_error("INVALID_LATERAL_JOIN_TYPE", message, position));
        }
        let right = self.relation()?;
        if lateral && self.at("USING") {
            return Err(
                self.error("UNSUPPORTED_FEATURE.LATERAL_JOIN_USING", "A LATERAL join takes ON, not USING.")
            );
        }
        let condition = if natural {
            JoinCondition::Natural
        } else if !comma && self.eat("ON") {
            JoinCondition::On(self.expression()?)
        } else if !comma && self.eat("USING") {
            JoinCondition::Using(self.list(Self::declared_name)?)
        } else {
            JoinCondition::None
        };
        Ok(Plan::Join(Box::new(Join { left, right, kind, condition, lateral })))
    }

    fn relation(&mut self) -> Result<Plan> {
        let subquery = self.at("(") && self.sees_query(1);
        let plan = if subquery {
            self.parenthesized(Self::query)?
        } else if self.at("(") {
            self.nested(|parser| parser.parenthesized(Self::relations))?
        } else {
            self.named_relation()?
        };
        let plan = self.sampled(plan)?;
        let before = self.position();
        let plan = self.aliased(plan)?;
        if subquery && before == self.position() {
            return Ok(Plan::Alias { input: Box::new(plan), name: "__auto_generated_subquery_name".into() });
        }
        Ok(plan)
    }

    fn named_relation(&mut self) -> Result<Plan> {
        if self.at("VALUES") && self.sees_query(0) && !self.sees_clause(1) && !self.sees_any(1, &["", ";"]) {
            return self.inline_table();
        }
        if !self.sees_name(0) || self.at_misplaced_clause() {
            return Err(self.expected("a table"));
        }
        self.refuse(&["STREAM ("])?;
        match self.table()? {
            Plan::Table { name, position } if self.at("(") => {
                self.refuse(&["( TABLE"]).map_err(|_| self.unsupported("tables as arguments"))?;
                let args = self.list_or_empty(Self::argument)?;
                Ok(Plan::TableFunction { name: name.join(".").to_lowercase(), args, position })
            }
            table => {
                self.refuse(&["VERSION AS OF", "TIMESTAMP AS OF", "FOR VERSION", "FOR TIMESTAMP", "WITH ("])?;
                Ok(table)
            }
        }
    }

    pub(super) fn table(&mut self) -> Result<Plan> {
        let start = self.position();
        let name = self.qualified_name()?;
        Ok(Plan::Table { name, position: Some(self.span_from(start)) })
    }

    pub(super) fn inline_table(&mut self) -> Result<Plan> {
        self.expect("VALUES")?;
        let rows = self.expressions()?.into_iter().map(|row| match row {
            Expr::Call(row) if row.name == "struct" => row.args,
            single => vec![single],
        });
        Ok(Plan::Values(rows.collect()))
    }

    pub(super) fn aliased(&mut self, mut plan: Plan) -> Result<Plan> {
        let Some(name) = self.table_alias_name()? else {
            return Ok(plan);
        };
        let names = self.column_list()?;
        if !names.is_empty() {
            plan = Plan::RenameAll { input: Box::new(plan), names };
        }
        Ok(Plan::Alias { input: Box::new(plan), name })
    }

    pub(super) fn lateral_views(&mut self, mut plan: Plan) -> Result<Plan> {
        while self.eat("LATERAL VIEW") {
            let outer = self.eat("OUTER");
            let generator = self.value_expression()?;
            // In `explode(x) AS item`, Spark takes AS for the name of the table.
            let table = self.name()?;
            let named = self.eat("AS") || self.at_bare_alias() && !self.at("JOIN");
            let columns = if named { self.separated(Self::name)? } else { Vec::new() };
            plan = Plan::LateralView { input: Box::new(plan), generator, outer, table, columns };
            self.grow()?;
        }
        Ok(plan)
    }

    pub(super) fn sampled(&mut self, plan: Plan) -> Result<Plan> {
        let position = self.position();
        if !self.eat("TABLESAMPLE") {
            return Ok(plan);
        }
        self.expect("(")?;
        let input = Box::new(plan);
        let upper = if self.eat("BUCKET") {
            let taken = self.integer()?;
            self.expect("OUT OF")?;
            taken as f64 / self.integer()? as f64
        } else if let (Ok(percent), true) = (self.token(0).text.parse::<f64>(), self.sees(1, "PERCENT")) {
            self.advance();
            self.advance();
            percent / 100.0
        } else {
            let count = self.expression()?;
            self.expect("ROWS )")?;
            self.after("REPEATABLE", |parser| parser.parenthesized(Self::integer))?;
            return Ok(Plan::Limit { input, count });
        };
        self.expect(")")?;
        if !(0.0..=1.0).contains(&upper) {
            return Err(parse_error("", "A sample is between 0 and 100 percent of its table.", position));
        }
        let seed = self.after("REPEATABLE", |parser| parser.parenthesized(Self::integer))?;
        Ok(Plan::Sample { input, lower: 0.0, upper, with_replacement: false, seed, split: false })
    }
}
