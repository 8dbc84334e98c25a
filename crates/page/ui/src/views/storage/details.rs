//! Where the work is kept, and the ways to take it elsewhere.

use super::{close_dialog, wording};
use crate::state::app;
use crate::state::storage::reports::Space;
use crate::transfer;
use crate::widgets::controls::button;
use crate::widgets::{block, hint, icon, live, nothing, section, span};
use crate::words::{decimal, t};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement};

const PICKER: &str = "archive-picker";

pub fn menu_entries() -> Vec<AnyView> {
    vec![
        button(export_label()).icon(icon::DOWNLOAD).class("entry").on(|| app().storage.export_archive()),
        button(import_label()).icon(icon::UPLOAD).class("entry").on(choose_archive),
        button(title()).icon(icon::DATABASE).class("entry").on(|| app().storage.show_details()),
        licences("entry"),
    ]
}

pub fn dialog() -> AnyView {
    let storage = app().storage;
    let place = t(
        "Notebooks, files and imported tables are saved in this browser as they change. They are sent nowhere: an archive is how you back them up, hand them in or move to another computer.",
        "Les notebooks, les fichiers et les tables importées sont enregistrés dans ce navigateur au fil des modifications. Ils ne sont envoyés nulle part : une archive permet de les sauvegarder, de les rendre ou de changer d’ordinateur.",
    );
    let state = live(move || match &storage.saving.read().problem {
        Some(problem) => span("failing", wording::problem(problem).0),
        None => span("", place),
    });
    let space = live(move || storage.space.get().map_or_else(nothing, space));
    let import = button(import_label()).icon(icon::UPLOAD).on(choose_archive);
    let work = vec![state, space, block("bar", vec![export(), import])];
    let offline = live(move || {
        let offline = storage.offline.read();
        let (heading, detail) = wording::offline(&offline);
        section("", heading, vec![span("", detail), wording::packages(&offline).map_or_else(nothing, hint)])
    });
    let parts = vec![section("", t("Your work", "Votre travail"), work), offline, licences("link")];
    crate::widgets::dialog::dialog("storage", title().into(), close_dialog, parts)
}

pub fn export() -> AnyView {
    button(export_label()).icon(icon::DOWNLOAD).on(|| app().storage.export_archive())
}

/// It outlives the menu or dialog from which it is opened.
pub fn picker() -> AnyView {
    let chosen = |event| {
        let input: HtmlInputElement = event_target(&event);
        for (name, archive) in transfer::picked(input.files()) {
            app().storage.import_archive(name, archive);
        }
        input.set_value("");
    };
    view! { <input id=PICKER type="file" accept=".zip" hidden on:change=chosen /> }.into_any()
}

fn choose_archive() {
    if let Some(input) = document().get_element_by_id(PICKER) {
        input.unchecked_into::<HtmlElement>().click();
    }
}

fn space(Space { usage, quota, persistent }: Space) -> AnyView {
    let (usage, quota) = (decimal(usage / 1e6, 1), decimal(quota / 1e6, 0));
    let promise = match persistent {
        true => t("The browser will not clear it by itself.", "Le navigateur ne l’effacera pas de lui-même."),
        false => t(
            "The browser may clear it if the disk fills up.",
            "Le navigateur peut l’effacer si le disque est plein.",
        ),
    };
    hint(say!(
        "This site uses {usage} MB of {quota} MB. {promise}",
        "Ce site occupe {usage} Mo sur {quota} Mo. {promise}"
    ))
}

fn licences(class: &'static str) -> AnyView {
    let label = t("Licences and credits", "Licences et crédits");
    let open = || drop(window().open_with_url_and_target("licences.html", "_blank"));
    button(label).icon(icon::INFO).class(class).on(open)
}

fn title() -> &'static str {
    t("Storage and offline use", "Stockage et usage hors ligne")
}

fn export_label() -> &'static str {
    t("Export the workspace", "Exporter l’espace de travail")
}

fn import_label() -> &'static str {
    t("Import a workspace…", "Importer un espace de travail…")
}
