//! The choice of a table, an algorithm, features and parameters.

use super::wording;
use crate::state::app;
use crate::state::model_form::{Judge, ModelForm, Role};
use crate::widgets::binding::Binding;
use crate::widgets::controls::*;
use crate::widgets::result::failure_box;
use crate::widgets::{all, block, icon, nothing, when};
use crate::words::t;
use etincelle_plan::Field;
use etincelle_protocol::ml::{ParamDefinition, ParamKind, Task};
use leptos::prelude::*;

pub fn view() -> AnyView {
    let models = app().models;
    let choices = Binding::of(models.form);
    let Some(algorithm) = models.algorithm(&choices.value.algorithm) else { return nothing() };
    let fields = app().tables.fields(&choices.value.table);
    let names = models
        .algorithms
        .get()
        .into_iter()
        .map(|algorithm| (algorithm.name.clone(), wording::algorithm(&algorithm.name)));
    // The same parameter can have other values and defaults under another algorithm.
    let switch = move |algorithm| {
        models.form.update(|form| (form.algorithm, form.params) = (algorithm, Default::default()))
    };
    let label = || {
        select_column(
            t("Column to predict", "Colonne à prédire"),
            &fields,
            choices.part(|form| &mut form.label),
        )
    };
    let features = all(choices.value.candidates(&fields, algorithm.task), |field| feature(&choices, field));
    let shows_params = checkbox(
        t("Adjust the parameters", "Ajuster les paramètres"),
        choices.part(|form| &mut form.shows_params),
    );
    let controls = vec![
        select_name(
            t("Training table", "Table d’entraînement"),
            app().tables.names(),
            choices.part(|form| &mut form.table),
        ),
        select(t("Algorithm", "Algorithme"), names, Binding::new(algorithm.name.clone(), switch)),
        when(algorithm.task != Task::Clustering, label),
        group("features", t("Features", "Variables explicatives"), features),
        judge(&choices),
        // k is the one parameter that nobody should leave to its default unawares.
        block(
            "controls",
            all(algorithm.params.iter().filter(|param| param.name == "k"), |param| {
                parameter(&choices, param)
            }),
        ),
        shows_params,
        when(choices.value.shows_params, || {
            block(
                "controls",
                all(algorithm.params.iter().filter(|param| param.name != "k"), |param| {
                    parameter(&choices, param)
                }),
            )
        }),
    ];
    let train =
        button(t("Train", "Entraîner")).icon(icon::PLAY).primary().enabled(!models.busy.get()).submit();
    let failure = models.failure.get().map_or_else(nothing, |failure| failure_box(&failure));
    let parts = vec![block("controls scroll", controls), block("launch", vec![failure, train])];
    form("model-form", t("Model", "Modèle"), || app().models.train(), parts)
}

fn feature(form: &Binding<ModelForm>, field: &Field) -> AnyView {
    let (name, blank) = (field.name.clone(), form.value.feature(field));
    let choice = form.part(move |form| form.features.entry(name.clone()).or_insert_with(|| blank.clone()));
    let roles = [
        (Role::Numeric, t("number", "nombre")),
        (Role::Categorical, t("category", "catégorie")),
        (Role::Text, t("free text", "texte libre")),
    ];
    let details = || {
        let fill = || {
            text_field(
                t("If missing", "Si absent"),
                t("skip the row", "ignorer la ligne"),
                choice.part(|choice| &mut choice.fill),
            )
        };
        let role = select(t("Read as", "Lire comme"), roles, choice.part(|choice| &mut choice.role));
        group(
            "unnamed",
            &field.name,
            vec![block("fields", vec![role, when(choice.value.role == Role::Numeric, fill)])],
        )
    };
    block(
        "feature",
        vec![checkbox(&field.name, choice.part(|choice| &mut choice.used)), when(choice.value.used, details)],
    )
}

fn judge(form: &Binding<ModelForm>) -> AnyView {
    let judges = [
        (Judge::Split, t("a random split", "un tirage aléatoire")),
        (Judge::Table, t("another table", "une autre table")),
        (Judge::TrainingRows, t("the training rows", "les lignes d’entraînement")),
    ];
    let details = match form.value.judge {
        Judge::Split => {
            draw(t("Training share (%)", "Part d’entraînement (%)"), &form.part(|form| &mut form.draw))
        }
        Judge::Table => select_name(
            t("Test table", "Table de test"),
            app().tables.names(),
            form.part(|form| &mut form.test_table),
        ),
        Judge::TrainingRows => nothing(),
    };
    block(
        "controls",
        vec![select(t("Evaluate on", "Évaluer sur"), judges, form.part(|form| &mut form.judge)), details],
    )
}

fn parameter(form: &Binding<ModelForm>, param: &ParamDefinition) -> AnyView {
    let default = match &param.default {
        serde_json::Value::Null => String::new(),
        serde_json::Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let (name, initial) = (param.name.clone(), default.clone());
    let text = form.part(move |form| form.params.entry(name.clone()).or_insert_with(|| initial.clone()));
    let label = wording::parameter(param);
    match &param.kind {
        ParamKind::Boolean => {
            checkbox(&label, Binding::new(text.value == "true", move |on| text.set(on.to_string())))
        }
        ParamKind::Choice(choices) => select_name(&label, choices.clone(), text),
        _ => text_field(&label, &default, text),
    }
}
