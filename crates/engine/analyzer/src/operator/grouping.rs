//! GROUP BY, with ROLLUP, CUBE and GROUPING SETS.

use super::select::{Block, Resolved, ordinal};
use crate::expression::{Clause, Found, Resolver};
use crate::relation::{Column, Relation};
use crate::typed::{Naming, Typed};
use etincelle_logical::{self as logical, Attribute, ColumnSet, Node};
use etincelle_plan::setting::{GROUP_BY_ALIASES, GROUP_BY_ORDINAL};
use etincelle_plan::{DataType, Error, Expr, Grouping, Result, Value, quote};
use std::sync::Arc;

/// Spark's own limit, which CUBE reaches with 12 keys.
const MAX_SETS: usize = 4096;

#[derive(Default)]
pub(super) struct Groups {
    pub keys: Vec<Typed>,
    /// For each set, which keys it keeps; and the column that numbers the sets.
    sets: Option<(Vec<Vec<bool>>, Attribute)>,
}

impl Resolver<'_, '_> {
    pub(super) fn groups(&mut self, grouping: &Grouping, block: &Block) -> Result<Groups> {
        let written = match grouping {
            Grouping::All => &[][..],
            Grouping::Keys(keys)
            | Grouping::Rollup(keys)
            | Grouping::Cube(keys)
            | Grouping::Sets { keys, .. } => keys,
        };
        let mut keys = self.keys(written, block)?;
        let count = keys.len();
        let sets: Vec<Vec<bool>> = match grouping {
            Grouping::All | Grouping::Keys(_) => return Ok(Groups::plain(keys)),
            Grouping::Rollup(_) => {
                (0..=count).rev().map(|kept| (0..count).map(|key| key < kept).collect()).collect()
            }
            Grouping::Cube(_) => {
                let sets = 0..1_usize << count.min(13);
                sets.map(|set| (0..count).rev().map(|bit| bit > 13 || set >> bit & 1 == 0).collect())
                    .collect()
            }
            Grouping::Sets { sets, .. } => {
                let sets = sets.iter().map(|set| self.keys(set, block)).collect::<Result<Vec<_>>>()?;
                let holds =
                    |set: &[Typed], key: &Typed| set.iter().any(|own| own.expr.is_equivalent(&key.expr));
                for key in sets.iter().flatten() {
                    if !holds(&keys, key) {
                        keys.push(key.clone());
                    }
                }
                sets.iter().map(|set| keys.iter().map(|key| holds(set, key)).collect()).collect()
            }
        };
        if sets.len() > MAX_SETS || keys.len() > 63 {
            let message = format!("A query can have at most {MAX_SETS} grouping sets, over at most 63 keys.");
            return Err(Error::analysis("GROUPING_SIZE_LIMIT_EXCEEDED", message));
        }
        keys.iter_mut().enumerate().for_each(|(index, key)| key.nullable |= left_out(&sets, index));
        Ok(Groups { keys, sets: Some((sets, Attribute::fresh("spark_grouping_id", DataType::Long))) })
    }

    fn keys(&mut self, written: &[Expr], block: &Block) -> Result<Vec<Typed>> {
        let mut keys = Vec::new();
        for key in written {
            let settings = &self.analyzer.settings;
            let is_position =
                !block.with_keys && matches!(key, Expr::Literal(_)) && settings.of(GROUP_BY_ORDINAL);
            let sees_aliases = !block.with_keys && settings.of(GROUP_BY_ALIASES);
            let is_alias = |name: &String| {
                block.items.iter().any(|item| matches!(item, Expr::Alias { names, .. } if names.iter().any(|own| settings.same_name(own, name))))
            };
            // An alias comes after the columns, and before the variables.
            if let Expr::Column { name, .. } = key
                && sees_aliases
                && name.len() == 1
                && is_alias(&name[0])
                && self.analyzer.catalog.variable(&name[0]).is_some()
                && self.input.find(name, settings)?.is_none()
            {
                keys.push(self.key_among_items(key, block)?);
                continue;
            }
            match self.expand(key) {
                Ok(found) if !is_position => keys.extend(found),
                Err(error) if !sees_aliases || !error.is("UNRESOLVED_COLUMN") => return Err(error),
                _ => keys.push(self.key_among_items(key, block)?),
            }
        }
        Ok(keys)
    }

    /// A position in the select list, or an expression that uses one of its aliases.
    fn key_among_items(&mut self, key: &Expr, block: &Block) -> Result<Typed> {
        self.clause = Clause::Select;
        for item in block.items {
            // An item that cannot be resolved yet is no key. The select list reports it later.
            if self.add_item(item).is_err() {
                self.items.push(Typed::null(DataType::Null));
            }
        }
        self.clause = Clause::GroupBy;
        let resolved = match ordinal(key, &self.items, "GROUP BY")? {
            Some(item) => item.clone(),
            None => self.resolve(key)?,
        };
        self.items.clear();
        if !resolved.expr.columns().is_disjoint(&self.found.results()) {
            let condition =
                if matches!(key, Expr::Literal(_)) { "GROUP_BY_POS_AGGREGATE" } else { "GROUP_BY_AGGREGATE" };
            return Err(Error::analysis(
                condition,
                format!("\"{}\" is an aggregate, so it cannot be a key.", resolved.text),
            ));
        }
        Ok(resolved)
    }
}

/// Whether some set lacks the key at `index`, which makes it nullable.
fn left_out(sets: &[Vec<bool>], index: usize) -> bool {
    sets.iter().any(|set| !set[index])
}

impl Found {
    pub(super) fn results(&self) -> ColumnSet {
        let windows = self.windows.iter().flat_map(|group| &group.functions).map(|(result, _)| result.id);
        let generated =
            self.generators.iter().flat_map(|generated| &generated.output).map(|result| result.id);
        self.aggregates.iter().map(|(result, _)| result.id).chain(windows).chain(generated).collect()
    }
}

impl Groups {
    pub fn plain(keys: Vec<Typed>) -> Self {
        Self { keys, sets: None }
    }

    pub fn sets_id(&self) -> Option<(Vec<logical::Expr>, Attribute)> {
        let (_, id) = self.sets.as_ref()?;
        Some((self.keys.iter().map(|key| key.expr.clone()).collect(), id.clone()))
    }

    /// The input as the select list sees it: a key that some set leaves out can be null.
    pub fn scope(&self, input: &Relation) -> Relation {
        let mut scope = input.clone();
        let optional =
            |(index, _): &(usize, &Typed)| self.sets.as_ref().is_some_and(|(sets, _)| left_out(sets, *index));
        let keys: ColumnSet =
            self.keys.iter().enumerate().filter(optional).flat_map(|(_, key)| key.expr.columns()).collect();
        scope.all_columns_mut().for_each(|column| column.nullable |= keys.contains(&column.attribute.id));
        scope
    }

    pub fn group_by_all(&mut self, items: &[Typed], found: &Found) {
        let results = found.results();
        let is_key =
            |item: &&Typed| item.expr.as_literal().is_none() && item.expr.columns().is_disjoint(&results);
        self.keys = items.iter().filter(is_key).cloned().collect();
    }

    /// Builds the aggregation, and rewrites the rest of the block in terms of its output.
    pub fn aggregate(self, input: Relation, block: &mut Resolved) -> Result<Relation> {
        let available: ColumnSet = input.node.output_ids().into_iter().collect();
        let mut keys: Vec<(Attribute, logical::Expr)> = Vec::new();
        for key in &self.keys {
            if key.data_type().holds_variant() {
                let message = format!("\"{}\" holds a variant. Cast it to group by it.", key.text);
                return Err(Error::analysis("GROUP_EXPRESSION_TYPE_IS_NOT_ORDERABLE", message));
            }
            let is_kept = self.sets.is_none() && !key.data_type().holds_map();
            let attribute = match &key.expr {
                logical::Expr::Column(attribute) if is_kept && available.contains(&attribute.id) => {
                    attribute.clone()
                }
                _ => Attribute::fresh(key.name(), key.data_type().clone()),
            };
            if self.sets.is_some() || keys.iter().all(|(_, own)| !own.is_equivalent(&key.expr)) {
                keys.push((attribute, key.expr.clone()));
            }
        }
        let is_in_key =
            |value: &logical::Expr| keys.iter().any(|(_, key)| key.any(&|part| part.is_equivalent(value)));
        if !block.found.correlated_values.iter().all(is_in_key) {
            let message =
                "Beside GROUP BY, a correlated subquery has to be a key, or inside an aggregate such as max.";
            return Err(Error::analysis("SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION", message));
        }
        let grouped: ColumnSet = keys.iter().map(|(attribute, _)| attribute.id).collect();
        let mut stray = None;
        block.for_each_late_expr(|expr| {
            let key = |part: &logical::Expr| {
                keys.iter().find(|(_, own)| own.is_equivalent(part)).map(|(key, _)| key.expr())
            };
            // A constant stays one, since a function may need to know its value.
            let constant = |part: &logical::Expr| part.as_literal().is_some() && !std::ptr::eq(part, expr);
            *expr = expr.replace_throughout(&mut |part| if constant(part) { None } else { key(part) });
            stray = stray
                .or(expr.columns().into_iter().find(|id| available.contains(id) && !grouped.contains(id)));
        });
        if let Some(stray) = input.node.output().iter().find(|attribute| Some(attribute.id) == stray) {
            return Err(not_grouped(&stray.name, keys.is_empty()));
        }
        for (_, key) in keys.iter_mut().filter(|(_, key)| key.data_type().holds_map()) {
            *key = key.clone().with_sorted_maps();
        }
        let mut node = input.node.clone();
        if let Some((sets, id)) = self.sets {
            node = expand(node, &mut keys, &sets, id);
            let optional: ColumnSet = (0..self.keys.len())
                .filter(|index| left_out(&sets, *index))
                .map(|index| keys[index].0.id)
                .collect();
            let is_key = |item: &&mut Typed| item.expr.as_column().is_some_and(|id| optional.contains(&id));
            block.items.iter_mut().filter(is_key).for_each(|item| item.nullable = true);
        }
        let node =
            Node::Aggregate { input: node, keys, aggregates: std::mem::take(&mut block.found.aggregates) };
        let columns = self.keys.iter().filter(|key| matches!(key.naming, Naming::Column(_))).map(Column::of);
        let columns = columns.filter(|column| grouped.contains(&column.attribute.id)).collect();
        Ok(Relation { grouped: Some(Arc::new(input)), ..Relation::new(node, columns) })
    }
}

/// Repeats each row for each set, with null for the keys that the set leaves out.
fn expand(
    input: logical::NodeRef,
    keys: &mut Vec<(Attribute, logical::Expr)>,
    sets: &[Vec<bool>],
    id: Attribute,
) -> logical::NodeRef {
    let number = |value: i64| logical::Expr::Literal(Value::Int(value), DataType::Long);
    let projections = sets.iter().enumerate().map(|(index, set)| {
        let values = keys.iter().zip(set).map(|((key, expr), kept)| {
            if *kept { expr.clone() } else { logical::Expr::Literal(Value::Null, key.data_type.clone()) }
        });
        let bits = set.iter().fold(0, |bits, kept| bits << 1 | i64::from(!kept));
        input
            .output()
            .iter()
            .map(Attribute::expr)
            .chain(values)
            .chain([number(bits), number(index as i64)])
            .collect()
    });
    let mut projections: Vec<Vec<_>> = projections.collect();
    let mut added: Vec<_> = keys.iter().map(|(key, _)| key.clone()).chain([id]).collect();
    // A set that is listed twice gives its rows twice.
    if (1..sets.len()).any(|index| sets[..index].contains(&sets[index])) {
        added.push(Attribute::fresh("grouping_position", DataType::Long));
    } else {
        projections.iter_mut().for_each(|projection| projection.truncate(projection.len() - 1));
    }
    *keys = added.iter().map(|key| (key.clone(), key.expr())).collect();
    Arc::new(Node::Expand { output: [input.output(), added].concat(), input, projections })
}

fn not_grouped(name: &str, without_keys: bool) -> Error {
    let condition = if without_keys { "MISSING_GROUP_BY" } else { "MISSING_AGGREGATION" };
    let message = format!(
        "{} is neither a grouping key nor inside an aggregate. Group by it, or use any_value({0}).",
        quote(name)
    );
    Error::analysis(condition, message).with("expression", quote(name))
}
