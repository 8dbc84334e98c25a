//! SHOW.

use super::details::{properties_of, redacted};
use super::texts;
use crate::Session;
use crate::catalog::{CATALOG_NAME, Key, Stored, StoredView};
use etincelle_analyzer::Relation;
use etincelle_plan::{COMMENT, DEFAULT_VALUE, DataType, Error, Field, Properties, Result, quote_if_needed};

pub(super) fn names(
    column: &str,
    names: impl IntoIterator<Item = String>,
    pattern: Option<&str>,
) -> Result<Relation> {
    texts([column], names.into_iter().filter(|name| matches(name, pattern)).map(|name| [name]))
}

/// In these patterns, `*` is any text and `|` separates alternatives.
pub(super) fn matches(name: &str, pattern: Option<&str>) -> bool {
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
        let row = |(key, _): &(Key, _)| {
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

    pub(super) fn show_tables_extended(
        &self,
        database: Option<&str>,
        pattern: Option<&str>,
    ) -> Result<Relation> {
        let (entries, zone, mut rows) = (self.catalog.borrow().list(database)?, self.zone()?, Vec::new());
        for (key, entry) in entries.iter().filter(|(key, _)| matches(&key.name, pattern)) {
            let mut information = String::new();
            for (label, detail) in self.details(key, entry) {
                information += &format!("{label}: {}\n", detail.text(&zone)?);
            }
            information += &format!(
                "Schema: root\n{}\n",
                tree(&DataType::Struct(self.declared_fields(key, entry)?), " |")
            );
            let database = key.database.clone().unwrap_or_default();
            rows.push(vec![
                database.into(),
                key.name.clone().into(),
                key.is_temporary().into(),
                information.into(),
            ]);
        }
        let text = |name| Field::new(name, DataType::String, false);
        let fields = vec![
            text("namespace"),
            text("tableName"),
            Field::new("isTemporary", DataType::Boolean, false),
            text("information"),
        ];
        Relation::of_rows(fields, &rows)
    }

    pub(super) fn show_properties(&self, name: &[String], wanted: Option<String>) -> Result<Relation> {
        let (key, entry) = self.catalog.borrow().require(name)?;
        let mut properties = properties_of(&entry);
        if let Some(wanted) = wanted.filter(|_| !key.is_temporary()) {
            let absent =
                || format!("Table {CATALOG_NAME}.{} does not have property: {wanted}", key.parts().join("."));
            let value = properties.remove(&wanted).unwrap_or_else(absent);
            properties = [(wanted, value)].into();
        }
        texts(["key", "value"], properties.into_iter().map(<[String; 2]>::from))
    }

    pub(super) fn show_create_table(&self, name: &[String]) -> Result<Relation> {
        let (key, entry) = self.catalog.borrow().require(name)?;
        let name = key.parts().iter().map(|part| quote_if_needed(part)).collect::<Vec<_>>().join(".");
        let lines = match (entry.stored(), entry.stored_view()) {
            (Some(table), _) => create_table(&name, table),
            (_, Some(view)) => create_view(&name, view),
            _ => {
                return Err(Error::analysis(
                    "EXPECT_PERMANENT_VIEW_NOT_TEMP",
                    format!("{} is a temporary view.", key.quoted()),
                ));
            }
        };
        texts(["createtab_stmt"], [[lines.into_iter().flatten().map(|line| line + "\n").collect()]])
    }
}

/// As `printSchema` draws it.
fn tree(data_type: &DataType, indent: &str) -> String {
    let branch = |name: &str, own: &DataType, nulls: String| {
        format!("{indent}-- {name}: {}{nulls}\n{}", own.type_name(), tree(own, &format!("{indent}    |")))
    };
    match data_type {
        DataType::Struct(fields) => fields
            .iter()
            .map(|own| branch(&own.name, &own.data_type, format!(" (nullable = {})", own.nullable)))
            .collect(),
        DataType::Array(element, nulls) => branch("element", element, format!(" (containsNull = {nulls})")),
        DataType::Map(key, value, nulls) => {
            branch("key", key, String::new())
                + &branch("value", value, format!(" (valueContainsNull = {nulls})"))
        }
        _ => String::new(),
    }
}

fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"))
}

fn listed(head: &str, items: impl Iterator<Item = String>) -> Option<String> {
    let items: Vec<_> = items.map(|item| format!("  {item}")).collect();
    (!items.is_empty()).then(|| format!("{head} (\n{})", items.join(",\n")))
}

fn pairs(head: &str, pairs: &Properties) -> Option<String> {
    listed(head, redacted(pairs).iter().map(|(key, value)| format!("{} = {}", literal(key), literal(value))))
}

fn comment(text: Option<&str>) -> Option<String> {
    text.map(|text| format!("COMMENT {}", literal(text)))
}

fn words<const N: usize>(parts: [Option<String>; N]) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn create_table(name: &str, table: &Stored) -> Vec<Option<String>> {
    let column = |field: &Field| {
        let is_text = field.data_type == DataType::String;
        let data_type = if is_text {
            field.declared_type().to_uppercase() + " COLLATE UTF8_BINARY"
        } else {
            field.data_type.sql()
        };
        let default = field.noted(DEFAULT_VALUE).map(|text| format!("DEFAULT {text}"));
        words([Some(quote_if_needed(&field.name)), Some(data_type), default, comment(field.noted(COMMENT))])
    };
    let mut options = table.options.clone();
    let location = options.remove("path");
    vec![
        listed(&format!("CREATE TABLE {CATALOG_NAME}.{name}"), table.fields.iter().map(column)),
        Some(format!("USING {}", table.format)),
        pairs("OPTIONS", &options),
        (!table.partition_by.is_empty())
            .then(|| format!("PARTITIONED BY ({})", table.partition_by.join(", "))),
        comment(table.comment.as_deref()),
        location.map(|path| format!("LOCATION {}", literal(&path))),
        pairs("TBLPROPERTIES", &table.properties),
    ]
}

fn create_view(name: &str, StoredView { fields, details, .. }: &StoredView) -> Vec<Option<String>> {
    let column = |field: &Field| words([Some(quote_if_needed(&field.name)), comment(field.noted(COMMENT))]);
    vec![
        listed(&format!("CREATE VIEW {name}"), fields.iter().map(column)),
        comment(details.comment.as_deref()),
        pairs("TBLPROPERTIES", &details.properties),
        Some(format!("WITH SCHEMA {}", details.schema.sql())),
        Some(format!("AS {}", details.text)),
    ]
}
