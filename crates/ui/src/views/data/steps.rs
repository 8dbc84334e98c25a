//! The list of steps, with the form of the one being edited.

use super::{forms, wording};
use crate::browser;
use crate::state::app;
use crate::state::chains::{Draft, Resolved};
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, form, icon_button};
use crate::widgets::result::failure_box;
use crate::widgets::{all, block, hint, icon, live, nothing, span, when};
use crate::words::t;
use etincelle_steps::{Chain, Step};
use leptos::prelude::*;

pub fn view(current: Memo<Option<Resolved>>) -> AnyView {
    let chains = app().chains;
    let editing = Memo::new(move |_| chains.draft.read().as_ref().map(|draft| (draft.index, draft.is_new)));
    let choosing = RwSignal::new(false);
    let list = live(move || {
        let Some(resolved) = current.get() else { return nothing() };
        let mut items =
            all(0..=resolved.chain.steps.len(), |depth| item(&resolved, depth, editing.get().is_none()));
        if let Some((index, is_new)) =
            editing.get().filter(|(index, is_new)| index + usize::from(!is_new) < items.len())
        {
            let form = view! { <li>{live(move || step_form(&resolved))}</li> }.into_any();
            items.splice(index + 1..index + 1 + usize::from(!is_new), [form]);
        }
        view! { <ol>{items}</ol> }.into_any()
    });
    let add = live(move || {
        match current.get().filter(|resolved| editing.get().is_none() && !resolved.results.is_empty()) {
            Some(resolved) => menu(&resolved, choosing),
            None => nothing(),
        }
    });
    view! { <section class="steps" aria-label=t("Steps", "Étapes")>{list}{add}</section> }.into_any()
}

/// Depth 0 is the source.
fn item(resolved: &Resolved, depth: usize, has_tools: bool) -> AnyView {
    let (chains, chain) = (app().chains, &resolved.chain);
    let step = depth.checked_sub(1).map(|index| (index, &chain.steps[index]));
    let (title, summary) = match step {
        Some((_, step)) => (format!("{depth}. {}", wording::title(step)), wording::summary(step)),
        None => ("Source".to_owned(), chain.source.clone()),
    };
    let works = depth < resolved.results.len();
    let is_last = depth == chain.steps.len();
    let preview =
        button(title).class("show").current(works && chains.shown(resolved) == depth).enabled(works);
    let mut parts = vec![
        preview
            .holding(vec![span("summary", summary)], move || chains.depth.set((!is_last).then_some(depth))),
    ];
    parts.extend(step.filter(|_| has_tools).map(|(index, _)| tools(chain, index)));
    if let Some(failure) = resolved.failure.as_ref().filter(|_| depth == resolved.results.len()) {
        let name = &chain.name;
        parts.push(failure_box(failure));
        parts.push(hint(say!(
            "Until this is fixed, {name} stays as it was.",
            "Tant que ce n’est pas corrigé, {name} reste inchangée."
        )));
    } else if let Some((index, Step::Split(_))) = step {
        let (chain, label) =
            (chain.clone(), t("Make a table of the other part", "Créer une table avec l’autre partie"));
        parts.push(button(label).class("link").on(move || chains.open_other_part(chain.clone(), index)));
    }
    view! { <li class="step">{parts}</li> }.into_any()
}

fn tools(chain: &Chain, index: usize) -> AnyView {
    let (chains, number) = (app().chains, index + 1);
    let draft = Draft { index, is_new: false, step: chain.steps[index].clone() };
    let edit = icon_button(icon::EDIT, say!("Edit step {number}", "Modifier l’étape {number}"))
        .on(move || open(draft.clone()));
    let shift = |icon, label, to: Option<usize>| {
        let name = chain.name.clone();
        icon_button(icon, label)
            .enabled(to.is_some())
            .on(move || chains.edit(&name, |chain| chain.move_step(index, to.unwrap_or(index))))
    };
    let up = shift(icon::UP, say!("Move step {number} up", "Monter l’étape {number}"), index.checked_sub(1));
    let down = shift(
        icon::DOWN,
        say!("Move step {number} down", "Descendre l’étape {number}"),
        (number < chain.steps.len()).then_some(number),
    );
    let name = chain.name.clone();
    let remove = icon_button(icon::CLOSE, say!("Remove step {number}", "Supprimer l’étape {number}"));
    let remove = remove.on(move || chains.edit(&name, |chain| chain.remove_step(index)));
    block("tools", vec![edit, up, down, remove])
}

fn open(draft: Draft) {
    app().chains.open(Some(draft));
    browser::focus(".step-form :is(select, input)");
}

/// A new step goes after the one that is previewed.
fn menu(resolved: &Resolved, choosing: RwSignal<bool>) -> AnyView {
    let index = app().chains.shown(resolved);
    let label = match index == resolved.chain.steps.len() {
        true => say!("Add a step", "Ajouter une étape"),
        false => say!("Insert a step at position {}", "Insérer une étape en position {}", index + 1),
    };
    let add = button(label)
        .icon(icon::ADD)
        .primary()
        .id("add-step")
        .on(move || choosing.update(|open| *open = !*open));
    let kinds = when(choosing.get(), || {
        let kind = |step: Step| {
            button(wording::title(&step)).class("entry").on(move || {
                choosing.set(false);
                open(Draft { index, is_new: true, step: step.clone() });
            })
        };
        block("kinds", all(forms::blank_steps(), kind))
    });
    let about = t(
        "Filter, group, join… Steps make a new table and leave this one untouched.",
        "Filtrez, regroupez, joignez… Les étapes créent une nouvelle table sans toucher à celle-ci.",
    );
    block("add", vec![add, kinds, when(resolved.chain.steps.is_empty() && !choosing.get(), || hint(about))])
}

fn step_form(resolved: &Resolved) -> AnyView {
    let chains = app().chains;
    let Some(draft) = chains.draft.get() else { return nothing() };
    let title = wording::title(&draft.step);
    // After a failing step, the last columns known are the best guess.
    let input =
        resolved.results.get(draft.index).or(resolved.results.last()).map_or(&[][..], |(_, fields)| fields);
    let name = &resolved.chain.name;
    let mut others = app().tables.names();
    others.retain(|table| {
        !(chains.is_chain(name) && chains.history.read().present().derives_from(table, name))
    });
    let step = Binding::new(draft, move |draft| chains.draft.set(Some(draft))).part(|draft| &mut draft.step);
    let close = button(t("Close", "Fermer")).on(move || {
        chains.open(None);
        browser::focus("#add-step");
    });
    let apply = button(t("Apply", "Appliquer")).primary().enabled(!chains.applying.get()).submit();
    let parts = vec![
        span("label", title),
        block("controls", forms::controls(&step, input, others)),
        chains.draft_failure.get().map_or_else(nothing, |failure| failure_box(&failure)),
        block("bar", vec![apply, close]),
    ];
    form("step-form", title, || app().chains.apply(), parts)
}
