//! Reading and changing the fields of a struct.

use super::Resolver;
use crate::Analyzer;
use crate::typed::Typed;
use arrow::array::{ArrayRef, AsArray, StructArray, make_array};
use arrow::buffer::NullBuffer;
use etincelle_functions::{Input, Scalar};
use etincelle_logical::{self as logical, Function};
use etincelle_plan::{DataType, Error, Expr, Field, Result, quote};
use std::sync::Arc;

impl Resolver<'_, '_> {
    pub(super) fn update_field(
        &mut self,
        base: &Expr,
        path: &[String],
        value: Option<&Expr>,
    ) -> Result<Typed> {
        let chained = matches!(base, Expr::UpdateField { .. });
        let base = self.resolve(base)?;
        let value = value.map(|value| self.resolve(value)).transpose()?;
        let leaf = value.as_ref().map_or("dropfield()".into(), |value| format!("WithField({})", value.text));
        let change = (1..path.len()).rev().fold(leaf, |inner, depth| {
            format!("WithField(update_fields({}.{}, {inner}))", base.text, path[..depth].join("."))
        });
        let text = match base.text.strip_suffix(')') {
            Some(open) if chained => format!("{open}, {change})"),
            _ => format!("update_fields({}, {change})", base.text),
        };
        Ok(Typed { text, ..self.analyzer.updated(base, path, value)? })
    }
}

impl Analyzer<'_> {
    /// By position, since a struct may repeat a name.
    pub(crate) fn field_at(&mut self, base: &Typed, index: usize) -> Result<Typed> {
        let field = &struct_fields(base)?[index];
        let kernel = move |inputs: &[Input], rows: usize| {
            let whole = inputs[0].column(rows)?;
            let whole: &StructArray = whole.as_struct();
            with_nulls(whole.column(index), whole)
        };
        let function = Function {
            name: "field_at".into(),
            variant: logical::Variant::Field(index),
            data_type: field.data_type.clone(),
            implementation: Scalar::Pure(Arc::new(kernel)),
        };
        let expr = logical::Expr::Call(Arc::new(function), vec![base.expr.clone()]).folded();
        let value =
            Typed::new(expr, base.nullable || field.nullable, format!("{}.{}", base.text, field.name));
        Ok(Typed { metadata: field.metadata.clone(), ..value })
    }

    /// Each field of a struct, under its name.
    pub(crate) fn fields(&mut self, base: &Typed) -> Result<Vec<Typed>> {
        let field = |(index, field): (usize, &Field)| {
            Ok(Typed { nullable: field.nullable, ..self.field_at(base, index)?.alias(&field.name) })
        };
        struct_fields(base)?.iter().enumerate().map(field).collect()
    }

    /// A struct of `fields` that is null where `base` is.
    pub(crate) fn rebuilt(&mut self, base: Typed, fields: Vec<Typed>) -> Result<Typed> {
        let rebuilt = self.call("struct", fields)?;
        if !base.nullable {
            return Ok(rebuilt);
        }
        let present = self.call("isnotnull", vec![base])?;
        self.call("when", vec![present, rebuilt])
    }

    /// Unlike `dropFields`, it may leave a struct with no field.
    pub(super) fn without_field(&mut self, base: Typed, path: &[String]) -> Result<Typed> {
        let mut fields = Vec::new();
        for (index, own) in struct_fields(&base)?.iter().enumerate() {
            let field = self.field_at(&base, index)?.alias(&own.name);
            match path {
                [name, ..] if !self.settings.same_name(field.name(), name) => fields.push(field),
                [_, deeper @ ..] if !deeper.is_empty() => {
                    fields.push(self.without_field(field.clone(), deeper)?.alias(field.name()))
                }
                _ => {}
            }
        }
        self.call("struct", fields)
    }

    fn updated(&mut self, base: Typed, path: &[String], value: Option<Typed>) -> Result<Typed> {
        let Some((name, deeper)) = path.split_first() else { return Ok(base) };
        let mut fields = self.fields(&base)?;
        let value = match deeper {
            [] => value,
            _ => {
                let inner = self.extract(base.clone(), Typed::string(name))?;
                Some(self.updated(inner, deeper, value)?)
            }
        };
        let named = |field: &Typed| self.settings.same_name(field.name(), name);
        match value.map(|value| value.alias(name)) {
            None => fields.retain(|field| !named(field)),
            Some(value) if fields.iter().any(named) => {
                fields.iter_mut().filter(|field| named(field)).for_each(|field| *field = value.clone());
            }
            Some(value) => fields.push(value),
        }
        if fields.is_empty() {
            let message = format!("Dropping {} would leave the struct with no field.", quote(name));
            return Err(Error::analysis("DATATYPE_MISMATCH.CANNOT_DROP_ALL_FIELDS", message));
        }
        self.rebuilt(base, fields)
    }
}

fn struct_fields(base: &Typed) -> Result<&[Field]> {
    match base.data_type() {
        DataType::Struct(fields) => Ok(fields),
        other => {
            let message = format!("\"{}\" is of type {}, not a struct.", base.text, other.sql());
            Err(Error::analysis("DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE", message))
        }
    }
}

/// A field of a null struct is null, whatever its array holds there.
fn with_nulls(field: &ArrayRef, whole: &StructArray) -> Result<ArrayRef> {
    use arrow::array::Array;
    if whole.null_count() == 0 || field.data_type().is_null() {
        return Ok(field.clone());
    }
    let data = field.to_data().into_builder().nulls(NullBuffer::union(whole.nulls(), field.nulls()));
    data.build().map(make_array).map_err(Error::internal)
}
