//! UNPIVOT: one row for each of several columns.

use crate::Analyzer;
use crate::expression::{Clause, Resolver};
use crate::relation::{Column, Relation};
use crate::typed::Typed;
use etincelle_functions::operators::wider_type_without_strings;
use etincelle_logical::{self as logical, Attribute, ColumnSet, Node};
use etincelle_plan::{DataType, Error, Result, Unpivot};

/// The label of an output row, and its values.
type Group = (String, Vec<Typed>);

impl Analyzer<'_> {
    pub(crate) fn unpivot(&mut self, unpivot: &Unpivot) -> Result<Relation> {
        let input = self.resolve(&unpivot.input)?;
        let (ids, mut groups) = self.unpivot_columns(&input, unpivot)?;
        if groups.is_empty() {
            return Err(Error::analysis("UNPIVOT_REQUIRES_VALUE_COLUMNS", "There is no column to unpivot."));
        }
        if groups.iter().any(|(_, values)| values.len() != unpivot.value_columns.len()) {
            let message = format!("Each group to unpivot must have {} columns.", unpivot.value_columns.len());
            return Err(Error::analysis("UNPIVOT_VALUE_SIZE_MISMATCH", message));
        }
        let mut values = Vec::new();
        for (index, name) in unpivot.value_columns.iter().enumerate() {
            let common = self.unpivoted_type(groups.iter().map(|(_, values)| &values[index]))?;
            for (_, values) in &mut groups {
                values[index] = self.cast(values[index].clone(), &common)?;
            }
            values.push(Column::new(
                Attribute::fresh(name, common),
                groups.iter().any(|(_, values)| values[index].nullable),
            ));
        }
        let label = Column::new(Attribute::fresh(&unpivot.label_column, DataType::String), false);
        let copy = |id: &Typed| Column {
            attribute: Attribute::fresh(id.name(), id.data_type().clone()),
            ..Column::of(id)
        };
        let columns: Vec<_> = ids.iter().map(copy).chain([label]).chain(values.clone()).collect();
        let projections = groups.into_iter().map(|(label, values)| {
            ids.iter().cloned().chain([Typed::string(&label)]).chain(values).map(|value| value.expr).collect()
        });
        let output = columns.iter().map(|column| column.attribute.clone()).collect();
        let relation = Relation::new(
            Node::Expand { input: input.node.clone(), projections: projections.collect(), output },
            columns,
        );
        if unpivot.keep_nulls {
            return Ok(relation);
        }
        let present = values.iter().map(|value| Ok(self.call("isnotnull", vec![value.typed()])?.expr));
        Ok(match logical::Expr::any_of(present.collect::<Result<Vec<_>>>()?) {
            Some(condition) => relation.filtered(condition),
            None => relation,
        })
    }

    fn unpivot_columns(&mut self, input: &Relation, unpivot: &Unpivot) -> Result<(Vec<Typed>, Vec<Group>)> {
        let others = |used: &mut dyn Iterator<Item = &Typed>| {
            let used: ColumnSet = used.flat_map(|item| item.expr.columns()).collect();
            input
                .typed()
                .into_iter()
                .filter(|item| item.expr.columns().is_disjoint(&used))
                .collect::<Vec<_>>()
        };
        let single = |value: Typed| (value.name().to_owned(), vec![value]);
        let mut resolver = Resolver::new(self, input, Clause::Other);
        let ids = unpivot.ids.as_ref().map(|ids| resolver.expand_all(ids)).transpose()?;
        let mut groups = Vec::new();
        for (exprs, label) in unpivot.values.iter().flatten() {
            let values = resolver.expand_all(exprs)?;
            if exprs.len() == 1 && label.is_none() {
                groups.extend(values.into_iter().map(single));
            } else {
                let joined = || values.iter().map(Typed::name).collect::<Vec<_>>().join("_");
                groups.push((label.clone().unwrap_or_else(joined), values));
            }
        }
        if unpivot.values.is_none() {
            groups = others(&mut ids.iter().flatten()).into_iter().map(single).collect();
        }
        Ok((ids.unwrap_or_else(|| others(&mut groups.iter().flat_map(|(_, values)| values))), groups))
    }

    fn unpivoted_type<'v>(&self, mut values: impl Iterator<Item = &'v Typed>) -> Result<DataType> {
        values.try_fold(DataType::Null, |common, value| {
            wider_type_without_strings(&common, value.data_type(), &self.settings).ok_or_else(|| {
                let message = format!(
                    "\"{}\" is of type {}, and the columns before it are {}.",
                    value.text,
                    value.data_type().sql(),
                    common.sql()
                );
                Error::analysis("UNPIVOT_VALUE_DATA_TYPE_MISMATCH", message)
            })
        })
    }
}
