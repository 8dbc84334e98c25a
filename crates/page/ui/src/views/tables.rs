//! The panel of tables.

use super::import;
use crate::browser;
use crate::state::app;
use crate::state::dependents::{Dependents, Origin};
use crate::state::files::relative;
use crate::widgets::controls::{button, icon_button};
use crate::widgets::menu::menu;
use crate::widgets::{all, block, heading, hint, icon, live, span, when};
use crate::words::t;
use etincelle_notebook::Kind;
use etincelle_plan::quote_if_needed;
use etincelle_protocol::catalog::{Definition, LeftTable, Listed, Record};
use leptos::prelude::*;

pub fn panel() -> AnyView {
    let samples = button(t("Samples", "Exemples")).on(|| app().panels.samples.set(true));
    let sources = block("actions", vec![import::picker(false), samples]);
    vec![heading("Tables"), sources, import::other_sources(), live(list), live(left)].into_any()
}

fn list() -> AnyView {
    let (inventory, catalog) = (app().tables.inventory.get(), app().tables.catalog.get());
    let mut entries: Vec<_> = inventory
        .into_iter()
        .filter(|listed| !listed.hidden)
        .map(|listed| {
            let reached = catalog.iter().rfind(|table| table.name.to_lowercase() == listed.record.key().name);
            let name = match reached == Some(&listed.info) {
                true => Name::Short(listed.record.name.clone()),
                false => Name::Whole(listed.record.key().parts()),
            };
            (name, listed)
        })
        .collect();
    entries.sort_by(|(one, _), (other, _)| one.cmp(other));
    match entries.is_empty() {
        true => hint(t(
            "No table yet. Drop a file anywhere.",
            "Aucune table pour l’instant. Déposez un fichier n’importe où.",
        )),
        false => block("entries", all(entries, |(name, listed)| entry(name, listed))),
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Name {
    Short(String),
    /// It is in another database, or behind a temporary view.
    Whole(Vec<String>),
}

fn show(name: &Name) {
    match name {
        Name::Short(name) => app().notebooks.show_table(name),
        Name::Whole(parts) => {
            let table = parts.iter().map(|part| quote_if_needed(part)).collect::<Vec<_>>().join(".");
            let query = etincelle_notebook::Cell::new(Kind::Sql, format!("SELECT * FROM {table}"));
            let cell = untrack(|| app().notebooks.current()).insert(usize::MAX, query);
            cell.run();
            app().panels.make_way();
            cell.reveal();
        }
    }
}

fn entry(name: Name, Listed { record, problem, missing, .. }: Listed) -> AnyView {
    let label = match &name {
        Name::Short(name) => name.clone(),
        Name::Whole(parts) => parts.join("."),
    };
    let is_chain = matches!(record.definition, Definition::Steps { .. });
    let open =
        button(&label).class("entry").current(app().notebooks.current_table().as_ref() == Some(&label));
    let open = open.icon(if is_chain { icon::CHAIN } else { icon::TABLE });
    let flags = vec![
        when(problem.is_some(), || span("badge bad", t("to fix", "à corriger"))),
        when(missing.is_some(), || span("badge bad", t("file gone", "fichier disparu"))),
    ];
    // Steps are removed with their cell.
    let more = when(!is_chain, || {
        let more =
            icon_button(icon::DOTS, say!("Actions on the table {label}", "Actions sur la table {label}"));
        menu(more, move || actions(&label, record.clone()))
    });
    block("panel-row", vec![open.holding(flags, move || show(&name)), more])
}

fn actions(name: &str, record: Record) -> Vec<AnyView> {
    let import = app().tables.imports.read_untracked().iter().find(|import| import.id == record.id).cloned();
    let item = |label: &'static str, icon| button(label).icon(icon).class("entry");
    let mut question = match &import {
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
    if let Some(named) = Dependents::of(&Origin::table(record.key())).named() {
        question += &say!("\n\nThese depend on it: {named}.", "\n\nEn dépendent\u{a0}: {named}.");
    }
    let options = import.map(|import| {
        item(t("Import options", "Options d’import"), icon::EDIT)
            .on(move || app().import_form.correct(import.clone()))
    });
    let remove = item(t("Remove this table", "Retirer cette table"), icon::REMOVE).on(move || {
        if browser::confirm(&question) {
            app().tables.remove(record.clone());
        }
    });
    options.into_iter().chain([remove]).collect()
}

/// Folders of the warehouse that belong to no table.
fn left() -> AnyView {
    let entry = |table: LeftTable| {
        let (name, folder) = (table.key.to_string(), relative(&table.location).to_owned());
        let about = span("hint", say!("Its files are in {folder}", "Ses fichiers sont dans {folder}"));
        let label = say!("Take up {name}", "Reprendre {name}");
        button(label)
            .class("entry described")
            .holding(vec![about], move || app().tables.take_up(table.clone()))
    };
    let left = app().tables.left.get();
    when(!left.is_empty(), || block("entries", all(left, entry)))
}
