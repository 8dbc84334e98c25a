//! The Models tab.

mod evaluation;
mod form;
mod learnt;
mod wording;

use crate::state::app;
use crate::state::model_form::Judge;
use crate::state::models::Model;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, select_name};
use crate::widgets::result::{cost, failure_box, result_table, waiting};
use crate::widgets::{block, disclosure, heading, hint, live, nothing, preformatted, section};
use crate::words::t;
use leptos::prelude::*;

pub fn view() -> AnyView {
    let models = app().models;
    models.follow_selection();
    let has_tables = Memo::new(|_| !app().tables.catalog.read().is_empty());
    Effect::new(move || {
        app().tables.catalog.track();
        models.prepare();
    });
    live(move || {
        if !has_tables.get() {
            let about = t(
                "A model learns from a table. Open a file or a sample first.",
                "Un modèle apprend à partir d’une table. Ouvrez d’abord un fichier ou un exemple.",
            );
            return block(
                "empty",
                vec![
                    hint(about),
                    button(t("See the samples", "Voir les exemples")).on(|| app().tables.select(None)),
                ],
            );
        }
        let report = live(move || models.model.get().map_or_else(|| live(placeholder), report));
        block("body", vec![live(form::view), block("scroll", vec![report])])
    })
}

fn placeholder() -> AnyView {
    if app().models.busy.get() {
        return waiting(t("Training…", "Entraînement en cours…"));
    }
    let about = t(
        "Choose what to predict and from which columns, then train. Metrics and coefficients appear here.",
        "Choisissez quoi prédire et à partir de quelles colonnes, puis lancez l’entraînement. Les métriques et les coefficients s’afficheront ici.",
    );
    block("empty", vec![hint(about)])
}

fn report(Model { form, trained, milliseconds, jobs, .. }: Model) -> AnyView {
    let judged = match form.judge {
        Judge::Split => say!("Evaluation on the held-out rows", "Évaluation sur les lignes mises de côté"),
        Judge::Table => say!("Evaluation on {}", "Évaluation sur {}", form.test_table),
        Judge::TrainingRows => {
            say!("Evaluation on the training rows", "Évaluation sur les lignes d’entraînement")
        }
    };
    let trained_on = say!(
        "Trained on {}: {}",
        "Entraîné sur {} : {}",
        form.table,
        wording::row_counts(&trained.training_rows)
    );
    let parts = vec![
        block("bar", vec![heading(wording::algorithm(&form.algorithm)), cost(milliseconds, &jobs)]),
        hint(trained_on),
        section("card", judged, evaluation::view(&trained.evaluation)),
        learnt::view(&trained.learnt),
        section(
            "card",
            t("Apply to a table", "Appliquer à une table"),
            vec![live(target), live(predictions)],
        ),
        disclosure(
            "card",
            t("As PySpark", "En PySpark").into(),
            vec![preformatted("reading", trained.program.clone())],
        ),
    ];
    block("report", parts)
}

fn target() -> AnyView {
    let models = app().models;
    let table = select_name(
        t("Table to predict", "Table à prédire"),
        app().tables.names(),
        Binding::of(models.target),
    );
    block(
        "bar",
        vec![
            table,
            button(t("Apply", "Appliquer")).primary().enabled(!models.busy.get()).on(move || models.apply()),
        ],
    )
}

fn predictions() -> AnyView {
    let Some(outcome) = app().models.predictions.get() else { return nothing() };
    match outcome.result {
        Ok(predictions) => {
            let name = format!("{}_predictions", predictions.table);
            let mut parts = predictions.evaluation.as_ref().map(evaluation::view).unwrap_or_default();
            parts.push(result_table(&predictions.rows, &name, cost(outcome.milliseconds, &outcome.jobs)));
            parts.into_any()
        }
        Err(failure) => failure_box(&failure),
    }
}
