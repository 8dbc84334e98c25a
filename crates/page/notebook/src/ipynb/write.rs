//! Writes a notebook that both the lab and Jupyter read.

use super::{Own, VERSION, lines, outputs};
use crate::export::{Part, Target, code_of};
use crate::{Cell, Kind, Notebook, fingerprint};
use serde_json::{Map, Value, json};
use std::collections::BTreeSet;

pub fn to_stored(notebook: &Notebook) -> String {
    let mut file = whole(notebook);
    if let Some(history) = notebook.history.write() {
        file["metadata"]["etincelle"]["history"] = history;
    }
    file.to_string()
}

/// The stored form for an archive, which others may read: it has nothing that was deleted.
pub fn to_shared(notebook: &Notebook) -> String {
    whole(notebook).to_string()
}

fn whole(notebook: &Notebook) -> Value {
    let parts = notebook.cells.iter().map(|cell| Part::new(cell.clone(), code_of(cell, Target::Jupyter)));
    write(notebook, parts.collect())
}

pub fn write(notebook: &Notebook, parts: Vec<Part>) -> Value {
    let mut notes = Map::from_iter([("version".to_owned(), VERSION.into())]);
    notes.extend(notebook.notes.clone());
    let mut metadata = Value::Object(notebook.kept.clone());
    metadata["title"] = notebook.name.as_str().into();
    metadata["kernelspec"] = json!({ "name": "python3", "display_name": "Python 3", "language": "python" });
    metadata["language_info"] = json!({ "name": "python" });
    metadata["etincelle"] = notes.into();
    let mut cells: Vec<_> = parts.iter().map(cell).collect();
    give_ids(&mut cells);
    json!({ "nbformat": 4, "nbformat_minor": 5, "metadata": metadata, "cells": cells })
}

fn cell(Part { cell, code, is_preamble }: &Part) -> Value {
    let mut json = Value::Object((*cell.kept).clone());
    json["source"] = lines(code);
    // A kind that the lab does not know kept all its fields.
    if cell.kind == Kind::Raw && cell.kept.contains_key("cell_type") {
        return json;
    }
    if !json["metadata"].is_object() {
        json["metadata"] = json!({});
    }
    if cell.folded && !json["metadata"]["jupyter"].is_object() {
        json["metadata"]["jupyter"] = json!({});
    }
    if let Some(Value::Object(jupyter)) = json["metadata"].get_mut("jupyter") {
        jupyter.insert("source_hidden".into(), cell.folded.into());
    }
    let (cell_type, foreign) = match cell.kind {
        Kind::Markdown => ("markdown", &["outputs", "execution_count"][..]),
        Kind::Raw => ("raw", &["outputs", "execution_count"][..]),
        _ => {
            json["metadata"]["etincelle"] = json!(own(cell, code, *is_preamble));
            json["execution_count"] = cell.run.as_ref().and_then(|run| run.count).into();
            json["outputs"] = cell.run.iter().flat_map(|run| &run.outputs).map(outputs::write).collect();
            ("code", &["attachments"][..])
        }
    };
    json["cell_type"] = cell_type.into();
    if let Value::Object(fields) = &mut json {
        fields.retain(|key, _| !foreign.contains(&key.as_str()));
    }
    json
}

fn own(cell: &Cell, code: &str, preamble: bool) -> Own {
    let source = (cell.source != code).then(|| cell.source.clone());
    Own {
        kind: Some(cell.kind),
        spec: if cell.kind.has_form() { cell.spec.clone() } else { Value::Null },
        written: (source.is_some() || cell.kind != Kind::Python || preamble).then(|| fingerprint(code)),
        source,
        view: cell.view.clone(),
        provides: cell.provides.clone(),
        waiting: cell.waiting,
        preamble,
        ran: cell.run.as_ref().map(|run| (run.of.clone(), run.at, run.changed_at)),
        footprint: cell.footprint().cloned(),
    }
}

/// nbformat 4.5 wants each cell to have an id of its own.
fn give_ids(cells: &mut [Value]) {
    let mut taken = BTreeSet::new();
    let lacking: Vec<_> = cells
        .iter_mut()
        .filter(|cell| !cell["id"].as_str().is_some_and(|id| taken.insert(id.to_owned())))
        .collect();
    let free = (1..).map(|number| format!("cell-{number}")).filter(|id| !taken.contains(id));
    lacking.into_iter().zip(free).for_each(|(cell, id)| cell["id"] = id.into());
}
