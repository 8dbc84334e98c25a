//! The top of the page.

use crate::browser;
use crate::state::app;
use crate::widgets::controls::{button, icon_button};
use crate::widgets::menu::menu;
use crate::widgets::{icon, live};
use crate::words::t;
use leptos::prelude::*;

pub fn view() -> AnyView {
    let panels = app().panels;
    let library = live(move || {
        let is_open = panels.library.get();
        icon_button(icon::PANEL, t("Notebooks, tables and files", "Notebooks, tables et fichiers"))
            .expanded(is_open)
            .on(move || panels.library.set(!is_open))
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
    let skip = button(t("Go to the cells", "Aller aux cellules")).class("button skip").on(|| {
        let book = app().notebooks.current();
        match book.selected().or(book.cells().first().copied()) {
            Some(cell) => cell.select(),
            None => browser::focus(".adders button"),
        }
    });
    view! {
        <header>
            {skip}
            {library}
            <h1><img src="icon.svg" alt="" /><span>"Étincelle"</span></h1>
            {live(name)}
            {super::side::switches()}
            <span lang=t("fr", "en")>{language}</span>
            {theme}
            {menu(icon_button(icon::DOTS, t("Workspace", "Espace de travail")), workspace_menu)}
        </header>
    }
    .into_any()
}

fn name() -> AnyView {
    let book = app().notebooks.current();
    document().set_title(&format!("{} · Étincelle", book.name()));
    let rename = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        book.rename(&input.value());
        input.set_value(&untrack(|| book.name()));
    };
    let label = t("Name of the notebook", "Nom du notebook");
    view! { <input id="notebook-name" aria-label=label prop:value=book.name() autocomplete="off" on:change=rename /> }
        .into_any()
}

fn workspace_menu() -> Vec<AnyView> {
    let shortcuts = button(t("Keyboard shortcuts", "Raccourcis clavier")).icon(icon::KEYBOARD).class("entry");
    let mut entries = crate::views::storage::menu_entries();
    entries.push(shortcuts.on(|| app().panels.shortcuts.set(true)));
    entries
}
