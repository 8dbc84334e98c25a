//! The values that columns take when an INSERT gives none.

use super::tables::Insert;
use crate::Session;
use etincelle_plan::{DEFAULT_VALUE, DataType, Error, Expr, Field, Plan, Result, Settings, Value, quote};

pub(super) fn default_of(field: &Field) -> Expr {
    match field.noted(DEFAULT_VALUE) {
        Some(text) => Expr::Sql(text.to_owned()).cast(field.data_type.clone()),
        None => Expr::literal(Value::Null, DataType::Null),
    }
}

pub(super) fn is_default_keyword(expr: &Expr) -> bool {
    matches!(expr, Expr::Column { name, .. } if matches!(&name[..], [only] if only.eq_ignore_ascii_case("default")))
}

impl Insert {
    /// Its query, with the default of the column wherever a whole value is the word DEFAULT.
    pub fn with_defaults(&self, fields: &[Field], settings: &Settings) -> Plan {
        let is_fixed =
            |field: &Field| self.partition.iter().any(|(name, _)| settings.same_name(name, &field.name));
        let targets: Vec<_> = match &self.columns[..] {
            [] => fields.iter().filter(|field| !is_fixed(field)).collect(),
            names => names
                .iter()
                .filter_map(|name| fields.iter().find(|field| settings.same_name(name, &field.name)))
                .collect(),
        };
        let mut query = self.query.clone();
        let rows = match &mut query {
            Plan::Values(rows) => rows.as_mut_slice(),
            Plan::Select(select) if select.from == Plan::OneRow => std::slice::from_mut(&mut select.items),
            _ => &mut [],
        };
        for (value, field) in rows.iter_mut().flat_map(|row| row.iter_mut().zip(&targets)) {
            if is_default_keyword(value) {
                *value = default_of(field);
            }
        }
        query
    }
}

impl Session {
    pub(super) fn check_defaults(&self, fields: &[Field]) -> Result<()> {
        for field in fields {
            let Some(text) = field.noted(DEFAULT_VALUE) else { continue };
            self.evaluate(vec![default_of(field)], Default::default()).map_err(|error| {
                let subclass =
                    if error.is("UNRESOLVED_COLUMN") { "UNRESOLVED_EXPRESSION" } else { "DATA_TYPE" };
                let message =
                    format!("{text} cannot be the default of {}. {}", quote(&field.name), error.message);
                Error::analysis(&format!("INVALID_DEFAULT_VALUE.{subclass}"), message)
            })?;
        }
        Ok(())
    }
}
