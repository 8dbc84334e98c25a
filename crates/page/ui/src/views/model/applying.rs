//! Using a trained model on other rows.

use super::form::select_kept;
use super::{evaluation, wording};
use crate::state::app;
use crate::state::model::{ModelCell, RECOMMENDED_ITEMS};
use crate::views::notebook::freshness::mark;
use crate::widgets::binding::Binding;
use crate::widgets::controls::button;
use crate::widgets::result::{cost, failure_box, result_table};
use crate::widgets::{block, hint, live, nothing};
use crate::words::t;
use etincelle_protocol::ml::Task;
use leptos::prelude::*;

pub fn view(own: ModelCell, task: Task) -> Vec<AnyView> {
    vec![live(move || target(own)), live(move || predictions(own, task))]
}

fn target(own: ModelCell) -> AnyView {
    let table =
        select_kept(t("Table to predict", "Table à prédire"), app().tables.names(), Binding::of(own.target));
    let apply =
        button(t("Apply", "Appliquer")).primary().enabled(!own.is_applying.get()).on(move || own.apply());
    block("bar target", vec![table, apply])
}

fn predictions(own: ModelCell, task: Task) -> AnyView {
    let Some(outcome) = own.predictions.get() else { return nothing() };
    let predictions = match outcome.result {
        Ok(predictions) => predictions,
        Err(failure) => return failure_box(&failure),
    };
    let name = format!("{}_predictions", predictions.table);
    let stale = live(move || app().freshness.stale(&own.prediction_reads.read()).map_or_else(nothing, mark));
    let foot = vec![cost(outcome.milliseconds, &outcome.jobs), stale].into_any();
    let mut parts = vec![result_table(&predictions.rows, &name, foot)];
    if let Some(judged) = &predictions.evaluation {
        parts.push(hint(say!(
            "Evaluated on {}: {}",
            "Évalué sur {} : {}",
            predictions.table,
            wording::row_counts(&judged.rows)
        )));
        parts.extend([evaluation::metrics(judged), block("figures", evaluation::figures(judged, task))]);
    }
    block("report-page", parts)
}

pub fn recommendations(own: ModelCell) -> AnyView {
    match own.recommendations.get() {
        Some(outcome) => match &outcome.result {
            Ok(rows) => result_table(rows, "recommendations", cost(outcome.milliseconds, &outcome.jobs)),
            Err(failure) => failure_box(failure),
        },
        None => {
            let label = say!(
                "List the top {RECOMMENDED_ITEMS} for every user",
                "Lister les {RECOMMENDED_ITEMS} meilleurs pour chaque utilisateur"
            );
            block("bar", vec![button(label).enabled(!own.is_applying.get()).on(move || own.recommend())])
        }
    }
}
