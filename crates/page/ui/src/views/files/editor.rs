//! The dialog that makes or edits a text file.

use super::dialogs::typed_field;
use crate::browser;
use crate::engine;
use crate::failure::Result;
use crate::state::app;
use crate::state::files::{extension, relative};
use crate::state::replacing::save_edited;
use crate::widgets::controls::button;
use crate::widgets::dialog::dialog;
use crate::widgets::editor::Editor;
use crate::widgets::result::{alert, failure_box, waiting};
use crate::widgets::{block, fresh, hint, live, nothing, span, when};
use crate::words::t;
use etincelle_protocol::files::FileInfo;
use js_sys::{Array, Uint8Array};
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, HtmlDialogElement};

pub const LARGEST_BYTES: u64 = 2_000_000;
const BOM: &str = "\u{feff}";

#[derive(Clone, Copy)]
struct Draft {
    is_new: bool,
    path: RwSignal<String>,
    /// The file as it was read.
    stored: StoredValue<String>,
    text: RwSignal<String>,
    problem: RwSignal<Option<String>>,
}

/// As the editor holds it.
fn plain(stored: &str) -> String {
    stored.strip_prefix(BOM).unwrap_or(stored).replace("\r\n", "\n").replace('\r', "\n")
}

/// None if saving it again as UTF-8 text would damage it.
async fn read(path: &str) -> Result<Option<String>> {
    let bytes = Uint8Array::new(&JsFuture::from(engine::read_file(path).await?.array_buffer()).await?);
    Ok(String::from_utf8(bytes.to_vec()).ok().filter(|text| !text.contains('\0')))
}

impl Draft {
    fn close(self) {
        let is_changed = self.text.get_untracked() != plain(&self.stored.read_value());
        if !is_changed
            || browser::confirm(t("Discard your changes?", "Abandonner vos modifications\u{202f}?"))
        {
            app().files.close_dialog();
        } else if let Ok(Some(element)) = document().query_selector("dialog.file-editor:not([open])") {
            let _ = element.unchecked_into::<HtmlDialogElement>().show_modal();
        }
    }

    fn save(self) {
        spawn_local(async move {
            match self.write().await.unwrap_or_else(|failure| Some(failure.detail())) {
                None => app().files.close_dialog(),
                problem => drop(self.problem.try_set(problem)),
            }
        });
    }

    /// Gives the reason if it does not.
    async fn write(self) -> Result<Option<String>> {
        let (path, stored, text) =
            (self.path.get_untracked(), self.stored.get_value(), self.text.get_untracked());
        let path = if self.is_new { path.trim() } else { &path };
        if self.is_new
            && (path.contains('\\') || path.split('/').any(|name| name.trim_matches('.').is_empty()))
        {
            return Ok(Some(say!(
                "Enter a name such as tools.py or data/notes.txt.",
                "Saisissez un nom tel que outils.py ou donnees/notes.txt."
            )));
        }
        let present = read(path).await;
        if self.is_new && present.is_ok() {
            return Ok(Some(say!(
                "Another file is named “{path}”.",
                "Un autre fichier s’appelle «\u{a0}{path}\u{a0}»."
            )));
        }
        let has_changed =
            t("The file has changed since it was opened.", "Le fichier a changé depuis son ouverture.");
        if present.is_ok_and(|present| present.as_ref() != Some(&stored))
            && !browser::confirm(&say!("{has_changed} Replace it?", "{has_changed} Le remplacer\u{202f}?"))
        {
            return Ok(Some(has_changed.into()));
        }
        let text = if stored.contains("\r\n") { text.replace('\n', "\r\n") } else { text };
        let start = if stored.starts_with(BOM) { BOM } else { "" };
        save_edited(path.into(), &Blob::new_with_str_sequence(&Array::of2(&start.into(), &text.into()))?)
            .await?;
        Ok(None)
    }

    fn editor(self) -> AnyView {
        let language = Memo::new(move |_| match &*extension(self.path.read().trim()) {
            "py" => "python",
            "sql" => "sql",
            _ => "text",
        });
        let wants_focus = RwSignal::new(!self.is_new);
        live(move || {
            let editor = Editor {
                language: language.get(),
                label: t("Content of the file", "Contenu du fichier"),
                example: "",
                text: self.text.into(),
                change: Callback::new(move |text| self.text.set(text)),
                split: Callback::new(|_| ()),
                leave: Callback::new(|_| ()),
                python: Callback::new(|()| Vec::new()),
                wants_focus,
                mistake: Signal::stored(None),
            };
            fresh(move || editor.view())
        })
    }

    fn form(self) -> AnyView {
        let fields = vec![
            when(self.is_new, || typed_field(t("Name", "Nom"), t("tools.py", "outils.py"), self.path)),
            self.editor(),
            live(move || {
                self.problem.get().map_or_else(nothing, |text| alert("message bad", text, String::new()))
            }),
            block(
                "dialog-buttons",
                vec![
                    span("spacer", ""),
                    button(t("Cancel", "Annuler")).on(move || self.close()),
                    button(t("Save", "Enregistrer")).primary().on(move || self.save()),
                ],
            ),
        ];
        let shortcut = move |event: KeyboardEvent| {
            if (event.ctrl_key() || event.meta_key()) && event.key() == "s" {
                event.prevent_default();
                self.save();
            }
        };
        view! { <div class="controls" on:keydown=shortcut>{fields}</div> }.into_any()
    }
}

/// Without a file, it makes one.
pub fn view(file: Option<FileInfo>) -> AnyView {
    let path = file.map(|file| relative(&file.path).to_owned());
    let draft = Draft {
        is_new: path.is_none(),
        path: RwSignal::new(path.clone().unwrap_or_default()),
        stored: StoredValue::default(),
        text: RwSignal::default(),
        problem: RwSignal::default(),
    };
    let is_text = RwSignal::new(draft.is_new.then_some(Ok(true)));
    if let Some(path) = path.clone() {
        spawn_local(async move {
            let found = read(&path).await;
            if let Ok(Some(stored)) = &found {
                draft.text.try_set(plain(stored));
                draft.stored.try_set_value(stored.clone());
            }
            is_text.try_set(Some(found.map(|text| text.is_some())));
        });
    }
    let content = live(move || match is_text.get() {
        None => waiting(t("Reading the file", "Lecture du fichier")),
        Some(Err(failure)) => failure_box(&failure),
        Some(Ok(true)) => fresh(move || draft.form()),
        Some(Ok(false)) => hint(t(
            "This file is not text in UTF-8, so editing it here would damage it.",
            "Ce fichier n’est pas du texte en UTF-8\u{a0}: le modifier ici l’abîmerait.",
        )),
    });
    let title = path.unwrap_or_else(|| t("New file", "Nouveau fichier").into());
    dialog("file-editor", title, move || draft.close(), vec![content])
}
