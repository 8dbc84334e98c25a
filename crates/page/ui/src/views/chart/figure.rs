//! A figure: its drawing, its captions, its numbers and its downloads.

use super::drawing;
use crate::state::app;
use crate::state::chart::language;
use crate::widgets::controls::button;
use crate::widgets::{all, block, fresh, hint, icon, live, span, table, when};
use crate::words::{t, whole};
use etincelle_protocol::charts::Figure;
use leptos::prelude::*;
use std::sync::Arc;

const LISTED: usize = 500;

pub fn view(figure: Arc<Figure>) -> AnyView {
    fresh(move || {
        let captions = language().captions(&figure);
        let any = !captions.is_empty();
        let captions = block("chart-captions", all(captions, |caption| span("", caption + " ")));
        if figure.points.is_empty() && figure.boxes.is_empty() {
            let why = if any { captions } else { hint(t("There are no rows.", "Il n’y a aucune ligne.")) };
            let heading = span("label", t("Nothing to draw", "Rien à tracer"));
            return block("chart-empty", vec![icon::icon(icon::BARS), heading, why]);
        }
        let listed = RwSignal::new(false);
        let toggle = live(move || {
            let label =
                if listed.get() { t("Hide values", "Masquer les valeurs") } else { t("Values", "Valeurs") };
            button(label)
                .class("button quiet")
                .icon(icon::TABLE)
                .on(move || listed.update(|listed| *listed = !*listed))
        });
        let download = |label: &'static str, format: &'static str| {
            let figure = figure.clone();
            let button = button(label).class("button quiet").icon(icon::DOWNLOAD);
            button.on(move || app().activity.attempt(drawing::download(figure.clone(), format)))
        };
        let actions = block("chart-actions", vec![toggle, download("SVG", "svg"), download("PNG", "png")]);
        let tabled = figure.clone();
        let values = live(move || when(listed.get(), || values(&tabled)));
        block(
            "chart-figure",
            vec![drawing::view(figure.clone()), block("chart-foot", vec![captions, actions]), values],
        )
    })
}

fn values(figure: &Figure) -> AnyView {
    let (headings, rows, total) = language().table(figure, LISTED);
    let table = table(headings, rows.into_iter().map(|row| all(row, |text| span("", text))).collect());
    let more = when(total > LISTED, || {
        hint(say!("The first {LISTED} of {}.", "Les {LISTED} premières sur {}.", whole(total as u64)))
    });
    let label = t("Values of the chart", "Valeurs du graphique");
    view! { <div class="chart-values" role="group" aria-label=label tabindex="0">{table}{more}</div> }
        .into_any()
}
