//! The rows that a cell gave, the other ways to look at them, and the ways to go on from them.

use super::kind_icon;
use crate::engine::{AbortController, Rows};
use crate::state::app;
use crate::state::notebook::Cell;
use crate::views::download;
use crate::widgets::controls::button;
use crate::widgets::grid::grid;
use crate::widgets::result::size;
use crate::widgets::{all, block, icon, live, nothing, preformatted, span, table, when};
use crate::words::{kind_name, t};
use etincelle_notebook::Kind;
use etincelle_plan::Field;
use leptos::prelude::*;

/// Code that gives the same rows.
#[derive(Clone)]
pub struct Reading {
    pub label: &'static str,
    pub kind: Kind,
    pub code: String,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Facet {
    #[default]
    Rows,
    Schema,
    Profile,
    Code(usize),
}

/// `name` is that of a download. `place` says which step the rows follow, if they are not the cell's result.
pub fn view(cell: Cell, rows: Rows, name: &str, readings: Vec<Reading>, place: Option<String>) -> AnyView {
    let facet = RwSignal::new(Facet::Rows);
    let mut facets = vec![
        (Facet::Rows, t("Rows", "Lignes")),
        (Facet::Schema, t("Schema", "Schéma")),
        (Facet::Profile, t("Profile", "Profil")),
    ];
    facets.extend(readings.iter().enumerate().map(|(index, reading)| (Facet::Code(index), reading.label)));
    let tabs = live(move || {
        let tab =
            |(one, label)| button(label).class("tab").current(facet.get() == one).on(move || facet.set(one));
        block("tabs", all::<(Facet, &str)>(facets.clone(), tab))
    });
    let onward = match place {
        Some(place) => span("badge", place),
        None => onward(cell),
    };
    let foot = vec![
        size(&rows),
        when(!rows.is_counted(), || count(cell, rows.clone())),
        live(move || super::cell::footing(cell)),
        span("spacer", ""),
        download::menu(&rows, name),
    ];
    let content = live(move || match facet.get() {
        Facet::Rows => grid(rows.clone()),
        Facet::Schema => schema(&rows.frame.fields),
        Facet::Profile => crate::views::profile::view(rows.clone()),
        Facet::Code(index) => readings.get(index).map_or_else(nothing, |reading| code(cell, reading.clone())),
    });
    block("rows", vec![block("rows-top", vec![tabs, onward]), content, block("rows-foot", foot)])
}

fn onward(cell: Cell) -> AnyView {
    let own = untrack(|| cell.kind());
    let kinds = [Kind::Steps, Kind::Chart, Kind::Model].into_iter().filter(|kind| *kind != own);
    let buttons = all(kinds, |kind| {
        let onward = button(kind_name(kind)).icon(kind_icon(kind)).class("button quiet");
        // A narrow cell shows only the icon.
        view! { <span title=kind_name(kind)>{onward.on(move || cell.continue_with(kind))}</span> }.into_any()
    });
    let label = t("Go on from this result", "Continuer à partir de ce résultat");
    view! { <div class="onward" role="group" aria-label=label>{buttons}</div> }.into_any()
}

fn count(cell: Cell, rows: Rows) -> AnyView {
    button(t("Count and show all", "Tout compter et afficher")).class("link").on(move || {
        let rows = rows.clone();
        app().activity.attempt(async move {
            let (label, stop) = (t("Counting rows", "Comptage des lignes"), AbortController::new());
            let counted = app().activity.track(label, rows.clone().counted(&stop)).await.result?;
            if cell.life().rows.get_untracked() == Some(rows) {
                cell.life().rows.set(Some(counted));
            }
            Ok(())
        });
    })
}

fn schema(fields: &[Field]) -> AnyView {
    let headings = [t("Column", "Colonne"), "Type", t("Can be null", "Peut être nulle")];
    let row = |field: &Field| {
        let nullable = if field.nullable { t("yes", "oui") } else { t("no", "non") };
        vec![span("", &field.name), span("code", field.data_type.to_string()), span("", nullable)]
    };
    block("schema", vec![table(headings.map(String::from).into(), fields.iter().map(row).collect())])
}

fn code(cell: Cell, Reading { kind, code, .. }: Reading) -> AnyView {
    let (copied, opened) = (code.clone(), code.clone());
    // Only secure pages have a clipboard.
    let copy = when(window().is_secure_context(), || {
        button(t("Copy", "Copier")).on(move || drop(window().navigator().clipboard().write_text(&copied)))
    });
    let label = say!("Run in a {} cell", "Exécuter dans une cellule {}", kind_name(kind));
    let run = button(label).icon(icon::PLAY).on(move || cell.add_code(kind, opened.clone()));
    block("as-code", vec![preformatted("reading", code), block("bar", vec![run, copy])])
}
