//! What the page shows of saving, offline use and courses.

mod banners;
pub mod courses;
mod details;
mod wording;

pub use banners::banners;
pub use details::menu_entries;

use crate::state::app;
use crate::state::storage::Dialog;
use crate::state::storage::reports::Phase;
use crate::widgets::controls::button;
use crate::widgets::{block, fresh, icon, live, nothing};
use crate::words::t;
use leptos::prelude::*;

/// For the status bar.
pub fn status() -> AnyView {
    let storage = app().storage;
    let saving = live(move || {
        let saving = storage.saving.get();
        let (label, class, mark) = match (saving.problem, saving.saved) {
            (Some(_), _) => (t("Not saved", "Non enregistré"), "kept failing", icon::WARNING),
            (None, false) => (t("Saving…", "Enregistrement…"), "kept", icon::CHECK),
            (None, true) => (t("Saved", "Enregistré"), "kept", icon::CHECK),
        };
        button(label).class(class).icon(mark).id("saving").on(move || storage.show_details())
    });
    let offline = live(move || {
        let offline = storage.offline.get();
        let mark = if offline.phase == Phase::Ready { icon::CHECK } else { icon::CLOUD };
        let label = wording::offline(&offline).0;
        button(label).class("kept").icon(mark).id("offline").on(move || storage.show_details())
    });
    block("keeping", vec![saving, offline])
}

pub fn dialog() -> AnyView {
    let dialog = live(|| match app().storage.dialog.get() {
        Some(Dialog::Courses) => fresh(courses::dialog),
        Some(Dialog::Details) => fresh(details::dialog),
        None => nothing(),
    });
    vec![dialog, details::picker()].into_any()
}

fn close_dialog() {
    app().storage.dialog.set(None);
}
