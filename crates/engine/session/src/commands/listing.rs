//! SHOW.

use super::texts;
use crate::Session;
use crate::catalog::CATALOG_NAME;
use etincelle_analyzer::Relation;
use etincelle_columnar::display;
use etincelle_plan::{DataType, Error, Expr, Field, Plan, Result, Value, quote_if_needed};
use std::collections::BTreeSet;

pub(super) fn names(
    column: &str,
    names: impl IntoIterator<Item = String>,
    pattern: Option<&str>,
) -> Result<Relation> {
    texts([column], names.into_iter().filter(|name| matches(name, pattern)).map(|name| [name]))
}

/// In these patterns, `*` is any text and `|` separates alternatives.
fn matches(name: &str, pattern: Option<&str>) -> bool {
    let name = name.to_lowercase();
    let one = |pattern: &str| {
        let Some((head, rest)) = pattern.split_once('*') else { return name == pattern };
        let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
        let inside = name.strip_prefix(head).and_then(|rest| rest.strip_suffix(tail));
        middle.split('*').fold(inside, |rest, piece| Some(rest?.split_once(piece)?.1)).is_some()
    };
    pattern.is_none_or(|pattern| pattern.trim().to_lowercase().split('|').any(one))
}

impl Session {
    pub(super) fn show_tables(
        &self,
        database: Option<&str>,
        pattern: Option<&str>,
        only_views: bool,
    ) -> Result<Relation> {
        let mut entries = self.catalog.borrow().list(database)?;
        entries
            .retain(|(key, entry)| matches(&key.name, pattern) && !(only_views && entry.stored().is_some()));
        let row = |(key, _): &(crate::catalog::Key, _)| {
            vec![
                key.database.clone().unwrap_or_default().into(),
                key.name.clone().into(),
                key.is_temporary().into(),
            ]
        };
        let fields = vec![
            Field::new("namespace", DataType::String, false),
            Field::new(if only_views { "viewName" } else { "tableName" }, DataType::String, false),
            Field::new("isTemporary", DataType::Boolean, false),
        ];
        Relation::of_rows(fields, &entries.iter().map(row).collect::<Vec<_>>())
    }

    pub(super) fn show_partitions(&self, name: &[String]) -> Result<Relation> {
        let (key, entry, stored) = self.stored_table(name)?;
        if stored.partition_by.is_empty() {
            let message = format!("{} has no partition column.", key.quoted());
            return Err(Error::analysis("INVALID_PARTITION_OPERATION.PARTITION_SCHEMA_IS_EMPTY", message));
        }
        let items = stored.partition_by.iter().map(Expr::column).collect();
        let distinct = |[input]: [_; 1]| Plan::Distinct {
            input: Box::new(Plan::Project { input, items }),
            subset: None,
        };
        let table =
            self.table_of(&self.derive([self.relation_of(&key, &entry)?], distinct)?, "SHOW PARTITIONS")?;
        let part = |(value, field): (&Value, &Field)| match value {
            Value::Null => format!("{}=__HIVE_DEFAULT_PARTITION__", field.name),
            _ => format!("{}={}", field.name, display(value, &field.data_type, &table.zone)),
        };
        let paths =
            table.rows().map(|row| row.iter().zip(&table.fields).map(part).collect::<Vec<_>>().join("/"));
        names("partition", paths.collect::<BTreeSet<_>>(), None)
    }

    pub(super) fn show_create_table(&self, name: &[String]) -> Result<Relation> {
        let (key, entry, mut stored) = self.stored_table(name)?;
        let text = |text: &str| format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"));
        let column = |field: &Field| {
            let collation = if field.data_type == DataType::String { " COLLATE UTF8_BINARY" } else { "" };
            let comment =
                super::describe::comment(field).map(|comment| format!(" COMMENT {}", text(comment)));
            format!(
                "  {} {}{collation}{}",
                quote_if_needed(&field.name),
                field.data_type.sql(),
                comment.unwrap_or_default()
            )
        };
        let columns: Vec<_> = self.relation_of(&key, &entry)?.fields().iter().map(column).collect();
        let (database, table) =
            (quote_if_needed(&key.database.unwrap_or_default()), quote_if_needed(&key.name));
        let mut lines =
            vec![format!("CREATE TABLE {CATALOG_NAME}.{database}.{table} (\n{})", columns.join(",\n"))];
        lines.push(format!("USING {}", stored.format));
        let location = stored.options.remove("path");
        let options: Vec<_> =
            stored.options.iter().map(|(key, value)| format!("  {} = {}", text(key), text(value))).collect();
        lines.extend((!options.is_empty()).then(|| format!("OPTIONS (\n{})", options.join(",\n"))));
        lines.extend(
            (!stored.partition_by.is_empty())
                .then(|| format!("PARTITIONED BY ({})", stored.partition_by.join(", "))),
        );
        lines.extend(stored.comment.map(|comment| format!("COMMENT {}", text(&comment))));
        lines.extend(location.map(|path| format!("LOCATION {}", text(&path))));
        texts(["createtab_stmt"], [[lines.join("\n") + "\n"]])
    }
}
