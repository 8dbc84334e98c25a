//! The notebook's deleted cells and earlier text, to bring back.

use super::kind_icon;
use crate::browser;
use crate::state::notebook::Book;
use crate::widgets::controls::{button, icon_button};
use crate::widgets::dialog::dialog;
use crate::widgets::{all, block, fresh, hint, icon, live, preformatted, span, when};
use crate::words::{kind_name, t};
use etincelle_notebook::Earlier;
use leptos::prelude::*;
use std::sync::Arc;

pub fn opener(book: Book) -> AnyView {
    let is_open = RwSignal::new(false);
    let list = live(move || when(is_open.get(), || fresh(move || list(book, is_open))));
    vec![icon_button(icon::CLOCK, title()).on(move || is_open.set(true)), list].into_any()
}

fn title() -> &'static str {
    t("Deleted cells and earlier text", "Cellules supprimées et textes antérieurs")
}

fn list(book: Book, is_open: RwSignal<bool>) -> AnyView {
    let entries = Memo::new(move |_| book.earlier());
    let body = live(move || {
        let entries = entries.get();
        if entries.is_empty() {
            return hint(t(
                "Nothing yet. Cells that you delete and text that you replace will be kept here.",
                "Rien pour l’instant. Les cellules supprimées et les textes remplacés seront conservés ici.",
            ));
        }
        let about = hint(t(
            "Each comes back as a new cell. They stay in this browser: no export or archive has them.",
            "Chacun revient dans une nouvelle cellule. Ils restent dans ce navigateur : aucun export ni aucune archive ne les contient.",
        ));
        let forget = button(t("Forget them all", "Tout oublier")).on(move || {
            if browser::confirm(t("Forget them for good?", "Les oublier définitivement ?")) {
                book.forget_earlier();
            }
        });
        let entries = all(entries, |earlier| entry(book, earlier, is_open));
        block("history", vec![about, entries.into_any(), block("bar", vec![forget])])
    });
    dialog("wide", title().into(), move || is_open.set(false), vec![body])
}

fn entry(book: Book, earlier: Arc<Earlier>, is_open: RwSignal<bool>) -> AnyView {
    let what =
        if earlier.deleted { t("Deleted", "Supprimée") } else { t("Earlier text", "Texte antérieur") };
    let time = js_sys::Date::new(&(earlier.at as f64).into());
    let style = browser::object(&[("dateStyle", &"medium".into()), ("timeStyle", &"short".into())]);
    let top = vec![
        icon::icon(kind_icon(earlier.kind)),
        span("", format!("{} · {what}", kind_name(earlier.kind))),
        span("muted", String::from(time.to_locale_string(t("en-GB", "fr"), &style))),
        span("spacer", ""),
    ];
    let text = when(!earlier.source.is_empty(), || preformatted("", earlier.source.clone()));
    let restore = button(t("Bring back", "Récupérer")).on(move || {
        let cell = book.bring_back(&earlier);
        is_open.set(false);
        // After the dialog has given the keyboard back to its opener.
        request_animation_frame(move || request_animation_frame(move || cell.select()));
    });
    block("earlier", vec![block("bar", top.into_iter().chain([restore]).collect()), text])
}
