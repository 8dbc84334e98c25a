//! Reads the notebooks of the lab, Jupyter, Colab and Databricks.

use super::{Own, Unreadable, VERSION, joined, outputs};
use crate::script::by_magic;
use crate::{Cell, History, Kind, Notebook, Run, fingerprint};
use serde::Deserialize;
use serde_json::{Map, Value};
use std::sync::Arc;

/// Believes what the text says of its cells having run. See [`open`](crate::open) for a stranger's.
pub fn from_stored(text: &str) -> Result<Notebook, Unreadable> {
    let file: Value = serde_json::from_str(text).map_err(|error| Unreadable::Malformed(error.to_string()))?;
    let mut kept = file["metadata"].as_object().cloned().unwrap_or_default();
    let mut notes = match kept.shift_remove("etincelle") {
        Some(Value::Object(notes)) => notes,
        _ => Map::new(),
    };
    if let Some(version) =
        notes.shift_remove("version").and_then(|version| version.as_u64()).filter(|v| *v > VERSION)
    {
        return Err(Unreadable::Newer(version));
    }
    if let Some(version) = file["nbformat"].as_u64().filter(|version| *version > 4) {
        return Err(Unreadable::Malformed(format!("nbformat {version} is not supported")));
    }
    let cells = file["cells"].as_array().or(file["worksheets"][0]["cells"].as_array());
    let cells = cells.ok_or_else(|| Unreadable::Malformed("it has no list of cells".into()))?;
    let usual = usual_kind(&file["metadata"]);
    let mut read = Vec::new();
    for (index, json) in cells.iter().enumerate() {
        if !json["cell_type"].is_string() {
            return Err(Unreadable::Malformed(format!("cell {} has no cell_type", index + 1)));
        }
        read.extend(cell(json, usual));
    }
    let name = kept.shift_remove("title").as_ref().map(joined).unwrap_or_default();
    let history = notes.shift_remove("history").map(History::read).unwrap_or_default();
    Ok(Notebook { name, cells: read, notes, kept, history })
}

/// The lab cannot run Scala or R.
fn usual_kind(metadata: &Value) -> Kind {
    let places = [
        &metadata["application/vnd.databricks.v1+notebook"]["language"],
        &metadata["kernelspec"]["language"],
        &metadata["language_info"]["name"],
    ];
    match places.into_iter().find_map(Value::as_str).unwrap_or_default().to_lowercase().as_str() {
        "sql" => Kind::Sql,
        language if language.is_empty() || language.contains("py") => Kind::Python,
        _ => Kind::Raw,
    }
}

fn cell(json: &Value, usual: Kind) -> Option<Cell> {
    let code = joined(json.get("source").unwrap_or(&json["input"])).replace("\r\n", "\n");
    let mut kept = json.as_object()?.clone();
    kept.retain(|key, _| !matches!(key.as_str(), "source" | "input" | "level" | "prompt_number"));
    let own = json["metadata"].get("etincelle").map_or(Ok(Own::default()), Own::deserialize);
    let (Ok(own), Some(cell_type @ ("code" | "markdown" | "heading" | "raw"))) =
        (own, json["cell_type"].as_str())
    else {
        return Some(Cell { kept: Arc::new(kept), ..Cell::new(Kind::Raw, code) });
    };
    // What was edited in Jupyter is Python from then on.
    let is_intact = own.written.as_ref().is_none_or(|written| *written == fingerprint(&code));
    let mut cell = match (cell_type, own.kind) {
        _ if own.preamble && is_intact => return None,
        ("markdown", _) => Cell::new(Kind::Markdown, code),
        ("heading", _) => {
            let level = json["level"].as_u64().unwrap_or(1).min(6);
            Cell::new(Kind::Markdown, format!("{} {code}", "#".repeat(level as usize)))
        }
        ("raw", _) => Cell::new(Kind::Raw, code),
        (_, Some(kind)) if kind.runs() && is_intact => {
            let source = own.source.unwrap_or(code);
            Cell { spec: own.spec, view: own.view, provides: own.provides, ..Cell::new(kind, source) }
        }
        _ => by_magic(&code, usual),
    };
    let outputs: Vec<_> =
        json["outputs"].as_array().into_iter().flatten().filter_map(outputs::read).collect();
    let count = json["execution_count"].as_u64().and_then(|count| count.try_into().ok());
    if cell.kind.runs() && (count.is_some() || !outputs.is_empty() || own.ran.is_some()) {
        let (of, at, changed_at) = own.ran.filter(|_| is_intact).unwrap_or((cell.fingerprint(), 0, 0));
        cell.run = Some(Arc::new(Run {
            count,
            outputs,
            of,
            at,
            changed_at,
            footprint: own.footprint.filter(|_| is_intact),
        }));
    }
    kept.retain(|key, _| {
        !matches!(key.as_str(), "cell_type" | "outputs" | "execution_count" | "collapsed" | "language")
    });
    if let Some(Value::Object(metadata)) = kept.get_mut("metadata") {
        metadata.shift_remove("etincelle");
    }
    let folded = json["metadata"]["jupyter"]["source_hidden"] == true;
    Some(Cell { waiting: own.waiting, folded, kept: Arc::new(kept), ..cell })
}
