//! `df["name"]`, the column of one DataFrame in particular.
//!
//! When a DataFrame meets itself in a join, the left side keeps its columns and the right side gets copies.
//! As in Spark, a reference that could mean a copy is refused.

use super::Resolver;
use crate::relation::{Column, Relation};
use crate::typed::Typed;
use etincelle_plan::setting::FAIL_AMBIGUOUS_SELF_JOIN;
use etincelle_plan::{Call, Error, Expr, FrameId, Result, quote};

impl Resolver<'_, '_> {
    pub(super) fn frame_column(&mut self, frame: FrameId, name: &[String]) -> Result<Typed> {
        let (wanted, at) = self.column_of_frame(frame, name)?;
        let column = self.same_column(frame, &wanted, Some(&name[at - 1]))?;
        self.fields_of(column, &name[at..])
    }

    /// With the number of parts of the name that are not fields.
    pub(crate) fn column_of_frame(&self, frame: FrameId, name: &[String]) -> Result<(Column, usize)> {
        let owner = self.analyzer.catalog.frame(frame)?;
        let (column, fields) =
            owner.find(name, &self.analyzer.settings)?.ok_or_else(|| owner.unresolved(name))?;
        Ok((column.clone(), name.len() - fields))
    }

    /// `df.join(df, df.id == df.id)` can only mean one column from each side.
    pub(super) fn across_sides(&mut self, call: &Call) -> Result<Option<Typed>> {
        let (Some((left, right)), "=" | "==" | "<=>", [a, b]) =
            (self.sides, call.name.as_str(), &call.args[..])
        else {
            return Ok(None);
        };
        let (Some(a), Some(b)) = (self.whole_column(a)?, self.whole_column(b)?) else { return Ok(None) };
        let on =
            |side: &Relation| side.columns.iter().find(|own| own.descends_from(a.origin)).map(Column::typed);
        match (on(left), on(right)) {
            (Some(left), Some(right)) if a.origin == b.origin => {
                self.analyzer.call(&call.name, vec![left, right]).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn whole_column(&self, expr: &Expr) -> Result<Option<Column>> {
        let Expr::FrameColumn { frame, name } = expr else { return Ok(None) };
        let (column, at) = self.column_of_frame(*frame, name)?;
        Ok((at == name.len()).then_some(column))
    }

    /// What a column of `frame` has become in the input.
    pub(super) fn same_column(&self, frame: FrameId, wanted: &Column, name: Option<&str>) -> Result<Typed> {
        let scope = self.scope();
        let named =
            |column: &Column| Column { name: name.unwrap_or(&column.name).to_owned(), ..column.clone() };
        let is_copy = |column: &&Column| {
            column.copy_of.iter().any(|(origin, frames)| *origin == wanted.origin && frames.contains(&frame))
        };
        // The columns of a star have no name here, and Spark does not ask which side they mean.
        if name.is_some()
            && scope.columns.iter().any(|own| is_copy(&own))
            && self.analyzer.settings.of(FAIL_AMBIGUOUS_SELF_JOIN)
        {
            let message = format!(
                "{} could come from either side of a self-join. Name the sides with alias(), as in \
                 df.alias(\"a\").join(df.alias(\"b\"), col(\"a.id\") > col(\"b.id\")).",
                quote(&wanted.name)
            );
            return Err(Error::analysis("AMBIGUOUS_COLUMN_REFERENCE", message));
        }
        let dropped = if self.sees_dropped() { &scope.dropped[..] } else { &[] };
        let is_wanted = |column: &&Column| column.origin == wanted.origin;
        let own = || scope.columns.iter().chain(&scope.merged).chain(dropped);
        if let Some(column) = own().find(is_wanted).or_else(|| own().find(is_copy)) {
            return Ok(named(column).typed());
        }
        let outer = self.analyzer.outer.last().map(|outer| &outer.relation);
        if let Some(column) =
            outer.and_then(|outer| outer.columns.iter().chain(&outer.merged).find(is_wanted))
        {
            return Ok(named(column).as_outer());
        }
        let reused = scope.columns.iter().any(|column| column.name == wanted.name);
        let subclass = if reused { "APPEAR_IN_OPERATION" } else { "MISSING_FROM_INPUT" };
        let message = format!(
            "The column {} belongs to another DataFrame than the one it is used on. col(\"{}\") finds a column by name.",
            quote(&wanted.name),
            wanted.name
        );
        Err(Error::analysis(&format!("MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_{subclass}"), message))
    }
}
