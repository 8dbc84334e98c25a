//! Controls for an estimator's parameters, made from the definitions that `pyspark.ml` uses.

use super::glossary;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{checkbox, select, text_field};
use crate::widgets::{all, block, disclosure, when};
use crate::words::t;
use etincelle_model::{ModelSpec, Offer, typed};
use etincelle_protocol::ml::{ParamDefinition, ParamKind, Task};
use leptos::prelude::*;
use serde_json::Value as Json;

pub fn view(spec: &Binding<ModelSpec>, offer: &Offer, definitions: &[ParamDefinition]) -> AnyView {
    let is_tuned =
        |name: &String| spec.value.tuning.as_ref().is_some_and(|tuning| tuning.grid.contains_key(name));
    let free = || definitions.iter().filter(|param| !is_tuned(&param.name));
    let main = offer.main_params.iter().filter_map(|name| free().find(|param| param.name == *name));
    let mut others: Vec<_> =
        free().filter(|param| !offer.main_params.contains(&param.name.as_str())).collect();
    others.sort_by_key(|param| param.kind == ParamKind::Boolean);

    let standardize = || {
        let label = t("Put the features on one scale", "Mettre les variables à la même échelle");
        checkbox(label, spec.part(|spec| &mut spec.standardize))
    };
    let one_vs_rest = || {
        let label = t("One model for each class (one-vs-rest)", "Un modèle par classe (un contre tous)");
        checkbox(label, spec.part(|spec| &mut spec.one_vs_rest))
    };
    let is_binary = offer.most_classes == 2;
    let mut first = all(main, |param| control(spec, offer, param));
    first.push(when(offer.needs_scaling || spec.value.standardize, standardize));
    first.push(when(is_binary, one_vs_rest));
    let mut rest = all(&others, |param| control(spec, offer, param));
    rest.push(when(offer.task == Task::Classification && !is_binary, one_vs_rest));

    let summary = match others.iter().filter(|param| spec.value.params.contains_key(&param.name)).count() {
        0 => say!("More parameters", "Autres paramètres"),
        count => say!("More parameters ({count} set)", "Autres paramètres ({count} modifiés)"),
    };
    let more = when(!others.is_empty(), || disclosure("more", summary, vec![block("settings-grid", rest)]));
    block("part", vec![block("settings-grid", first), more])
}

/// Only a value that differs from the default is stored.
fn control(spec: &Binding<ModelSpec>, offer: &Offer, param: &ParamDefinition) -> AnyView {
    let label = glossary::parameter(offer, param);
    let given = spec.value.params.get(&param.name).filter(|value| !value.is_null());
    let current = given.unwrap_or(&param.default).clone();
    let (spec, own) = (spec.clone(), param.clone());
    let set = move |value: Json| {
        spec.update(|spec| match value.is_null() || value == own.default {
            true => drop(spec.params.remove(&own.name)),
            false => drop(spec.params.insert(own.name.clone(), value)),
        });
    };
    let automatic = t("automatic", "automatique");
    match param.kind.clone() {
        ParamKind::Boolean => checkbox(&label, Binding::new(current == true, move |on: bool| set(on.into()))),
        ParamKind::Choice(choices) => {
            let unset = param.default.is_null().then(|| (Json::Null, automatic.to_owned()));
            let options =
                unset.into_iter().chain(choices.into_iter().map(|choice| (choice.as_str().into(), choice)));
            select(&label, options, Binding::new(current, set))
        }
        kind => {
            let example =
                if param.default.is_null() { automatic.into() } else { typed::shown(&param.default) };
            let text =
                Binding::new(typed::shown(&current), move |text: String| set(typed::value(&text, &kind)));
            text_field(&label, &example, text)
        }
    }
}
