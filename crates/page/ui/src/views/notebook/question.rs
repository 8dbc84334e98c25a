//! The field in which a running cell's `input()` is answered.

use crate::browser;
use crate::state::notebook::{Cell, Question};
use crate::widgets::controls::{button, form};
use crate::widgets::{fresh, live, nothing, span};
use crate::words::t;
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;

pub fn view(cell: Cell) -> AnyView {
    let question = cell.local::<Question>();
    live(move || {
        let Some(prompt) = question.prompt.get() else { return nothing() };
        fresh(move || {
            let field = NodeRef::<leptos::html::Input>::new();
            let (kind, label) = (if prompt.is_secret { "password" } else { "text" }, prompt.text.trim());
            let label = span("", if label.is_empty() { t("Your answer", "Votre réponse") } else { label });
            // Shift+Enter would run the cell again.
            let keep_enter = |event: KeyboardEvent| {
                if event.key() == "Enter" {
                    event.stop_propagation();
                }
            };
            let input = view! {
                <label>{label}<input type=kind node_ref=field autocomplete="off" spellcheck="false" on:keydown=keep_enter /></label>
            };
            let send = move || {
                question.answer(field.get_untracked().map(|field| field.value()));
                cell.select();
            };
            browser::focus(".question input");
            let fields = vec![input.into_any(), button(t("Send", "Envoyer")).submit()];
            form("question", t("The cell waits for an answer", "La cellule attend une réponse"), send, fields)
        })
    })
}
