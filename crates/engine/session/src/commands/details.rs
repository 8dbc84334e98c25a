//! The facts about a table or a view that DESCRIBE EXTENDED and SHOW list.

use crate::Session;
use crate::catalog::{Body, CATALOG_NAME, Entry, Key};
use etincelle_columnar::{Pattern, Zone};
use etincelle_plan::{Field, Properties, Result, SchemaMode, quote};

pub(super) enum Detail {
    Text(String),
    /// In seconds since 1970.
    Moment(i64),
    Names(Vec<String>),
    Pairs(Properties),
}

impl Detail {
    pub fn text(&self, zone: &Zone) -> Result<String> {
        let list = |items: Vec<String>| format!("[{}]", items.join(", "));
        Ok(match self {
            Self::Text(text) => text.clone(),
            Self::Moment(seconds) => moment(*seconds, "EEE MMM dd HH:mm:ss z yyyy", zone)?,
            Self::Names(names) => list(names.iter().map(|name| quote(name)).collect()),
            Self::Pairs(pairs) => list(pairs.iter().map(|(key, value)| format!("{key}={value}")).collect()),
        })
    }
}

pub(super) fn moment(seconds: i64, pattern: &str, zone: &Zone) -> Result<String> {
    Ok(Pattern::with_policy(pattern, false)?.format(seconds.saturating_mul(1_000_000), zone))
}

/// Without the values that look like secrets.
pub(super) fn redacted(properties: &Properties) -> Properties {
    let is_secret = |text: &str| {
        let text = text.to_lowercase();
        ["secret", "password", "token", "accesskey", "access.key", "url"]
            .iter()
            .any(|word| text.contains(word))
    };
    let shown = |key: &str, value: &str| {
        if is_secret(key) || is_secret(value) { "*********(redacted)" } else { value }.to_owned()
    };
    properties.iter().map(|(key, value)| (key.clone(), shown(key, value))).collect()
}

pub(super) fn properties_of(entry: &Entry) -> Properties {
    let own = entry
        .stored()
        .map(|table| &table.properties)
        .or(entry.stored_view().map(|view| &view.details.properties));
    own.map(redacted).unwrap_or_default()
}

impl Session {
    /// A stored view has its columns even while its tables are gone.
    pub(super) fn declared_fields(&self, key: &Key, entry: &Entry) -> Result<Vec<Field>> {
        match entry
            .stored_view()
            .filter(|view| matches!(view.details.schema, SchemaMode::Binding | SchemaMode::Compensation))
        {
            Some(view) => Ok(view.fields.clone()),
            None => Ok(self.relation_of(key, entry)?.fields()),
        }
    }

    /// In the order of Spark's.
    pub(super) fn details(&self, key: &Key, entry: &Entry) -> Vec<(&'static str, Detail)> {
        let (table, view) = (entry.stored(), entry.stored_view());
        let text = |text: &str| Some(Detail::Text(text.to_owned()));
        let pairs = |pairs: Properties| (!pairs.is_empty()).then_some(Detail::Pairs(pairs));
        let mut options = table.map(|table| redacted(&table.options)).unwrap_or_default();
        options.remove("path");
        let comment =
            table.map_or_else(|| view?.details.comment.as_deref(), |table| table.comment.as_deref());
        let made_in = if let Body::Query(query) = &entry.body { query.view.database.as_str() } else { "" };
        let partitioned = table.filter(|table| !table.partition_by.is_empty());
        let details = [
            ("Catalog", text(CATALOG_NAME).filter(|_| !key.is_temporary())),
            ("Database", key.database.as_deref().and_then(text)),
            ("Table", text(&entry.name)),
            (
                "Created Time",
                table.map_or(view.map(|view| view.created), |table| table.created).map(Detail::Moment),
            ),
            ("Last Access", text("UNKNOWN")),
            ("Created By", text("Spark 4.2.1")),
            ("Type", text(table.map_or("VIEW", |table| if table.external { "EXTERNAL" } else { "MANAGED" }))),
            ("Provider", table.and_then(|table| text(&table.format))),
            ("Comment", comment.and_then(text)),
            ("View Text", view.and_then(|view| text(&view.details.text))),
            ("View Original Text", view.and_then(|view| text(&view.details.text))),
            ("View Schema Mode", view.and_then(|view| text(view.details.schema.sql()))),
            ("View Catalog and Namespace", view.and_then(|_| text(&format!("{CATALOG_NAME}.{made_in}")))),
            ("View Query Output Columns", view.map(|view| Detail::Names(view.sources.clone()))),
            ("Table Properties", pairs(properties_of(entry))),
            ("Location", table.and_then(|table| text(&format!("file:{}", table.location)))),
            ("Storage Properties", pairs(options)),
            ("Partition Provider", partitioned.and_then(|_| text("Catalog"))),
            ("Partition Columns", partitioned.map(|table| Detail::Names(table.partition_by.clone()))),
        ];
        details.into_iter().filter_map(|(label, detail)| Some((label, detail?))).collect()
    }
}
