//! The chart cell: its spec is a `Chart`, and running it asks the engine for a `Figure`.

use super::app;
use super::notebook::Cell;
use crate::engine;
use crate::failure::{Failure, Result};
use crate::words::{french, t};
use etincelle_charts::{Language, Unreadable, display, read_chart, to_pyspark};
use etincelle_notebook::Output;
use etincelle_plan::{ErrorKind, Plan};
use etincelle_protocol::charts::{Chart, Figure, Kind, Profile, ask};
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Clone, Copy, Default)]
pub struct ChartCell {
    pub figure: RwSignal<Option<Arc<Figure>>>,
    /// The kind whose columns the next run is to choose.
    wanted: RwSignal<Option<Kind>>,
}

pub fn language() -> Language {
    if french() { Language::French } else { Language::English }
}

pub async fn profile(plan: Plan) -> Result<Profile> {
    engine::ask(ask::Profile { plan }).await
}

/// Its first run chooses a kind and columns, having seen some rows.
pub fn blank(table: Option<String>) -> Chart {
    Chart { table: table.unwrap_or_default(), ..Chart::default() }
}

pub fn spec(cell: Cell) -> std::result::Result<Chart, Unreadable> {
    read_chart(&cell.spec::<serde_json::Value>().unwrap_or_default())
}

pub fn unreadable(why: Unreadable) -> Failure {
    match why {
        Unreadable::Newer(version) => refusal(say!(
            "This chart is of version {version}, from a newer Étincelle. It is kept as it is.",
            "Ce graphique est en version {version}, d’une Étincelle plus récente. Il est conservé tel quel."
        )),
        Unreadable::Malformed(detail) => refusal(say!(
            "This chart cannot be read: {detail}.",
            "Ce graphique est illisible\u{a0}: {detail}."
        )),
    }
}

fn refusal(detail: String) -> Failure {
    Failure::Engine { kind: Some(ErrorKind::IllegalArgument), condition: None, detail, position: None }
}

fn pyspark(chart: &Chart, figure: Option<&Figure>) -> String {
    to_pyspark(chart, &untrack(|| app().tables.fields(&chart.table)), figure)
}

pub fn change(cell: Cell, chart: &Chart) {
    cell.set_spec(chart, pyspark(chart, None));
    cell.run();
}

/// Keeps the columns that suit the new kind, and finds others for the rest.
pub fn change_kind(cell: Cell, chart: &Chart, kind: Kind) {
    cell.local::<ChartCell>().wanted.set(Some(kind));
    change(cell, &Chart { kind, ..chart.clone() });
}

pub async fn run(cell: Cell) -> Result<Vec<Output>> {
    let local = cell.local::<ChartCell>();
    let drawn = draw(cell, local.wanted.try_update(Option::take).flatten()).await.map(Arc::new);
    local.figure.try_set(drawn.as_ref().ok().cloned());
    Ok(vec![Output::Data(display(&*drawn?, language()))])
}

async fn draw(cell: Cell, kind: Option<Kind>) -> Result<Figure> {
    let current = move || untrack(|| spec(cell));
    let mut chart = current().map_err(unreadable)?;
    if chart.table.is_empty() {
        return Err(refusal(t("Choose a table to draw.", "Choisissez une table à représenter.").into()));
    }
    let plan = Plan::table(&chart.table);
    if kind.is_some() || (chart.x.is_none() && chart.y.is_none()) {
        let kind = kind.or(Some(chart.kind).filter(|kind| *kind != Kind::default()));
        let suggested = engine::ask(ask::Suggest { plan: plan.clone(), chart: chart.clone(), kind }).await?;
        // The form may have changed meanwhile, and another run is then on its way.
        if current() == Ok(chart) {
            let source = pyspark(&suggested, None);
            cell.write(|data| (data.spec, data.source) = (serde_json::json!(suggested), source));
        }
        chart = suggested;
        if chart.x.is_none() && chart.y.is_none() {
            return Err(refusal(say!(
                "No column of this table suits this kind of chart. Histograms and boxes need numbers or dates.",
                "Aucune colonne de cette table ne convient à ce type de graphique. Les histogrammes et les \
                 boîtes demandent des nombres ou des dates."
            )));
        }
    }
    let figure = engine::ask(ask::Draw { plan, chart: chart.clone() }).await?;
    if current().as_ref() == Ok(&chart) {
        cell.set_pyspark(pyspark(&chart, Some(&figure)));
    }
    Ok(figure)
}
