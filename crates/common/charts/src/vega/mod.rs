//! A figure as a Vega-Lite specification.
//!
//! Vega reads dots, brackets and quotes in field names, and builds expressions out of them. So
//! fields have fixed names and hold numbers, and a user's text is only ever a title or an item of
//! a list of labels. Each datum's `i` is the index that [`Language::mark`] describes.

mod axes;
mod bars;
mod colors;
mod marks;
mod theme;

use crate::Language;
use crate::calendar::is_time;
use crate::words::shortened;
use etincelle_protocol::charts::{Axis, Figure, Kind, Positions, Scale};
use serde_json::{Value as Json, json};

/// Of an average character of a label, in pixels.
const LETTER: f64 = 6.8;

#[derive(Clone, Copy)]
pub struct Look {
    pub language: Language,
    pub dark: bool,
    /// What there is room for, in pixels.
    pub width: f64,
    /// Outside the page, the drawing has its own background and carries its captions.
    pub alone: bool,
}

pub fn vega_lite(figure: &Figure, look: Look) -> Json {
    let layout = &figure.layout;
    let asked = layout.width.map(|width| f64::from(width).min(if look.alone { 4000.0 } else { look.width }));
    let width = asked.unwrap_or(look.width).max(240.0).round();
    let mut canvas = Canvas {
        figure,
        look,
        width,
        height: (width * 0.45).clamp(240.0, 340.0).round(),
        params: Vec::new(),
    };
    let layers = match (&figure.y, figure.kind) {
        (None, _) => Vec::new(),
        (Some(y), Kind::Bar | Kind::Histogram) => canvas.bars(y),
        (Some(y), Kind::Box) => canvas.boxes(y),
        (Some(y), Kind::Line | Kind::Area | Kind::Density) => canvas.line(y),
        (Some(y), Kind::Scatter) => canvas.scatter(y),
        (Some(y), Kind::Heatmap) => canvas.heatmap(y),
        (Some(_), Kind::Pie) => canvas.pie(),
    };
    let mut spec = json!({
        "$schema": "https://vega.github.io/schema/vega-lite/v5.json",
        "description": look.language.summary(figure),
        "width": canvas.width,
        "height": layout.height.map_or(canvas.height, |height| f64::from(height).clamp(160.0, 4000.0)),
        "autosize": {"type": if layout.height.is_some() { "fit" } else { "fit-x" }, "contains": "padding"},
        "config": theme::config(look),
        "params": canvas.params,
        "layer": if layers.is_empty() { vec![json!({"data": {"values": []}, "mark": "point"})] } else { layers },
    });
    let captions = if look.alone { look.language.captions(figure) } else { Vec::new() };
    let captions: Vec<_> =
        captions.iter().flat_map(|caption| wrap(caption, (width / LETTER) as usize)).collect();
    let title = layout.title.as_deref().map(|title| wrap(&shortened(title, 300), (width / 9.0) as usize));
    match (title, captions.is_empty()) {
        (Some(title), true) => spec["title"] = json!({"text": title}),
        (Some(title), false) => spec["title"] = json!({"text": title, "subtitle": captions}),
        (None, false) => {
            spec["title"] =
                json!({"text": captions, "color": look.muted(), "fontSize": 12, "fontWeight": 400});
        }
        (None, true) => {}
    }
    spec
}

struct Canvas<'a> {
    figure: &'a Figure,
    look: Look,
    width: f64,
    height: f64,
    /// The lists of labels.
    params: Vec<Json>,
}

impl Canvas<'_> {
    /// The points that can be drawn, each with its `i`.
    fn points(&self) -> Vec<(usize, [f64; 3])> {
        let numbered = (self.figure.boxes.len()..).zip(self.figure.points.iter().copied());
        numbered.filter(|(_, point)| is_drawable(self.figure, *point)).collect()
    }

    /// The label of each category or interval of an axis.
    fn labels(&self, axis: &Axis) -> Vec<String> {
        let count = match &axis.positions {
            Positions::Values => 0,
            Positions::Bins { edges, .. } => edges.len().saturating_sub(1),
            Positions::Categories(labels) => {
                let others = self.figure.kind == Kind::Pie
                    && self.figure.points.iter().any(|[x, ..]| *x as usize == labels.len());
                labels.len() + usize::from(others)
            }
        };
        (0..count).map(|index| shortened(&self.look.language.label(axis, index as f64), 80)).collect()
    }

    /// An expression for the label of a tick or of a legend's entry.
    fn label_expression(&mut self, field: &str, labels: &[String]) -> String {
        let name = format!("labels_{field}");
        if !self.params.iter().any(|param| param["name"] == name.as_str()) {
            self.params.push(json!({"name": name, "value": labels}));
        }
        format!("{name}[datum.value]")
    }

    fn layer(&self, values: Vec<Json>, mut mark: Json, mut encoding: Json) -> Json {
        let layout = &self.figure.layout;
        mark["clip"] = (layout.x.range.is_some() || layout.y.range.is_some()).into();
        if let Some(channels) = encoding.as_object_mut() {
            channels.retain(|_, definition| !definition.is_null());
        }
        json!({"data": {"values": values}, "mark": mark, "encoding": encoding})
    }
}

/// Where a position starts and ends on a continuous scale.
fn span(axis: &Axis, position: f64) -> [f64; 2] {
    let Positions::Bins { edges, closed, .. } = &axis.positions else { return [position; 2] };
    let Some([start, end, ..]) = edges.get(position as usize..) else { return [position; 2] };
    // The interval of the one whole number 3 is drawn around 3.
    let single = axis.scale == Scale::Whole && !closed && end - start == 1.0;
    if single { [start - 0.5, start + 0.5] } else { [*start, *end] }
}

fn is_logarithmic(axis: &Axis, asked: bool) -> bool {
    asked && !is_time(axis.scale) && !matches!(axis.positions, Positions::Categories(_))
}

/// A logarithmic scale has no place for zero or less.
pub(crate) fn is_drawable(figure: &Figure, [x, y, _]: [f64; 3]) -> bool {
    let banded_x = figure.kind == Kind::Box;
    let fits = |axis: &Option<Axis>, log, position| {
        axis.as_ref().is_none_or(|axis| !is_logarithmic(axis, log) || span(axis, position)[0] > 0.0)
    };
    figure.kind == Kind::Pie
        || (fits(&figure.x, figure.layout.x.log && !banded_x, x) && fits(&figure.y, figure.layout.y.log, y))
}

fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let range = values.into_iter().fold(None, |range: Option<[f64; 2]>, value| {
        Some(range.map_or([value; 2], |[least, greatest]| [least.min(value), greatest.max(value)]))
    });
    range.unwrap_or([1.0; 2])
}

fn longest(labels: &[String]) -> f64 {
    labels.iter().map(|label| label.chars().count()).max().unwrap_or_default() as f64 * LETTER
}

fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < columns => {
                *line += &format!(" {word}")
            }
            _ => lines.push(shortened(word, columns)),
        }
    }
    lines
}
