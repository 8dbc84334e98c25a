//! The Python tab.

use crate::browser;
use crate::state::app;
use crate::state::cells::{Cell, Shown};
use crate::widgets::controls::{button, icon_button};
use crate::widgets::editor::Editor;
use crate::widgets::result::{cost, failure_box, result_table};
use crate::widgets::{all, block, hint, icon, live, nothing, preformatted, span, when};
use crate::words::t;
use leptos::prelude::*;

pub fn view() -> AnyView {
    let cells = app().cells;
    let about = t(
        "Paste PySpark as it is: spark and sc exist already, and your tables and files are here. Ctrl+Enter runs a cell.",
        "Collez votre PySpark tel quel : spark et sc existent déjà, et vos tables et fichiers sont là. Ctrl+Entrée exécute une cellule.",
    );
    let add = button(t("Add a cell", "Ajouter une cellule")).icon(icon::ADD).on(move || {
        browser::focus(format!("#cell-{} .cm-content", cells.add(String::new()).id));
    });
    let run_all = button(t("Run all", "Tout exécuter")).icon(icon::PLAY).on(move || cells.run_all());
    let list = view! { <For each=move || cells.list.get() key=|cell| cell.id children=cell /> }.into_any();
    block("scroll", vec![block("cells", vec![hint(about), list, block("bar", vec![add, run_all])])])
}

fn cell(cell: Cell) -> AnyView {
    let editor = Editor {
        language: "python",
        label: t("Python code", "Code Python"),
        example: "spark.range(5).show()",
        text: cell.source,
        run: Callback::new(move |()| cell.run()),
        mistake: Signal::stored(None),
    };
    let run = live(move || match cell.is_running() {
        true => icon_button(icon::STOP, t("Stop", "Arrêter"))
            .class("button square running")
            .on(move || cell.stop()),
        false => icon_button(icon::PLAY, t("Run", "Exécuter"))
            .class("button square primary")
            .on(move || cell.run()),
    });
    let remove = icon_button(icon::REMOVE, t("Delete this cell", "Supprimer cette cellule")).on(move || {
        if cell.source.read_untracked().trim().is_empty()
            || browser::confirm(t("Delete this cell?", "Supprimer cette cellule ?"))
        {
            app().cells.remove(cell);
        }
    });
    view! {
        <section class="cell" id=format!("cell-{}", cell.id) aria-label=t("Cell", "Cellule")>
            {block("source", vec![run, block("code", vec![editor.view()]), remove])}
            {block("output", vec![live(move || printed(cell)), live(move || ending(cell))])}
        </section>
    }
    .into_any()
}

fn printed(cell: Cell) -> AnyView {
    let printed = cell.printed.get();
    if printed.pieces.is_empty() {
        return nothing();
    }
    let cut = when(printed.is_cut, || {
        hint(t("Only the end of the output is kept.", "Seule la fin de la sortie est conservée."))
    });
    let pieces = all(printed.pieces, |(text, is_error)| span(if is_error { "stderr" } else { "" }, text));
    view! { {cut}<pre class="printed" role="log" tabindex="0">{pieces}</pre> }.into_any()
}

fn ending(cell: Cell) -> AnyView {
    let Some(outcome) = cell.outcome.get() else {
        let is_loading = cell.is_running() && app().cells.loading.get();
        return when(is_loading, || {
            hint(t("Loading Python, this once…", "Chargement de Python, la première fois seulement…"))
        });
    };
    let Shown { traceback, text, rows, images } = match outcome.result {
        Ok(shown) => shown,
        Err(failure) => return failure_box(&failure),
    };
    let mut parts = all(images, |image| {
        view! { <img src=format!("data:image/png;base64,{image}") alt="Figure" /> }.into_any()
    });
    parts.extend(text.map(|text| preformatted("value", text)));
    parts.extend(
        traceback
            .map(|text| view! { <pre class="traceback" role="alert" tabindex="0">{text}</pre> }.into_any()),
    );
    let cost = cost(outcome.milliseconds, &outcome.jobs);
    parts.push(match rows {
        Some(rows) => result_table(&rows, "dataframe", cost),
        None => cost,
    });
    parts.into_any()
}
