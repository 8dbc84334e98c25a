//! Expands `*` and column patterns.

use super::Resolver;
use super::lookup::{dotted, qualifies};
use crate::relation::{Column, Relation};
use crate::typed::{Naming, Typed};
use etincelle_plan::{DataType, Error, Expr, FrameId, Result, Value};

impl Resolver<'_, '_> {
    /// The values that an expression stands for: several if it is a star.
    pub fn expand(&mut self, expr: &Expr) -> Result<Vec<Typed>> {
        match expr {
            Expr::Star { target, frame, except } => {
                let values = self.star(target, *frame)?;
                self.without(values, except, !target.is_empty() && !self.is_table(target))
            }
            Expr::ColumnsMatching(pattern) => self.matching(&[], pattern),
            Expr::TableColumnsMatching { table, pattern } => {
                self.matching(std::slice::from_ref(table), pattern)
            }
            Expr::Sql(text) => self.expand(&self.analyzer.parse_expression(text)?),
            _ => Ok(vec![self.resolve(expr)?]),
        }
    }

    pub fn expand_all(&mut self, exprs: &[Expr]) -> Result<Vec<Typed>> {
        let groups: Result<Vec<_>> = exprs.iter().map(|expr| self.expand(expr)).collect();
        Ok(groups?.concat())
    }

    pub(super) fn is_table(&self, name: &[String]) -> bool {
        !name.is_empty() && self.input.columns.iter().any(|own| qualifies(name, own, &self.analyzer.settings))
    }

    /// `EXCEPT (…)`, among the columns of a table or the fields of a struct.
    fn without(
        &mut self,
        mut values: Vec<Typed>,
        names: &[Vec<String>],
        are_fields: bool,
    ) -> Result<Vec<Typed>> {
        if names.is_empty() {
            return Ok(values);
        }
        let columns = values.iter().map(|value| match &value.naming {
            Naming::Column(column) if !are_fields => (**column).clone(),
            _ => Column::of(value),
        });
        let scope = Relation::new(self.input.node.clone(), columns.collect());
        let mut unwanted: Vec<(usize, &[String])> = Vec::new();
        for name in names {
            let settings = &self.analyzer.settings;
            let (column, fields) = scope.find(name, settings)?.ok_or_else(|| scope.unresolved(name))?;
            let at = scope.columns.iter().position(|own| std::ptr::eq(own, column)).unwrap_or_default();
            let path = &name[name.len() - fields..];
            let overlaps = |(other, own): &(usize, &[String])| {
                *other == at && own.iter().zip(path).all(|(a, b)| settings.same_name(a, b))
            };
            if unwanted.iter().any(overlaps) {
                let message = format!("{} is left out twice.", dotted(name));
                return Err(Error::analysis("EXCEPT_OVERLAPPING_COLUMNS", message));
            }
            unwanted.push((at, path));
        }
        for (at, path) in unwanted.iter().filter(|(_, path)| !path.is_empty()) {
            let value = values[*at].clone();
            self.fields_of(value.clone(), path)?;
            values[*at] = self.analyzer.without_field(value.clone(), path)?.alias(value.name());
        }
        let id = |at: usize| scope.columns[at].attribute.id;
        let is_kept =
            |at: usize| !unwanted.iter().any(|(other, path)| path.is_empty() && id(*other) == id(at));
        Ok(values.into_iter().enumerate().filter(|(at, _)| is_kept(*at)).map(|(_, value)| value).collect())
    }

    fn star(&mut self, target: &[String], frame: Option<FrameId>) -> Result<Vec<Typed>> {
        if let (Some(frame), []) = (frame, target) {
            let owner = self.analyzer.catalog.frame(frame)?;
            return owner.columns.iter().map(|column| self.same_column(frame, column, None)).collect();
        }
        let merged = if target.is_empty() { &[][..] } else { &self.input.merged };
        let hidden = merged
            .iter()
            .filter(|key| self.input.columns.iter().all(|own| own.attribute.id != key.attribute.id));
        let qualified = |column: &&Column| qualifies(target, column, &self.analyzer.settings);
        let columns: Vec<_> =
            hidden.chain(&self.input.columns).filter(qualified).map(Column::typed).collect();
        if target.is_empty() || !columns.is_empty() {
            return Ok(columns);
        }
        let outer = self.analyzer.outer.last().into_iter().flat_map(|outer| &outer.relation.columns);
        let outer: Vec<_> = outer.filter(qualified).map(Column::as_outer).collect();
        if !outer.is_empty() {
            return Ok(outer);
        }
        let base = self.column(target).map_err(|_| {
            let message = format!("{} is neither a table nor a struct column of this query.", dotted(target));
            Error::analysis("CANNOT_RESOLVE_STAR_EXPAND", message)
        })?;
        let DataType::Struct(fields) = base.data_type() else {
            let message = format!(
                "{} is of type {}: only a struct expands with a star.",
                dotted(target),
                base.data_type().sql()
            );
            return Err(Error::analysis("CANNOT_RESOLVE_STAR_EXPAND", message));
        };
        let field = |(index, field): (usize, &etincelle_plan::Field)| {
            Ok(Typed { naming: Naming::Field(field.name.clone()), ..self.analyzer.field_at(&base, index)? })
        };
        fields.iter().enumerate().map(field).collect()
    }

    fn matching(&mut self, table: &[String], pattern: &str) -> Result<Vec<Typed>> {
        let flags = if self.analyzer.settings.case_sensitive { "" } else { "(?i)" };
        let pattern = Typed::string(&format!("{flags}^(?:{pattern})$"));
        let mut found = Vec::new();
        for column in &self.input.columns {
            let matches = self.analyzer.call("rlike", vec![Typed::string(&column.name), pattern.clone()])?;
            if matches.expr.constant()? == Value::Boolean(true)
                && qualifies(table, column, &self.analyzer.settings)
            {
                found.push(column.typed());
            }
        }
        Ok(found)
    }
}
