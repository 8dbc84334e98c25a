//! The list of tables and files.

use crate::browser;
use crate::state::{app, tables};
use crate::widgets::controls::{button, icon_button};
use crate::widgets::{all, block, disclosure, heading, hint, icon, live, span, when};
use crate::words::{bytes, t};
use leptos::prelude::*;

pub fn view() -> AnyView {
    let samples = button(t("Samples", "Exemples")).on(|| app().tables.select(None));
    vec![heading("Tables"), block("actions", vec![picker(false), samples]), live(table_list), live(file_list)]
        .into_any()
}

pub fn picker(prominent: bool) -> AnyView {
    let pick = |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        app().tables.import(browser::files(input.files()));
        // Or picking the same file again would change nothing.
        input.set_value("");
    };
    let text = if prominent { t("Choose files", "Choisir des fichiers") } else { t("Open", "Ouvrir") };
    view! {
        <label class=if prominent { "button primary picker" } else { "button picker" }>
            {icon::icon(icon::UPLOAD)}{text}<input type="file" multiple on:change=pick />
        </label>
    }
    .into_any()
}

fn table_list() -> AnyView {
    let (tables, chains) = (app().tables, app().chains);
    let names = tables.names();
    if names.is_empty() {
        return hint(t(
            "No table yet. Drop a file anywhere.",
            "Aucune table pour l’instant. Déposez un fichier n’importe où.",
        ));
    }
    let entry = |name: String| {
        let is_selected = tables.selected.read().as_ref() == Some(&name);
        let entry = button(&name).class("entry").current(is_selected);
        let entry = entry.icon(if chains.is_chain(&name) { icon::CHAIN } else { icon::TABLE });
        let flag = when(chains.is_broken(&name), || span("badge bad", t("to fix", "à corriger")));
        entry.holding(vec![flag], move || tables.select(Some(name.clone())))
    };
    block("entries", all(names, entry))
}

fn file_list() -> AnyView {
    let files = app().tables.files.get();
    let count = files.len();
    let entries = all(files, |file| {
        let (name, path) = (file.name.clone(), file.path.clone());
        let is_source = app().tables.imports.read().iter().any(|import| import.path == name);
        let question = say!("Delete {name}?", "Supprimer {name} ?");
        let remove = icon_button(icon::REMOVE, say!("Delete {name}", "Supprimer {name}"))
            .enabled(!is_source)
            .on(move || {
                if browser::confirm(&question) {
                    app().tables.remove_file(path.clone());
                }
            });
        let size =
            span("muted", if file.is_folder { t("folder", "dossier").into() } else { bytes(file.size) });
        let download = icon_button(icon::DOWNLOAD, say!("Download {name}", "Télécharger {name}"))
            .enabled(!file.is_folder);
        block(
            "file",
            vec![span("label", name), size, download.on(move || tables::download_file(file.clone())), remove],
        )
    });
    when(count > 0, || disclosure("files", say!("Files ({count})", "Fichiers ({count})"), entries))
}
