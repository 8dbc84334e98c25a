//! Operators that add, remove, rename or convert columns.

use super::select::{Resolved, build};
use crate::Analyzer;
use crate::expression::{Clause, Resolver};
use crate::relation::Relation;
use crate::typed::{Naming, Typed};
use etincelle_columnar::{CastMode, cast_may_give_null};
use etincelle_plan::setting::STORE_ASSIGNMENT;
use etincelle_plan::{DataType, Error, Expr, Field, Result, Settings, quote};

impl Analyzer<'_> {
    pub(crate) fn with_columns(&mut self, input: &Relation, added: &[Expr]) -> Result<Relation> {
        let mut resolver = Resolver::new(self, input, Clause::Select);
        for item in added {
            resolver.add_item(item)?;
        }
        let (added, found) = (resolver.items, resolver.found);
        let mut items = input.typed();
        for (index, new) in added.iter().enumerate() {
            let named = |item: &Typed| self.settings.same_name(item.name(), new.name());
            if added[..index].iter().any(named) {
                return Err(Error::analysis(
                    "COLUMN_ALREADY_EXISTS",
                    format!("{} is given twice.", quote(new.name())),
                ));
            }
            if items.iter().any(named) {
                items.iter_mut().filter(|item| named(item)).for_each(|item| *item = new.clone());
            } else {
                items.push(new.clone());
            }
        }
        build(input, Resolved { items, found, ..Resolved::default() }, false)
    }

    /// The renamings apply one after the other.
    pub(crate) fn rename(&self, input: &Relation, renames: &[(String, String)]) -> Relation {
        let renamed = input.typed().into_iter().map(|item| {
            renames.iter().fold(item, |item, (old, new)| {
                if self.settings.same_name(item.name(), old) { item.alias(new) } else { item }
            })
        });
        input.project(renamed.collect())
    }

    pub(crate) fn drop(&mut self, input: &Relation, names: &[String], columns: &[Expr]) -> Result<Relation> {
        let mut items = input.typed();
        items.retain(|item| !names.iter().any(|name| self.settings.same_name(item.name(), name)));
        for column in columns {
            // Spark does not ask here which side of a self-join is meant: it drops the left one's.
            if let Expr::FrameColumn { frame, name } = column {
                let (wanted, parts) =
                    Resolver::new(self, input, Clause::Other).column_of_frame(*frame, name)?;
                let is_wanted =
                    |item: &Typed| matches!(&item.naming, Naming::Column(own) if own.origin == wanted.origin);
                items.retain(|item| parts < name.len() || !is_wanted(item));
                continue;
            }
            match Resolver::new(self, input, Clause::Other).resolve(column) {
                Ok(Typed { expr, naming: Naming::Column(_), .. }) => items.retain(|item| item.expr != expr),
                Err(error) if !error.is("UNRESOLVED_COLUMN") && !error.is("MISSING_ATTRIBUTES") => {
                    return Err(error);
                }
                _ => {}
            }
        }
        Ok(input.project(items))
    }

    pub(crate) fn conform(&mut self, input: &Relation, fields: &[Field]) -> Result<Relation> {
        let items = self.conformed(&input.typed(), fields, input)?;
        Ok(input.project(items))
    }

    fn conformed(&mut self, values: &[Typed], fields: &[Field], input: &Relation) -> Result<Vec<Typed>> {
        let mut items = Vec::new();
        for field in fields {
            let value = match values.iter().find(|value| self.settings.same_name(value.name(), &field.name)) {
                Some(value) => value.clone(),
                None if field.nullable => Typed::null(field.data_type.clone()),
                None => return Err(input.unresolved(std::slice::from_ref(&field.name))),
            };
            if value.nullable && !field.nullable {
                let message =
                    format!("{} can be null, and the schema says that it cannot.", quote(&field.name));
                return Err(Error::analysis("NULLABLE_COLUMN_OR_FIELD", message));
            }
            let mut metadata = value.metadata.clone();
            metadata.extend(field.metadata.clone());
            let value = match (value.data_type(), &field.data_type) {
                (DataType::Struct(_), DataType::Struct(wanted)) => {
                    let inner = self.fields(&value)?;
                    let inner = self.conformed(&inner, wanted, input)?;
                    self.rebuilt(value, inner)?
                }
                (from, to) if storable(from, to) => self.cast(value, to)?,
                (from, to) => {
                    let message = format!(
                        "{} is of type {}, which does not convert to {}.",
                        quote(&field.name),
                        from.sql(),
                        to.sql()
                    );
                    return Err(Error::analysis("INVALID_COLUMN_OR_FIELD_DATA_TYPE", message));
                }
            };
            items.push(Typed { metadata, ..value.alias(&field.name) });
        }
        Ok(items)
    }

    /// The rows of an INSERT, by position, in the types of the table.
    pub fn stored_as(&mut self, input: &Relation, fields: &[Field]) -> Result<Relation> {
        if input.columns.len() != fields.len() {
            let subclass = if input.columns.len() > fields.len() { "TOO_MANY" } else { "NOT_ENOUGH" };
            let message = format!(
                "The table takes {} columns, and the rows have {}.",
                fields.len(),
                input.columns.len()
            );
            return Err(Error::analysis(
                &format!("INSERT_COLUMN_ARITY_MISMATCH.{subclass}_DATA_COLUMNS"),
                message,
            ));
        }
        let policy = self.settings.of(STORE_ASSIGNMENT);
        let checked = Settings { ansi: policy != "LEGACY", ..self.settings.clone() };
        let mut stored = |(value, field): (Typed, &Field)| {
            let (from, to) = (value.data_type(), &field.data_type);
            let is_allowed = match policy.as_str() {
                "LEGACY" => true,
                "STRICT" => !cast_may_give_null(from, to, CastMode::Try),
                _ => storable(from, to),
            };
            if !is_allowed {
                let message = format!(
                    "Type {} cannot go into {}, of type {}, without a cast.",
                    from.sql(),
                    quote(&field.name),
                    to.sql()
                );
                return Err(Error::analysis("INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST", message));
            }
            let value = self.under(checked.clone(), |this| this.cast(value, to))?;
            Ok(self.fitted(value, &field.metadata).alias(&field.name))
        };
        Ok(input.project(input.typed().into_iter().zip(fields).map(&mut stored).collect::<Result<_>>()?))
    }
}

/// Whether a value may be stored in a column of another type without an explicit cast.
fn storable(from: &DataType, to: &DataType) -> bool {
    use DataType::{Array, Date, Map, Null, String, Struct, Timestamp, TimestampNtz};
    match (from, to) {
        (Null, _) | (Date | Timestamp | TimestampNtz, Date | Timestamp | TimestampNtz) => true,
        (_, String) => !from.is_nested(),
        (Array(from, _), Array(to, _)) => storable(from, to),
        (Map(from_key, from, _), Map(to_key, to, _)) => storable(from_key, to_key) && storable(from, to),
        (Struct(from), Struct(to)) => {
            from.len() == to.len()
                && from.iter().zip(to).all(|(from, to)| storable(&from.data_type, &to.data_type))
        }
        _ => {
            from.is_numeric() && to.is_numeric() || std::mem::discriminant(from) == std::mem::discriminant(to)
        }
    }
}
