//! The Data tab: a table or chain, its steps, and what they give.

mod forms;
mod import;
mod steps;
mod wording;

use crate::browser;
use crate::state::app;
use crate::state::chains::Resolved;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, icon_button, text_field};
use crate::widgets::result::{outcome_table, waiting};
use crate::widgets::{all, block, heading, icon, live, nothing, preformatted, span, table, when};
use crate::words::t;
use etincelle_steps::{to_pyspark, to_sql};
use leptos::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Rows,
    Schema,
    PySpark,
    Sql,
}

pub fn view() -> AnyView {
    let chains = app().chains;
    let current = Memo::new(move |_| chains.current());
    let is_open = Memo::new(move |_| current.read().is_some());
    let reading = RwSignal::new(Reading::Rows);
    Effect::new(move || chains.keep_preview());
    let part = move |draw: fn(Resolved, RwSignal<Reading>) -> AnyView| {
        live(move || current.get().map_or_else(nothing, |resolved| draw(resolved, reading)))
    };
    live(move || {
        if !is_open.get() {
            return super::welcome::view();
        }
        let preview =
            vec![part(switch), part(|resolved, _| import::view(&resolved.chain.name)), part(content)];
        let body = vec![steps::view(current), block("preview", preview)];
        block("data", vec![part(|resolved, _| title(resolved.chain.name)), block("body", body)])
    })
}

fn title(name: String) -> AnyView {
    let chains = app().chains;
    let is_chain = chains.is_chain(&name);
    let (old, removed) = (name.clone(), name.clone());
    let title = match is_chain {
        true => text_field(
            t("Name of the result", "Nom du résultat"),
            "",
            Binding::new(name, move |new| chains.rename(&old, &new)),
        ),
        false => heading(name),
    };
    let remove = icon_button(icon::REMOVE, t("Remove this table", "Retirer cette table")).on(move || {
        if is_chain {
            chains.remove(&removed);
        } else if browser::confirm(&say!("Remove the table {removed}?", "Retirer la table {removed} ?")) {
            app().tables.remove(removed.clone());
        }
    });
    let history = chains.history.read();
    let undo = icon_button(icon::UNDO, t("Undo", "Annuler la modification")).enabled(history.can_undo());
    let redo = icon_button(icon::REDO, t("Redo", "Rétablir")).enabled(history.can_redo());
    block(
        "title",
        vec![
            title,
            span("spacer", ""),
            undo.on(move || chains.undo()),
            redo.on(move || chains.redo()),
            remove,
        ],
    )
}

fn switch(resolved: Resolved, reading: RwSignal<Reading>) -> AnyView {
    let choices = [
        (Reading::Rows, t("Rows", "Lignes")),
        (Reading::Schema, t("Schema", "Schéma")),
        (Reading::PySpark, t("As PySpark", "En PySpark")),
        (Reading::Sql, t("As SQL", "En SQL")),
    ];
    let choices = all(choices, |(choice, label)| {
        button(label).class("tab").current(reading.get() == choice).on(move || reading.set(choice))
    });
    let place = match app().chains.shown(&resolved) {
        all if all == resolved.chain.steps.len() => nothing(),
        0 => span("badge", t("Before any step", "Avant toute étape")),
        step => span("badge", say!("After step {step}", "Après l’étape {step}")),
    };
    block("switch", vec![choices.into_any(), span("spacer", ""), place])
}

fn content(resolved: Resolved, reading: RwSignal<Reading>) -> AnyView {
    let shown = app().chains.shown(&resolved);
    let Some((_, fields)) = resolved.results.get(shown) else { return nothing() };
    let (source, operations) = (&resolved.chain.source, &resolved.operations[..shown]);
    match reading.get() {
        Reading::Rows => match app().chains.preview.get().and_then(|preview| preview.outcome) {
            None => waiting(t("Computing…", "Calcul en cours…")),
            Some(outcome) => {
                let retry = button(t("Try again", "Réessayer")).on(|| app().chains.retry_preview());
                let retry = when(outcome.result.is_err(), || block("bar", vec![retry]));
                vec![outcome_table(&outcome, &resolved.chain.name), retry].into_any()
            }
        },
        Reading::Schema => {
            let headings = [t("Column", "Colonne"), "Type", t("Can be null", "Peut être nulle")];
            let row = |field: &etincelle_plan::Field| {
                let nullable = if field.nullable { t("yes", "oui") } else { t("no", "non") };
                vec![span("", &field.name), span("code", field.data_type.to_string()), span("", nullable)]
            };
            block(
                "scroll schema",
                vec![table(headings.map(String::from).into(), fields.iter().map(row).collect())],
            )
        }
        Reading::PySpark => code(
            to_pyspark(source, operations),
            t("Run in a Python cell", "Exécuter dans une cellule Python"),
            |text| app().cells.open(text),
        ),
        Reading::Sql => code(
            to_sql(source, operations),
            t("Run in the SQL editor", "Exécuter dans l’éditeur SQL"),
            |text| app().query.open(text),
        ),
    }
}

fn code(text: String, label: &'static str, run: fn(String)) -> AnyView {
    let (copied, opened) = (text.clone(), text.clone());
    // Only secure pages have a clipboard.
    let copy = when(window().is_secure_context(), || {
        button(t("Copy", "Copier")).on(move || drop(window().navigator().clipboard().write_text(&copied)))
    });
    let run = button(label).icon(icon::PLAY).on(move || run(opened.clone()));
    block("result", vec![block("bar", vec![run, copy]), preformatted("reading", text)])
}
