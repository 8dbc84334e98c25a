//! Operators that choose, order or move rows, and leave the columns as they are.

use crate::Analyzer;
use crate::expression::lookup::qualifies;
use crate::expression::{Aggregates, Clause, Modifiers, Resolver};
use crate::relation::{Column, Relation};
use etincelle_columnar::{map_order, text_hash};
use etincelle_logical::{self as logical, ColumnSet, Node, NodeRef, Partitioning};
use etincelle_plan::{DataType, Error, Expr, Result, SortKey, Value, quote};
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

/// More partitions than this would fill the tab with bookkeeping.
const MAX_PARTITIONS: usize = 100_000;

/// Spark groups by the names of `dropDuplicates` in this order, which decides that of the rows.
fn as_scala_set<'n>(names: impl Iterator<Item = &'n str>) -> Vec<&'n str> {
    let mut seen = BTreeSet::new();
    let mut names: Vec<_> = names.filter(|name| seen.insert(*name)).collect();
    map_order(&mut names, &text_hash);
    names
}

impl Analyzer<'_> {
    pub(crate) fn filter(&mut self, input: &Relation, condition: &Expr) -> Result<Relation> {
        let mut resolver = Resolver::new(self, input, Clause::Where);
        let condition = resolver.condition(condition, "DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN")?;
        let input = input.with_aggregates(resolver.found.aggregates)?;
        Ok(input.filtered(condition))
    }

    pub(crate) fn sort(&mut self, input: &Relation, keys: &[SortKey], global: bool) -> Result<Relation> {
        let mut resolver = Resolver::new(self, input, Clause::OrderBy);
        let keys = resolver.sort_keys(keys, &input.typed())?;
        if !resolver.found.windows.is_empty() {
            let message = "A window function cannot be a sort key here. Compute it in a column first.";
            return Err(Error::analysis("UNSUPPORTED_EXPR_FOR_OPERATOR", message));
        }
        Ok(input.with_aggregates(resolver.found.aggregates)?.sorted(keys, global))
    }

    pub(crate) fn distinct(&mut self, input: &Relation, subset: Option<&[String]>) -> Result<Relation> {
        let Some(subset) = subset else {
            let names = as_scala_set(input.columns.iter().map(|column| column.name.as_str()));
            let mut keys = input.columns.clone();
            keys.sort_by_cached_key(|key| names.iter().position(|name| *name == key.name));
            let unique = Relation::new(input.node.clone(), keys).without_duplicates()?;
            return Ok(Relation::new(unique.node, input.columns.clone()));
        };
        let mut keys = Vec::new();
        for name in as_scala_set(subset.iter().map(String::as_str)) {
            let before = keys.len();
            keys.extend(
                input.columns.iter().filter(|column| self.settings.same_name(&column.name, name)).cloned(),
            );
            if keys.len() == before {
                return Err(input.not_among_columns(name));
            }
        }
        let (mut aggregates, mut columns) = (Vec::new(), input.columns.clone());
        for column in
            columns.iter_mut().filter(|column| keys.iter().all(|key| key.attribute != column.attribute))
        {
            let first =
                self.aggregate("first", vec![column.typed()], Modifiers::default(), &mut aggregates)?;
            column.attribute.id = first.expr.as_column().unwrap_or(column.attribute.id);
        }
        Ok(Relation::new(
            Node::Aggregate { input: input.node.clone(), keys: as_keys(&keys)?, aggregates },
            columns,
        ))
    }

    pub(crate) fn limit(&mut self, input: &Relation, count: &Expr) -> Result<Relation> {
        let count = Some(self.row_count(count, "LIMIT")?);
        Ok(input.above(Node::Limit { input: input.node.clone(), offset: 0, count }))
    }

    pub(crate) fn offset(&mut self, input: &Relation, count: &Expr) -> Result<Relation> {
        let offset = self.row_count(count, "OFFSET")?;
        Ok(input.above(Node::Limit { input: input.node.clone(), offset, count: None }))
    }

    fn row_count(&mut self, count: &Expr, clause: &str) -> Result<usize> {
        let count = self.standalone(count)?;
        let (subclass, fault) = match (count.expr.as_literal(), count.data_type()) {
            (Some(Value::Int(rows @ 0..)), DataType::Integer) => return Ok(*rows as usize),
            (None, _) => ("IS_UNFOLDABLE", "a constant"),
            (Some(Value::Null), DataType::Integer) => ("IS_NULL", "a number"),
            (_, DataType::Integer) => ("IS_NEGATIVE", "zero or more"),
            _ => ("DATA_TYPE", "an INT"),
        };
        let message = format!("{clause} must be {fault}, not \"{}\".", count.text);
        Err(Error::analysis(&format!("INVALID_LIMIT_LIKE_EXPRESSION.{subclass}"), message))
    }

    pub(crate) fn sample(
        &mut self,
        input: &Relation,
        share: Range<f64>,
        with_replacement: bool,
        seed: Option<i64>,
    ) -> Result<Relation> {
        let fraction = share.end - share.start;
        let most = if with_replacement { f64::MAX } else { 1.0 + 1e-6 };
        if !(-1e-6..=most).contains(&fraction) {
            let allowed =
                if with_replacement { "zero or more" } else { "between 0 and 1 without replacement" };
            return Err(Error::illegal_argument(format!(
                "The fraction to sample must be {allowed}, not {fraction}."
            )));
        }
        let seed = seed.unwrap_or_else(|| self.next_seed() >> 16);
        let (lower, upper) = (share.start, share.end);
        Ok(input.above(Node::Sample { input: input.node.clone(), lower, upper, with_replacement, seed }))
    }

    pub(crate) fn repartition(
        &mut self,
        input: &Relation,
        partitions: Option<usize>,
        keys: &[Expr],
    ) -> Result<Relation> {
        let keys = Resolver::new(self, input, Clause::Other).expand_all(keys)?;
        let keys: Vec<_> = keys.into_iter().map(|key| key.expr).collect();
        input.repartitioned(
            partitions,
            if keys.is_empty() { Partitioning::RoundRobin } else { Partitioning::Hash(keys) },
        )
    }

    pub(crate) fn repartition_by_range(
        &mut self,
        input: &Relation,
        partitions: Option<usize>,
        keys: &[SortKey],
    ) -> Result<Relation> {
        let keys = Resolver::new(self, input, Clause::Other).sort_keys(keys, &input.typed())?;
        input.repartitioned(partitions, Partitioning::Range(keys))
    }

    /// Like Spark, it passes over a hint that it does not know: no hint changes the rows.
    pub(crate) fn hint(&mut self, input: Relation, name: &str, parameters: &[Expr]) -> Result<Relation> {
        let mut partitions = None;
        let mut keys = Vec::new();
        for parameter in parameters {
            match parameter {
                Expr::Literal(literal) => match &literal.value {
                    Value::Int(count) => partitions = Some(usize::try_from(*count).unwrap_or(0)),
                    Value::String(name) => keys.push(Expr::column(name)),
                    _ => {}
                },
                _ => keys.push(parameter.clone()),
            }
        }
        match (name.to_lowercase().as_str(), partitions) {
            ("broadcast" | "broadcastjoin" | "mapjoin", _) => {
                let named = |column: &&Column| {
                    let is_table = |key: &Expr| matches!(key, Expr::Column { name, .. } if qualifies(name, column, &self.settings));
                    keys.iter().any(is_table)
                };
                let tables = input.columns.iter().filter(named).map(|column| column.attribute.id).collect();
                let node = if keys.is_empty() {
                    Arc::new(Node::Broadcast { input: input.node.clone() })
                } else {
                    broadcast(&input.node, &tables)
                };
                Ok(Relation { node, ..input })
            }
            ("coalesce", Some(partitions)) => input.coalesce(partitions),
            ("repartition" | "rebalance", _) => self.repartition(&input, partitions, &keys),
            ("repartition_by_range", _) => {
                let keys: Vec<_> = keys
                    .into_iter()
                    .map(|expr| SortKey { expr, descending: false, nulls_first: None })
                    .collect();
                self.repartition_by_range(&input, partitions, &keys)
            }
            _ => Ok(input),
        }
    }
}

impl Relation {
    pub fn filtered(&self, condition: logical::Expr) -> Self {
        self.above(Node::Filter { input: self.node_with([&condition]), condition })
    }

    pub(crate) fn sorted(&self, keys: Vec<logical::SortKey>, global: bool) -> Self {
        self.above(Node::Sort { input: self.node_with(keys.iter().map(|key| &key.expr)), keys, global })
    }

    /// The parts of a split only fit together if each sees the rows in the same order.
    pub(crate) fn sorted_for_split(self) -> Self {
        let orderable = self.columns.iter().filter(|column| column.attribute.data_type.is_orderable());
        let key = |column: &Column| logical::SortKey {
            expr: column.attribute.expr(),
            descending: false,
            nulls_first: true,
        };
        let keys: Vec<_> = orderable.map(key).collect();
        if keys.is_empty() { self } else { self.sorted(keys, false) }
    }

    pub(crate) fn without_duplicates(&self) -> Result<Self> {
        let mut keys = as_keys(&self.columns)?;
        if keys.is_empty() {
            let one = logical::Expr::Literal(Value::Int(1), DataType::Integer);
            keys.push((logical::Attribute::fresh("1", DataType::Integer), one));
        }
        Ok(Self::new(
            Node::Aggregate { input: self.node.clone(), keys, aggregates: Vec::new() },
            self.columns.clone(),
        ))
    }

    /// The first `count` rows.
    pub fn head(&self, count: usize) -> Self {
        self.above(Node::Limit { input: self.node.clone(), offset: 0, count: Some(count) })
    }

    pub(crate) fn tail(&self, count: usize) -> Self {
        self.above(Node::Tail { input: self.node.clone(), count })
    }

    pub(crate) fn coalesce(&self, partitions: usize) -> Result<Self> {
        Ok(self.above(Node::Coalesce { input: self.node.clone(), partitions: partition_count(partitions)? }))
    }

    fn repartitioned(&self, partitions: Option<usize>, by: Partitioning) -> Result<Self> {
        let partitions = partitions.map(partition_count).transpose()?;
        Ok(self.above(Node::Repartition { input: self.node.clone(), partitions, by }))
    }

    pub(crate) fn not_among_columns(&self, name: &str) -> Error {
        let names = self.columns.iter().map(|column| column.name.as_str());
        let message =
            format!("There is no column named {}.{}", quote(name), crate::did_you_mean(name, names));
        Error::analysis("UNRESOLVED_COLUMN_AMONG_FIELD_NAMES", message).with("colName", name)
    }

    /// Adds the aggregates that a filter or sort names to the aggregation below it.
    fn with_aggregates(&self, added: Aggregates) -> Result<Self> {
        fn add(node: &NodeRef, added: Aggregates) -> Option<NodeRef> {
            let mut node = (**node).clone();
            match &mut node {
                Node::Aggregate { aggregates, .. } => aggregates.extend(added),
                Node::Project { input, .. } | Node::Filter { input, .. } | Node::Sort { input, .. } => {
                    *input = add(input, added)?
                }
                _ => return None,
            }
            Some(Arc::new(node))
        }
        let Some((first, _)) = added.first() else { return Ok(self.clone()) };
        let message = format!("The aggregate \"{}\" can only be used just after a grouping.", first.name);
        let node = self.grouped.as_ref().and_then(|_| add(&self.node, added));
        Ok(Self {
            node: node.ok_or_else(|| Error::analysis("UNSUPPORTED_EXPR_FOR_OPERATOR", message))?,
            ..self.clone()
        })
    }
}

/// Marks the tables of a FROM clause that give any of `columns`.
fn broadcast(node: &NodeRef, columns: &ColumnSet) -> NodeRef {
    let joins = |node: &NodeRef| matches!(**node, Node::Join(_));
    if !node.output_ids().iter().any(|id| columns.contains(id)) {
        node.clone()
    } else if joins(node) || matches!(&**node, Node::Project { input, .. } if joins(input)) {
        node.map_children(|side| broadcast(side, columns))
    } else {
        Arc::new(Node::Broadcast { input: node.clone() })
    }
}

pub(super) fn partition_count(partitions: usize) -> Result<usize> {
    if (1..=MAX_PARTITIONS).contains(&partitions) {
        return Ok(partitions);
    }
    Err(Error::illegal_argument(format!(
        "The number of partitions must be from 1 to {MAX_PARTITIONS}, not {partitions}."
    )))
}

/// Columns as the keys of a duplicate removal.
pub(super) fn as_keys(columns: &[Column]) -> Result<Vec<(logical::Attribute, logical::Expr)>> {
    if let Some(column) = columns.iter().find(|column| column.attribute.data_type.holds_variant()) {
        let message =
            format!("Rows cannot be compared as a whole, since {} holds a variant.", quote(&column.name));
        return Err(Error::analysis("UNSUPPORTED_FEATURE.SET_OPERATION_ON_VARIANT_TYPE", message));
    }
    if let Some(column) = columns.iter().find(|column| column.attribute.data_type.holds_map()) {
        let message =
            format!("Rows cannot be compared as a whole, since {} holds a map.", quote(&column.name));
        return Err(Error::analysis("UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE", message));
    }
    let mut seen = ColumnSet::new();
    let attributes =
        columns.iter().map(|column| &column.attribute).filter(|attribute| seen.insert(attribute.id));
    Ok(attributes.map(|attribute| (attribute.clone(), attribute.expr())).collect())
}
