//! The SQL tab.

use crate::state::app;
use crate::widgets::controls::button;
use crate::widgets::editor::Editor;
use crate::widgets::result::{cost, outcome_table, waiting};
use crate::widgets::{block, hint, icon, live, span, when};
use crate::words::t;
use etincelle_steps::to_sql;
use leptos::prelude::*;

pub fn view() -> AnyView {
    let query = app().query;
    let mistake = Signal::derive(move || {
        let failure =
            query.outcome.get()?.result.err().filter(|_| *query.ran.read() == *query.text.read())?;
        Some((failure.position()?, failure.detail()))
    });
    let editor = Editor {
        language: "sql",
        label: t("SQL query", "Requête SQL"),
        example: "SELECT … FROM …",
        text: query.text,
        run: Callback::new(move |()| query.run()),
        mistake,
    };
    let run = live(move || {
        button(t("Run", "Exécuter"))
            .icon(icon::PLAY)
            .primary()
            .enabled(!query.running.get())
            .on(move || query.run())
    });
    let keys =
        t("Ctrl+Enter runs, Ctrl+Space completes", "Ctrl+Entrée pour exécuter, Ctrl+Espace pour compléter");
    block("sql", vec![editor.view(), block("bar", vec![run, span("muted", keys)]), live(result)])
}

fn result() -> AnyView {
    let query = app().query;
    match query.outcome.get() {
        _ if query.running.get() => waiting(t("Running the query…", "Requête en cours…")),
        Some(outcome) if outcome.result.as_ref().is_ok_and(|rows| rows.frame.fields.is_empty()) => block(
            "empty",
            vec![span("", t("Done.", "C’est fait.")), cost(outcome.milliseconds, &outcome.jobs)],
        ),
        Some(outcome) => outcome_table(&outcome, t("query", "requete")),
        None => {
            let table = app().tables.selected.get().or_else(|| app().tables.names().into_iter().next());
            let example = format!("{}\nLIMIT 100", to_sql(table.as_deref().unwrap_or_default(), &[]));
            let start = button(example.replace('\n', " ")).class("button code");
            let about = t(
                "Query any table or chain in Spark SQL.",
                "Interrogez n’importe quelle table ou chaîne en Spark SQL.",
            );
            block(
                "empty",
                vec![hint(about), when(table.is_some(), || start.on(move || query.open(example.clone())))],
            )
        }
    }
}
