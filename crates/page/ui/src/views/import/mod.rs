//! Bringing files in, and telling how each was read.

mod address;
mod clash;
mod form;
mod offers;
mod options;

use super::files;
use crate::state::app;
use crate::state::files::Dialog;
use crate::transfer;
use crate::widgets::controls::button;
use crate::widgets::{all, block, fresh, icon, live, nothing, span, when};
use crate::words::{french, t};
use etincelle_protocol::files::Imported;
use leptos::prelude::*;

/// Whichever dialog about files is open.
pub fn dialog() -> AnyView {
    live(|| {
        let open = app().files.dialog.get();
        fresh(move || match open.clone() {
            Dialog::None => nothing(),
            Dialog::Import => form::view(),
            Dialog::Clash(question) => clash::view(*question),
            Dialog::Address => address::view(),
            Dialog::Preview(file) => files::dialogs::preview(file),
            Dialog::Edit(file) => files::editor::view(file),
            Dialog::Rename(file) => files::dialogs::rename(file),
            Dialog::Delete(file) => files::dialogs::delete(file),
        })
    })
}

fn input(class: &'static str, path: &'static str, text: &'static str, takes_folder: bool) -> AnyView {
    let pick = |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        app().tables.import(transfer::picked(input.files()));
        // Or picking the same file again would change nothing.
        input.set_value("");
    };
    let input = view! { <input type="file" multiple on:change=pick /> };
    let input = input.attr("webkitdirectory", takes_folder);
    view! { <label class=class>{icon::icon(path)}{text}{input}</label> }.into_any()
}

pub fn picker(prominent: bool) -> AnyView {
    match prominent {
        true => {
            input("button primary picker", icon::UPLOAD, t("Choose files", "Choisir des fichiers"), false)
        }
        false => input("button picker", icon::UPLOAD, t("Open", "Ouvrir"), false),
    }
}

/// The other ways in.
pub fn other_sources() -> AnyView {
    let address = button(t("From a URL", "Depuis une URL")).icon(icon::LINK).class("link");
    let folder = input("link picker", icon::FOLDER, t("A folder", "Un dossier"), true);
    block("other-sources", vec![folder, address.on(|| app().files.dialog.set(Dialog::Address))])
}

fn warnings(report: &Imported) -> AnyView {
    let warnings = if french() { &report.warnings_fr } else { &report.warnings };
    when(!warnings.is_empty(), || {
        let lines = all(warnings, |warning| span("detail", warning));
        let title = t("About this file", "À propos de ce fichier");
        view! { <details class="message warnings" open><summary>{title}</summary>{lines}</details> }
            .into_any()
    })
}

/// For a table that comes from a file: how it was read, what was unusual, and the way to the options.
pub fn view(table: &str) -> AnyView {
    let Some(import) = app().tables.import_of(table) else { return nothing() };
    let paths: Vec<_> = import.files().into_iter().map(|file| file.path).collect();
    let (origin, notes) = (
        format!("{} · {}", paths.join(" + "), options::summary(&import.report.detected)),
        warnings(&import.report),
    );
    let current = import.clone();
    let offers =
        offers::view(&import.report.offers, move |change| app().import_form.adopt(current.clone(), change));
    let options = button(t("Import options", "Options d’import")).class("link");
    let options = options.on(move || app().import_form.correct(import.clone()));
    block("import-report", vec![block("bar", vec![span("muted", origin), options]), notes, offers])
}
