//! nbformat 4, which is also the form in which the lab stores a notebook.

mod outputs;
mod read;
mod write;

pub use read::from_stored;
pub(crate) use write::write;
pub use write::{to_shared, to_stored};

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Of what is under `metadata.etincelle`.
pub const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// Written by a later release, with this version.
    Newer(u64),
    Malformed(String),
}

impl std::fmt::Display for Unreadable {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Newer(version) => {
                write!(
                    out,
                    "This notebook has format {version}, and this release reads up to format {VERSION}."
                )
            }
            Self::Malformed(detail) => write!(out, "This is not a notebook: {detail}."),
        }
    }
}

impl std::error::Error for Unreadable {}

/// A cell's `metadata.etincelle`.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Own {
    kind: Option<crate::Kind>,
    #[serde(skip_serializing_if = "Value::is_null")]
    spec: Value,
    /// The cell's own text, where the code written for Jupyter is not that.
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<String>,
    /// The fingerprint of that code, which tells whether it was edited elsewhere.
    #[serde(skip_serializing_if = "Option::is_none")]
    written: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    view: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    provides: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    waiting: bool,
    /// The cell starts Spark, which the lab has done already.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    preamble: bool,
    /// The `of`, `at` and `changed_at` of its run.
    #[serde(skip_serializing_if = "Option::is_none")]
    ran: Option<(String, u64, u64)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    footprint: Option<crate::Footprint>,
}

/// nbformat's text is a string or a list of lines.
fn joined(text: &Value) -> String {
    match text {
        Value::Array(lines) => lines.iter().filter_map(Value::as_str).collect(),
        _ => text.as_str().unwrap_or_default().to_owned(),
    }
}

fn lines(text: &str) -> Value {
    text.split_inclusive('\n').collect()
}
