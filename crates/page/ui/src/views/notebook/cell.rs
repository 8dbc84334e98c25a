//! The frame of a cell: its margin, its tools, and what is known of its last run.

use super::{adders, body, freshness, keys, kind_icon, outputs};
use crate::state::app;
use crate::state::notebook::{Cell, Status};
use crate::state::panels::Side;
use crate::widgets::controls::{button, icon_button};
use crate::widgets::menu::menu;
use crate::widgets::result::cost;
use crate::widgets::{all, block, fresh, icon, live, nothing, span, when};
use crate::words::{cell_name, kind_name, t};
use etincelle_notebook::Kind;
use leptos::prelude::*;

pub fn view(cell: Cell) -> AnyView {
    let is_selected = Memo::new(move |_| cell.book.selected() == Some(cell));
    let number =
        Memo::new(move |_| cell.book.cells().iter().position(|other| *other == cell).unwrap_or(0) + 1);
    let class = move || {
        let kind = format!("{:?}", cell.kind()).to_lowercase();
        let mark = |is_set: bool, name| if is_set { name } else { "" };
        let is_stale = cell.stale().is_some() && !cell.is_busy();
        format!("cell {kind}-cell{}{}", mark(is_selected.get(), " selected"), mark(is_stale, " stale"))
    };
    let body = live(move || {
        let kind = cell.kind();
        fresh(move || body::view(cell, kind))
    });
    // Rows have a footing of their own.
    let foot = live(move || when(cell.life().rows.read().is_none(), || footing(cell)));
    let content =
        vec![block("cell-body", vec![body]), outputs::view(cell), foot, freshness::missing_input(cell)];
    let insert =
        menu(icon_button(icon::ADD, t("Add a cell below", "Ajouter une cellule au-dessous")), move || {
            adders(cell.book, "entry", move || cell.below())
        });
    view! {
        <section
            id=cell.dom_id()
            class=class
            tabindex="0"
            aria-label=move || format!("{} {}", cell_name(cell.kind()), number.get())
            aria-busy=move || cell.is_busy().to_string()
            on:focusin=move |_| cell.choose()
            on:keydown=move |event| keys::pressed(cell, &event)
        >
            {live(move || margin(cell))}
            {block("cell-card", content)}
            {live(move || tools(cell))}
            {block("cell-insert", vec![insert])}
        </section>
    }
    .into_any()
}

fn margin(cell: Cell) -> AnyView {
    if !cell.kind().runs() {
        return block("cell-margin", Vec::new());
    }
    let (run, count) = match cell.life().status.get() {
        Status::Idle => {
            let count = cell.last_run().and_then(|run| run.count).map(|count| format!("[{count}]"));
            (icon_button(icon::PLAY, t("Run", "Exécuter")).class("run").on(move || cell.run()), count)
        }
        status => {
            let class = if status == Status::Running { "run running" } else { "run queued" };
            (
                icon_button(icon::STOP, t("Stop", "Arrêter")).class(class).on(move || cell.stop()),
                Some("[*]".into()),
            )
        }
    };
    block("cell-margin", vec![run, span("count", count.unwrap_or_default())])
}

fn tools(cell: Cell) -> AnyView {
    let kind = cell.kind();
    let convert = move || {
        all([Kind::Python, Kind::Sql, Kind::Markdown, Kind::Raw], |to| {
            button(kind_name(to))
                .icon(kind_icon(to))
                .class("entry")
                .current(to == kind)
                .on(move || cell.convert(to))
        })
    };
    let label = say!("Kind of cell: {}", "Type de cellule : {}", kind_name(kind));
    let edit = icon_button(icon::EDIT, t("Edit the text", "Modifier le texte"));
    let parts = vec![
        when(kind == Kind::Markdown, || edit.on(move || cell.enter())),
        when(!kind.has_form(), || menu(icon_button(kind_icon(kind), label), convert)),
        icon_button(icon::UP, t("Move the cell up", "Monter la cellule")).on(move || cell.shift(-1)),
        icon_button(icon::DOWN, t("Move the cell down", "Descendre la cellule")).on(move || cell.shift(1)),
        icon_button(icon::REMOVE, t("Delete the cell", "Supprimer la cellule")).on(move || cell.remove()),
        menu(icon_button(icon::DOTS, t("More on this cell", "Autres actions sur la cellule")), move || {
            more(cell)
        }),
    ];
    block("cell-tools", parts)
}

fn more(cell: Cell) -> Vec<AnyView> {
    let item = |label: &'static str| button(label).class("entry");
    let run_where = move |wanted: fn(Option<usize>, Option<usize>) -> bool| {
        let cells = untrack(|| cell.book.cells()).into_iter();
        cells.filter(|other| wanted(other.index(), cell.index())).for_each(Cell::run);
    };
    let fold = if cell.is_folded() {
        t("Show the code", "Afficher le code")
    } else {
        t("Hide the code", "Masquer le code")
    };
    vec![
        item(t("Run the cells above", "Exécuter les cellules précédentes"))
            .on(move || run_where(|other, own| other < own)),
        item(t("Run from here down", "Exécuter à partir d’ici"))
            .on(move || run_where(|other, own| other >= own)),
        item(t("Duplicate", "Dupliquer")).on(move || cell.duplicate()),
        when(matches!(cell.kind(), Kind::Python | Kind::Sql), || {
            item(fold).on(move || cell.write(|data| data.folded = !data.folded))
        }),
        when(cell.last_run().is_some(), || {
            item(t("Clear the result", "Effacer le résultat")).on(move || cell.clear())
        }),
    ]
}

pub fn footing(cell: Cell) -> AnyView {
    let parts = match cell.life().status.get() {
        Status::Queued => vec![span("muted", t("Waiting for its turn…", "En attente…"))],
        Status::Running => vec![live(running)],
        Status::Idle if cell.last_run().is_none() || !cell.kind().runs() => return nothing(),
        Status::Idle => {
            let origin = match cell.life().cost.get() {
                Some((milliseconds, jobs)) => cost(milliseconds, &jobs),
                None => span("muted saved", t("Saved result", "Résultat enregistré")),
            };
            vec![origin, cell.stale().map_or_else(nothing, freshness::mark)]
        }
    };
    block("cell-foot", parts)
}

fn running() -> AnyView {
    if let Some(package) = app().activity.package.get() {
        return span("muted", format!("{}…", package.label()));
    }
    if app().runner.loading_python.get() {
        return span(
            "muted",
            t("Loading Python, this once…", "Chargement de Python, la première fois seulement…"),
        );
    }
    let watch = button(t("Watch in Jobs", "Suivre dans Jobs")).class("link").on(|| {
        app().jobs.selected.set(None);
        app().panels.open(Some(Side::Jobs));
    });
    block("cost", vec![span("muted", t("Running…", "Exécution…")), watch])
}
