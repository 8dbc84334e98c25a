//! The model cell: a form, then the fit as it runs, then its report.

mod about;
mod applying;
mod evaluation;
mod features;
mod figures;
mod form;
mod glossary;
mod learnt;
mod parameters;
mod report;
mod runs;
mod tree;
mod tuning;
mod wording;

pub use report::saved_output;

use crate::state::app;
use crate::state::model::{FitProgress, ModelCell, edit};
use crate::state::notebook::Cell;
use crate::widgets::binding::Binding;
use crate::widgets::controls::button;
use crate::widgets::result::failure_box;
use crate::widgets::{block, disclosure, hint, live, nothing, preformatted, span, when};
use crate::words::{figure, t};
use etincelle_model::ModelSpec;
use leptos::prelude::*;

pub fn view(cell: Cell) -> AnyView {
    let own = cell.local::<ModelCell>();
    // A failure here comes up again, in its place, when the cell is run.
    wasm_bindgen_futures::spawn_local(async { drop(app().models.load().await) });
    let spec = Memo::new(move |_| cell.spec::<ModelSpec>().unwrap_or_default());
    let settings = live(move || match spec.get() {
        ModelSpec { unreadable: Some(_), .. } => {
            spec.read().offer().err().map_or_else(nothing, |mistake| failure_box(&mistake.into()))
        }
        current => form::view(cell, &Binding::new(current, move |spec| edit(cell, &spec))),
    });
    let result = live(move || match own.model.get() {
        _ if own.is_training.get() => live(progress),
        Some(model) => report::view(cell, model),
        _ => nothing(),
    });
    block("model", vec![settings, result, live(move || pyspark(cell, &spec.read()))])
}

fn progress() -> AnyView {
    let FitProgress { fit, fits, loss } = app().models.progress.get();
    let title = match fits {
        0 => say!("Preparing the rows…", "Préparation des lignes…"),
        1 => say!("Training…", "Entraînement…"),
        _ if fit + 1 == fits => {
            say!("Training with the best parameters…", "Entraînement avec les meilleurs paramètres…")
        }
        _ => say!(
            "Cross-validation: fit {} of {}",
            "Validation croisée : ajustement {} sur {}",
            fit + 1,
            fits - 1
        ),
    };
    let step = loss.last().map_or(String::new(), |last| {
        say!("Iteration {} · loss {}", "Itération {} · perte {}", loss.len(), figure(*last))
    });
    let bar = || {
        view! { <progress max=fits value=fit aria-label=t("Fits done", "Ajustements terminés") /> }.into_any()
    };
    let status = vec![span("spinner", ""), span("title", title), when(fits > 1, bar), span("muted", step)];
    block("fitting", vec![block("status", status), when(loss.len() > 1, || figures::loss(&loss))])
}

fn pyspark(cell: Cell, spec: &ModelSpec) -> AnyView {
    let Ok(program) = spec.to_pyspark() else { return nothing() };
    let source = program.clone();
    let bar = vec![
        hint(t("The same model, for any Spark.", "Le même modèle, pour n’importe quel Spark.")),
        span("spacer", ""),
        button(t("Run in a Python cell", "Exécuter dans une cellule Python"))
            .on(move || cell.add_python(source.clone())),
    ];
    disclosure(
        "as-pyspark",
        t("As PySpark", "En PySpark").into(),
        vec![block("bar", bar), preformatted("program", program)],
    )
}
