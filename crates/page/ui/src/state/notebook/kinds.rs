//! How each kind of cell starts, and how it runs.

use super::{Cell, Question};
use crate::engine::{self, AbortController, Rows};
use crate::failure::Result;
use crate::state::{catalog, chains, chart, steps};
use crate::words::{self, counted, t};
use etincelle_notebook::{Cell as Data, Kind, Output, sql};
use etincelle_plan::Plan;
use etincelle_protocol::frames::ask::Sql;
use leptos::prelude::*;

const SAVED_ROWS: usize = 20;

pub fn blank(kind: Kind, table: Option<String>) -> Data {
    match kind {
        Kind::Steps => Data::showing(&table.unwrap_or_default()),
        Kind::Chart => Data::with_form(kind, &chart::blank(table), String::new()),
        Kind::Model => crate::state::model::blank(table),
        Kind::Markdown | Kind::Python | Kind::Sql | Kind::Raw => Data::new(kind, ""),
    }
}

/// Gives the outputs to save, apart from what was printed.
pub async fn run(cell: Cell, stop: &AbortController) -> Result<Vec<Output>> {
    let kind = cell.peek(|data| data.kind);
    if matches!(kind, Kind::Python | Kind::Sql) {
        crate::state::storage::folder::enter(cell.book).await?;
    }
    match kind {
        Kind::Python if cell.import_again().await? => Ok(Vec::new()),
        Kind::Python => python(cell, stop).await,
        Kind::Sql => query(cell, stop).await,
        Kind::Steps => show(cell, steps::run(cell, stop).await?).await,
        Kind::Chart => chart::run(cell).await,
        Kind::Model => crate::state::model::run(cell).await,
        Kind::Markdown | Kind::Raw => Ok(Vec::new()),
    }
}

async fn python(cell: Cell, stop: &AbortController) -> Result<Vec<Output>> {
    let printed = cell.life().printed;
    let print = move |text: String, stream: String| printed.write().push(&text, stream == "stderr");
    let display = move |engine::Display { data, id, is_update }| match data {
        Some(forms) => printed.write().display(forms, id, is_update),
        None => printed.set(Default::default()),
    };
    let question = cell.local::<Question>();
    let ask = move |prompt, is_secret| question.ask(prompt, is_secret);
    let end = engine::python(&cell.peek(|data| data.source.clone()), stop, print, display, ask).await;
    question.answer(None);
    let (end, mut outputs) = (end?, Vec::new());
    match end.frame {
        Some(frame) => outputs.extend(show(cell, Rows::preview(Plan::Frame(frame), stop).await?).await?),
        None => {
            withdraw(cell).await?;
            outputs.extend(end.value.map(Output::Data).or(end.text.map(Output::text)));
        }
    }
    outputs.extend(end.error.map(Output::Error));
    Ok(outputs)
}

/// Runs each statement, and shows the rows of the last.
async fn query(cell: Cell, stop: &AbortController) -> Result<Vec<Output>> {
    let source = cell.peek(|data| data.source.clone());
    let mut last = None;
    for statement in sql::statements(&source) {
        let request = Sql { text: sql::in_place(&source, statement), parameters: Default::default() };
        last = Some(Rows::keep(engine::ask(request).await?));
    }
    match last {
        Some(rows) if rows.frame.rows.is_some() || rows.frame.fields.is_empty() => show(cell, rows).await,
        Some(rows) => show(cell, Rows::preview(rows.plan(), stop).await?).await,
        None => Ok(Vec::new()),
    }
}

/// Makes rows the cell's result, and gives what is saved of them.
pub async fn show(cell: Cell, rows: Rows) -> Result<Vec<Output>> {
    if rows.frame.fields.is_empty() {
        return Ok(vec![Output::text(t("Done.", "C’est fait.").into())]);
    }
    if let Some(view) = cell.peek(|data| data.view.clone()) {
        engine::define_view(&view, rows.plan()).await?;
    }
    let first = rows.page(0, SAVED_ROWS).await?;
    let (count, columns) = (words::rows(rows.count()), counted(rows.frame.fields.len(), "column", "colonne"));
    let count = if rows.is_counted() { count } else { say!("Over {count}", "Plus de {count}") };
    let caption = match rows.count() > SAVED_ROWS {
        true => say!(
            "{count} · {columns} · first {SAVED_ROWS} rows",
            "{count} · {columns} · {SAVED_ROWS} premières lignes"
        ),
        false => format!("{count} · {columns}"),
    };
    let saved = Output::table(&rows.frame.fields, &first, &caption);
    cell.life().rows.set(Some(rows));
    Ok(vec![saved])
}

/// Or the cells that read this one's result would go on with rows that it no longer gives.
async fn withdraw(cell: Cell) -> Result<()> {
    let Some(view) = cell.peek(|data| data.view.clone()) else { return Ok(()) };
    engine::drop_view(&view).await
}

/// Gives the result of a SQL or Python cell a name, which each later run keeps up to date.
pub async fn publish(cell: Cell) -> Result<String> {
    let name = cell.peek(|data| data.view.clone());
    let name = name.unwrap_or_else(|| chains::free_table_name(t("result", "resultat")));
    if let Some(rows) = cell.life().rows.get_untracked() {
        engine::define_view(&name, rows.plan()).await?;
    }
    cell.write(|data| data.view = Some(name.clone()));
    catalog::refresh().await;
    Ok(name)
}
