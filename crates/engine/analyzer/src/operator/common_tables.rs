//! WITH, and the lookup of a table's name.

use crate::Analyzer;
use crate::relation::Relation;
use etincelle_plan::{CommonTable, Error, Plan, Result, SetOperator, quote};

const MAX_RECURSION_LEVELS: usize = 100;
const MAX_RECURSION_ROWS: usize = 1_000_000;

impl Analyzer<'_> {
    pub(crate) fn table(&self, name: &[String]) -> Result<Relation> {
        let named =
            |(own, _): &&(String, Relation)| matches!(name, [only] if self.settings.same_name(own, only));
        let relation = match self.common_tables.iter().rfind(named) {
            Some((_, relation)) => relation.clone(),
            None => self.catalog.table(name)?,
        };
        // A correlated subquery may read the same table as the query around it.
        Ok(if self.outer.is_empty() { relation } else { relation.renumbered() })
    }

    pub(crate) fn with(&mut self, tables: &[CommonTable], recursive: bool, body: &Plan) -> Result<Relation> {
        let enclosing = self.common_tables.len();
        let defined = tables.iter().try_for_each(|table| {
            let relation = match self.resolve(&table.query) {
                Err(error) if recursive && error.is("TABLE_OR_VIEW_NOT_FOUND") => {
                    self.recursive(table, error)?
                }
                resolved => resolved?,
            };
            self.common_tables.push((table.name.clone(), named(&relation, table)?));
            Ok(())
        });
        let body = defined.and_then(|()| self.resolve(body));
        self.common_tables.truncate(enclosing);
        body
    }

    /// Runs the step on the rows of the last step, until it gives none.
    fn recursive(&mut self, table: &CommonTable, not_found: Error) -> Result<Relation> {
        let Plan::SetOperation { operator: SetOperator::Union, all, left, right } = &table.query else {
            return Err(not_found);
        };
        if !all {
            return Err(Error::analysis(
                "UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE",
                "A recursive query needs UNION ALL.",
            ));
        }
        let anchor = named(&self.resolve(left)?, table)?;
        let mut fields = anchor.fields();
        fields.iter_mut().for_each(|field| field.nullable = true);
        let mut rows = self.catalog.collect(&anchor)?;
        let mut last = 0;
        let levels = self.settings.get("spark.sql.cteRecursionLevelLimit").unwrap_or(MAX_RECURSION_LEVELS);
        for _ in 0..levels {
            let previous = named(&Relation::of_rows(fields.clone(), &rows[last..])?, table)?;
            self.common_tables.push((table.name.clone(), previous));
            let step = self.resolve(right)?;
            self.common_tables.pop();
            let step = self.stored_as(&step, &fields)?;
            last = rows.len();
            rows.extend(self.catalog.collect(&step)?);
            if rows.len() == last {
                return Relation::of_rows(fields, &rows);
            }
            if rows.len() > MAX_RECURSION_ROWS {
                let message = format!("{} passed {MAX_RECURSION_ROWS} rows.", quote(&table.name));
                return Err(Error::runtime("RECURSION_ROW_LIMIT_EXCEEDED", message));
            }
        }
        let message = format!(
            "{} did not end in {levels} steps. spark.sql.cteRecursionLevelLimit allows more.",
            quote(&table.name)
        );
        Err(Error::runtime("RECURSION_LEVEL_LIMIT_EXCEEDED", message))
    }
}

fn named(relation: &Relation, table: &CommonTable) -> Result<Relation> {
    let relation =
        if table.columns.is_empty() { relation.clone() } else { relation.renamed(&table.columns)? };
    Ok(relation.aliased(std::slice::from_ref(&table.name)))
}
