//! The rows that some work gave, or why it gave none.

use super::controls::button;
use super::grid::grid;
use super::{block, nothing, span, when};
use crate::engine::Rows;
use crate::failure::Failure;
use crate::state::app;
use crate::words::{self, counted, duration};
use leptos::prelude::*;

pub fn alert(class: &'static str, heading: String, detail: String) -> AnyView {
    let detail = when(!detail.is_empty(), || span("detail", detail));
    view! { <div class=class role="alert"><strong>{heading}</strong>{detail}</div> }.into_any()
}

pub fn failure_box(failure: &Failure) -> AnyView {
    alert(
        if failure.is_cancellation() { "message" } else { "message bad" },
        failure.heading(),
        failure.detail(),
    )
}

pub fn waiting(text: &'static str) -> AnyView {
    block("empty", vec![span("spinner", ""), span("", text)])
}

/// How long some work took, and the way to its jobs.
pub fn cost(milliseconds: f64, jobs: &[u32]) -> AnyView {
    let link = jobs.last().copied().map_or_else(nothing, |last| {
        button(counted(jobs.len(), "job", "job")).class("link").on(move || app().jobs.show(last))
    });
    block("cost", vec![span("muted", duration(milliseconds)), link])
}

pub fn size(rows: &Rows) -> AnyView {
    let (count, columns) = (words::rows(rows.count()), counted(rows.frame.fields.len(), "column", "colonne"));
    let count = if rows.is_counted() { count } else { say!("Over {count}", "Plus de {count}") };
    span("size", format!("{count} · {columns}"))
}

pub fn result_table(rows: &Rows, name: &str, cost: AnyView) -> AnyView {
    let bar = vec![size(rows), cost, span("spacer", ""), crate::views::download::menu(rows, name)];
    block("result", vec![block("bar", bar), grid(rows.clone())])
}
