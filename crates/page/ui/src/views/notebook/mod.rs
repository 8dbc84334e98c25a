//! The open notebook.

mod body;
mod cell;
pub mod freshness;
mod history;
mod keys;
mod outputs;
mod question;
pub mod result;
mod toolbar;

use super::shell::welcome;
use crate::state::app;
use crate::state::notebook::Book;
use crate::widgets::controls::button;
use crate::widgets::{all, block, fresh, icon, live, span, when};
use crate::words::{kind_name, t};
use etincelle_notebook::Kind;
use leptos::prelude::*;

const KINDS: [Kind; 6] = [Kind::Python, Kind::Sql, Kind::Steps, Kind::Chart, Kind::Model, Kind::Markdown];

pub fn view(book: Book) -> AnyView {
    if let Some(cell) = book.selected() {
        crate::browser::bring_into_sight(cell.dom_id());
    }
    let is_empty = Memo::new(move |_| book.cells().is_empty());
    let is_unrun = Memo::new(move |_| matches!(book.waiting(), (waiting, all) if waiting == all && all > 0));
    let end = live(move || {
        let label = t("Add a cell", "Ajouter une cellule");
        let buttons = adders(book, "button", || usize::MAX);
        let buttons = view! { <div class="adders" role="group" aria-label=label>{buttons}</div> }.into_any();
        if is_empty.get() { welcome::view(buttons) } else { buttons }
    });
    let unrun = live(move || {
        let text = t(
            "This notebook came from a file or a link. Nothing in it runs until you run it.",
            "Ce notebook vient d’un fichier ou d’un lien. Rien ne s’y exécute tant que vous ne le lancez pas.",
        );
        when(is_unrun.get(), || block("unrun", vec![icon::icon(icon::BOOK), span("", text)]))
    });
    view! {
        {toolbar::view(book)}
        <div class="scroll sheet">
            <div class="cells" class:has-cells=move || !is_empty.get()>
                {unrun}
                <For each=move || book.cells() key=|cell| cell.id children=|one| fresh(move || cell::view(one)) />
                {end}
            </div>
        </div>
    }
    .into_any()
}

fn kind_icon(kind: Kind) -> &'static str {
    match kind {
        Kind::Markdown | Kind::Raw => icon::TEXT,
        Kind::Python => icon::CODE,
        Kind::Sql => icon::DATABASE,
        Kind::Steps => icon::CHAIN,
        Kind::Chart => icon::BARS,
        Kind::Model => icon::FIT,
    }
}

/// A button for each kind of cell, which adds one at `place`.
fn adders(book: Book, class: &'static str, place: impl Fn() -> usize + Copy + 'static) -> Vec<AnyView> {
    all(KINDS, |kind| {
        button(kind_name(kind)).icon(kind_icon(kind)).class(class).on(move || {
            let table =
                untrack(|| app().notebooks.current_table().or(app().tables.names().into_iter().next()));
            book.add(place(), kind, table);
        })
    })
}
