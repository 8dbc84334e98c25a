//! The frame of the page, and its tabs.

mod data;
mod jobs;
mod models;
mod python;
mod sidebar;
mod sql;
mod status;
mod welcome;

use crate::browser;
use crate::state::{Tab, app};
use crate::widgets::controls::{button, icon_button};
use crate::widgets::{all, block, icon, live, span, when};
use crate::words::t;
use leptos::ev::{self, DragEvent};
use leptos::prelude::*;

pub fn page() -> AnyView {
    let dragging = accept_drops();
    guard_leaving();
    live(move || {
        app().language.track();
        let overlay = live(move || {
            when(dragging.get() > 0, || {
                block("drop", vec![span("", t("Drop to open", "Déposez pour ouvrir"))])
            })
        });
        view! {
            <div class="app">
                {header()}{sidebar::view()}
                <main>{status::notices()}{live(panel)}</main>
                {status::bar()}{overlay}
            </div>
        }
        .into_any()
    })
}

fn panel() -> AnyView {
    let draw = match app().tab.get() {
        Tab::Data => data::view,
        Tab::Sql => sql::view,
        Tab::Python => python::view,
        Tab::Models => models::view,
        Tab::Jobs => jobs::view,
    };
    crate::widgets::fresh(draw)
}

fn header() -> AnyView {
    let tabs = live(|| {
        let tabs = [
            (Tab::Data, t("Data", "Données")),
            (Tab::Sql, "SQL"),
            (Tab::Python, "Python"),
            (Tab::Models, t("Models", "Modèles")),
            (Tab::Jobs, "Jobs"),
        ];
        let tab = |(tab, label)| {
            button(label).class("tab").current(app().tab.get() == tab).on(move || app().tab.set(tab))
        };
        all::<(Tab, &str)>(tabs, tab).into_any()
    });
    let theme = live(|| {
        let switch = match app().dark.get() {
            true => icon_button(icon::SUN, t("Light theme", "Thème clair")),
            false => icon_button(icon::MOON, t("Dark theme", "Thème sombre")),
        };
        switch.on(|| app().switch_theme())
    });
    let language = button(t("Français", "English")).class("button quiet").id("language").on(|| {
        app().switch_language();
        browser::focus("#language");
    });
    view! {
        <header>
            <h1><img src="icon.svg" alt="" />"Étincelle"</h1>
            <nav aria-label=t("Sections", "Rubriques")>{tabs}</nav>
            <span lang=t("fr", "en")>{language}</span>
            {theme}
        </header>
    }
    .into_any()
}

/// Takes files dropped anywhere. Returns how many elements a drag is over.
fn accept_drops() -> RwSignal<u32> {
    let depth = RwSignal::new(0u32);
    let has_files = |event: &DragEvent| {
        event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
    };
    window_event_listener(ev::dragenter, move |event| *depth.write() += u32::from(has_files(&event)));
    window_event_listener(ev::dragleave, move |_| depth.update(|depth| *depth = depth.saturating_sub(1)));
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
        }
    });
    window_event_listener(ev::drop, move |event| {
        depth.set(0);
        if has_files(&event) {
            event.prevent_default();
            app().tables.import(browser::files(event.data_transfer().and_then(|data| data.files())));
        }
    });
    depth
}

/// Nothing outlasts the page, so leaving it with work in it deserves a question.
fn guard_leaving() {
    window_event_listener_untyped("beforeunload", |event| {
        let has_code =
            app().cells.list.read_untracked().iter().any(|cell| !cell.source.read_untracked().is_empty());
        if has_code || app().chains.history.read_untracked().can_undo() {
            event.prevent_default();
        }
    });
}
