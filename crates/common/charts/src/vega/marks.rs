//! Lines, dots, cells and slices.

use super::axes::{X, Y};
use super::colors::shades;
use super::{Canvas, extent, longest, span};
use crate::calendar::is_time;
use etincelle_protocol::charts::{Aggregate, Axis, Kind, Positions};
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;

impl Canvas<'_> {
    pub(super) fn line(&mut self, y: &Axis) -> Vec<Json> {
        let Some(x) = &self.figure.x else { return Vec::new() };
        let kind = self.figure.kind;
        // A month is drawn at its first day, where its tick is.
        let place = |position| match span(x, position) {
            [start, _] if is_time(x.scale) => start,
            [start, end] => start.midpoint(end),
        };
        let mut points = self.points();
        let log = self.figure.layout.y.log;
        let mut tops = BTreeMap::new();
        let mut bases = Vec::new();
        for (_, [x, y, _]) in &mut points {
            *x = place(*x);
            let top = tops.entry(x.to_bits()).or_insert(0.0);
            bases.push(if kind == Kind::Area { *top } else { 0.0 });
            *y += bases[bases.len() - 1];
            *top = *y;
        }
        let from_zero = !log && (kind != Kind::Line || y.aggregate == Some(Aggregate::Count));
        let range = extent(points.iter().map(|(_, [_, y, _])| *y).chain(from_zero.then_some(0.0)));
        let mut encoding = json!({
            "x": self.position(x, X, extent(points.iter().map(|(_, [x, ..])| *x))),
            "y": self.continuous(y, Y, range),
            "color": self.color(),
            "order": {"field": "i", "type": "quantitative"},
        });
        let datum = |((i, [x, y, c]), base): (&(usize, [f64; 3]), &f64)| match kind {
            Kind::Line => json!({"i": i, "x": x, "y": y, "c": c}),
            _ => json!({"i": i, "x": x, "y": y, "y2": if log { base.max(range[0]) } else { *base }, "c": c}),
        };
        let values: Vec<_> = points.iter().zip(&bases).map(datum).collect();
        let series = self.figure.color.as_ref().map_or(1, |axis| self.labels(axis).len().max(1));
        let each = values.len() / series;
        let mut line =
            json!({"type": "line", "strokeJoin": "round", "strokeWidth": if each > 300 { 1.2 } else { 2.0 }});
        if self.figure.layout.markers.unwrap_or(each <= 40 && kind != Kind::Density) {
            line["point"] = json!({"size": 36, "filled": true});
        }
        let line = self.layer(values.clone(), line, encoding.clone());
        if kind == Kind::Line {
            return vec![line];
        }
        encoding["y2"] = json!({"field": "y2"});
        encoding["order"] = Json::Null;
        let fill = json!({"type": "area", "opacity": if kind == Kind::Area { 0.45 } else { 0.12 }});
        vec![self.layer(values, fill, encoding), line]
    }

    pub(super) fn scatter(&mut self, y: &Axis) -> Vec<Json> {
        let Some(x) = &self.figure.x else { return Vec::new() };
        let points = self.points();
        self.height = (self.width * 0.52).clamp(260.0, 400.0).max(self.labels(y).len() as f64 * 16.0).round();
        let encoding = json!({
            "x": self.position(x, X, extent(points.iter().map(|(_, [x, ..])| *x))),
            "y": self.position(y, Y, extent(points.iter().map(|(_, [_, y, _])| *y))),
            "color": self.color(),
        });
        let (size, opacity) = match points.len() {
            0..=50 => (80, 0.9),
            51..=600 => (44, 0.75),
            _ => (18, 0.55),
        };
        let values = points.iter().map(|(i, [x, y, c])| json!({"i": i, "x": x, "y": y, "c": c})).collect();
        vec![self.layer(values, json!({"type": "circle", "size": size, "opacity": opacity}), encoding)]
    }

    pub(super) fn heatmap(&mut self, y: &Axis) -> Vec<Json> {
        let Some(x) = &self.figure.x else { return Vec::new() };
        let points = self.points();
        let [across, down] = [x, y].map(|axis| self.labels(axis).len().max(1) as f64);
        let [banded_x, banded_y] = [x, y].map(|axis| matches!(axis.positions, Positions::Categories(_)));
        self.height = if banded_y { (down * 56.0).min(360.0).max(down * 17.0) } else { self.height + 50.0 };
        let mut encoding = json!({
            "x": self.position(x, X, extent(points.iter().flat_map(|(_, point)| span(x, point[0])))),
            "y": self.position(y, Y, extent(points.iter().flat_map(|(_, point)| span(y, point[1])))),
        });
        let sizes: Vec<_> =
            points.iter().map(|(_, [.., size])| self.look.language.rounded(*size, 3)).collect();
        let fits = self.length(X) / across > longest(&sizes) + 10.0 && self.height / down > 16.0;
        let figures =
            (banded_x && banded_y && fits).then(|| self.cell_figures(&points, &sizes, encoding.clone()));
        for (banded, end) in [(banded_x, "x2"), (banded_y, "y2")] {
            encoding[end] = if banded { Json::Null } else { json!({"field": end}) };
        }
        encoding["color"] = self.color();
        let cell = |(i, [across, down, c]): &(usize, [f64; 3])| {
            let ([x, x2], [y, y2]) = (span(x, *across), span(y, *down));
            json!({"i": i, "x": x, "x2": x2, "y": y, "y2": y2, "c": c})
        };
        let mut mark = json!({"type": "rect"});
        if across.max(down) <= 45.0 {
            mark["stroke"] = self.look.page().into();
            mark["strokeWidth"] = if across.max(down) <= 15.0 { 2 } else { 1 }.into();
        } else {
            // Cells overlap a little, or the page would show between them.
            mark["x2Offset"] = 0.6.into();
            mark["y2Offset"] = (-0.6).into();
        }
        [self.layer(points.iter().map(cell).collect(), mark, encoding)].into_iter().chain(figures).collect()
    }

    fn cell_figures(&self, points: &[(usize, [f64; 3])], sizes: &[String], mut encoding: Json) -> Json {
        let [least, greatest] = shades(extent(points.iter().map(|(_, [.., size])| *size)));
        let strength = |size: f64| {
            if least == -greatest { size.abs() / greatest } else { (size - least) / (greatest - least) }
        };
        let value = |((i, [x, y, size]), text): (&(usize, [f64; 3]), &String)| json!({"i": i, "x": x, "y": y, "t": text, "strong": strength(*size) > if self.look.dark { 0.45 } else { 0.6 }});
        encoding["text"] = json!({"field": "t"});
        encoding["fill"] = json!({"condition": {"test": "datum.strong", "value": self.look.page()}, "value": self.look.text()});
        self.layer(
            points.iter().zip(sizes).map(value).collect(),
            json!({"type": "text", "fontSize": 12}),
            encoding,
        )
    }

    pub(super) fn pie(&mut self) -> Vec<Json> {
        let Some(x) = &self.figure.x else { return Vec::new() };
        self.width = self.width.min(560.0);
        let radius = (self.height / 2.0).min(self.width / 2.0 - 24.0) - 26.0;
        let points = self.points();
        let total: f64 = points.iter().map(|(_, [_, size, _])| size).sum();
        let slice = |(i, [place, size, _]): &(usize, [f64; 3])| {
            let share = size / total;
            let text =
                self.look.language.rounded(100.0 * share, 3) + self.look.language.pick("%", "\u{202f}%");
            json!({"i": i, "y": size, "c": place, "t": if share >= 0.025 { text } else { String::new() }})
        };
        let values: Vec<_> = points.iter().map(slice).collect();
        let angles = json!({
            "theta": {"field": "y", "type": "quantitative", "stack": true},
            "order": {"field": "i", "type": "quantitative"},
        });
        let (mut slices, mut shares) = (angles.clone(), angles);
        slices["color"] = self.color_by(x);
        shares["text"] = json!({"field": "t"});
        let arc = json!({"type": "arc", "outerRadius": radius, "stroke": self.look.page(), "strokeWidth": 2});
        let text = json!({"type": "text", "radius": radius + 22.0, "fontSize": 12});
        vec![self.layer(values.clone(), arc, slices), self.layer(values, text, shares)]
    }
}
