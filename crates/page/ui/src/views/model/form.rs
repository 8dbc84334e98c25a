//! The choice of a table, an algorithm, what to predict and the rows to judge on.

use super::{about, features, glossary, parameters, tuning, wording};
use crate::state::app;
use crate::state::notebook::Cell;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, select, select_name, text_field};
use crate::widgets::{all, block, hint, icon, live, nothing, span, when};
use crate::words::t;
use etincelle_model::{EvaluationSpec, Judge, ModelSpec, OFFERS, Offer, typed};
use etincelle_plan::Field;
use etincelle_protocol::ml::Task;
use leptos::prelude::*;
use serde_json::Value as Json;

pub fn view(cell: Cell, spec: &Binding<ModelSpec>) -> AnyView {
    let offer = spec.value.offer().unwrap_or(&OFFERS[0]);
    let (fields, params) = (app().tables.fields(&spec.value.table), app().models.params(offer.name));
    let mut subject = vec![table(spec), algorithm(spec)];
    subject.extend(columns(spec, offer, &fields));
    let about = match app().tables.names().is_empty() && spec.value.table.is_empty() {
        true => t(
            "A model learns from a table. Open a file or a sample first.",
            "Un modèle apprend à partir d’une table. Ouvrez d’abord un fichier ou un exemple.",
        ),
        false => about::algorithm(offer.name),
    };
    let parts = vec![
        block("part", vec![block("settings-grid subject", subject), hint(about)]),
        when(offer.task != Task::Recommendation && !spec.value.table.is_empty(), || {
            features::view(spec, offer, &fields)
        }),
        parameters::view(spec, offer, &params),
        block(
            "part joined",
            vec![block("settings-grid", evaluation(&spec.part(|spec| &mut spec.evaluation)))],
        ),
        tuning::form(spec, offer, &params),
        live(move || launch(cell)),
    ];
    block("settings", parts)
}

fn launch(cell: Cell) -> AnyView {
    let action = match cell.is_busy() {
        true => button(t("Stop training", "Arrêter l’entraînement")).icon(icon::STOP).on(move || cell.stop()),
        false => button(t("Train", "Entraîner")).icon(icon::PLAY).primary().on(move || cell.run()),
    };
    block("launch", vec![action])
}

/// A name stays chosen while what it names is absent: a cell above may make it.
pub fn select_kept(label: &str, mut names: Vec<String>, chosen: Binding<String>) -> AnyView {
    if !chosen.value.is_empty() && !names.contains(&chosen.value) {
        names.push(chosen.value.clone());
    }
    select_name(label, names, chosen)
}

pub fn number_field(label: &str, example: &str, value: Binding<Json>) -> AnyView {
    let text = Binding::new(typed::shown(&value.value), move |text: String| value.set(typed::number(&text)));
    text_field(label, example, text)
}

fn table(spec: &Binding<ModelSpec>) -> AnyView {
    let whole = spec.clone();
    let switch = move |table: String| {
        let fields = untrack(|| app().tables.fields(&table));
        whole.update(|spec| spec.switch_table(table, &fields));
    };
    let chosen = Binding::new(spec.value.table.clone(), switch);
    select_kept(t("Training table", "Table d’entraînement"), app().tables.names(), chosen)
}

fn algorithm(spec: &Binding<ModelSpec>) -> AnyView {
    let option = |offer: &Offer| {
        let (name, chosen) = (offer.name, offer.name == spec.value.algorithm);
        view! { <option value=name prop:selected=chosen>{glossary::algorithm(name)}</option> }.into_any()
    };
    let groups = all(OFFERS.chunk_by(|a, b| a.task == b.task), |offers| {
        let (label, options) = (wording::task(offers[0].task), all(offers, option));
        view! { <optgroup label=label>{options}</optgroup> }.into_any()
    });
    let unknown = when(spec.value.offer().is_err(), || {
        view! { <option disabled=true prop:selected=true>{spec.value.algorithm.clone()}</option> }.into_any()
    });
    let spec = spec.clone();
    let change = move |event| {
        if let Some(offer) = Offer::named(&event_target_value(&event)) {
            spec.update(|spec| spec.switch_algorithm(offer, t("english", "french")));
        }
    };
    let caption = span("caption", t("Algorithm", "Algorithme"));
    view! { <label class="field">{caption}<select on:change=change>{unknown}{groups}</select></label> }
        .into_any()
}

fn columns(spec: &Binding<ModelSpec>, offer: &Offer, fields: &[Field]) -> Vec<AnyView> {
    let plain = fields.iter().filter(|field| features::is_plain(field));
    let names: Vec<_> = plain.map(|field| field.name.clone()).collect();
    let column =
        |label, reach: fn(&mut ModelSpec) -> &mut String| select_kept(label, names.clone(), spec.part(reach));
    match offer.task {
        Task::Classification | Task::Regression => {
            let whole = spec.clone();
            // Left ticked, it would come back as a feature with the next label.
            let choose = move |label: String| {
                whole.update(|spec| {
                    spec.untick(&label);
                    spec.label = label;
                });
            };
            let chosen = Binding::new(spec.value.label.clone(), choose);
            vec![select_kept(t("Column to predict", "Colonne à prédire"), names.clone(), chosen)]
        }
        Task::Recommendation => vec![
            column(t("User", "Utilisateur"), |spec| &mut spec.user),
            column(t("Item", "Article"), |spec| &mut spec.item),
            column(t("Rating", "Note"), |spec| &mut spec.label),
        ],
        Task::Clustering | Task::Topics => vec![nothing()],
    }
}

fn evaluation(spec: &Binding<EvaluationSpec>) -> Vec<AnyView> {
    let judges = [
        (Judge::Split, t("a random split", "un tirage aléatoire")),
        (Judge::Table, t("another table", "une autre table")),
        (Judge::Training, t("the training rows", "les lignes d’entraînement")),
    ];
    let mut controls = vec![select(t("Evaluate on", "Évaluer sur"), judges, spec.part(|spec| &mut spec.on))];
    match spec.value.on {
        Judge::Split => controls.extend([
            number_field(
                t("Training share (%)", "Part d’entraînement (%)"),
                "",
                spec.part(|spec| &mut spec.percent),
            ),
            number_field(t("Seed of the split", "Graine du tirage"), "", spec.part(|spec| &mut spec.seed)),
        ]),
        Judge::Table => {
            let chosen = spec.part(|spec| &mut spec.table);
            controls.push(select_kept(t("Test table", "Table de test"), app().tables.names(), chosen));
        }
        Judge::Training => {}
    }
    controls
}
