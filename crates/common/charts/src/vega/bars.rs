//! Bars, histograms and boxes, upright or lying down.

use super::axes::{Side, X, Y};
use super::{Canvas, LETTER, extent, is_drawable, is_logarithmic, longest, span};
use etincelle_protocol::charts::{Aggregate, Axis, Bars, Kind, Positions, Scale};
use serde_json::{Value as Json, json};
use std::collections::BTreeMap;

/// The most room that one bar or box takes, in pixels.
const WIDEST: f64 = 120.0;

impl Canvas<'_> {
    pub(super) fn bars(&mut self, y: &Axis) -> Vec<Json> {
        let Some(x) = &self.figure.x else { return Vec::new() };
        let log = is_logarithmic(y, self.figure.layout.y.log);
        let additive = matches!(y.aggregate, Some(Aggregate::Count | Aggregate::Sum)) && !log;
        let sharing = self.figure.layout.bars.unwrap_or(if additive { Bars::Stack } else { Bars::Group });
        let lanes = if sharing == Bars::Group { self.lanes() } else { 1 };
        let (along, up) = self.sides(Some(x), lanes);
        let points = self.points();
        let floor = if log {
            10_f64.powf((extent(points.iter().map(|(_, [_, y, _])| *y))[0].log10() - 0.1).floor())
        } else {
            0.0
        };

        let mut tops = BTreeMap::new();
        let (mut values, mut heights, mut edges) = (Vec::new(), vec![floor], Vec::new());
        for &(i, [place, size, color]) in &points {
            let top = tops.entry((place as usize, size < 0.0)).or_insert(0.0);
            let base = if sharing == Bars::Stack { *top } else { 0.0 };
            *top = base + size;
            let [start, end] = span(x, place);
            let (lane, step) = (if lanes > 1 { color } else { 0.0 }, (end - start) / lanes as f64);
            let (start, end) = (start + lane * step, start + (lane + 1.0) * step);
            values.push(json!({"i": i, "x": start, "x2": end, "y": *top, "y2": if base == 0.0 { floor } else { base }, "c": color}));
            heights.push(*top);
            edges.extend([start, end]);
        }
        let banded = matches!(x.positions, Positions::Categories(_));
        let sizes: Vec<_> =
            points.iter().map(|(_, [_, size, _])| self.look.language.rounded(*size, 4)).collect();
        let mut range = extent(heights);
        let room = self.length(along) / self.labels(x).len().max(1) as f64;
        let single = self.figure.color.is_none() || self.is_colored_by_x();
        let written = banded
            && single
            && !log
            && range[0] >= 0.0
            && room > if along.across { longest(&sizes) } else { 14.0 };
        if written {
            range[1] *= 1.0
                + if up.across { longest(&sizes) + 2.0 * LETTER } else { 18.0 } / self.length(up).max(100.0)
                    * 1.4;
        }
        if range[0] == range[1] {
            range[1] += 1.0;
        }

        let mut encoding = json!({"color": self.color()});
        encoding[up.channel("")] = self.continuous(y, up, range);
        encoding[up.channel("2")] = json!({"field": "y2"});
        if written {
            encoding[up.channel("")]["scale"]["nice"] = false.into();
        }
        let mut mark =
            json!({"type": "bar", "opacity": if sharing == Bars::Overlay && !single { 0.6 } else { 1.0 }});
        if banded {
            self.add_bands(&mut encoding, Some(x), along, lanes);
            mark["cornerRadius"] = if single || lanes > 1 { 2 } else { 0 }.into();
        } else {
            // One or two intervals would fill the drawing with a block of colour.
            let ([start, end], few) = (extent(edges), self.labels(x).len() < 3 && !self.figure.layout.x.log);
            let margin = if few { end - start } else { 0.0 };
            encoding[along.channel("")] = self.continuous(x, along, [start - margin, end + margin]);
            encoding[along.channel("2")] = json!({"field": "x2"});
            mark["type"] = "rect".into();
            mark["stroke"] = self.look.page().into();
            mark["strokeWidth"] = if room / lanes as f64 > 5.0 { 0.6 } else { 0.0 }.into();
        }
        let figures = written.then(|| self.figures(&values, &sizes, &encoding, up));
        [self.layer(values, mark, encoding)].into_iter().chain(figures).collect()
    }

    /// Each bar's size, written at its end.
    fn figures(&self, values: &[Json], sizes: &[String], bars: &Json, up: Side) -> Json {
        let values =
            values.iter().zip(sizes).map(|(bar, size)| json!({"x": bar["x"], "y": bar["y"], "t": size}));
        let mark = match up.across {
            true => json!({"type": "text", "align": "left", "dx": 5}),
            false => json!({"type": "text", "baseline": "bottom", "dy": -4}),
        };
        self.layer(values.collect(), mark, json!({"x": bars["x"], "y": bars["y"], "text": {"field": "t"}}))
    }

    pub(super) fn boxes(&mut self, y: &Axis) -> Vec<Json> {
        let (figure, lanes) = (self.figure, self.lanes());
        let (along, up) = self.sides(figure.x.as_ref(), lanes);
        let drawn = figure.boxes.iter().enumerate();
        let drawn: Vec<_> =
            drawn.filter(|(_, spread)| is_drawable(figure, [spread.x, spread.whiskers[0], 0.0])).collect();
        let outliers = self.points();
        let ends = drawn.iter().flat_map(|(_, spread)| spread.whiskers);
        let range = extent(ends.chain(outliers.iter().map(|(_, [_, y, _])| *y)));

        let mut encoding = json!({"color": self.color()});
        encoding[up.channel("")] = self.continuous(y, up, range);
        self.add_bands(&mut encoding, figure.x.as_ref(), along, lanes);
        let dots = outliers.iter().map(|(i, [x, y, c])| json!({"i": i, "x": x, "y": y, "c": c})).collect();
        let dots = self.layer(dots, json!({"type": "circle", "size": 24, "opacity": 0.6}), encoding.clone());
        encoding[up.channel("2")] = json!({"field": "y2"});
        let part = |from: usize, to: usize, mark: Json, encoding: &Json| {
            let values = drawn.iter().map(|(i, spread)| {
                let ([low, high], [first, median, third]) = (spread.whiskers, spread.quartiles);
                let levels = [low, first, median, third, high];
                json!({"i": i, "x": spread.x, "y": levels[from], "y2": levels[to], "c": spread.color})
            });
            self.layer(values.collect(), mark, encoding.clone())
        };
        let whisker = json!({"type": "rule", "strokeWidth": 1.5});
        let mut layers = vec![dots, part(0, 1, whisker.clone(), &encoding), part(3, 4, whisker, &encoding)];
        layers.push(part(1, 3, json!({"type": "bar", "cornerRadius": 3, "opacity": 0.8}), &encoding));
        encoding["color"] = Json::Null;
        layers.push(part(
            2,
            2,
            json!({"type": "bar", "stroke": self.look.text(), "strokeWidth": 2}),
            &encoding,
        ));
        layers
    }

    /// How many marks stand side by side at one place.
    fn lanes(&self) -> usize {
        let colors = self.figure.color.as_ref().filter(|_| !self.is_colored_by_x());
        colors.map_or(1, |axis| self.labels(axis).len().max(1))
    }

    /// The sides of `x` and of `y`. Lying down, the drawing is as tall as its labels need.
    fn sides(&mut self, x: Option<&Axis>, lanes: usize) -> (Side, Side) {
        let labels = x.map(|x| self.labels(x)).unwrap_or_default();
        let count = labels.len().max(1) as f64;
        let crowded = x.is_none_or(|x| {
            x.scale == Scale::Text && longest(&labels) + 6.0 > (self.length(X) / count).min(WIDEST * 1.4)
        });
        let lying = self.figure.layout.horizontal.unwrap_or(crowded);
        let is_box = self.figure.kind == Kind::Box;
        if lying && (is_box || x.is_some_and(|x| matches!(x.positions, Positions::Categories(_)))) {
            let (least, lane) = if is_box { (28.0, 16.0) } else { (22.0, 11.0) };
            self.height = (count * (lanes as f64 * lane + 6.0).max(least))
                .clamp((60.0 + count * 26.0).min(220.0), 3000.0);
        }
        (X.turned(lying), Y.turned(lying))
    }

    fn add_bands(&mut self, encoding: &mut Json, x: Option<&Axis>, along: Side, lanes: usize) {
        let lone = json!({"field": "x", "type": "ordinal", "axis": null, "scale": {}});
        let mut bands = x.map_or(lone, |x| self.bands(x, along));
        let count = x.map_or(1, |x| self.labels(x).len()) as f64;
        let gap = if self.figure.kind == Kind::Box && lanes == 1 { 0.45 } else { 0.22 };
        // A few bars keep to the middle rather than swell, unless their labels need the room.
        let widest = (WIDEST * (lanes as f64).sqrt()).max(x.map_or(0.0, |x| longest(&self.labels(x)) + 20.0));
        bands["scale"]["type"] = "band".into();
        bands["scale"]["paddingInner"] = gap.into();
        bands["scale"]["paddingOuter"] =
            ((self.length(along) / widest / 1.4 - count + gap) / 2.0).max(gap * 0.7).into();
        encoding[along.channel("")] = bands;
        if lanes > 1 {
            let scale = json!({"domain": (0..lanes).collect::<Vec<_>>(), "paddingInner": 0.12});
            encoding[along.channel("Offset")] = json!({"field": "c", "type": "ordinal", "scale": scale});
        }
    }
}
