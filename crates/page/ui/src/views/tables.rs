//! The panel of tables.

use super::import;
use crate::browser;
use crate::state::app;
use crate::widgets::controls::{button, icon_button};
use crate::widgets::menu::menu;
use crate::widgets::{all, block, heading, hint, icon, live, span, when};
use crate::words::t;
use leptos::prelude::*;

pub fn panel() -> AnyView {
    let samples = button(t("Samples", "Exemples")).on(|| app().panels.samples.set(true));
    let sources = block("actions", vec![import::picker(false), samples]);
    vec![heading("Tables"), sources, import::other_sources(), live(list)].into_any()
}

fn list() -> AnyView {
    match app().tables.names() {
        none if none.is_empty() => hint(t(
            "No table yet. Drop a file anywhere.",
            "Aucune table pour l’instant. Déposez un fichier n’importe où.",
        )),
        names => block("entries", all(names, entry)),
    }
}

fn entry(name: String) -> AnyView {
    let (chains, own) = (app().chains, name.clone());
    let open = button(&name).class("entry").current(app().notebooks.current_table().as_ref() == Some(&name));
    let open = open.icon(if chains.is_chain(&name) { icon::CHAIN } else { icon::TABLE });
    let flag = when(chains.is_broken(&name), || span("badge bad", t("to fix", "à corriger")));
    let open = open.holding(vec![flag], move || app().notebooks.show_table(&own));
    // Steps are removed with their cell.
    let more = when(!chains.is_chain(&name), || {
        let more =
            icon_button(icon::DOTS, say!("Actions on the table {name}", "Actions sur la table {name}"));
        menu(more, move || actions(name.clone()))
    });
    block("panel-row", vec![open, more])
}

fn actions(name: String) -> Vec<AnyView> {
    let import = untrack(|| app().tables.import_of(&name));
    let item = |label: &'static str, icon| button(label).icon(icon).class("entry");
    let question = match &import {
        Some(import) => say!(
            "Remove the table “{name}”? The file {} is kept.",
            "Retirer la table «\u{a0}{name}\u{a0}»\u{202f}? Le fichier {} est conservé.",
            import.path
        ),
        None => say!(
            "Remove the table “{name}”? This cannot be undone.",
            "Retirer la table «\u{a0}{name}\u{a0}»\u{202f}? Cette action est définitive."
        ),
    };
    let options = import.map(|import| {
        item(t("Import options", "Options d’import"), icon::EDIT)
            .on(move || app().import_form.correct(import.clone()))
    });
    let remove = item(t("Remove this table", "Retirer cette table"), icon::REMOVE).on(move || {
        if browser::confirm(&question) {
            app().tables.remove(name.clone());
        }
    });
    options.into_iter().chain([remove]).collect()
}
