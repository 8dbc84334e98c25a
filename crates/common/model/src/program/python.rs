//! Values and calls as Python source.

use crate::Call;
use serde_json::Value as Json;

/// JSON's escapes are also Python's, so a user's text stays text, and on one line.
pub fn text(value: &str) -> String {
    Json::from(value).to_string()
}

pub fn literal(value: &Json) -> String {
    match value {
        Json::Bool(true) => "True".into(),
        Json::Bool(false) => "False".into(),
        Json::Null => "None".into(),
        Json::Array(items) => list(items.iter().map(literal)),
        Json::Object(_) => text(&value.to_string()),
        Json::Number(_) | Json::String(_) => value.to_string(),
    }
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

/// `computed` is a last argument, already written.
pub fn call(call: &Call, computed: Option<String>) -> String {
    let mut params: Vec<_> = call.params.iter().collect();
    params.sort_by_key(|(name, _)| !(name.ends_with("Col") || name.ends_with("Cols")));
    let arguments = params.into_iter().map(|(name, value)| format!("{name}={}", literal(value)));
    format!("{}({})", call.class, Vec::from_iter(arguments.chain(computed)).join(", "))
}

/// One item a line, each followed by a comma.
pub fn lines(indent: &str, items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().map(|item| format!("{indent}{item},\n")).collect()
}
