//! The rows to chart, and the way to ask the engine about them.

use super::Column;
use etincelle_plan::{CommonTable, Error, Field, Plan, Result, Value, quote};

pub type Row = Vec<Value>;
type Run<'a> = &'a dyn Fn(&Plan) -> Result<Vec<Row>>;

/// Queries read it as `source`, with columns `c0`, `c1`…: no name or value of a user's is ever SQL.
pub struct Source<'a> {
    fields: Vec<Field>,
    tables: Vec<CommonTable>,
    run: Run<'a>,
}

impl<'a> Source<'a> {
    pub fn new(plan: Plan, fields: Vec<Field>, run: Run<'a>) -> Self {
        let names = (0..fields.len()).map(|index| format!("c{index}")).collect();
        let mut source = Self { fields, tables: Vec::new(), run };
        source.define("source", Plan::RenameAll { input: Box::new(plan), names });
        source
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    pub(crate) fn columns(&self) -> Vec<Column> {
        self.fields.iter().enumerate().map(|(index, field)| Column::new(index, field)).collect()
    }

    pub(crate) fn column(&self, name: &str) -> Result<Column> {
        let index = find(&self.fields, name)?;
        Ok(Column::new(index, &self.fields[index]))
    }

    /// Gives later queries another table.
    pub(crate) fn define(&mut self, name: &str, query: Plan) {
        self.tables.push(CommonTable { name: name.to_owned(), columns: Vec::new(), max_levels: None, query });
    }

    pub(crate) fn query(&self, sql: String) -> Result<Vec<Row>> {
        let plan =
            Plan::With { tables: self.tables.clone(), recursive: false, body: Box::new(Plan::Sql(sql)) };
        (self.run)(&plan).map_err(Error::without_position)
    }

    /// The values of aggregates over a whole table.
    pub(crate) fn totals(&self, aggregates: &[String], table: &str) -> Result<Row> {
        let rows = self.query(format!("SELECT {} FROM {table}", aggregates.join(", ")))?;
        rows.into_iter().next().ok_or_else(|| Error::internal("An aggregate gave no row."))
    }
}

/// The column of exactly this name, else of this name in another case.
pub fn find(fields: &[Field], name: &str) -> Result<usize> {
    let named = |same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..fields.len()).filter(|index| same(&fields[*index].name)).collect()
    };
    let mut found = named(&|other| other == name);
    if found.is_empty() {
        found = named(&|other| other.to_lowercase() == name.to_lowercase());
    }
    match found[..] {
        [index] => Ok(index),
        [] => {
            let names: Vec<_> = fields.iter().take(30).map(|field| quote(&field.name)).collect();
            let message = format!("There is no column {}. Choose among {}.", quote(name), names.join(", "));
            Err(Error::analysis("UNRESOLVED_COLUMN.WITH_SUGGESTION", message))
        }
        _ => {
            let message = format!("Several columns are named {}. Rename all but one.", quote(name));
            Err(Error::analysis("AMBIGUOUS_REFERENCE", message))
        }
    }
}

/// Null, which no query here should give, is NaN: points that are not finite are not drawn.
pub fn number(value: &Value) -> f64 {
    value.as_float().or(value.as_int().map(|whole| whole as f64)).unwrap_or(f64::NAN)
}

pub fn count(value: &Value) -> u64 {
    value.as_int().unwrap_or_default() as u64
}

/// A finite double, as SQL.
pub fn double(value: f64) -> String {
    format!("({value:e})")
}
