//! WITH, and the lookup of a table's name.

use crate::Analyzer;
use crate::relation::Relation;
use etincelle_plan::setting::COMMON_TABLE_PRECEDENCE;
use etincelle_plan::{CommonTable, Error, Plan, Result, quote};

impl Analyzer<'_> {
    pub(crate) fn table(&self, name: &[String]) -> Result<Relation> {
        let mut found = self
            .common_tables
            .iter()
            .filter(|(own, _)| matches!(name, [only] if self.settings.same_name(own, only)));
        let found = match self.settings.of(COMMON_TABLE_PRECEDENCE).as_str() {
            "LEGACY" => found.next(),
            _ => found.next_back(),
        };
        let relation = match found {
            Some((_, relation)) => relation.clone()?,
            None => self.catalog.table(
                &self.invocations.last().map_or(name.to_vec(), |call| call.qualified(name, &self.settings)),
            )?,
        };
        // A correlated subquery may read the same table as the query around it.
        Ok(if self.outer.is_empty() { relation } else { relation.renumbered() })
    }

    pub(crate) fn with(&mut self, tables: &[CommonTable], recursive: bool, body: &Plan) -> Result<Relation> {
        let enclosing = self.common_tables.len();
        let defined = tables.iter().try_for_each(|table| {
            let hides = self.common_tables.iter().any(|(own, _)| self.settings.same_name(own, &table.name));
            if hides && self.settings.of(COMMON_TABLE_PRECEDENCE) == "EXCEPTION" {
                let message = format!("{} is defined by an outer WITH too.", quote(&table.name));
                return Err(Error::analysis("AMBIGUOUS_ALIAS_IN_NESTED_CTE", message));
            }
            let relation = if recursive { self.recursive(table, body)? } else { self.resolve(&table.query)? };
            self.common_tables.push((table.name.clone(), Ok(named(&relation, table)?)));
            Ok(())
        });
        let body = defined.and_then(|()| self.resolve(body));
        self.common_tables.truncate(enclosing);
        body
    }
}

pub(super) fn named(relation: &Relation, table: &CommonTable) -> Result<Relation> {
    let relation =
        if table.columns.is_empty() { relation.clone() } else { relation.renamed(&table.columns)? };
    Ok(relation.aliased(std::slice::from_ref(&table.name)))
}
