//! Expands `*` and column patterns.

use super::Resolver;
use super::lookup::{dotted, qualifies};
use crate::relation::Column;
use crate::typed::{Naming, Typed};
use etincelle_plan::{DataType, Error, Expr, FrameId, Result, Value};

impl Resolver<'_, '_> {
    /// The values that an expression stands for: several if it is a star.
    pub fn expand(&mut self, expr: &Expr) -> Result<Vec<Typed>> {
        match expr {
            Expr::Star { target, frame, except } => {
                let mut values = self.star(target, *frame)?;
                for name in except {
                    let unwanted = self.column(name)?;
                    if matches!(unwanted.naming, Naming::Field(_)) && target.is_empty() {
                        return Err(Error::unsupported("a nested field in * EXCEPT"));
                    }
                    values.retain(|value| value.expr != unwanted.expr);
                }
                Ok(values)
            }
            Expr::ColumnsMatching(pattern) => self.matching(pattern),
            Expr::Sql(text) => self.expand(&etincelle_sql::parse_expression(text)?),
            _ => Ok(vec![self.resolve(expr)?]),
        }
    }

    pub fn expand_all(&mut self, exprs: &[Expr]) -> Result<Vec<Typed>> {
        let groups: Result<Vec<_>> = exprs.iter().map(|expr| self.expand(expr)).collect();
        Ok(groups?.concat())
    }

    fn star(&mut self, target: &[String], frame: Option<FrameId>) -> Result<Vec<Typed>> {
        if let (Some(frame), []) = (frame, target) {
            let owner = self.analyzer.catalog.frame(frame)?;
            return owner.columns.iter().map(|column| Ok(self.same_column(frame, column)?.typed())).collect();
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

    fn matching(&mut self, pattern: &str) -> Result<Vec<Typed>> {
        let flags = if self.analyzer.settings.case_sensitive { "" } else { "(?i)" };
        let pattern = Typed::string(&format!("{flags}^(?:{pattern})$"));
        let mut found = Vec::new();
        for column in &self.input.columns {
            let matches = self.analyzer.call("rlike", vec![Typed::string(&column.name), pattern.clone()])?;
            if matches.expr.constant()? == Value::Boolean(true) {
                found.push(column.typed());
            }
        }
        Ok(found)
    }
}
