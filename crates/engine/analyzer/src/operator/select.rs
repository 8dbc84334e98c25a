//! A SELECT block, which `select`, `withColumn` and `agg` are special cases of.
//!
//! Its operators come in this order: aggregation, HAVING, windows, QUALIFY, generators,
//! projection, DISTINCT, ORDER BY.

use super::grouping::Groups;
use crate::Analyzer;
use crate::expression::{Clause, Found, Resolver, WindowGroup, ordered};
use crate::relation::{Column, Relation};
use crate::typed::{Naming, Typed};
use etincelle_logical::{self as logical, Node, NodeRef};
use etincelle_plan::setting::{ORDER_BY_ORDINAL, RETAIN_GROUP_COLUMNS};
use etincelle_plan::{DataType, Error, Expr, Grouping, Literal, Result, Select, SortKey, Value, Window};
use std::sync::Arc;

#[derive(Default)]
pub(crate) struct Block<'b> {
    pub items: &'b [Expr],
    pub distinct: bool,
    pub grouping: Option<&'b Grouping>,
    /// `groupBy(…).agg(…)` gives the keys without being asked.
    pub with_keys: bool,
    pub hides_keys: bool,
    pub having: Option<&'b Expr>,
    pub windows: &'b [(String, Window)],
    pub qualify: Option<&'b Expr>,
    pub order_by: &'b [SortKey],
}

impl<'b> Block<'b> {
    pub fn of(items: &'b [Expr]) -> Self {
        Self { items, ..Self::default() }
    }
}

impl<'b> From<&'b Select> for Block<'b> {
    fn from(select: &'b Select) -> Self {
        Self {
            distinct: select.distinct,
            grouping: select.grouping.as_ref(),
            having: select.having.as_ref(),
            windows: &select.windows,
            qualify: select.qualify.as_ref(),
            order_by: &select.order_by,
            ..Self::of(&select.items)
        }
    }
}

/// A block with its names resolved, and its operators not yet built.
#[derive(Default)]
pub(super) struct Resolved {
    pub items: Vec<Typed>,
    pub groups: Option<Groups>,
    pub having: Option<logical::Expr>,
    pub qualify: Option<logical::Expr>,
    pub order_by: Vec<logical::SortKey>,
    pub found: Found,
}

impl Analyzer<'_> {
    pub(crate) fn sql_select(&mut self, select: &Select) -> Result<Relation> {
        let mut input = Relation { dropped: Vec::new(), grouped: None, ..self.resolve(&select.from)? };
        if let Some(condition) = &select.filter {
            input = self.filter(&input, condition)?;
        }
        self.select(&input, &Block::from(select))
    }

    pub(crate) fn group_by(
        &mut self,
        input: &Relation,
        grouping: &Grouping,
        aggregates: &[Expr],
    ) -> Result<Relation> {
        self.select(input, &Block { grouping: Some(grouping), with_keys: true, ..Block::of(aggregates) })
    }

    /// `groupBy(…).agg(…)`, as a program asks for it.
    pub(crate) fn agg(
        &mut self,
        input: &Relation,
        grouping: &Grouping,
        aggregates: &[Expr],
    ) -> Result<Relation> {
        let hides_keys = !self.settings.of(RETAIN_GROUP_COLUMNS);
        self.select(
            input,
            &Block { grouping: Some(grouping), with_keys: true, hides_keys, ..Block::of(aggregates) },
        )
    }

    pub(crate) fn select(&mut self, input: &Relation, block: &Block) -> Result<Relation> {
        if let Some(sessions) = self.by_session(input, block)? {
            return Ok(sessions);
        }
        // A column named `all` comes before the keyword.
        let all = Grouping::Keys(vec![Expr::column("all")]);
        let is_column =
            block.grouping == Some(&Grouping::All) && input.find(&["all".into()], &self.settings)?.is_some();
        let block = &Block { grouping: if is_column { Some(&all) } else { block.grouping }, ..*block };
        let mut resolver = Resolver::new(self, input, Clause::GroupBy);
        resolver.named_windows = block.windows;
        let mut groups = block.grouping.map(|grouping| resolver.groups(grouping, block)).transpose()?;
        let early = std::mem::take(&mut resolver.found);

        let scope = groups.as_ref().map_or_else(|| input.clone(), |groups| groups.scope(input));
        let mut resolver = Resolver::new(self, &scope, Clause::Select);
        resolver.named_windows = block.windows;
        resolver.found.early_generators = early.early_generators;
        if let Some(groups) = &groups {
            resolver.found.grouping_sets = groups.sets_id();
            resolver.period = groups.keys.iter().find(|key| key.is_period()).cloned();
            resolver
                .items
                .extend(groups.keys.iter().filter(|_| block.with_keys && !block.hides_keys).map(key_item));
        }
        for item in block.items {
            resolver.add_item(item)?;
        }
        if let (Some(groups), Some(Grouping::All)) = (&mut groups, block.grouping) {
            groups.group_by_all(&resolver.items, &resolver.found);
        }
        resolver.keys = groups.iter().flat_map(|groups| &groups.keys).map(|key| key.expr.clone()).collect();
        let mut condition = |clause, expr: Option<&Expr>| {
            resolver.clause = clause;
            expr.map(|expr| resolver.condition(expr, "DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN")).transpose()
        };
        let (having, qualify) =
            (condition(Clause::Having, block.having)?, condition(Clause::Qualify, block.qualify)?);
        resolver.clause = Clause::OrderBy;
        let order_by = resolver.sort_keys(block.order_by, &resolver.items.clone())?;
        let resolved =
            Resolved { items: resolver.items, groups, having, qualify, order_by, found: resolver.found };
        build(input, resolved, block.distinct)
    }

    pub(crate) fn lateral_view(
        &mut self,
        input: &Relation,
        generator: &Expr,
        outer: bool,
        table: &str,
        names: &[String],
    ) -> Result<Relation> {
        let mut resolver = Resolver::new(self, input, Clause::Other);
        let columns = resolver.generator(generator, names, outer)?;
        let (Some(columns), Some(generated)) = (columns, resolver.found.generators.pop()) else {
            resolver.resolve(generator)?;
            let message = "LATERAL VIEW needs a function that makes rows, such as explode.";
            return Err(Error::analysis("UNSUPPORTED_GENERATOR.NOT_GENERATOR", message));
        };
        let below = input.node_with(&generated.args);
        let mut relation = input.above(generated.above(below));
        let qualifier: Arc<[String]> = [table.to_owned()].into();
        relation
            .columns
            .extend(columns.iter().map(|item| Column { qualifier: qualifier.clone(), ..Column::of(item) }));
        Ok(relation)
    }
}

/// As a key, a cast does not keep the name of its column.
fn key_item(key: &Typed) -> Typed {
    match key.naming {
        Naming::Inherited(_) => Typed { naming: Naming::Generated, ..key.clone() },
        _ => key.clone(),
    }
}

/// The select item that an integer literal points at.
pub(super) fn ordinal<'i, T>(expr: &Expr, items: &'i [T], clause: &str) -> Result<Option<&'i T>> {
    let Expr::Literal(Literal { value: Value::Int(position), data_type: DataType::Integer }) = expr else {
        return Ok(None);
    };
    let item = usize::try_from(position - 1).ok().and_then(|index| items.get(index));
    item.map(Some).ok_or_else(|| {
        let message = format!("{clause} {position} is out of range: the positions are 1 to {}.", items.len());
        Error::analysis(&format!("{}_POS_OUT_OF_RANGE", clause.replace(' ', "_")), message)
    })
}

impl Resolver<'_, '_> {
    pub(super) fn add_item(&mut self, item: &Expr) -> Result<()> {
        let values = match self.generator(item, &[], false)? {
            Some(columns) => columns,
            None => self.expand(item)?,
        };
        self.items.extend(values);
        Ok(())
    }

    /// Positions and `ALL` refer to `columns`.
    pub(super) fn sort_keys(&mut self, keys: &[SortKey], columns: &[Typed]) -> Result<Vec<logical::SortKey>> {
        let mut resolved = Vec::new();
        for key in keys {
            let key = if let Expr::Ordered(inner) = &key.expr { &**inner } else { key };
            let is_all = |name: &str| name.eq_ignore_ascii_case("all");
            let values = match &key.expr {
                Expr::Column { name, .. }
                    if keys.len() == 1
                        && name.len() == 1
                        && is_all(&name[0])
                        && !columns.iter().chain(&self.input.typed()).any(|own| is_all(own.name())) =>
                {
                    columns.to_vec()
                }
                expr if !self.analyzer.settings.of(ORDER_BY_ORDINAL) => self.expand(expr)?,
                expr => match ordinal(expr, columns, "ORDER BY")? {
                    Some(column) => vec![column.clone()],
                    None => self.expand(expr)?,
                },
            };
            for value in values {
                resolved.push(ordered(value, key)?.0);
            }
        }
        Ok(resolved)
    }
}

impl Resolved {
    /// Every expression that is evaluated after the aggregation, if there is one.
    pub fn for_each_late_expr(&mut self, mut visit: impl FnMut(&mut logical::Expr)) {
        let items = self.items.iter_mut().map(|item| &mut item.expr);
        let keys = self.order_by.iter_mut().map(|key| &mut key.expr);
        let generators = self.found.generators.iter_mut().flat_map(|generated| &mut generated.args);
        items
            .chain(&mut self.having)
            .chain(&mut self.qualify)
            .chain(keys)
            .chain(generators)
            .for_each(&mut visit);
        for WindowGroup { partition_by, order_by, functions } in &mut self.found.windows {
            let calls = functions.iter_mut().flat_map(|(_, call)| call.exprs_mut());
            let keys = order_by.iter_mut().map(|key| &mut key.expr);
            partition_by.iter_mut().chain(keys).chain(calls).for_each(&mut visit);
        }
    }
}

pub(super) fn build(input: &Relation, mut block: Resolved, distinct: bool) -> Result<Relation> {
    let mut read: Vec<_> =
        block.groups.iter().flat_map(|groups| &groups.keys).map(|key| key.expr.clone()).collect();
    block.for_each_late_expr(|expr| read.push(expr.clone()));
    let aggregated = block.found.aggregates.iter().flat_map(|(_, call)| call.args.iter().chain(&call.filter));
    let mut node = input.node_with(read.iter().chain(aggregated));
    for generated in std::mem::take(&mut block.found.early_generators) {
        node = Arc::new(generated.above(node));
    }
    let mut below = Relation { node, ..input.clone() };
    if block.groups.is_some() || block.having.is_some() || !block.found.aggregates.is_empty() {
        below = block.groups.take().unwrap_or_default().aggregate(below, &mut block)?;
    }

    let filtered = |input: NodeRef, condition| match condition {
        Some(condition) => Arc::new(Node::Filter { input, condition }),
        None => input,
    };
    let mut node = filtered(below.node.clone(), block.having);
    for WindowGroup { partition_by, order_by, functions } in block.found.windows {
        node = Arc::new(Node::Window { input: node, partition_by, order_by, functions });
    }
    node = filtered(node, block.qualify);
    for generated in block.found.generators {
        node = Arc::new(generated.above(node));
    }
    let exprs: Vec<_> = block.items.iter().map(|item| item.expr.clone()).collect();
    let mut relation = Relation { node, ..below }.project(block.items);

    let selected = |expr: &logical::Expr| {
        exprs
            .iter()
            .position(|own| own == expr || distinct && own.is_equivalent(expr))
            .map(|index| relation.columns[index].attribute.expr())
    };
    for key in &mut block.order_by {
        key.expr = key.expr.replace(&mut |part| selected(part));
    }
    if distinct {
        relation = relation.without_duplicates()?;
        let known = relation.node.output_ids();
        let read = block.order_by.iter().flat_map(|key| key.expr.columns());
        if let Some(id) = read.into_iter().find(|id| !known.contains(id)) {
            let name = input
                .columns
                .iter()
                .find(|column| column.attribute.id == id)
                .map_or("?", |column| &column.name);
            let message =
                format!("With DISTINCT, ORDER BY can only use what is selected, and `{name}` is not.");
            return Err(Error::analysis("UNRESOLVED_COLUMN.WITH_SUGGESTION", message));
        }
    }
    Ok(if block.order_by.is_empty() { relation } else { relation.sorted(block.order_by, true) })
}
