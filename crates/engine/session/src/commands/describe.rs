//! DESCRIBE.

use super::partitions::not_found;
use super::texts;
use crate::Session;
use crate::catalog::{CATALOG_NAME, Entry, Key};
use etincelle_analyzer::Relation;
use etincelle_plan::{COMMENT, DEFAULT_VALUE, DataType, Error, Expr, Field, Result, Value};

const STATISTICS: [&str; 7] =
    ["min", "max", "num_nulls", "distinct_count", "avg_col_len", "max_col_len", "histogram"];

fn row(field: &Field) -> Vec<Value> {
    vec![field.name.as_str().into(), field.declared_type().into(), field.noted(COMMENT).into()]
}

fn line(cells: [&str; 3]) -> Vec<Value> {
    cells.map(Value::from).to_vec()
}

fn heading(title: &str) -> [Vec<Value>; 2] {
    [line([""; 3]), line([title, "", ""])]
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
    pub(super) fn describe_column(&self, name: &[String], column: &str, extended: bool) -> Result<Relation> {
        let (relation, settings) = (self.named_relation(name)?, self.settings());
        let (wanted, fields) = (relation.column(column, &settings)?, relation.fields());
        let field = (0..fields.len()).find(|at| relation.column_at(*at) == wanted).map(|at| &fields[at]);
        let field = field.ok_or_else(|| Error::unsupported("DESCRIBE of a nested column"))?;
        let data_type = field.declared_type();
        let mut rows = vec![
            ("col_name", &*field.name),
            ("data_type", &data_type),
            ("comment", field.noted(COMMENT).unwrap_or("NULL")),
        ];
        rows.extend(STATISTICS.into_iter().filter(|_| extended).map(|statistic| (statistic, "NULL")));
        pairs(&rows)
    }

    pub(super) fn describe_table(
        &self,
        name: &[String],
        extended: bool,
        partition: &[(String, Expr)],
    ) -> Result<Relation> {
        let (key, entry) = self.catalog.borrow().require(name)?;
        let fields = self.declared_fields(&key, &entry)?;
        let mut more = Vec::new();
        if let Some(table) = entry.stored().filter(|table| !table.partition_by.is_empty()) {
            more.extend([
                line(["# Partition Information", "", ""]),
                line(["# col_name", "data_type", "comment"]),
            ]);
            more.extend(fields[fields.len() - table.partition_by.len()..].iter().map(row));
        }
        if !partition.is_empty() {
            more.extend(self.partition_lines(&key, &entry, partition)?.into_iter().filter(|_| extended));
        } else if extended && !key.is_temporary() {
            more.extend(heading("# Detailed Table Information"));
            more.extend(self.detail_lines(&key, &entry, |label| label != "Partition Columns")?);
        }
        let default =
            |field: &Field| Some(line([&field.name, &field.declared_type(), field.noted(DEFAULT_VALUE)?]));
        let defaults: Vec<_> = fields.iter().filter_map(default).collect();
        if entry.stored().is_some() && !defaults.is_empty() {
            more.extend(heading("# Column Default Values").into_iter().chain(defaults));
        }
        columns(&fields, more)
    }

    fn detail_lines(
        &self,
        key: &Key,
        entry: &Entry,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Vec<Vec<Value>>> {
        let (zone, details) = (self.zone()?, self.details(key, entry));
        details
            .iter()
            .filter(|(label, _)| is_wanted(label))
            .map(|(label, detail)| Ok(line([label, &detail.text(&zone)?, ""])))
            .collect()
    }

    fn partition_lines(&self, key: &Key, entry: &Entry, given: &[(String, Expr)]) -> Result<Vec<Vec<Value>>> {
        let message = || format!("{} is a view, so it has no partitions.", key.quoted());
        let table = entry.stored().ok_or_else(|| Error::analysis("FORBIDDEN_OPERATION", message()))?;
        let (path, exists) = self.partition(table, given)?;
        if !exists {
            return Err(not_found(&path));
        }
        let details = |labels: &[&str]| self.detail_lines(key, entry, |label| labels.contains(&label));
        let own = vec![
            line(["Partition Values", &format!("[{}]", path.replace('/', ", ")), ""]),
            line(["Location", &format!("file:{}/{path}", table.location), ""]),
        ];
        Ok([
            heading("# Detailed Partition Information").to_vec(),
            details(&["Database", "Table"])?,
            own,
            details(&["Storage Properties"])?,
            details(&["Created Time", "Last Access"])?,
            heading("# Storage Information").to_vec(),
            details(&["Location", "Storage Properties"])?,
        ]
        .concat())
    }

    pub(super) fn describe_database(&self, name: &str, extended: bool) -> Result<Relation> {
        let name = self.catalog.borrow().database(Some(name))?;
        let found = self.databases().into_iter().find(|database| database.name == name);
        let database = found.ok_or_else(|| Error::unsupported(format!("DESCRIBE DATABASE {name}")))?;
        let properties = self
            .declared
            .borrow()
            .database_properties
            .get(&name)
            .map(super::details::redacted)
            .unwrap_or_default();
        let properties: Vec<_> = properties.iter().map(|(key, value)| format!("({key},{value})")).collect();
        let properties =
            if properties.is_empty() { String::new() } else { format!("({})", properties.join(", ")) };
        let rows = [
            ("Catalog Name", CATALOG_NAME),
            ("Namespace Name", &database.name),
            ("Comment", database.comment.as_deref().unwrap_or_default()),
            ("Location", &database.location),
            ("Owner", "etincelle"),
            ("Properties", &properties),
        ];
        pairs(&rows[..rows.len() - usize::from(!extended)])
    }
}
