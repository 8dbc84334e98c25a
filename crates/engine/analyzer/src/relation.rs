//! A resolved plan, with the names by which its columns can be reached.

use crate::expression::lookup::parse_column_name;
use crate::typed::{Naming, Typed};
use etincelle_columnar::{MemorySource, Source, batch};
use etincelle_logical::{Attribute, ColumnId, ColumnSet, Expr, Node, NodeRef, renumber};
use etincelle_plan::{Error, Field, FrameId, Metadata, Result, Settings};
use std::collections::HashMap;
use std::sync::Arc;

/// How many DataFrames back a column remembers, to tell the sides of a self-join apart.
const LINEAGE: usize = 32;

#[derive(Clone)]
pub struct Relation {
    /// May give more columns than `columns`, and in any order.
    pub(crate) node: NodeRef,
    pub(crate) columns: Vec<Column>,
    /// The keys that a USING join merged: `a.id` still finds them.
    pub(crate) merged: Vec<Column>,
    /// Columns that projections left out, latest first: filters and sorts can still use them.
    pub(crate) dropped: Vec<Column>,
    /// The input of the aggregation just below, for `orderBy(sum("x"))`.
    pub(crate) grouped: Option<Arc<Relation>>,
}

#[derive(Clone)]
pub(crate) struct Column {
    pub attribute: Attribute,
    pub name: String,
    pub qualifier: Arc<[String]>,
    pub nullable: bool,
    pub metadata: Metadata,
    pub is_unnamed: bool,
    /// What `df["name"]` looks for. Unlike the attribute's id, it survives renumbering.
    pub origin: ColumnId,
    /// The origin and frames that it had before each join that set it apart from the same column of the other side.
    pub copy_of: Vec<(ColumnId, Vec<FrameId>)>,
    /// The DataFrames that it came through, latest first.
    pub frames: Vec<FrameId>,
}

impl Column {
    pub fn new(attribute: Attribute, nullable: bool) -> Self {
        Self {
            name: attribute.name.to_string(),
            qualifier: Arc::default(),
            nullable,
            metadata: Metadata::new(),
            is_unnamed: false,
            origin: attribute.id,
            copy_of: Vec::new(),
            frames: Vec::new(),
            attribute,
        }
    }

    pub fn from_field(field: &Field) -> Self {
        let attribute = Attribute::fresh(&field.name, field.data_type.clone());
        Self { metadata: field.metadata.clone(), ..Self::new(attribute, field.nullable) }
    }

    pub fn typed(&self) -> Typed {
        Typed {
            naming: Naming::Column(Box::new(self.clone())),
            metadata: self.metadata.clone(),
            ..Typed::new(self.attribute.expr(), self.nullable, &self.name)
        }
    }

    /// As a subquery sees it. Selected there, it makes a new column.
    pub fn as_outer(&self) -> Typed {
        let parts: Vec<_> = self.qualifier.iter().chain([&self.name]).map(String::as_str).collect();
        Typed { text: format!("outer({})", parts.join(".")), ..self.typed().alias(&self.name) }
    }

    pub fn descends_from(&self, origin: ColumnId) -> bool {
        self.origin == origin || self.copy_of.iter().any(|(own, _)| *own == origin)
    }

    /// The column that a select item makes.
    pub fn of(item: &Typed) -> Self {
        let fresh = || Attribute::fresh(item.name(), item.data_type().clone());
        let column = match (&item.naming, &item.expr) {
            (Naming::Column(column), Expr::Column(attribute)) => {
                Self { attribute: attribute.clone(), ..(**column).clone() }
            }
            _ => {
                let is_plain =
                    item.expr.as_literal().is_some() || item.expr.as_call("extract_value").is_some();
                Self {
                    is_unnamed: item.own_name().is_none() && !is_plain,
                    ..Self::new(fresh(), item.nullable)
                }
            }
        };
        Self { nullable: item.nullable, metadata: item.metadata.clone(), ..column }
    }
}

impl Relation {
    pub(crate) fn new(node: impl Into<NodeRef>, columns: Vec<Column>) -> Self {
        Self { node: node.into(), columns, merged: Vec::new(), dropped: Vec::new(), grouped: None }
    }

    pub fn scan(source: Arc<dyn Source>) -> Self {
        let columns: Vec<_> = source.fields().iter().map(Column::from_field).collect();
        let output = columns.iter().map(|column| column.attribute.clone()).collect();
        Self::new(Node::Scan { source, columns: (0..columns.len()).collect(), output }, columns)
    }

    pub(crate) fn one_row() -> Result<Self> {
        Ok(Self::scan(Arc::new(MemorySource {
            fields: Vec::new(),
            partitions: vec![vec![batch(Vec::new(), 1)?]],
            planned_bytes: Some(1),
            description: "Scan OneRowRelation".into(),
        })))
    }

    pub fn fields(&self) -> Vec<Field> {
        let field = |column: &Column| Field {
            metadata: column.metadata.clone(),
            ..Field::new(&column.name, column.attribute.data_type.clone(), column.nullable)
        };
        self.columns.iter().map(field).collect()
    }

    /// The plan that a cache stands in for. It may give more columns than [`Relation::fields`].
    pub fn node(&self) -> &NodeRef {
        &self.node
    }

    /// A plan that gives exactly the columns of [`Relation::fields`].
    pub fn plan(&self) -> NodeRef {
        if self.columns.iter().map(|column| column.attribute.id).eq(self.node.output_ids()) {
            return self.node.clone();
        }
        let mut seen = ColumnSet::new();
        let items = self.columns.iter().map(|Column { attribute, .. }| {
            let id = if seen.insert(attribute.id) { attribute.id } else { ColumnId::fresh() };
            (Attribute { id, ..attribute.clone() }, attribute.expr())
        });
        Arc::new(Node::Project { input: self.node.clone(), items: items.collect() })
    }

    /// The column of exactly this name, or else the one that it spells with backticks.
    pub fn column(&self, name: &str, settings: &Settings) -> Result<Expr> {
        let found = match self.find(&[name.to_owned()], settings)? {
            Some(found) => Some(found),
            None => self.find(&parse_column_name(name)?, settings)?.filter(|(_, fields)| *fields == 0),
        };
        found.map(|(column, _)| column.attribute.expr()).ok_or_else(|| self.unresolved(&[name.to_owned()]))
    }

    /// Appends columns computed from this relation's own.
    pub fn with_columns(&self, added: Vec<(Field, Expr)>) -> Self {
        let added = added.into_iter().map(|(field, expr)| Typed {
            metadata: field.metadata,
            ..Typed::new(expr, field.nullable, field.name)
        });
        self.project(self.typed().into_iter().chain(added).collect())
    }

    pub fn column_at(&self, index: usize) -> Expr {
        self.columns[index].attribute.expr()
    }

    /// The columns at these positions.
    pub fn keeping(&self, indices: &[usize]) -> Self {
        self.project(indices.iter().map(|&index| self.columns[index].typed()).collect())
    }

    pub(crate) fn typed(&self) -> Vec<Typed> {
        self.columns.iter().map(Column::typed).collect()
    }

    pub(crate) fn project(&self, items: Vec<Typed>) -> Self {
        let columns: Vec<_> = items.iter().map(Column::of).collect();
        let mut seen = ColumnSet::new();
        let pairs = columns.iter().zip(items).map(|(column, item)| (column.attribute.clone(), item.expr));
        let items: Vec<_> = pairs.filter(|(attribute, _)| seen.insert(attribute.id)).collect();
        let input = self.node_with(items.iter().map(|(_, expr)| expr));
        let left_out = self.columns.iter().filter(|column| !seen.contains(&column.attribute.id));
        Self {
            dropped: left_out.chain(&self.dropped).cloned().collect(),
            columns,
            ..self.above(Node::Project { input, items })
        }
    }

    /// The same columns, from an operator that passes them on.
    pub(crate) fn above(&self, node: Node) -> Self {
        Self { node: Arc::new(node), ..self.clone() }
    }

    /// Forgets the columns that are out of sight.
    pub(crate) fn sealed(self) -> Self {
        Self::new(self.node, self.columns)
    }

    /// The node, changed if need be so that it also gives the hidden columns that `exprs` read.
    pub(crate) fn node_with<'e>(&self, exprs: impl IntoIterator<Item = &'e Expr>) -> NodeRef {
        let mut wanted: ColumnSet = exprs.into_iter().flat_map(Expr::columns).collect();
        for id in self.node.output_ids() {
            wanted.remove(&id);
        }
        wanted
            .into_iter()
            .fold(self.node.clone(), |node, id| expose(&node, id).map_or(node, |(node, _)| node))
    }

    pub fn aliased(mut self, qualifier: &[String]) -> Self {
        let qualifier: Arc<[String]> = qualifier.into();
        for column in &mut self.columns {
            column.qualifier = qualifier.clone();
        }
        self.sealed()
    }

    pub fn renamed(&self, names: &[String]) -> Result<Self> {
        if names.len() != self.columns.len() {
            let message = format!("{} names were given for {} columns.", names.len(), self.columns.len());
            return Err(Error::analysis("ASSIGNMENT_ARITY_MISMATCH", message));
        }
        Ok(self.project(self.typed().into_iter().zip(names).map(|(item, name)| item.alias(name)).collect()))
    }

    pub(crate) fn seen_as(mut self, frame: FrameId) -> Self {
        for column in self.all_columns_mut() {
            column.frames.insert(0, frame);
            column.frames.truncate(LINEAGE);
        }
        self
    }

    /// The same relation with new column ids, so that it can meet itself in one plan.
    pub(crate) fn renumbered(mut self) -> Self {
        let mut ids = HashMap::new();
        self.node = renumber(&self.node, &mut ids);
        self.grouped = None;
        for Column { attribute, .. } in self.all_columns_mut() {
            attribute.id = ids.get(&attribute.id).copied().unwrap_or(attribute.id);
        }
        self
    }

    /// As the right side of a join with `left`.
    pub(crate) fn apart_from(self, left: &Self) -> Self {
        fn define(node: &Node, ids: &mut ColumnSet) {
            ids.extend(node.output_ids());
            node.children().into_iter().for_each(|child| define(child, ids));
        }
        let mut taken: ColumnSet =
            left.columns.iter().chain(&left.merged).map(|column| column.origin).collect();
        // Only DataFrames ask where a column came from.
        if self.columns.iter().any(|column| !column.frames.is_empty()) {
            define(&left.node, &mut taken);
        }
        let mut right = self.renumbered();
        for column in right.all_columns_mut().filter(|column| taken.contains(&column.origin)) {
            column
                .copy_of
                .push((std::mem::replace(&mut column.origin, column.attribute.id), column.frames.clone()));
        }
        right
    }

    pub(crate) fn all_columns_mut(&mut self) -> impl Iterator<Item = &mut Column> {
        self.columns.iter_mut().chain(&mut self.merged).chain(&mut self.dropped)
    }
}

/// Makes the projections of a plan pass on a column that is defined below them.
fn expose(node: &NodeRef, id: ColumnId) -> Option<(NodeRef, Attribute)> {
    if let Some(attribute) = node.output().into_iter().find(|attribute| attribute.id == id) {
        return Some((node.clone(), attribute));
    }
    if let Some((scan, attribute)) = crate::expression::file_metadata::scan_with(node, id) {
        return Some((Arc::new(scan), attribute));
    }
    if matches!(**node, Node::Aggregate { .. } | Node::Union { .. } | Node::Expand { .. }) {
        return None;
    }
    let mut node = (**node).clone();
    let attribute = node.children_mut().into_iter().find_map(|child| {
        let (exposed, attribute) = expose(child, id)?;
        *child = exposed;
        Some(attribute)
    })?;
    if let Node::Project { items, .. } = &mut node {
        items.push((attribute.clone(), attribute.expr()));
    }
    Some((Arc::new(node), attribute))
}
