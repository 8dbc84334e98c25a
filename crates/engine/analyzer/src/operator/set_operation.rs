//! UNION, INTERSECT and EXCEPT.

use super::join::joined;
use super::rows::as_keys;
use crate::Analyzer;
use crate::relation::{Column, Relation};
use crate::typed::Typed;
use etincelle_functions::operators::wider_type;
use etincelle_logical::{self as logical, Attribute, Node};
use etincelle_plan::{DataType, Error, Expr, Grouping, JoinKind, Result, SetOperator, quote};

impl Analyzer<'_> {
    pub(crate) fn set_operation(
        &mut self,
        operator: SetOperator,
        all: bool,
        left: Relation,
        right: Relation,
    ) -> Result<Relation> {
        let (left, right) = self.widened(left, right.renumbered())?;
        let kind = match operator {
            SetOperator::Union if all => return Ok(union(&left, &right)),
            SetOperator::Union => return union(&left, &right).without_duplicates(),
            SetOperator::Intersect => JoinKind::Semi,
            SetOperator::Except => JoinKind::Anti,
        };
        let mut columns = left.columns.clone();
        for (column, other) in columns.iter_mut().zip(&right.columns) {
            column.nullable &= other.nullable || kind == JoinKind::Anti;
        }
        as_keys(&columns)?;
        if all {
            let copies = self.counting_copies(&left, &right, &kind)?;
            for (column, copy) in columns.iter_mut().zip(&copies.columns) {
                column.attribute.id = copy.attribute.id;
            }
            return Ok(Relation::new(copies.node, columns));
        }
        let same = |(a, b)| Ok(self.call("<=>", vec![a, b])?.expr);
        let conditions = left.typed().into_iter().zip(right.typed()).map(same).collect::<Result<Vec<_>>>()?;
        let matched = Relation::new(joined(left, right, kind, logical::Expr::all(conditions)).node, columns);
        matched.without_duplicates()
    }

    /// The ALL forms count the copies of a row on each side, and repeat it. That also gives Spark's order.
    fn counting_copies(&mut self, left: &Relation, right: &Relation, kind: &JoinKind) -> Result<Relation> {
        let names: Vec<_> = (0..left.columns.len()).map(|index| format!("c{index}")).collect();
        let marked = |side: &Relation, marks: [i64; 2]| {
            let values = side.typed().into_iter().zip(&names).map(|(value, name)| value.alias(name));
            let marks = marks.into_iter().zip(["left", "right"]);
            side.project(
                values
                    .chain(marks.map(|(mark, name)| Typed::integer(mark, DataType::Long).alias(name)))
                    .collect(),
            )
        };
        let both = union(&marked(left, [1, 0]), &marked(right, [0, 1]));
        let counts = ["left", "right"].map(|side| Expr::call("sum", vec![Expr::column(side)]));
        let copies = Expr::call(if *kind == JoinKind::Anti { "-" } else { "least" }, counts.into());
        let keys = Grouping::Keys(names.iter().map(Expr::column).collect());
        let counted = self.group_by(&both, &keys, &[copies.cast(DataType::Integer).alias("copies")])?;
        let repeated = Expr::call("array_repeat", vec![Expr::int(0), Expr::column("copies")]);
        self.lateral_view(&counted, &Expr::call("explode", vec![repeated]), false, "copies", &[])
    }

    /// Both sides, cast to the same types.
    fn widened(&self, left: Relation, right: Relation) -> Result<(Relation, Relation)> {
        if left.columns.len() != right.columns.len() {
            let message = format!(
                "The first table has {} columns and the second has {}.",
                left.columns.len(),
                right.columns.len()
            );
            return Err(Error::analysis("NUM_COLUMNS_MISMATCH", message));
        }
        let (mut left_items, mut right_items) = (left.typed(), right.typed());
        for (a, b) in left_items.iter_mut().zip(&mut right_items) {
            let (a_type, b_type) = (a.data_type(), b.data_type());
            let common = wider_type(a_type, b_type, &self.settings).ok_or_else(|| {
                let (name, a_type, b_type) = (quote(a.name()), a_type.sql(), b_type.sql());
                let message =
                    format!("{name} is of type {a_type} in the first table, and {b_type} in the second.");
                Error::analysis("INCOMPATIBLE_COLUMN_TYPE", message)
            })?;
            *a = self.cast(a.clone(), &common)?;
            *b = self.cast(b.clone(), &common)?;
        }
        let with = |side: Relation, items: Vec<Typed>| {
            if items.iter().all(|item| item.expr.as_column().is_some()) { side } else { side.project(items) }
        };
        Ok((with(left, left_items), with(right, right_items)))
    }

    pub(crate) fn union_by_name(
        &mut self,
        left: Relation,
        right: Relation,
        allow_missing: bool,
    ) -> Result<Relation> {
        let (left_items, right_items) =
            self.aligned(left.typed(), right.typed(), (!allow_missing).then_some(&right))?;
        self.set_operation(SetOperator::Union, true, left.project(left_items), right.project(right_items))
    }

    /// Puts the right's values in the order of the left's, inside structs too. A missing name is
    /// an error in `strict` if that is given, and null otherwise.
    fn aligned(
        &mut self,
        mut left: Vec<Typed>,
        mut right: Vec<Typed>,
        strict: Option<&Relation>,
    ) -> Result<(Vec<Typed>, Vec<Typed>)> {
        let absent = |like: &Typed| Typed::null(like.data_type().clone()).alias(like.name());
        let mut ordered = Vec::new();
        for a in &mut left {
            let Some(index) = right.iter().position(|b| self.settings.same_name(a.name(), b.name())) else {
                if let Some(relation) = strict {
                    return Err(relation.not_among_columns(a.name()));
                }
                ordered.push(absent(a));
                continue;
            };
            let mut b = right.remove(index);
            if let (DataType::Struct(_), DataType::Struct(_)) = (a.data_type(), b.data_type())
                && a.data_type() != b.data_type()
            {
                let (a_fields, b_fields) = (self.fields(a)?, self.fields(&b)?);
                let (a_fields, b_fields) = self.aligned(a_fields, b_fields, strict)?;
                *a = self.rebuilt(a.clone(), a_fields)?.alias(a.name());
                b = self.rebuilt(b, b_fields)?.alias(a.name());
            }
            ordered.push(b);
        }
        left.extend(right.iter().filter(|_| strict.is_none()).map(absent));
        ordered.extend(right);
        Ok((left, ordered))
    }
}

/// Both sides have the same types. The columns go by the left's names.
pub(super) fn union(left: &Relation, right: &Relation) -> Relation {
    let columns = left.columns.iter().zip(&right.columns).map(|(column, other)| Column {
        attribute: Attribute::fresh(&column.name, column.attribute.data_type.clone()),
        nullable: column.nullable || other.nullable,
        ..column.clone()
    });
    let columns: Vec<_> = columns.collect();
    let inputs = [left.plan(), right.plan()].into_iter().flat_map(|side| match &*side {
        Node::Union { inputs, .. } => inputs.clone(),
        _ => vec![side],
    });
    let output = columns.iter().map(|column| column.attribute.clone()).collect();
    Relation::new(Node::Union { inputs: inputs.collect(), output }, columns)
}
