//! DESCRIBE EXTENDED … AS JSON.

use super::details::{Detail, moment};
use super::texts;
use crate::Session;
use crate::catalog::CATALOG_NAME;
use etincelle_analyzer::Relation;
use etincelle_columnar::Zone;
use etincelle_plan::{COMMENT, DEFAULT_VALUE, DataType, Field, Result};
use serde_json::{Value as Json, json};

const COLLATION: &str = "UTF8_BINARY";

impl Session {
    pub(super) fn describe_as_json(&self, name: &[String]) -> Result<Relation> {
        let (key, entry) = self.catalog.borrow().require(name)?;
        let (catalog, database) =
            key.database.as_deref().map_or(("system", "session"), |own| (CATALOG_NAME, own));
        let mut all = json!({
            "table_name": entry.name,
            "catalog_name": catalog,
            "namespace": [database],
            "schema_name": database,
            "columns": fields(&self.declared_fields(&key, &entry)?),
        });
        let mut details = self.details(&key, &entry);
        details.retain(|(label, _)| !["Catalog", "Database", "Table"].contains(label));
        details.sort_by_key(|(label, _)| !["Location", "Storage Properties"].contains(label));
        for (label, detail) in details {
            all[label.to_lowercase().replace(' ', "_")] = match detail {
                Detail::Text(text) => text.into(),
                Detail::Moment(seconds) => moment(seconds, "yyyy-MM-dd'T'HH:mm:ss'Z'", &Zone::UTC)?.into(),
                Detail::Names(names) => names.into(),
                Detail::Pairs(pairs) => json!(pairs),
            };
        }
        all["collation"] = COLLATION.into();
        texts(["json_metadata"], [[all.to_string()]])
    }
}

fn fields(fields: &[Field]) -> Json {
    let field = |field: &Field| {
        let mut own =
            json!({ "name": field.name, "type": type_of(&field.data_type), "nullable": field.nullable });
        for (label, key) in [("comment", COMMENT), ("default", DEFAULT_VALUE)] {
            if let Some(text) = field.noted(key) {
                own[label] = text.into();
            }
        }
        own
    };
    fields.iter().map(field).collect()
}

fn type_of(data_type: &DataType) -> Json {
    match data_type {
        DataType::String => json!({ "name": "string", "collation": COLLATION }),
        DataType::Timestamp => json!({ "name": "timestamp_ltz" }),
        DataType::Decimal(precision, scale) => {
            json!({ "name": "decimal", "precision": precision, "scale": scale })
        }
        DataType::YearMonthInterval(first, last) | DataType::DayTimeInterval(first, last) => {
            json!({ "name": "interval", "start_unit": first.name(), "end_unit": last.name() })
        }
        DataType::Array(element, nulls) => {
            json!({ "name": "array", "element_type": type_of(element), "element_nullable": nulls })
        }
        DataType::Map(key, value, nulls) => {
            json!({ "name": "map", "key_type": type_of(key), "value_type": type_of(value), "value_nullable": nulls })
        }
        DataType::Struct(own) => json!({ "name": "struct", "fields": fields(own) }),
        other => json!({ "name": other.to_string() }),
    }
}
