//! The columns that a model learns from, and how each is read.

use super::form::number_field;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, checkbox, group, select};
use crate::widgets::{all, block, when};
use crate::words::t;
use etincelle_model::{FeatureSpec, ModelSpec, Offer, Role};
use etincelle_plan::{DataType, Field};
use etincelle_protocol::ml::Task;
use leptos::prelude::AnyView;

pub fn is_plain(field: &Field) -> bool {
    !field.data_type.is_nested() && field.data_type != DataType::Vector
}

pub fn view(spec: &Binding<ModelSpec>, offer: &Offer, fields: &[Field]) -> AnyView {
    let (task, used) = (offer.task, spec.value.used_features(offer));
    let is_used = |name: &String| used.iter().any(|feature| feature.column == *name);
    let suits = |field: &&Field| match task {
        Task::Topics => field.data_type == DataType::String || is_used(&field.name),
        _ => is_plain(field) && !(offer.has_label() && field.name == spec.value.label),
    };
    let mut candidates: Vec<Field> = fields.iter().filter(suits).cloned().collect();
    // A column that is gone can still be unticked.
    let gone = used.iter().filter(|feature| fields.iter().all(|field| field.name != feature.column));
    candidates.extend(gone.map(|feature| Field::new(&feature.column, DataType::String, true)));

    let mut chips = all(&candidates, |field| {
        let (spec, own) = (spec.clone(), field.clone());
        let toggle =
            move |on| spec.update(|spec| if on { spec.tick(&own, task) } else { spec.untick(&own.name) });
        checkbox(&field.name, Binding::new(is_used(&field.name), toggle))
    });
    chips.push(when(candidates.len() > 2, || shortcut(spec, task, &candidates, used.is_empty())));
    let position =
        |feature: &&FeatureSpec| spec.value.features.iter().position(|own| own.column == feature.column);
    let readings = all(used.iter().filter_map(position).filter(|_| task != Task::Topics), |index| {
        reading(&spec.part(move |spec| &mut spec.features[index]))
    });
    let legend =
        if task == Task::Topics { t("Texts", "Textes") } else { t("Features", "Variables explicatives") };
    let has_text = used.iter().any(|feature| feature.role == Role::Text);
    let parts = vec![
        block("chips", chips),
        when(!readings.is_empty(), || block("readings", readings)),
        when(has_text, || block("settings-grid", vec![stop_words(spec)])),
    ];
    block("part", vec![group("features", legend, parts)])
}

fn shortcut(spec: &Binding<ModelSpec>, task: Task, candidates: &[Field], is_blank: bool) -> AnyView {
    let numbers: Vec<_> = candidates.iter().filter(|field| field.data_type.is_numeric()).cloned().collect();
    let spec = spec.clone();
    match is_blank {
        true => when(!numbers.is_empty(), || {
            let tick = move || spec.update(|spec| numbers.iter().for_each(|field| spec.tick(field, task)));
            button(t("Tick all numbers", "Cocher tous les nombres")).class("link").on(tick)
        }),
        false => {
            let untick = move || spec.update(|spec| spec.features.clear());
            button(t("Untick all", "Tout décocher")).class("link").on(untick)
        }
    }
}

fn reading(feature: &Binding<FeatureSpec>) -> AnyView {
    let roles = [
        (Role::Number, t("number", "nombre")),
        (Role::Category, t("category", "catégorie")),
        (Role::Text, t("free text", "texte libre")),
    ];
    let role = select(t("Read as", "Lire comme"), roles, feature.part(|feature| &mut feature.role));
    let fill = when(feature.value.role == Role::Number, || {
        let skip = t("skip the row", "ignorer la ligne");
        number_field(t("If missing", "Si absent"), skip, feature.part(|feature| &mut feature.fill))
    });
    group("feature-reading", &feature.value.column, vec![block("pair", vec![role, fill])])
}

fn stop_words(spec: &Binding<ModelSpec>) -> AnyView {
    let languages = [
        (None, t("none", "aucun")),
        (Some("english".to_owned()), t("English", "anglais")),
        (Some("french".to_owned()), t("French", "français")),
    ];
    select(
        t("Common words to drop", "Mots vides à retirer"),
        languages,
        spec.part(|spec| &mut spec.stop_words),
    )
}
