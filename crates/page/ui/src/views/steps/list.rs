//! The row of steps, and the form of the one being edited.

use super::{forms, wording};
use crate::browser;
use crate::state::app;
use crate::state::chains::Resolved;
use crate::state::notebook::Cell;
use crate::state::steps::{self, Draft, Steps};
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, form, icon_button};
use crate::widgets::menu::menu;
use crate::widgets::result::failure_box;
use crate::widgets::{all, block, icon, live, nothing, span, when};
use crate::words::t;
use etincelle_steps::{Chain, Step};
use leptos::prelude::*;

pub fn view(cell: Cell, current: Memo<Resolved>) -> AnyView {
    let state = cell.local::<Steps>();
    let editing = Memo::new(move |_| state.draft.read().as_ref().map(|draft| (draft.index, draft.is_new)));
    let items = live(move || {
        let resolved = current.get();
        let count = resolved.chain.steps.len();
        when(count > 0, || all(0..=count, |depth| item(cell, &resolved, depth, editing.get())).into_any())
    });
    let add = live(move || {
        let resolved = current.get();
        when(editing.get().is_none() && !resolved.results.is_empty(), || add(cell, &resolved))
    });
    let form = live(move || step_form(cell, &current.get()));
    view! { <ol class="steps" aria-label=t("Steps", "Étapes")>{items}{add}</ol>{form} }.into_any()
}

/// The place in `results` of what is previewed.
pub fn shown(cell: Cell, resolved: &Resolved) -> usize {
    cell.local::<Steps>().depth.get().unwrap_or(usize::MAX).min(resolved.operations.len())
}

/// Depth 0 is the source.
fn item(cell: Cell, resolved: &Resolved, depth: usize, editing: Option<(usize, bool)>) -> AnyView {
    let chain = &resolved.chain;
    let step = depth.checked_sub(1).map(|index| (index, &chain.steps[index]));
    let (title, summary) = match step {
        Some((_, step)) => (format!("{depth}. {}", wording::title(step)), wording::summary(step)),
        None => ("Source".to_owned(), chain.source.clone()),
    };
    let works = depth < resolved.results.len();
    let is_last = depth == chain.steps.len();
    let is_current = match editing {
        Some((index, is_new)) => depth == index + usize::from(!is_new),
        None => works && shown(cell, resolved) == depth,
    };
    let preview = button(title).class("show").current(is_current).enabled(works);
    let mut parts = vec![preview.holding(vec![span("summary", summary)], move || {
        if is_last { steps::changed(cell) } else { steps::show_step(cell, Some(depth)) }
    })];
    parts.extend(step.filter(|_| editing.is_none()).map(|(index, _)| tools(cell, chain, index)));
    if let Some((index, Step::Split(_))) = step.filter(|_| works) {
        let label = t("Make a table of the other part", "Créer une table avec l’autre partie");
        parts.push(button(label).class("link").on(move || steps::open_other_part(cell, index)));
    }
    let fails =
        resolved.failure.is_some() && depth == resolved.results.len() && cell.life().failure.read().is_some();
    view! { <li class=if fails { "step failing" } else { "step" }>{parts}</li> }.into_any()
}

fn tools(cell: Cell, chain: &Chain, index: usize) -> AnyView {
    let number = index + 1;
    let draft = Draft { index, is_new: false, step: chain.steps[index].clone() };
    let edit = icon_button(icon::EDIT, say!("Edit step {number}", "Modifier l’étape {number}"))
        .on(move || open(cell, draft.clone()));
    let shift = |icon, label, to: Option<usize>| {
        icon_button(icon, label)
            .class("button quiet square sideways")
            .enabled(to.is_some())
            .on(move || steps::edit(cell, |chain| chain.move_step(index, to.unwrap_or(index))))
    };
    let earlier =
        shift(icon::UP, say!("Move step {number} earlier", "Avancer l’étape {number}"), index.checked_sub(1));
    let later = shift(
        icon::DOWN,
        say!("Move step {number} later", "Reculer l’étape {number}"),
        (number < chain.steps.len()).then_some(number),
    );
    let remove = icon_button(icon::CLOSE, say!("Remove step {number}", "Supprimer l’étape {number}"));
    let remove = remove.on(move || {
        steps::edit(cell, |chain| chain.remove_step(index));
        cell.select();
    });
    block("tools", vec![edit, remove, earlier, later])
}

fn open(cell: Cell, draft: Draft) {
    steps::open(cell, Some(draft));
    browser::focus(format!("#{} .step-form :is(select, input)", cell.dom_id()));
}

/// A new step goes after the one that is previewed.
fn add(cell: Cell, resolved: &Resolved) -> AnyView {
    let index = shown(cell, resolved);
    let label = match index == resolved.chain.steps.len() {
        true => say!("Add a step", "Ajouter une étape"),
        false => say!("Insert a step at position {}", "Insérer une étape en position {}", index + 1),
    };
    let kind = move |step: Step| {
        button(wording::title(&step))
            .class("entry")
            .on(move || open(cell, Draft { index, is_new: true, step: step.clone() }))
    };
    let kinds = move || vec![block("kinds", all(forms::blank_steps(), kind))];
    let add = menu(button(label).icon(icon::ADD).class("button accented add-step"), kinds);
    let about = t(
        "Filter, group, join… Steps make a new table and leave this one untouched.",
        "Filtrez, regroupez, joignez… Les étapes créent une nouvelle table sans toucher à celle-ci.",
    );
    let about = when(resolved.chain.steps.is_empty(), || span("hint", about));
    view! { <li class="add">{add}{about}</li> }.into_any()
}

fn step_form(cell: Cell, resolved: &Resolved) -> AnyView {
    let state = cell.local::<Steps>();
    let Some(draft) = state.draft.get() else { return nothing() };
    let title = wording::title(&draft.step);
    // After a failing step, the last columns known are the best guess.
    let input =
        resolved.results.get(draft.index).or(resolved.results.last()).map_or(&[][..], |(_, fields)| fields);
    let step = Binding::new(draft, move |draft| state.draft.set(Some(draft))).part(|draft| &mut draft.step);
    let close = button(t("Close", "Fermer")).on(move || {
        steps::open(cell, None);
        browser::focus(format!("#{} .add-step", cell.dom_id()));
    });
    let apply = button(t("Apply", "Appliquer")).primary().enabled(!state.applying.get()).submit();
    let parts = vec![
        span("label", title),
        block("controls", forms::controls(&step, input, readable_tables(&resolved.chain))),
        state.draft_failure.get().map_or_else(nothing, |failure| failure_box(&failure)),
        block("bar", vec![apply, close]),
    ];
    form("step-form", title, move || steps::apply(cell), parts)
}

/// A chain may not read what is computed from it.
pub fn readable_tables(chain: &Chain) -> Vec<String> {
    let mut tables = app().tables.names();
    tables.retain(|table| {
        chain.name == chain.source || !app().chains.active.read().derives_from(table, &chain.name)
    });
    tables
}
