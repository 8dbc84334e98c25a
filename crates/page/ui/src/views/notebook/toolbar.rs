//! The commands that concern the whole notebook.

use crate::browser;
use crate::state::app;
use crate::state::notebook::{Book, Cell, Format};
use crate::widgets::controls::{button, icon_button};
use crate::widgets::menu::menu;
use crate::widgets::{block, icon, live, span};
use crate::words::t;
use leptos::prelude::*;

pub fn view(book: Book) -> AnyView {
    let runner = app().runner;
    let is_empty = Memo::new(move |_| book.cells().is_empty());
    let run_all = live(move || {
        let run = button(t("Run all", "Tout exécuter")).icon(icon::PLAY_ALL).class("button quiet strong");
        run.enabled(!is_empty.get()).on(move || runner.run_all(book))
    });
    let interrupt = live(move || {
        icon_button(icon::STOP, t("Interrupt", "Interrompre l’exécution"))
            .enabled(runner.is_busy.get())
            .on(move || runner.interrupt())
    });
    let history = Memo::new(move |_| book.history());
    let history = live(move || {
        let (can_undo, can_redo) = history.get();
        let undo = icon_button(icon::UNDO, t("Undo", "Annuler la modification")).id("undo").enabled(can_undo);
        let redo = icon_button(icon::REDO, t("Redo", "Rétablir")).enabled(can_redo);
        vec![undo.on(move || book.undo()), redo.on(move || book.redo())].into_any()
    });
    let below = move || untrack(|| book.selected()).map_or(usize::MAX, Cell::below);
    let parts = vec![
        run_all,
        interrupt,
        menu(icon_button(icon::RESTART, t("Restart or clear", "Redémarrer ou effacer")), move || {
            restarts(book)
        }),
        span("divider", ""),
        menu(button(t("Cell", "Cellule")).icon(icon::ADD).class("button quiet"), move || {
            super::adders(book, "entry", below)
        }),
        history,
        super::history::opener(book),
        span("spacer", ""),
        menu(button(t("Export", "Exporter")).icon(icon::DOWNLOAD).class("button quiet"), move || {
            exports(book)
        }),
    ];
    block("toolbar", parts)
}

pub fn restart(then_run: Option<Book>) {
    let question = t(
        "Restart the engine? Python’s variables and trained models will be lost.",
        "Redémarrer le moteur ? Les variables Python et les modèles entraînés seront perdus.",
    );
    if browser::confirm(question) {
        app().runner.restart(then_run);
    }
}

fn restarts(book: Book) -> Vec<AnyView> {
    let item = |label: &'static str| button(label).class("entry");
    vec![
        item(t("Restart the engine", "Redémarrer le moteur")).on(|| restart(None)),
        item(t("Restart and run all", "Redémarrer et tout exécuter")).on(move || restart(Some(book))),
        item(t("Clear all results", "Effacer tous les résultats"))
            .on(move || untrack(|| book.cells()).into_iter().for_each(Cell::clear)),
    ]
}

fn exports(book: Book) -> Vec<AnyView> {
    let item = |label: &'static str, about: &'static str, format| {
        button(label)
            .class("entry described")
            .holding(vec![span("hint", about)], move || app().notebooks.export(book, format))
    };
    vec![
        item(
            "Notebook (.ipynb)",
            t("For Jupyter, Colab or this lab", "Pour Jupyter, Colab ou ce labo"),
            Format::Jupyter,
        ),
        item(
            t("Program (.py)", "Programme (.py)"),
            t("For spark-submit", "Pour spark-submit"),
            Format::Script,
        ),
    ]
}
