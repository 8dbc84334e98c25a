//! PIVOT: one column for each value of another.

use super::grouping::Groups;
use super::select::{Resolved, build};
use crate::Analyzer;
use crate::expression::{Clause, Found, Modifiers, Resolver};
use crate::relation::Relation;
use crate::typed::{Naming, Typed};
use etincelle_logical::{self as logical, Attribute, ColumnId, ColumnSet};
use etincelle_plan::setting::PIVOT_MAX_VALUES;
use etincelle_plan::{DataType, Error, Expr, Pivot, Result, Value};

impl Analyzer<'_> {
    pub(crate) fn pivot(&mut self, pivot: &Pivot) -> Result<Relation> {
        let input = self.resolve(&pivot.input)?;
        let mut resolver = Resolver::new(self, &input, Clause::GroupBy);
        let keys = pivot.keys.as_ref().map(|keys| resolver.expand_all(keys)).transpose()?;
        let column = resolver.resolve(&pivot.column)?;
        resolver.clause = Clause::Select;
        let cells = resolver.resolve_all(&pivot.aggregates)?;
        let found = resolver.found;
        if let Some(cell) = cells.iter().find(|cell| !cell.expr.columns().is_subset(&found.results())) {
            let message =
                format!("A pivot needs aggregates, and \"{}\" reads a column outside of one.", cell.text);
            return Err(Error::analysis("_LEGACY_ERROR_TEMP_1006", message));
        }
        let counts_all = |item: &Expr| {
            let item = if let Expr::Alias { expr, .. } = item { expr } else { item };
            matches!(item, Expr::Call(call) if matches!(call.args[..], [Expr::Star { .. }]))
        };
        if pivot.keys.is_some() && pivot.aggregates.iter().any(counts_all) {
            let message = "A pivot takes no star. Use .count(), or count(lit(1)).";
            return Err(Error::analysis("INVALID_USAGE_OF_STAR_OR_REGEX", message));
        }
        let keys = keys.unwrap_or_else(|| {
            let aggregated = found.aggregates.iter().flat_map(|(_, call)| &call.args);
            let used: ColumnSet = aggregated.chain([&column.expr]).flat_map(logical::Expr::columns).collect();
            input.typed().into_iter().filter(|item| item.expr.columns().is_disjoint(&used)).collect()
        });
        let values = match &pivot.values {
            Some(values) => values.iter().map(|value| self.standalone(value)).collect::<Result<_>>()?,
            None => self.distinct_values(&input, &column)?,
        };
        self.pivoted(&input, keys, column, &values, cells, found)
    }

    /// In ascending order.
    pub(super) fn distinct_values(&mut self, input: &Relation, column: &Typed) -> Result<Vec<Typed>> {
        let limit = self.settings.of(PIVOT_MAX_VALUES).min(1 << 30) as usize;
        let distinct = input.project(vec![column.clone()]).without_duplicates()?.head(limit + 1);
        let mut values: Vec<_> = self.catalog.collect(&distinct)?.into_iter().flatten().collect();
        if values.len() > limit {
            let message = format!(
                "\"{}\" has over {limit} values. List the ones to pivot on, or raise spark.sql.pivotMaxValues.",
                column.text
            );
            return Err(Error::analysis("", message));
        }
        values.sort_by(etincelle_columnar::compare);
        values.into_iter().map(|value| self.literal(value, column.data_type().clone())).collect()
    }

    pub(super) fn pivoted(
        &mut self,
        input: &Relation,
        keys: Vec<Typed>,
        column: Typed,
        values: &[Typed],
        cells: Vec<Typed>,
        found: Found,
    ) -> Result<Relation> {
        let mut names = Vec::new();
        for value in values {
            let label = match (&value.naming, self.cast(value.clone(), &DataType::String)?.expr.constant()?) {
                (Naming::Alias(alias), _) => alias.clone(),
                (_, Value::String(text)) => text,
                _ => "null".into(),
            };
            names.extend(cells.iter().map(|cell| {
                if cells.len() == 1 { label.clone() } else { format!("{label}_{}", cell.name()) }
            }));
        }
        // As in Spark, a missing cell is null when all are numbers, and an aggregate of no rows otherwise.
        let simple =
            cells.iter().all(|cell| cell.data_type().is_numeric() || *cell.data_type() == DataType::Boolean);
        let (input, keys, column, cells, found) = if simple {
            let (key_count, groups) = (keys.len(), [keys, vec![column]].concat());
            let by_value = grouped(input, groups, cells, found)?;
            let (mut keys, mut found) = (by_value.typed(), Found::default());
            let first =
                |cell| self.aggregate("first", vec![cell], Modifiers::default(), &mut found.aggregates);
            let cells = keys.split_off(key_count + 1).into_iter().map(first).collect::<Result<_>>()?;
            let column = keys.remove(key_count);
            (by_value, keys, column, cells, found)
        } else {
            (input.clone(), keys, column, cells, found)
        };

        let (mut items, mut aggregates) = (Vec::new(), Vec::new());
        for value in values {
            let value = self.cast(value.clone(), column.data_type())?;
            let chosen = self.call("<=>", vec![column.clone(), value])?.expr;
            let first = aggregates.len();
            for (result, call) in &found.aggregates {
                let filter = logical::Expr::all(call.filter.iter().chain([&chosen]).cloned());
                aggregates.push((
                    Attribute { id: ColumnId::fresh(), ..result.clone() },
                    logical::AggregateCall { filter, ..call.clone() },
                ));
            }
            let own = |part: &logical::Expr| {
                let index =
                    found.aggregates.iter().position(|(result, _)| Some(result.id) == part.as_column())?;
                Some(aggregates[first + index].0.expr())
            };
            items.extend(
                cells
                    .iter()
                    .map(|cell| Typed { expr: cell.expr.replace(&mut |part| own(part)), ..cell.clone() }),
            );
        }
        let items = items.into_iter().zip(names).map(|(item, name)| item.alias(name)).collect();
        Ok(grouped(&input, keys, items, Found { aggregates, ..found })?.sealed())
    }
}

/// The keys, then the cells.
pub(super) fn grouped(
    input: &Relation,
    keys: Vec<Typed>,
    cells: Vec<Typed>,
    found: Found,
) -> Result<Relation> {
    let items = [keys.clone(), cells].concat();
    build(input, Resolved { items, groups: Some(Groups::plain(keys)), found, ..Resolved::default() }, false)
}
