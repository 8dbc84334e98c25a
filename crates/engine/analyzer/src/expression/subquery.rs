//! Queries inside expressions.

use super::{Aggregates, Clause, Resolver};
use crate::Analyzer;
use crate::relation::Relation;
use crate::typed::{Naming, Typed};
use etincelle_functions::operators::comparison_type;
use etincelle_logical::{self as logical, ColumnId, Node, SubqueryKind};
use etincelle_plan::{Error, Expr, Plan, Result};

/// What a subquery sees of the query around it.
pub(crate) struct Enclosing {
    pub relation: Relation,
    /// In HAVING, the aliases of the select list.
    pub items: Vec<Typed>,
    /// In HAVING, an aggregate of outer columns alone is the outer query's.
    pub aggregates: Option<Aggregates>,
}

impl Enclosing {
    pub fn new(relation: Relation) -> Self {
        Self { relation, items: Vec::new(), aggregates: None }
    }
}

fn refused(subclass: &str, message: &str) -> Error {
    Error::analysis(&format!("UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.{subclass}"), message)
}

impl Analyzer<'_> {
    pub(crate) fn lateral(&mut self, left: &Relation, query: &Plan) -> Result<Relation> {
        fn is_random(node: &Node) -> bool {
            !node.exprs().iter().all(logical::Expr::is_deterministic)
                || node.children().into_iter().any(|child| is_random(child))
        }
        fn has_one_row(node: &Node) -> bool {
            match node {
                Node::Scan { source, .. } => source.rows() <= 1,
                Node::Aggregate { keys, .. } if keys.is_empty() => true,
                Node::Limit { count: Some(0 | 1), .. } => true,
                Node::Project { input, .. } | Node::Filter { input, .. } => has_one_row(input),
                _ => false,
            }
        }
        let (query, _) = self.resolve_within(Enclosing::new(left.clone()), query)?;
        if is_random(&query.node) && !has_one_row(&left.node) {
            return Err(refused(
                "NON_DETERMINISTIC_LATERAL_SUBQUERIES",
                "A LATERAL subquery cannot be random.",
            ));
        }
        Ok(query)
    }

    fn resolve_within(&mut self, outer: Enclosing, query: &Plan) -> Result<(Relation, Option<Aggregates>)> {
        self.outer.push(outer);
        let resolved = self.resolve(query);
        let aggregates = self.outer.pop().and_then(|outer| outer.aggregates);
        let resolved = resolved?;
        self.check_correlation(&resolved.node)?;
        Ok((resolved, aggregates))
    }
}

impl Resolver<'_, '_> {
    fn subquery(&mut self, query: &Plan) -> Result<Relation> {
        if !self.lambda_parameters.is_empty() {
            let message = "A lambda cannot hold a subquery. Compute it in a column first.";
            return Err(refused("HIGHER_ORDER_FUNCTION", message));
        }
        let mut outer = Enclosing::new(self.input.clone());
        if self.clause == Clause::Having && !self.inside_aggregate {
            let is_key = |name: &str| {
                let found = self.input.find(&[name.to_owned()], &self.analyzer.settings);
                matches!(found, Ok(Some((column, _))) if self.keys.contains(&column.attribute.expr()))
            };
            let is_alias = |item: &&Typed| matches!(item.naming, Naming::Alias(_)) && !is_key(item.name());
            outer.items = self.items.iter().filter(is_alias).cloned().collect();
            outer.aggregates = Some(self.found.aggregates.clone());
        }
        let (query, aggregates) = self.analyzer.resolve_within(outer, query)?;
        let read = query.node.outer_columns();
        let is_read = |side: &Relation| side.columns.iter().any(|column| read.contains(&column.attribute.id));
        if self.sides.is_some_and(|(left, right)| is_read(left) && is_read(right)) {
            let message = "In ON, a subquery can only read one side of the join. Put it in WHERE.";
            return Err(refused("UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION", message));
        }
        if let Some(aggregates) = aggregates {
            self.found.aggregates = aggregates;
        }
        Ok(query.renumbered())
    }

    pub(super) fn scalar_subquery(&mut self, query: &Plan) -> Result<Typed> {
        let query = self.subquery(query)?;
        let [column] = query.columns.as_slice() else {
            return Err(Error::analysis(
                "INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN",
                format!("A subquery used as a value must have one column, not {}.", query.columns.len()),
            ));
        };
        let expr =
            logical::Expr::Subquery(SubqueryKind::Scalar(column.attribute.data_type.clone()), query.plan());
        if !query.node.outer_columns().is_empty() && self.analyzer.invocations.is_empty() {
            self.refuse_as_sort_key("UNSUPPORTED_CORRELATED_SCALAR_SUBQUERY")?;
            if self.clause == Clause::Select && !self.inside_aggregate {
                self.found.correlated_values.push(expr.clone());
            }
        }
        Ok(Typed::new(expr, true, self.subquery_text("scalarsubquery", &query)))
    }

    fn refuse_as_sort_key(&self, subclass: &str) -> Result<()> {
        match self.clause == Clause::OrderBy && self.keys.is_empty() && self.input.grouped.is_none() {
            true => Err(refused(
                subclass,
                "This subquery cannot be a sort key. Select it, and sort by its alias.",
            )),
            false => Ok(()),
        }
    }

    pub(super) fn exists(&mut self, query: &Plan) -> Result<Typed> {
        self.refuse_as_sort_key("UNSUPPORTED_IN_EXISTS_SUBQUERY")?;
        let query = self.subquery(query)?;
        Ok(Typed::new(
            logical::Expr::Subquery(SubqueryKind::Exists, query.plan()),
            false,
            self.subquery_text("exists", &query),
        ))
    }

    pub(super) fn in_subquery(&mut self, values: &[Expr], query: &Plan) -> Result<Typed> {
        self.refuse_as_sort_key("UNSUPPORTED_IN_EXISTS_SUBQUERY")?;
        let (mut values, query) = (self.resolve_all(values)?, self.subquery(query)?);
        let mut columns = query.typed();
        if let ([row], 2..) = (values.as_slice(), columns.len()) {
            values = self.analyzer.fields(row).unwrap_or(values);
        }
        if values.len() != columns.len() {
            let message =
                format!("IN compares {} values with a subquery of {} columns.", values.len(), columns.len());
            return Err(Error::analysis("DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH", message));
        }
        let texts: Vec<_> = values.iter().map(|value| value.text.as_str()).collect();
        let text = format!("({} IN ({}))", texts.join(", "), self.subquery_text("listquery", &query));
        for (value, column) in values.iter_mut().zip(&mut columns) {
            let (a, b) = (value.data_type(), column.data_type());
            let common = comparison_type(a, b, &self.analyzer.settings).ok_or_else(|| {
                let message =
                    format!("IN cannot compare \"{}\", of type {}, with {}.", value.text, a.sql(), b.sql());
                Error::analysis("DATATYPE_MISMATCH.IN_SUBQUERY_DATA_TYPE_MISMATCH", message)
            })?;
            *value = self.analyzer.cast(value.clone(), &common)?;
            *column = self.analyzer.cast(column.clone(), &common)?;
        }
        let nullable = values.iter().chain(&columns).any(|value| value.nullable);
        let kind = SubqueryKind::In(values.into_iter().map(|value| value.expr).collect());
        Ok(Typed::new(logical::Expr::Subquery(kind, query.project(columns).plan()), nullable, text))
    }

    /// Spark names a subquery after the outer columns that it reads, as often as it reads them.
    fn subquery_text(&self, kind: &str, query: &Relation) -> String {
        let mut read = Vec::new();
        readings(&query.node, &mut read);
        let name = |id: &ColumnId| self.input.columns.iter().find(|column| column.attribute.id == *id);
        format!(
            "{kind}({})",
            read.iter().filter_map(name).map(|column| column.name.as_str()).collect::<Vec<_>>().join(", ")
        )
    }
}

/// Each reading of a column, from the top of the plan down.
fn readings(node: &Node, read: &mut Vec<ColumnId>) {
    for expr in node.exprs() {
        expr.replace(&mut |part| {
            read.extend(part.as_column());
            None
        });
    }
    node.children().into_iter().for_each(|child| readings(child, read));
}
