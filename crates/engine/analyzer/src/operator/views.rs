//! A stored view keeps the columns that it was made with, whatever becomes of its tables.

use crate::Analyzer;
use crate::relation::Relation;
use crate::typed::{Naming, Typed};
use etincelle_columnar::{CastMode, cast_may_give_null};
use etincelle_plan::{Error, Field, Result, SchemaMode, Settings, quote};

impl Analyzer<'_> {
    /// `sources` are the names that the query gave to `fields` when the view was made.
    pub fn as_view(
        &mut self,
        rows: &Relation,
        sources: &[String],
        fields: &[Field],
        mode: SchemaMode,
    ) -> Result<Relation> {
        if mode == SchemaMode::Evolution {
            return Ok(rows.clone());
        }
        let (mut unused, mut items) = (rows.typed(), Vec::new());
        for (source, field) in sources.iter().zip(fields) {
            let Some(at) = unused.iter().position(|value| self.settings.same_name(value.name(), source))
            else {
                let message =
                    format!("The query of this view no longer gives {}. Make the view again.", quote(source));
                return Err(Error::analysis("INCOMPATIBLE_VIEW_SCHEMA_CHANGE", message));
            };
            let mut value = unused.remove(at);
            let (from, to) = (value.data_type(), &field.data_type);
            if mode == SchemaMode::Binding && cast_may_give_null(from, to, CastMode::Try) {
                let message = format!(
                    "{} is now of type {}, which the view's {} cannot hold.",
                    quote(source),
                    from.sql(),
                    to.sql()
                );
                return Err(Error::analysis("CANNOT_UP_CAST_DATATYPE", message));
            }
            // Whether its elements can be null is not the view's to fix.
            if mode != SchemaMode::TypeEvolution && from.to_string() != to.to_string() {
                value = self
                    .under(Settings { ansi: true, ..self.settings.clone() }, |this| this.cast(value, to))?;
            }
            let naming = Naming::Alias(field.name.clone());
            items.push(Typed { naming, metadata: field.metadata.clone(), ..value });
        }
        Ok(rows.project(items))
    }
}

impl Relation {
    /// The name of a column that is only named after its expression.
    pub fn unnamed_column(&self) -> Option<&str> {
        self.columns.iter().find(|column| column.is_unnamed).map(|column| column.name.as_str())
    }
}
