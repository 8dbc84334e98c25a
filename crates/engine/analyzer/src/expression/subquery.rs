//! Queries inside expressions.

use super::Resolver;
use crate::relation::Relation;
use crate::typed::Typed;
use etincelle_functions::operators::comparison_type;
use etincelle_logical::{self as logical, SubqueryKind};
use etincelle_plan::{Error, Expr, Plan, Result};

impl Resolver<'_, '_> {
    fn subquery(&mut self, query: &Plan) -> Result<Relation> {
        Ok(self.analyzer.resolve_within(self.input, query)?.renumbered())
    }

    pub(super) fn scalar_subquery(&mut self, query: &Plan) -> Result<Typed> {
        let query = self.subquery(query)?;
        let [column] = query.columns.as_slice() else {
            return Err(Error::analysis(
                "INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN",
                format!("A subquery used as a value must have one column, not {}.", query.columns.len()),
            ));
        };
        let kind = SubqueryKind::Scalar(column.attribute.data_type.clone());
        Ok(Typed::new(
            logical::Expr::Subquery(kind, query.plan()),
            true,
            self.subquery_text("scalarsubquery", &query),
        ))
    }

    pub(super) fn exists(&mut self, query: &Plan) -> Result<Typed> {
        let query = self.subquery(query)?;
        Ok(Typed::new(
            logical::Expr::Subquery(SubqueryKind::Exists, query.plan()),
            false,
            self.subquery_text("exists", &query),
        ))
    }

    pub(super) fn in_subquery(&mut self, values: &[Expr], query: &Plan) -> Result<Typed> {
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

    /// Spark names a subquery after the outer columns that it reads.
    fn subquery_text(&self, kind: &str, query: &Relation) -> String {
        let read = query.node.outer_columns();
        let columns = self.input.columns.iter().filter(|column| read.contains(&column.attribute.id));
        format!("{kind}({})", columns.map(|column| column.name.as_str()).collect::<Vec<_>>().join(", "))
    }
}
