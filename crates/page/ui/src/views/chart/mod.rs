//! The chart cell, and the charts among any cell's outputs.

mod drawing;
mod figure;
mod form;

use crate::state::chart::{self, ChartCell};
use crate::state::notebook::Cell;
use crate::widgets::result::failure_box;
use crate::widgets::{block, live, nothing};
use leptos::prelude::*;
use std::sync::Arc;

pub fn view(cell: Cell) -> AnyView {
    let local = cell.local::<ChartCell>();
    let spec = Memo::new(move |_| chart::spec(cell));
    let form = live(move || match spec.get() {
        Ok(chart) => form::view(cell, chart),
        Err(why) => failure_box(&chart::unreadable(why)),
    });
    let shown = Memo::new(move |_| local.figure.get().filter(|_| cell.is_live()));
    let figure = live(move || shown.get().map_or_else(nothing, figure::view));
    block("chart-body", vec![form, figure])
}

/// An output of type `etincelle_charts::MEDIA_TYPE`, from whatever notebook.
pub fn output(json: &serde_json::Value) -> AnyView {
    match etincelle_charts::read_figure(json) {
        Ok(figure) => figure::view(Arc::new(figure)),
        Err(why) => failure_box(&chart::unreadable(why)),
    }
}
