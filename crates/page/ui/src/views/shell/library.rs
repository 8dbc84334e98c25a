//! The left panel: notebooks, then tables and files.

use crate::browser;
use crate::state::app;
use crate::state::dependents::Dependents;
use crate::state::notebook::Book;
use crate::views::{files, tables};
use crate::widgets::controls::{button, icon_button};
use crate::widgets::menu::menu;
use crate::widgets::{all, block, heading, icon, live};
use crate::words::t;
use leptos::prelude::*;

pub fn view() -> AnyView {
    let notebooks = app().notebooks;
    let create = icon_button(icon::ADD, t("New notebook", "Nouveau notebook")).on(move || {
        notebooks.create();
        app().panels.make_way();
    });
    view! {
        <aside aria-label=t("Notebooks, tables and files", "Notebooks, tables et fichiers") hidden=move || !app().panels.library.get()>
            {crate::views::storage::courses::opener()}
            {block("panel-title", vec![heading("Notebooks"), create])}
            {live(move || block("books", all(notebooks.list.get(), entry)))}
            {tables::panel()}
            {files::panel()}
        </aside>
    }
    .into_any()
}

fn entry(book: Book) -> AnyView {
    let (notebooks, name) = (app().notebooks, book.name());
    let open =
        button(&name).icon(icon::BOOK).class("entry").current(notebooks.current() == book).on(move || {
            notebooks.switch(book);
            app().panels.make_way();
        });
    let more =
        icon_button(icon::DOTS, say!("Actions on the notebook {name}", "Actions sur le notebook {name}"));
    block("book", vec![open, menu(more, move || actions(book))])
}

fn actions(book: Book) -> Vec<AnyView> {
    let (notebooks, name) = (app().notebooks, book.name());
    let item = |label: &'static str, icon| button(label).icon(icon).class("entry");
    let mut question = say!(
        "Delete the notebook “{name}”? This cannot be undone.",
        "Supprimer le notebook « {name} » ? Cette action est définitive."
    );
    if let Some(named) = Dependents::outside(book).named() {
        question +=
            &say!("\n\nThese depend on its steps: {named}.", "\n\nDépendent de ses étapes\u{a0}: {named}.");
    }
    vec![
        item(t("Rename", "Renommer"), icon::EDIT).on(move || {
            notebooks.switch(book);
            browser::focus("#notebook-name");
        }),
        item(t("Duplicate", "Dupliquer"), icon::BOOK).on(move || notebooks.duplicate(book)),
        item(t("Delete", "Supprimer"), icon::REMOVE).on(move || {
            if untrack(|| book.is_blank()) || browser::confirm(&question) {
                notebooks.remove(book);
            }
        }),
    ]
}
