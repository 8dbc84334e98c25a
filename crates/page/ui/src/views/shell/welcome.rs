//! An empty notebook: somewhere to drop a file, and the samples with their credits.

use crate::state::app;
use crate::state::tables::Sample;
use crate::views::import::{other_sources, picker};
use crate::widgets::controls::button;
use crate::widgets::{all, block, heading, hint, live, section, span};
use crate::words::{french, t};
use leptos::prelude::*;

/// `cells` are the buttons that add a cell.
pub fn view(cells: AnyView) -> AnyView {
    let pitch = t(
        "Shape data step by step, query it in SQL, train a model or paste PySpark. Nothing to install, and your files never leave this computer.",
        "Transformez vos données étape par étape, interrogez-les en SQL, entraînez un modèle ou collez du PySpark. Rien à installer, et vos fichiers ne quittent jamais cet ordinateur.",
    );
    let zone = vec![
        span("lead", t("Drop your files here", "Déposez vos fichiers ici")),
        hint(t(
            "CSV, JSON, Excel or Parquet, or a notebook (.ipynb, .py)",
            "CSV, JSON, Excel ou Parquet, ou un notebook (.ipynb, .py)",
        )),
        picker(true),
        other_sources(),
    ];
    let content = vec![
        heading(t("A Spark lab in your browser", "Un labo Spark dans votre navigateur")),
        span("pitch", pitch),
        block("zone", zone),
        section("", t("Or write a first cell", "Ou écrivez une première cellule"), vec![cells]),
        crate::views::storage::courses::list(),
        section("", t("Or start from a sample", "Ou partez d’un exemple"), vec![samples()]),
    ];
    block("welcome", content)
}

pub fn samples() -> AnyView {
    live(|| block("samples", all(app().tables.samples.get(), card)))
}

fn card(Sample { file, title, about, credit, licence, url }: Sample) -> AnyView {
    let word = |pair: [String; 2]| pair[usize::from(french())].clone();
    let open = button(word(title))
        .class("open")
        .holding(vec![span("about", word(about))], move || app().tables.open_sample(file.clone()));
    view! {
        <div class="sample">
            {open}
            <small><a href=url target="_blank" rel="noreferrer">{credit}</a>" · "{word(licence)}</small>
        </div>
    }
    .into_any()
}
