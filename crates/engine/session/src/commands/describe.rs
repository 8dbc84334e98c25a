//! DESCRIBE.

use super::texts;
use crate::Session;
use crate::catalog::CATALOG_NAME;
use etincelle_analyzer::Relation;
use etincelle_plan::{DataType, Error, Field, Result, Value};

pub(super) fn comment(field: &Field) -> Option<&str> {
    field.metadata.get("comment")?.as_str()
}

fn row(field: &Field) -> Vec<Value> {
    vec![field.name.as_str().into(), field.data_type.to_string().into(), comment(field).into()]
}

/// One row for each field, then `more`.
pub(super) fn columns(fields: &[Field], more: Vec<Vec<Value>>) -> Result<Relation> {
    let text = |name, nullable| Field::new(name, DataType::String, nullable);
    let rows: Vec<_> = fields.iter().map(row).chain(more).collect();
    Relation::of_rows(vec![text("col_name", false), text("data_type", false), text("comment", true)], &rows)
}

fn pairs(rows: &[(&str, &str)]) -> Result<Relation> {
    texts(
        ["info_name", "info_value"],
        rows.iter().map(|(name, value)| [(*name).to_owned(), (*value).to_owned()]),
    )
}

impl Session {
    pub(super) fn describe_table(
        &self,
        name: &[String],
        column: Option<&str>,
        extended: bool,
    ) -> Result<Relation> {
        let (key, entry) = self.catalog.borrow().require(name)?;
        let (relation, settings) = (self.relation_of(&key, &entry)?, self.settings());
        let fields = relation.fields();
        if let Some(column) = column {
            relation.column(column, &settings)?;
            let field = fields.iter().find(|field| settings.same_name(&field.name, column));
            let field =
                field.ok_or_else(|| Error::unsupported("DESCRIBE of a qualified or nested column"))?;
            let (data_type, comment) = (field.data_type.to_string(), comment(field).unwrap_or("NULL"));
            return pairs(&[("col_name", &field.name), ("data_type", &data_type), ("comment", comment)]);
        }
        let info = self.table_info(&key, &entry);
        let line = |cells: [&str; 3]| cells.map(Value::from).to_vec();
        let mut more = Vec::new();
        if !info.partition_by.is_empty() {
            more.extend([
                line(["# Partition Information", "", ""]),
                line(["# col_name", "data_type", "comment"]),
            ]);
            more.extend(fields[fields.len() - info.partition_by.len()..].iter().map(row));
        }
        if extended && !key.is_temporary() {
            let stored = entry.stored();
            let details = [
                ("", Some("")),
                ("# Detailed Table Information", Some("")),
                ("Catalog", Some(CATALOG_NAME)),
                ("Database", info.database.as_deref()),
                ("Table", Some(&info.name)),
                ("Type", Some(&info.kind)),
                ("Provider", stored.map(|stored| stored.format.as_str())),
                ("Comment", info.comment.as_deref()),
                ("Location", stored.and_then(|stored| stored.options.get("path")).map(String::as_str)),
            ];
            more.extend(details.into_iter().filter_map(|(name, value)| Some(line([name, value?, ""]))));
        }
        columns(&fields, more)
    }

    pub(super) fn describe_database(&self, name: &str) -> Result<Relation> {
        let name = self.catalog.borrow().database(Some(name))?;
        let found = self.databases().into_iter().find(|database| database.name == name);
        let database = found.ok_or_else(|| Error::unsupported(format!("DESCRIBE DATABASE {name}")))?;
        pairs(&[
            ("Catalog Name", CATALOG_NAME),
            ("Namespace Name", &database.name),
            ("Comment", database.comment.as_deref().unwrap_or_default()),
            ("Location", &database.location),
        ])
    }
}
