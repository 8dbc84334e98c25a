//! Deleted cells and earlier text.

use etincelle_notebook::*;
use serde_json::{Value, json};
use std::sync::Arc;

fn kept(notebook: &Notebook) -> Vec<String> {
    notebook.history.missing_from(&notebook.cells).iter().map(|earlier| earlier.source.clone()).collect()
}

/// `<` is a backspace.
fn press(document: &mut Document, id: CellId, keys: &str) {
    for key in keys.chars() {
        let mut text = document.cell(id).unwrap().source.clone();
        if key == '<' {
            text.pop();
        } else {
            text.push(key);
        }
        document.now += 100;
        document.type_in(id, text);
    }
}

#[test]
fn typing_that_undo_removed_outlasts_the_next_action_and_a_reload() {
    let mut document = Document::default();
    document.insert(0, Cell::new(Kind::Markdown, "Title"));
    let id = document.insert(1, Cell::new(Kind::Sql, ""));
    press(&mut document, id, "SELECT 'é'");
    document.undo();
    document.insert(1, Cell::default());
    assert!(!document.can_redo());

    let mut reloaded = Document::by("later", from_stored(&to_stored(&document.notebook)).unwrap());
    let [earlier] = &reloaded.notebook.history.missing_from(&reloaded.notebook.cells)[..] else { panic!() };
    assert!(earlier.deleted);
    reloaded.insert(reloaded.place_of(earlier), earlier.to_cell());
    let cell = &reloaded.notebook.cells[1];
    assert_eq!((cell.kind, cell.source.as_str()), (Kind::Sql, "SELECT 'é'"));
    assert_eq!(kept(&reloaded.notebook), [""; 0]);
}

#[test]
fn corrections_make_one_entry_and_what_is_wiped_or_has_run_stays() {
    let mut document = Document::default();
    let id = document.insert(0, Cell::default());
    press(&mut document, id, "total = sun<m(marj<ks) / cont<<unt");
    press(&mut document, id, &"<".repeat(40));
    assert_eq!(kept(&document.notebook), ["total = sum(marks) / count"]);

    press(&mut document, id, "x = 1");
    document.type_in(id, "y".into());
    press(&mut document, id, " = 2");
    let cell = document.cell_mut(id).unwrap();
    cell.run = Some(Arc::new(Run { of: cell.fingerprint(), ..Run::default() }));
    press(&mut document, id, "0<<3");
    assert_eq!(kept(&document.notebook), ["y = 2", "x = 1", "total = sum(marks) / count"].map(String::from));
}

#[test]
fn an_undone_form_is_kept() {
    let mut document = Document::default();
    let id = document.insert(0, Cell::with_form(Kind::Chart, &json!({ "x": "a" }), "a".into()));
    document.edit(vec![Edit::Spec(id, json!({ "x": "b" }), "b".into())]);
    document.undo();
    let notebook = from_stored(&to_stored(&document.notebook)).unwrap();
    assert_eq!(notebook.history.missing_from(&notebook.cells)[0].to_cell().spec, json!({ "x": "b" }));
}

#[test]
fn it_is_bounded_and_typing_pushes_out_no_deleted_cell() {
    let mut document = Document::default();
    let precious = document.insert(0, Cell::new(Kind::Python, "precious"));
    document.edit(vec![Edit::Remove(precious)]);
    for turn in 0..300 {
        let id = document.insert(0, Cell::new(Kind::Python, format!("{turn} ").repeat(500)));
        document.type_in(id, String::new());
        document.edit(vec![Edit::Remove(id)]);
    }
    let texts = kept(&document.notebook);
    assert!(texts[0].starts_with("299 ") && texts.last().unwrap() == "precious");
    assert!(to_stored(&document.notebook).len() < 120_000);
}

#[test]
fn nothing_that_leaves_or_arrives_has_one() {
    let mut document = Document::default();
    let id = document.insert(0, Cell::new(Kind::Python, "secret"));
    document.edit(vec![Edit::Remove(id)]);
    let notebook = &document.notebook;
    for text in [to_shared(notebook), to_ipynb(notebook, &[]), to_script(notebook, &[])] {
        assert!(!text.contains("secret"), "{text}");
    }
    assert_eq!(kept(&from_stored(&to_stored(notebook)).unwrap()), ["secret"]);
    assert_eq!(kept(&open("a.ipynb", &to_stored(notebook)).unwrap()), [""; 0]);
}

#[test]
fn a_newer_or_damaged_one_does_no_harm() {
    let stored =
        |history: &Value| json!({ "metadata": { "etincelle": { "history": history } }, "cells": [] });
    let newer = json!({ "version": 2, "entries": [{ "source": "unknown" }] });
    let notebook = from_stored(&stored(&newer).to_string()).unwrap();
    let again: Value = serde_json::from_str(&to_stored(&notebook)).unwrap();
    assert_eq!((kept(&notebook).len(), &again["metadata"]["etincelle"]["history"]), (0, &newer));

    let damaged = json!({ "version": 1, "entries": [7, { "source": 1 }, { "source": "whole" }] });
    assert_eq!(kept(&from_stored(&stored(&damaged).to_string()).unwrap()), ["whole"]);
}
