//! A trained model: its metrics, then one page at a time of the rest.

use super::{applying, evaluation, figures, glossary, learnt, runs, tuning, wording};
use crate::state::app;
use crate::state::model::{Model, ModelCell, Page};
use crate::state::notebook::Cell;
use crate::widgets::controls::button;
use crate::widgets::{all, block, hint, live, nothing, span};
use crate::words::{figure, t};
use etincelle_model::{Judge, ModelSpec, Offer};
use etincelle_notebook::Output;
use etincelle_protocol::ml::Trained;
use leptos::prelude::*;

pub fn view(cell: Cell, model: Model) -> AnyView {
    let Ok(offer) = model.spec.offer() else { return nothing() };
    let (own, is_tuned) = (cell.local::<ModelCell>(), !model.trained.trials.is_empty());
    let current =
        move || Some(own.page.get()).filter(|page| *page != Page::Tuning || is_tuned).unwrap_or_default();
    let (listed, shown) = (model.clone(), model.clone());
    let tabs = live(move || {
        let buttons = all(pages(&listed), |(page, title)| {
            button(title).class("tab").current(page == current()).on(move || own.page.set(page))
        });
        let label = t("Parts of the report", "Parties du rapport");
        view! { <div class="report-tabs" role="group" aria-label=label>{buttons}</div> }.into_any()
    });
    let parts = vec![
        block(
            "summary",
            vec![
                span("title", title(&model.spec)),
                all(origin(&model.spec, &model.trained), hint).into_any(),
            ],
        ),
        evaluation::metrics(&model.trained.evaluation),
        tabs,
        live(move || block("report-page", page(current(), cell, offer, &shown))),
    ];
    block("model-report", parts)
}

fn pages(model: &Model) -> Vec<(Page, String)> {
    let count = app().models.runs_like(&model.spec).len();
    let mut pages = vec![
        (Page::Evaluation, say!("Evaluation", "Évaluation")),
        (Page::Learnt, learnt::title(&model.trained.learnt).into()),
        (Page::Tuning, say!("Tuning", "Optimisation")),
        (Page::Runs, say!("Runs ({count})", "Essais ({count})")),
        (Page::Apply, say!("Apply to a table", "Appliquer à une table")),
    ];
    pages.retain(|(page, _)| *page != Page::Tuning || !model.trained.trials.is_empty());
    pages
}

fn page(page: Page, cell: Cell, offer: &Offer, model: &Model) -> Vec<AnyView> {
    let (own, trained) = (cell.local::<ModelCell>(), &model.trained);
    match (page, &model.spec.tuning) {
        (Page::Learnt, _) => learnt::view(own, model),
        (Page::Tuning, Some(grid)) => tuning::scores(grid, offer, &trained.trials),
        (Page::Runs, _) => runs::view(cell, model),
        (Page::Apply, _) => applying::view(own, offer.task),
        _ => {
            let mut drawn = evaluation::figures(&trained.evaluation, offer.task);
            drawn.push(figures::loss(&trained.loss));
            vec![block("figures", drawn)]
        }
    }
}

fn title(spec: &ModelSpec) -> String {
    let name = glossary::algorithm(&spec.algorithm);
    match spec.offer().is_ok_and(Offer::has_label) {
        true => say!("{name}, predicting {}", "{name}, pour prédire {}", spec.label),
        false => name,
    }
}

fn origin(spec: &ModelSpec, trained: &Trained) -> [String; 2] {
    let (learnt, judged) =
        (wording::row_counts(&trained.training_rows), wording::row_counts(&trained.evaluation.rows));
    let evaluated = match spec.evaluation.on {
        Judge::Split => {
            say!("Evaluated on the held-out rows: {judged}", "Évalué sur les lignes mises de côté : {judged}")
        }
        Judge::Table => say!("Evaluated on {}: {judged}", "Évalué sur {} : {judged}", spec.evaluation.table),
        Judge::Training => say!("Evaluated on the same rows.", "Évalué sur les mêmes lignes."),
    };
    [say!("Trained on {}: {learnt}", "Entraîné sur {} : {learnt}", spec.table), evaluated]
}

/// What a notebook keeps of a report.
pub fn saved_output(spec: &ModelSpec, trained: &Trained) -> Output {
    let mut lines = vec![title(spec)];
    lines.extend(origin(spec, trained));
    lines.extend(trained.trials.first().map(|best| {
        let values = best.params.iter().map(|(name, value)| format!("{name}={value}"));
        say!("Best parameters: {}", "Meilleurs paramètres : {}", Vec::from_iter(values).join(", "))
    }));
    let metric =
        |(name, value): &(String, f64)| say!("{}: {}", "{} : {}", glossary::metric(name), figure(*value));
    lines.extend(trained.evaluation.metrics.iter().map(metric));
    Output::text(lines.join("\n"))
}
