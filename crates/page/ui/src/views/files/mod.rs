//! The panel of files.

pub mod dialogs;
pub mod editor;

use crate::state::app;
use crate::state::files::{Dialog, download_file};
use crate::state::intake::could_be_table;
use crate::widgets::controls::{button, icon_button};
use crate::widgets::menu::menu;
use crate::widgets::{all, block, heading, hint, icon, live, span, when};
use crate::words::{bytes, t, whole};
use etincelle_protocol::files::FileInfo;
use leptos::prelude::*;

/// Of one folder. Python lists the rest.
const MOST_ENTRIES: usize = 200;

pub fn panel() -> AnyView {
    let create = icon_button(icon::ADD, t("New file", "Nouveau fichier"))
        .on(|| app().files.dialog.set(Dialog::Edit(None)));
    let list = live(|| {
        let has_files = app().files.listed.read().get(".").is_some_and(|entries| !entries.is_empty());
        when(has_files, || block("file-list", folder(".")))
    });
    vec![block("panel-title", vec![heading(t("Files", "Fichiers")), create]), list].into_any()
}

fn folder(path: &str) -> Vec<AnyView> {
    let mut entries = app().files.listed.read().get(path).cloned().unwrap_or_default();
    entries.sort_by_key(|file| !file.is_folder);
    let (more, is_empty) = (entries.len().saturating_sub(MOST_ENTRIES) as u64, entries.is_empty());
    let mut views = all(entries.into_iter().take(MOST_ENTRIES), entry);
    views.push(when(more > 0, || hint(say!("and {} more", "et {} de plus", whole(more)))));
    views.push(when(is_empty, || hint(t("Empty folder", "Dossier vide"))));
    views
}

fn entry(file: FileInfo) -> AnyView {
    let (files, own) = (app().files, file.clone());
    let is_open = file.is_folder && files.listed.read().contains_key(&file.path);
    let open = match file.is_folder {
        true => button(&file.name)
            .class("entry")
            .icon(icon::FOLDER)
            .expanded(is_open)
            .on(move || files.toggle(own.path.clone())),
        false => button(&file.name)
            .class("entry")
            .icon(icon::FILE)
            .holding(vec![span("muted", bytes(file.size))], move || files.preview(own.clone())),
    };
    let inside = when(is_open, || block("file-folder", folder(&file.path)));
    let more =
        icon_button(icon::DOTS, say!("Actions on the file {}", "Actions sur le fichier {}", file.name));
    vec![block("panel-row", vec![open, menu(more, move || actions(&file))]), inside].into_any()
}

fn actions(file: &FileInfo) -> Vec<AnyView> {
    let item = |label: &'static str, icon, act: fn(FileInfo)| {
        let file = file.clone();
        button(label).icon(icon).class("entry").on(move || act(file.clone()))
    };
    vec![
        when(!file.is_folder, || item(t("Preview", "Aperçu"), icon::FILE, |file| app().files.preview(file))),
        when(!file.is_folder && file.size <= editor::LARGEST_BYTES, || {
            item(t("Edit…", "Modifier…"), icon::CODE, |file| {
                app().files.dialog.set(Dialog::Edit(Some(file)))
            })
        }),
        when(could_be_table(&file.name), || {
            item(t("Import as a table…", "Importer comme table…"), icon::TABLE, |file| {
                app().import_form.start(&file)
            })
        }),
        item(t("Rename…", "Renommer…"), icon::EDIT, |file| app().files.dialog.set(Dialog::Rename(file))),
        when(!file.is_folder, || item(t("Download", "Télécharger"), icon::DOWNLOAD, download_file)),
        item(t("Delete…", "Supprimer…"), icon::REMOVE, |file| {
            app().files.dialog.set(Dialog::Delete(file))
        }),
    ]
}
