//! The rows that some work gave, or why it gave none.

use super::controls::button;
use super::grid::grid;
use super::{block, icon, nothing, span, when};
use crate::engine::Rows;
use crate::failure::Failure;
use crate::state::{app, tables};
use crate::words::{self, counted, duration, french, t};
use etincelle_protocol::files::ExportFormat;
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

/// `name` is that of the file to download.
pub fn downloads(rows: &Rows, name: &str) -> AnyView {
    let download = |label: &'static str, format| {
        let (rows, name) = (rows.clone(), name.to_owned());
        button(label).icon(icon::DOWNLOAD).on(move || tables::download(rows.clone(), name.clone(), format))
    };
    vec![
        download(t("Download CSV", "Télécharger en CSV"), ExportFormat::Csv),
        when(french(), || download("CSV pour Excel (;)", ExportFormat::CsvFrench)),
    ]
    .into_any()
}

pub fn size(rows: &Rows) -> AnyView {
    let (count, columns) = (words::rows(rows.count()), counted(rows.frame.fields.len(), "column", "colonne"));
    let count = if rows.is_counted() { count } else { say!("Over {count}", "Plus de {count}") };
    span("size", format!("{count} · {columns}"))
}

pub fn result_table(rows: &Rows, name: &str, cost: AnyView) -> AnyView {
    let bar = vec![size(rows), cost, span("spacer", ""), downloads(rows, name)];
    block("result", vec![block("bar", bar), grid(rows.clone())])
}
