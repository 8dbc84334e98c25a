//! The panel of Python's variables.

use crate::state::app;
use crate::state::variables::Variable;
use crate::widgets::result::failure_box;
use crate::widgets::{all, hint, live, nothing, span, when};
use crate::words::{counted, rows, t, whole};
use leptos::prelude::*;

pub fn view() -> AnyView {
    let (variables, is_busy) = (app().variables, app().runner.is_busy);
    Effect::new(move || {
        if !is_busy.get() {
            untrack(|| variables.refresh());
        }
    });
    let listed = move || variables.list.get().and_then(Result::ok).unwrap_or_default();
    let is_behind = move || is_busy.get() || variables.awaited.get() > 0;
    let notice = live(move || match &*variables.list.read() {
        _ if is_busy.get() => hint(t(
            "A cell is running. The list will follow when it ends.",
            "Une cellule s’exécute. La liste sera mise à jour à la fin.",
        )),
        Some(Err(failure)) => failure_box(failure),
        Some(Ok(list)) if list.is_empty() => hint(t(
            "No variable yet. Those of your Python cells will be listed here.",
            "Aucune variable pour l’instant. Celles de vos cellules Python s’afficheront ici.",
        )),
        _ => nothing(),
    });
    // Keyed, so that a list of columns stays open while its frame does not change.
    view! {
        <div class="side-body variables" class:behind=is_behind tabindex="0">
            <For each=listed key=Variable::clone children=entry />
            {notice}
        </div>
    }
    .into_any()
}

fn entry(variable: Variable) -> AnyView {
    let size = size(&variable);
    let Variable { name, type_name, value, columns, shape } = variable;
    let kind = if size.is_empty() { type_name } else { format!("{type_name} · {size}") };
    let Some(columns) = columns else {
        let value = when(!value.is_empty(), || span("gist code", value));
        return view! { <div class="variable">{span("name", name)}{span("kind", kind)}{value}</div> }
            .into_any();
    };
    let names: Vec<_> = columns.iter().map(|(name, _)| name.as_str()).collect();
    let gist = span("gist code", names.join(", "));
    let more = when(shape.last() > Some(&Some(columns.len())), || hint("…"));
    let columns = all(columns, |(name, of)| view! { <dt>{name}</dt><dd>{of}</dd> }.into_any());
    view! {
        <details class="variable">
            <summary>{span("name", name)}{span("kind", kind)}{gist}</summary>
            <dl>{columns}</dl>{more}
        </details>
    }
    .into_any()
}

fn size(variable: &Variable) -> String {
    let columns = |count| counted(count, "column", "colonne");
    match (&variable.shape[..], variable.columns.is_some()) {
        ([None, Some(width)], true) => columns(*width),
        ([Some(height), Some(width)], true) => format!("{}, {}", rows(*height), columns(*width)),
        ([Some(length)], _) => counted(*length, "item", "élément"),
        (shape, _) => shape.iter().flatten().map(|side| whole(*side as u64)).collect::<Vec<_>>().join(" × "),
    }
}
