//! Why a result is out of date, and the ways to bring it up to date.

use crate::state::dependents::{self, Origin, makers_then, title};
use crate::state::notebook::Cell;
use crate::widgets::controls::button;
use crate::widgets::result::alert;
use crate::widgets::{block, icon, live, nothing, span, when};
use crate::words::{counted, t};
use etincelle_notebook::{Output, Stale};
use leptos::prelude::*;

pub fn mark(reason: Stale) -> AnyView {
    let text = match reason {
        Stale::Edited => say!("Out of date: the cell was changed", "Périmé\u{a0}: la cellule a été modifiée"),
        Stale::Input(name) => say!("Out of date: {name} has changed", "Périmé\u{a0}: {name} a changé"),
        Stale::Gone(name) => say!("Out of date: {name} is gone", "Périmé\u{a0}: {name} n’existe plus"),
    };
    span("badge outdated", text)
}

pub fn missing_input(cell: Cell) -> AnyView {
    let missing = Memo::new(move |_| {
        let has_failed =
            cell.last_run().is_some_and(|run| matches!(run.outputs.last(), Some(Output::Error(_))));
        let may_lack = has_failed || matches!(cell.stale(), Some(Stale::Gone(_)));
        (may_lack && !cell.is_busy() && !cell.book.cells().is_empty())
            .then(|| dependents::missing_input(cell))?
    });
    live(move || {
        let Some((name, maker)) = missing.get() else { return nothing() };
        let made_by = title(maker);
        let label = match makers_then(cell, maker).len() {
            0..=2 => t("Run it, then this cell", "L’exécuter, puis cette cellule"),
            _ => t(
                "Run it with what it needs, then this cell",
                "L’exécuter avec ses prérequis, puis cette cellule",
            ),
        };
        let run = button(label).icon(icon::PLAY).class("link");
        let run = run.on(move || makers_then(cell, maker).into_iter().for_each(Cell::run));
        let text = say!("{name} is made by {made_by}.", "Pour créer {name}\u{a0}: {made_by}.");
        block("cell-foot missing-input", vec![span("", text), run])
    })
}

/// After a table or a file has changed.
pub fn offer(name: &str, origin: &Origin, dismiss: impl Fn() + 'static) -> AnyView {
    let ((count, left), origin) = (dependents::outdated_by(origin), origin.clone());
    let cells = counted(count + left, "cell", "cellule");
    let mut detail = say!("Out of date: {cells}.", "Résultats périmés\u{a0}: {cells}.");
    if left > 0 {
        detail += t(
            " Those that add rows to a table, or that you have never run, are left to you.",
            " Celles qui ajoutent des lignes à une table, ou que vous n’avez jamais lancées, vous sont laissées.",
        );
    }
    let rerun = button(t("Rerun what depends on it", "Relancer ce qui en dépend")).icon(icon::PLAY_ALL).on(
        move || {
            dependents::rerun(&origin);
            dismiss();
        },
    );
    let heading = say!("{name} has changed.", "{name} a changé.");
    vec![alert("words", heading, detail), when(count > 0, || rerun)].into_any()
}
