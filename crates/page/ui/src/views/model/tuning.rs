//! Cross-validated tuning: its grid in the form, and its scores in the report.

use super::figures::{scrolling, share_bar};
use super::form::number_field;
use super::glossary;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{checkbox, group, icon_button, select, text_field};
use crate::widgets::{all, block, hint, icon, span, table, when};
use crate::words::{counted, figure, t};
use etincelle_model::{ModelSpec, Offer, TuningSpec, is_larger_better, metrics, tuning_metrics, typed};
use etincelle_protocol::ml::{ParamDefinition, ParamKind, Trial};
use leptos::prelude::*;
use serde_json::Value as Json;

pub fn form(spec: &Binding<ModelSpec>, offer: &Offer, definitions: &[ParamDefinition]) -> AnyView {
    let mut first = TuningSpec::default();
    definitions.iter().filter(|param| param.name == offer.main_params[0]).for_each(|param| first.add(param));
    let tuning = spec.part(|spec| &mut spec.tuning);
    let switch = tuning.clone();
    let toggle = Binding::new(tuning.value.is_some(), move |on: bool| switch.set(on.then(|| first.clone())));
    let mut parts = vec![checkbox(t("Tune by cross-validation", "Optimiser par validation croisée"), toggle)];
    if let Some(current) = &tuning.value {
        let tuning = tuning.variant(current, Some);
        parts.push(block("axes", all(current.grid.keys(), |name| axis(&tuning, offer, name, definitions))));
        parts.push(block("settings-grid", options(&tuning, offer, spec.value.one_vs_rest, definitions)));
        parts.push(hint(effort(current)));
    }
    block("part joined", parts)
}

fn axis(tuning: &Binding<TuningSpec>, offer: &Offer, name: &str, definitions: &[ParamDefinition]) -> AnyView {
    let param = definitions.iter().find(|param| param.name == name);
    let label = param.map_or(name.to_owned(), |param| glossary::parameter(offer, param));
    let (key, removed, whole) = (name.to_owned(), name.to_owned(), tuning.clone());
    let values = tuning.part(move |tuning| tuning.grid.entry(key.clone()).or_default());
    let control = match param.map_or(ParamKind::Text, |param| param.kind.clone()) {
        ParamKind::Boolean => choices(&label, vec![true.into(), false.into()], &values),
        ParamKind::Choice(options) => choices(&label, options.into_iter().map(Json::from).collect(), &values),
        kind => {
            let shown = typed::all_shown(&values.value);
            let text = Binding::new(shown, move |text: String| values.set(typed::values(&text, &kind)));
            text_field(&say!("{label}: values to try", "{label} : valeurs à essayer"), "1; 2; 3", text)
        }
    };
    let remove = icon_button(icon::CLOSE, say!("Do not tune {name}", "Ne pas optimiser {name}"));
    block("axis", vec![control, remove.on(move || whole.update(|tuning| drop(tuning.grid.remove(&removed))))])
}

fn choices(label: &str, options: Vec<Json>, chosen: &Binding<Vec<Json>>) -> AnyView {
    let chips = all(options, |option| {
        let (text, is_on, chosen) = (typed::shown(&option), chosen.value.contains(&option), chosen.clone());
        let toggle = move |on| {
            chosen.update(|all| if on { all.push(option.clone()) } else { all.retain(|own| *own != option) });
        };
        checkbox(&text, Binding::new(is_on, toggle))
    });
    group("", label, vec![block("chips", chips)])
}

fn options(
    tuning: &Binding<TuningSpec>,
    offer: &Offer,
    one_vs_rest: bool,
    definitions: &[ParamDefinition],
) -> Vec<AnyView> {
    let whole = tuning.clone();
    let add = Binding::new(None, move |param: Option<ParamDefinition>| {
        whole.update(|tuning| param.iter().for_each(|param| tuning.add(param)));
    });
    let free = definitions.iter().filter(|param| !tuning.value.grid.contains_key(&param.name));
    let free = [(None, t("Choose…", "Choisir…").to_owned())]
        .into_iter()
        .chain(free.map(|param| (Some(param.clone()), glossary::parameter(offer, param))));
    let metrics = tuning_metrics(offer.task, one_vs_rest).into_iter().enumerate();
    let metrics = metrics.map(|(index, name)| ((index > 0).then(|| name.to_owned()), glossary::metric(name)));
    let metric = tuning.part(|tuning| &mut tuning.metric);
    let chosen = metric.value.clone().filter(|name| name != etincelle_model::metrics(offer.task)[0]);
    vec![
        select(t("Also tune", "Optimiser aussi"), free, add),
        select(t("Metric", "Métrique"), metrics, Binding::new(chosen, move |name| metric.set(name))),
        number_field(t("Folds", "Plis"), "", tuning.part(|tuning| &mut tuning.folds)),
        number_field(t("Seed of the folds", "Graine des plis"), "", tuning.part(|tuning| &mut tuning.seed)),
    ]
}

fn effort(tuning: &TuningSpec) -> String {
    let (combinations, folds) = (tuning.combinations(), tuning.folds.as_u64().unwrap_or_default() as usize);
    say!(
        "{} × {} = {}, then one more with the best values.",
        "{} × {} = {}, puis un dernier avec les meilleures valeurs.",
        counted(combinations, "combination", "combinaison"),
        counted(folds, "fold", "pli"),
        counted(combinations.saturating_mul(folds), "fit", "ajustement")
    )
}

/// `trials` come best first.
pub fn scores(spec: &TuningSpec, offer: &Offer, trials: &[Trial]) -> Vec<AnyView> {
    let metric = spec.metric.as_deref().unwrap_or(metrics(offer.task)[0]);
    let largest = trials.iter().fold(f64::MIN_POSITIVE, |largest, trial| largest.max(trial.score.abs()));
    let row = |(rank, trial): (usize, &Trial)| {
        let place =
            vec![span("", (rank + 1).to_string()), when(rank == 0, || span("badge", t("kept", "retenu")))];
        let values = trial.params.values().map(|value| span("code", typed::shown(value)));
        let figures = [share_bar(trial.score, largest), span("muted", format!("± {}", figure(trial.spread)))];
        [block("named", place)].into_iter().chain(values).chain(figures).collect()
    };
    let ends = [glossary::metric(metric), t("Standard deviation", "Écart type").into()];
    let headings = [t("Rank", "Rang").to_owned()].into_iter().chain(spec.grid.keys().cloned()).chain(ends);
    let order = match is_larger_better(metric) {
        true => t("Higher is better.", "Plus le score est haut, mieux c’est."),
        false => t("Lower is better.", "Plus le score est bas, mieux c’est."),
    };
    let about = say!(
        "Each score is the mean over {} folds of the training rows. {order}",
        "Chaque score est la moyenne sur {} plis des lignes d’entraînement. {order}",
        spec.folds
    );
    let scores = table(headings.collect(), trials.iter().enumerate().map(row).collect());
    vec![hint(about), scrolling(t("Scores of the combinations", "Scores des combinaisons"), scores)]
}
