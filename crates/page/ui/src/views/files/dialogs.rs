//! The dialogs that preview, rename and delete a file.

use crate::state::app;
use crate::state::dependents::{Dependents, Origin};
use crate::state::files::{Dialog, Glimpse, download_file, is_within, relative};
use crate::state::intake::could_be_table;
use crate::state::tables::Import;
use crate::widgets::controls::{button, form};
use crate::widgets::dialog::dialog;
use crate::widgets::result::{alert, failure_box, waiting};
use crate::widgets::{all, block, hint, icon, live, nothing, preformatted, span, when};
use crate::words::{bytes, t};
use etincelle_plan::Field;
use etincelle_protocol::files::{FileInfo, Preview};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

const MOST_COLUMNS: usize = 300;
const LONGEST_LINE: usize = 2000;

fn close() {
    app().files.close_dialog();
}

/// The foot of a dialog: something on the left, then Cancel and the main action.
pub fn buttons(aside: AnyView, main: AnyView) -> AnyView {
    block("dialog-buttons", vec![aside, span("spacer", ""), button(t("Cancel", "Annuler")).on(close), main])
}

pub fn depending(named: Option<String>) -> AnyView {
    named.map_or_else(nothing, |named| alert("message", say!("These depend on it", "En dépendent"), named))
}

/// Has the keyboard when its dialog opens, and follows each key.
pub fn typed_field(label: &'static str, example: &'static str, text: RwSignal<String>) -> AnyView {
    let typed = move |event| text.set(event_target_value(&event));
    let input = view! { <input value=text.get_untracked() placeholder=example autofocus autocomplete="off" spellcheck="false" on:input=typed /> };
    view! { <label class="field">{span("caption", label)}{input}</label> }.into_any()
}

/// The first rows, under what `head` draws for each column.
pub fn rows_table(preview: &Preview, head: fn(&Field) -> AnyView) -> AnyView {
    let fields = &preview.table.fields[..preview.table.fields.len().min(MOST_COLUMNS)];
    let heads = all(fields, |field| view! { <th scope="col">{head(field)}</th> }.into_any());
    let cell = |(value, field): (&Option<String>, &Field)| {
        let class = if value.is_none() {
            "null"
        } else if field.data_type.is_numeric() {
            "number"
        } else {
            ""
        };
        let text: String = value.as_deref().unwrap_or("NULL").chars().take(LONGEST_LINE).collect();
        view! { <td class=class>{text}</td> }.into_any()
    };
    let rows = all(&preview.cells, |row| view! { <tr>{all(row.iter().zip(fields), cell)}</tr> }.into_any());
    let cut = when(fields.len() < preview.table.fields.len(), || {
        hint(say!(
            "Only the first {MOST_COLUMNS} columns are shown.",
            "Seules les {MOST_COLUMNS} premières colonnes sont affichées."
        ))
    });
    view! {
        <div class="first-rows" tabindex="0" role="group" aria-label=t("First rows", "Premières lignes")>
            <table><thead><tr>{heads}</tr></thead><tbody>{rows}</tbody></table>
        </div>
        {cut}
    }
    .into_any()
}

pub fn preview(file: FileInfo) -> AnyView {
    let name = file.name.clone();
    let content = live(move || match app().files.glimpse.get() {
        None => waiting(t("Reading the file", "Lecture du fichier")),
        Some(Err(failure)) => failure_box(&failure),
        Some(Ok(Glimpse::Nothing)) => {
            hint(t("This file has no text to show.", "Ce fichier n’a aucun texte à afficher."))
        }
        Some(Ok(Glimpse::Image(url))) => {
            view! { <img class="file-image" src=url alt=name.clone() /> }.into_any()
        }
        Some(Ok(Glimpse::Table(preview))) => rows_table(&preview, |field| {
            vec![span("", &field.name), span("caption", field.data_type.to_string())].into_any()
        }),
        Some(Ok(Glimpse::Lines(lines))) => {
            let lines: Vec<String> =
                lines.iter().map(|line| line.chars().take(LONGEST_LINE).collect()).collect();
            preformatted("reading file-text", lines.join("\n"))
        }
    });
    let (title, own) = (relative(&file.path).to_owned(), file.clone());
    let import = when(could_be_table(&file.name), || {
        button(t("Import as a table…", "Importer comme table…"))
            .icon(icon::TABLE)
            .on(move || app().import_form.start(&own))
    });
    let own = file.clone();
    let edit = live(move || {
        let (own, is_text) =
            (own.clone(), matches!(*app().files.glimpse.read(), Some(Ok(Glimpse::Lines(_)))));
        when(own.size == 0 || is_text && own.size <= super::editor::LARGEST_BYTES, || {
            button(t("Edit…", "Modifier…"))
                .icon(icon::CODE)
                .on(move || app().files.dialog.set(Dialog::Edit(Some(own.clone()))))
        })
    });
    let size = span("muted", bytes(file.size));
    let download =
        button(t("Download", "Télécharger")).icon(icon::DOWNLOAD).on(move || download_file(file.clone()));
    dialog(
        "import-dialog",
        title,
        close,
        vec![content, block("dialog-buttons", vec![size, span("spacer", ""), edit, import, download])],
    )
}

pub fn rename(file: FileInfo) -> AnyView {
    let (name, problem) = (RwSignal::new(file.name.clone()), RwSignal::new(None::<String>));
    let title = say!("Rename {}", "Renommer {}", file.name);
    let by_name = Origin { path: Some(file.path.clone()), ..Origin::default() };
    let submit = move || {
        let (file, name) = (file.clone(), name.get_untracked().trim().to_owned());
        if name.trim_matches('.').is_empty() || name.contains(['/', '\\']) {
            return problem
                .set(Some(say!("Enter a name, without a slash.", "Saisissez un nom, sans barre oblique.")));
        }
        spawn_local(async move {
            match app().files.rename(&file, &name).await {
                Ok(()) => close(),
                Err(failure) if failure.detail().contains("PATH_ALREADY_EXISTS") => {
                    problem.try_set(Some(say!(
                        "Another file is named “{name}”.",
                        "Un autre fichier s’appelle «\u{a0}{name}\u{a0}»."
                    )));
                }
                Err(failure) => drop(problem.try_set(Some(failure.detail()))),
            }
        });
    };
    let fields = vec![
        typed_field(t("New name", "Nouveau nom"), "", name),
        hint(t(
            "Its tables keep their names. Code that reads the file by its old name must be changed.",
            "Ses tables gardent leur nom. Le code qui lit le fichier sous son ancien nom devra être modifié.",
        )),
        depending(Dependents::of(&by_name).named()),
        live(move || problem.get().map_or_else(nothing, |text| alert("message bad", text, String::new()))),
        buttons(nothing(), button(t("Rename", "Renommer")).primary().submit()),
    ];
    dialog("", title, close, vec![form("controls", t("Rename", "Renommer"), submit, fields)])
}

pub fn delete(file: FileInfo) -> AnyView {
    let path = relative(&file.path);
    let goes = |import: &Import| import.files().iter().all(|own| is_within(relative(&own.path), path));
    let mut touched: Vec<_> =
        app().tables.readers(path).into_iter().map(|own| (goes(&own), own.table)).collect();
    touched.extend(app().files.tables_at(path).into_iter().map(|(key, goes)| (goes, key.to_string())));
    let (gone, changed): (Vec<_>, _) = touched.into_iter().partition(|(goes, _)| *goes);
    let dependents = depending(Dependents::of(&Origin::file(path)).named());
    let tables = |tables: Vec<(bool, String)>, heading: &'static str| {
        let names: Vec<_> = tables.into_iter().map(|(_, name)| name).collect();
        when(!names.is_empty(), || alert("message", heading.into(), names.join(", ")))
    };
    let lead = match file.is_folder {
        true => t(
            "The folder and all that it holds will be deleted from the lab, for good.",
            "Le dossier et tout son contenu seront définitivement supprimés du labo.",
        ),
        false => t(
            "The file will be deleted from the lab, for good.",
            "Le fichier sera définitivement supprimé du labo.",
        ),
    };
    let title = say!("Delete {}?", "Supprimer {}\u{202f}?", file.name);
    let confirm = button(t("Delete", "Supprimer")).class("button danger").on(move || {
        app().files.delete(file.clone());
        close();
    });
    let body = vec![
        span("", lead),
        hint(t(
            "An original on your computer is left as it is.",
            "L’original sur votre ordinateur reste intact.",
        )),
        tables(
            gone,
            t(
                "These tables come from it, and will be removed too",
                "Ces tables en proviennent, et seront aussi supprimées",
            ),
        ),
        tables(changed, t("These tables will lose its rows", "Ces tables perdront ses lignes")),
        dependents,
        buttons(nothing(), confirm),
    ];
    dialog("", title, close, vec![block("controls", body)])
}
