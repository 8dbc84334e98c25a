//! Queries: WITH, set operations, and the clauses that order and cut their result.

mod grouping;
mod pipes;
mod pivots;
mod relations;
mod select;

use crate::parser::{Parser, parse_error};
use etincelle_plan::{CommonTable, Plan, Result, SetOperator, SortKey};
use select::Block;

/// What can follow a query in parentheses inside a larger query, and not a value.
const QUERY_CONTINUATIONS: &[&str] =
    &[")", "UNION", "INTERSECT", "EXCEPT", "MINUS", "ORDER BY", "SORT BY", "LIMIT", "OFFSET", "|>"];

const INTERSECT: &[(&str, SetOperator)] = &[("INTERSECT", SetOperator::Intersect)];
/// INTERSECT binds more tightly than these.
const SET_OPERATORS: &[(&str, SetOperator)] =
    &[("UNION", SetOperator::Union), ("EXCEPT", SetOperator::Except), ("MINUS", SetOperator::Except)];

/// An operand of a set operation.
enum Term {
    /// A SELECT that an ORDER BY may still join.
    Open(Box<Block>),
    Closed(Box<Plan>),
}

impl Term {
    fn close(self) -> Plan {
        match self {
            Self::Open(block) => block.into_plan(),
            Self::Closed(plan) => *plan,
        }
    }
}

/// The tables of a WITH clause, and whether they are recursive.
#[derive(Clone)]
pub struct CommonTables(Vec<CommonTable>, bool);

impl CommonTables {
    pub fn around(self, body: Plan) -> Plan {
        let Self(tables, recursive) = self;
        if tables.is_empty() { body } else { Plan::With { tables, recursive, body: Box::new(body) } }
    }
}

impl Parser<'_> {
    /// Tells `(SELECT 1) UNION …` from `(SELECT 1) + 1` and `(SELECT 1) t JOIN …`.
    pub fn sees_query(&self, mut ahead: usize) -> bool {
        while self.sees(ahead, "(") {
            if self.past_parentheses(ahead).is_some_and(|after| !self.sees_any(after, QUERY_CONTINUATIONS)) {
                return false;
            }
            ahead += 1;
        }
        let is_column = self.sees_any(ahead + 1, &[",", ")", ".", "[", "=", "<", ">", "IS", "AS"]);
        self.sees(ahead, "SELECT") || self.sees_any(ahead, &["WITH", "VALUES", "FROM", "TABLE"]) && !is_column
    }

    pub fn query(&mut self) -> Result<Plan> {
        let enclosing = std::mem::take(&mut self.in_select_list);
        let query = self.nested(|parser| {
            let tables = parser.common_tables()?;
            let term = parser.set_operations()?;
            let plan = parser.organize(term)?;
            Ok(tables.around(parser.pipes(plan)?))
        });
        self.in_select_list = enclosing;
        query
    }

    /// A SELECT whose FROM came before it.
    pub fn select_from(&mut self, from: Plan) -> Result<Plan> {
        let block = self.select(Some(from))?;
        self.organize(Term::Open(block))
    }

    pub fn common_tables(&mut self) -> Result<CommonTables> {
        let mut tables: Vec<CommonTable> = Vec::new();
        if !self.eat("WITH") {
            return Ok(CommonTables(tables, false));
        }
        let recursive = !self.sees(1, "AS") && self.eat("RECURSIVE");
        while tables.is_empty() || self.eat(",") {
            let position = self.position();
            let name = self.declared_name()?;
            if tables.iter().any(|table| table.name.eq_ignore_ascii_case(&name)) {
                return Err(parse_error(
                    "DUPLICATED_CTE_NAMES",
                    format!("WITH defines `{name}` twice."),
                    position,
                ));
            }
            let columns = self.column_list()?;
            if !recursive && self.at("MAX RECURSION") {
                return Err(self.error("", "MAX RECURSION LEVEL needs WITH RECURSIVE."));
            }
            let max_levels = self.after("MAX RECURSION LEVEL", Self::integer)?;
            self.eat("AS");
            tables.push(CommonTable { name, columns, max_levels, query: self.parenthesized(Self::query)? });
        }
        Ok(CommonTables(tables, recursive))
    }

    /// The optional `(a, b)` after the name of a table.
    pub fn column_list(&mut self) -> Result<Vec<String>> {
        if self.at("(") && !self.sees_query(1) { self.list(Self::declared_name) } else { Ok(Vec::new()) }
    }

    fn set_operations(&mut self) -> Result<Term> {
        if self.dialect.set_operators_in_order {
            return self.combine(&[SET_OPERATORS, INTERSECT].concat(), Self::term);
        }
        self.combine(SET_OPERATORS, |parser| parser.combine(INTERSECT, Self::term))
    }

    fn combine(
        &mut self,
        operators: &[(&str, SetOperator)],
        operand: fn(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        let mut term = operand(self)?;
        while let Some(operator) = self.choose(operators) {
            let all = self.choose(&[("ALL", true), ("DISTINCT", false)]).unwrap_or(false);
            let (left, right) = (Box::new(term.close()), Box::new(self.nested(operand)?.close()));
            term = Term::Closed(Box::new(Plan::SetOperation { operator, all, left, right }));
            self.grow()?;
        }
        Ok(term)
    }

    fn term(&mut self) -> Result<Term> {
        if self.at("SELECT") {
            return self.select(None).map(Term::Open);
        }
        let plan = if self.at("(") {
            self.parenthesized(Self::query)?
        } else if self.eat("FROM") {
            let from = self.relations()?;
            if !self.at("SELECT") {
                return Ok(Term::Closed(Box::new(from)));
            }
            let mut term = Term::Open(self.select(Some(from.clone()))?);
            while self.at("SELECT") {
                let (left, right) =
                    (Box::new(term.close()), Box::new(self.select(Some(from.clone()))?.into_plan()));
                term = Term::Closed(Box::new(Plan::SetOperation {
                    operator: SetOperator::Union,
                    all: true,
                    left,
                    right,
                }));
                self.grow()?;
            }
            return Ok(term);
        } else if self.eat("TABLE") {
            self.table()?
        } else if self.at("VALUES") {
            let rows = self.inline_table()?;
            self.aliased(rows)?
        } else {
            return Err(self.expected("a query, such as SELECT"));
        };
        Ok(Term::Closed(Box::new(plan)))
    }

    fn organize(&mut self, mut term: Term) -> Result<Plan> {
        let position = self.position();
        let mut order = self.after("ORDER BY", Self::sort_keys)?;
        let cluster = self.after("CLUSTER BY", Self::expressions)?;
        let distribute = self.after("DISTRIBUTE BY", Self::expressions)?;
        let sort = self.after("SORT BY", Self::sort_keys)?;
        if [order.is_some(), cluster.is_some(), distribute.is_some() || sort.is_some()]
            .map(u8::from)
            .iter()
            .sum::<u8>()
            > 1
        {
            let message = "Choose one of ORDER BY, CLUSTER BY, and DISTRIBUTE BY with SORT BY.";
            return Err(parse_error(
                "UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES",
                message,
                position,
            ));
        }
        if let Term::Open(block) = &mut term {
            block.select.order_by = order.take().unwrap_or_default();
            block.select.windows.extend(self.window_clause()?);
        }
        let mut plan = term.close();
        let ascending = |expr| SortKey { expr, descending: false, nulls_first: None };
        let global = order.is_some();
        let sort = order.or(sort).or_else(|| Some(cluster.clone()?.into_iter().map(ascending).collect()));
        if let Some(keys) = cluster.or(distribute) {
            plan = Plan::Repartition { input: Box::new(plan), partitions: None, keys };
        }
        if let Some(keys) = sort {
            plan = Plan::Sort { input: Box::new(plan), keys, global };
        }
        self.limit(plan)
    }

    fn limit(&mut self, mut plan: Plan) -> Result<Plan> {
        let limit = if self.eat("LIMIT ALL") { None } else { self.after("LIMIT", Self::expression)? };
        if let Some(count) = self.after("OFFSET", Self::expression)? {
            plan = Plan::Offset { input: Box::new(plan), count };
        }
        if let Some(count) = limit {
            plan = Plan::Limit { input: Box::new(plan), count };
        }
        Ok(plan)
    }
}
