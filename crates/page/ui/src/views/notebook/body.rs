//! The part of a cell that the user fills in.

use crate::state::notebook::Cell;
use crate::views;
use crate::widgets::controls::button;
use crate::widgets::editor::Editor;
use crate::widgets::markdown::{Markup, rendered};
use crate::widgets::{block, fresh, icon, live, span};
use crate::words::{kind_name, t};
use etincelle_notebook::{Kind, Stale};
use leptos::prelude::*;

pub fn view(cell: Cell, kind: Kind) -> AnyView {
    match kind {
        Kind::Steps => views::steps::view(cell),
        Kind::Chart => views::chart::view(cell),
        Kind::Model => views::model::view(cell),
        Kind::Markdown => text(cell),
        Kind::Python | Kind::Sql | Kind::Raw => live(move || match cell.is_folded() {
            true => button(t("Show the code", "Afficher le code"))
                .icon(icon::CODE)
                .class("folded")
                .on(move || cell.enter()),
            false => block("code-box", vec![editor(cell, kind), span("language", kind_name(kind))]),
        }),
    }
}

fn text(cell: Cell) -> AnyView {
    let is_editing = Memo::new(move |_| cell.life().is_editing.get());
    live(move || {
        if is_editing.get() {
            let done = button(t("Done", "Terminé")).class("link").on(move || {
                cell.run();
                cell.select();
            });
            return block("code-box", vec![editor(cell, Kind::Markdown), block("language", vec![done])]);
        }
        let source = cell.source();
        fresh(move || {
            let attachments = cell.peek(|data| data.kept.get("attachments").cloned()).unwrap_or_default();
            let content = match source.trim() {
                "" => span("hint", t("Double-click to write.", "Double-cliquez pour écrire.")),
                _ => rendered(Markup::Markdown { text: source.clone(), attachments }),
            };
            view! { <div class="text" on:dblclick=move |_| cell.enter()>{content}</div> }.into_any()
        })
    })
}

fn editor(cell: Cell, kind: Kind) -> AnyView {
    let (language, label, example) = match kind {
        Kind::Python => ("python", t("Python code", "Code Python"), "spark.range(5).show()"),
        Kind::Sql => ("sql", t("SQL query", "Requête SQL"), "SELECT … FROM …"),
        Kind::Markdown => {
            ("text", "Markdown", t("# A title, **bold**, `code`…", "# Un titre, du **gras**, du `code`…"))
        }
        _ => ("text", t("Raw text", "Texte brut"), ""),
    };
    fresh(move || {
        let mistake = Signal::derive(move || {
            let failure = cell
                .life()
                .failure
                .get()
                .filter(|_| kind == Kind::Sql && cell.stale() != Some(Stale::Edited))?;
            Some((failure.position()?, failure.detail()))
        });
        let python = move |()| {
            let cells = untrack(|| cell.book.cells()).into_iter().filter(|other| *other != cell);
            let code =
                |other: Cell| other.peek(|data| (data.kind == Kind::Python).then(|| data.source.clone()));
            cells.filter_map(code).collect::<Vec<_>>()
        };
        Editor {
            language,
            label,
            example,
            text: Signal::derive(move || cell.source()),
            change: Callback::new(move |text| cell.type_in(text)),
            split: Callback::new(move |at| cell.split(at)),
            leave: Callback::new(move |distance| match cell.neighbour(distance) {
                Some(next)
                    if next.peek(|data| matches!(data.kind, Kind::Python | Kind::Sql) && !data.folded) =>
                {
                    next.enter()
                }
                next => next.into_iter().for_each(Cell::select),
            }),
            python: Callback::new(python),
            wants_focus: cell.life().wants_focus,
            mistake,
        }
        .view()
    })
}
