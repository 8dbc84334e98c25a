//! The table that compares runs.

use super::figures::scrolling;
use super::{glossary, wording};
use crate::state::app;
use crate::state::model::{Model, PastRun, edit};
use crate::state::notebook::Cell;
use crate::widgets::controls::icon_button;
use crate::widgets::{block, hint, icon, span, table, when};
use crate::words::{duration, figure, t};
use etincelle_model::{is_larger_better, typed};
use leptos::prelude::*;

/// These say much the same as accuracy, F1 and the area under ROC.
const LEFT_OUT: [&str; 3] = ["weightedPrecision", "weightedRecall", "areaUnderPR"];

pub fn view(cell: Cell, model: &Model) -> Vec<AnyView> {
    let runs = app().models.runs_like(&model.spec);
    let value =
        |run: &PastRun, metric: &str| run.metrics.iter().find(|(name, _)| name == metric).map(|own| own.1);
    let mut metrics =
        model.spec.offer().map_or(Vec::new(), |offer| etincelle_model::metrics(offer.task).to_vec());
    metrics.retain(|name| !LEFT_OUT.contains(name) && runs.iter().any(|run| value(run, name).is_some()));
    // Only figures from the same rows can be ranked.
    let judged = wording::judged_rows(&model.spec);
    let rivals: Vec<_> = runs.iter().filter(|run| wording::judged_rows(&run.spec) == judged).collect();
    let score = |run: &PastRun, metric: &str| {
        let Some(own) = value(run, metric) else { return span("muted", "–") };
        let beats = |other: f64| if is_larger_better(metric) { other > own } else { other < own };
        let is_best = rivals.len() > 1
            && rivals.iter().any(|rival| rival.number == run.number)
            && !rivals.iter().filter_map(|rival| value(rival, metric)).any(beats);
        if is_best {
            view! { <strong class="best">{figure(own)}</strong> }.into_any()
        } else {
            span("", figure(own))
        }
    };
    let row = |run: &PastRun| {
        let mut cells =
            vec![description(run, run.number == model.run), span("muted", wording::judged_rows(&run.spec))];
        cells.extend(metrics.iter().map(|metric| score(run, metric)));
        cells.extend([
            span("muted", duration(run.milliseconds)),
            when(run.number != model.run, || restore(cell, run)),
        ]);
        cells
    };
    let headings = [t("Run", "Essai"), t("Evaluated on", "Évalué sur")].map(String::from).into_iter();
    let headings = headings
        .chain(metrics.iter().map(|name| glossary::metric(name)))
        .chain([t("Time", "Durée"), t("Reuse", "Reprendre")].map(String::from));
    let about = t(
        "Every run of this visit on the same question, from any cell. The best figures on this run’s rows are in bold.",
        "Tous les essais de cette visite sur la même question, toutes cellules confondues. Les meilleurs scores sur les mêmes lignes sont en gras.",
    );
    let compared = table(headings.collect(), runs.iter().map(row).collect());
    vec![hint(about), block("runs", vec![scrolling(t("Runs compared", "Comparaison des essais"), compared)])]
}

fn description(run: &PastRun, is_current: bool) -> AnyView {
    let name = span("", format!("{}. {}", run.number, glossary::algorithm(&run.spec.algorithm)));
    let mut details = vec![wording::columns(&run.spec)];
    details.extend(run.params.iter().map(|(name, value)| format!("{name}={}", typed::shown(value))));
    let badge = when(is_current, || span("badge", t("this one", "celui-ci")));
    vec![block("named", vec![name, badge]), span("details", details.join(" · "))].into_any()
}

fn restore(cell: Cell, run: &PastRun) -> AnyView {
    let (number, spec) = (run.number, run.spec.clone());
    let label = say!("Train again as in run {number}", "Réentraîner comme à l’essai {number}");
    icon_button(icon::UNDO, label).on(move || {
        edit(cell, &spec);
        cell.run();
    })
}
