//! What a cell printed and showed. Saved outputs may come from anyone: none of them runs or loads anything.

use super::{question, result};
use crate::state::notebook::{Cell, Status};
use crate::widgets::markdown::{Markup, rendered};
use crate::widgets::result::failure_box;
use crate::widgets::{block, fresh, hint, live, nothing, preformatted, span, when};
use crate::words::t;
use etincelle_notebook::{Kind, Output};
use leptos::prelude::*;
use serde_json::{Map, Value};

pub fn view(cell: Cell) -> AnyView {
    let life = cell.life();
    let is_recorded = life.is_recorded;
    let outputs = Memo::new(move |_| {
        let kind = cell.kind();
        if life.status.get() == Status::Running && !is_recorded.get() {
            return life.printed.read().outputs();
        }
        let has_own_view = kind.has_form() && cell.is_live();
        let Some(run) = cell.last_run().filter(|_| kind.runs() && !has_own_view) else { return Vec::new() };
        // The last one stands in for the grid or the failure.
        let is_replaced = life.rows.read().is_some() || life.failure.read().is_some();
        run.outputs[..run.outputs.len().saturating_sub(is_replaced.into())].to_vec()
    });
    let groups = Memo::new(move |_| {
        let are_text = |one: &Output, next: &Output| {
            matches!((one, next), (Output::Stream { .. }, Output::Stream { .. }))
        };
        outputs.read().chunk_by(are_text).map(<[Output]>::to_vec).collect::<Vec<_>>()
    });
    // Each is drawn again only when it changes, so that printing leaves the figures alone.
    let group = move |index: usize| {
        let own = Memo::new(move |_| groups.read().get(index).cloned().unwrap_or_default());
        live(move || match &own.get()[..] {
            [] => nothing(),
            [Output::Error(text)] => {
                let role = untrack(|| cell.is_live()).then_some("alert");
                view! { <pre class="traceback" role=role tabindex="0">{without_escapes(text)}</pre> }
                    .into_any()
            }
            [Output::Data(forms)] => data(forms),
            streams => printed(streams),
        })
    };
    let saved =
        view! { <For each=move || 0..groups.read().len() key=|index| *index children=group /> }.into_any();
    let ending = live(move || match (life.failure.get(), life.rows.get()) {
        (Some(failure), _) => failure_box(&failure),
        (None, Some(rows)) if cell.kind() != Kind::Steps => {
            let name = if cell.kind() == Kind::Sql { t("query", "requete") } else { "dataframe" };
            fresh(move || result::view(cell, rows.clone(), name, Vec::new(), None))
        }
        _ => nothing(),
    });
    block("output", vec![saved, question::view(cell), ending])
}

fn printed(streams: &[Output]) -> AnyView {
    let class = |line: &str| match line.chars().next() {
        Some('✓') => "right",
        Some('✗') => "wrong",
        _ => "",
    };
    let mut pieces = Vec::new();
    for stream in streams {
        let Output::Stream { is_error, text } = stream else { continue };
        let text = without_escapes(text);
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        for alike in lines.chunk_by(|one, next| class(one) == class(next)) {
            pieces.push(span(if *is_error { "stderr" } else { class(alike[0]) }, alike.concat()));
        }
    }
    view! { <pre class="printed" role="log" tabindex="0">{pieces}</pre> }.into_any()
}

/// Colours and movements that are meant for a terminal.
fn without_escapes(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let first = pieces.next().unwrap_or_default();
    let rest =
        pieces.map(|piece| piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest));
    std::iter::once(first).chain(rest).collect()
}

/// The richest form that the lab can show.
fn data(forms: &Map<String, Value>) -> AnyView {
    if let Some(figure) = forms.get(etincelle_charts::MEDIA_TYPE) {
        return crate::views::chart::output(figure);
    }
    let text = |mime: &str| forms.get(mime).and_then(Value::as_str).map(str::to_owned);
    let picture = |url: String| view! { <img src=url alt="Figure" /> }.into_any();
    for mime in ["image/png", "image/jpeg", "image/gif"] {
        if let Some(base64) = text(mime) {
            return picture(format!("data:{mime};base64,{}", base64.replace(char::is_whitespace, "")));
        }
    }
    // As an image, SVG has no script and fetches nothing.
    if let Some(svg) = text("image/svg+xml") {
        return picture(format!("data:image/svg+xml,{}", js_sys::encode_uri_component(&svg)));
    }
    if let Some(html) = text("text/html") {
        return rendered(Markup::Html { html, otherwise: text("text/plain").unwrap_or_default() });
    }
    if let Some(text) = text("text/markdown").or_else(|| text("text/latex").map(as_markdown)) {
        return rendered(Markup::Markdown { text, attachments: Value::Null });
    }
    match (text("text/plain"), forms.keys().next()) {
        (Some(text), _) => preformatted("value", text),
        (None, mime) => when(mime.is_some(), || {
            let mime = mime.map_or("", String::as_str);
            hint(say!(
                "A result of type {mime} is not shown.",
                "Un résultat de type {mime} n’est pas affiché."
            ))
        }),
    }
}

fn as_markdown(latex: String) -> String {
    if latex.contains('$') { latex } else { format!("$${latex}$$") }
}
