//! Small SVG charts.

use super::all;
use crate::words::decimal;
use leptos::prelude::*;

const LEFT: f64 = 58.0;
const TOP: f64 = 10.0;
const WIDTH: f64 = 330.0;
const HEIGHT: f64 = 220.0;

pub fn path(class: impl Into<String>, outline: String) -> AnyView {
    view! { <path class=class.into() d=outline /> }.into_any()
}

pub fn label(class: &'static str, x: f64, y: f64, content: String) -> AnyView {
    view! { <text class=class x=x y=y>{content}</text> }.into_any()
}

pub fn rectangle(class: String, [x, y, width, height]: [f64; 4], tip: String) -> AnyView {
    let tip = leptos::svg::title().child(tip);
    view! { <rect class=class x=x y=y width=width height=height rx="3">{tip}</rect> }.into_any()
}

pub fn drawing(description: String, width: f64, height: f64, marks: Vec<AnyView>) -> AnyView {
    let (area, size) = (format!("0 0 {width} {height}"), format!("width:{width}px"));
    view! { <svg class="chart" role="img" aria-label=description viewBox=area style=size>{marks}</svg> }
        .into_any()
}

/// A range that starts and ends on round numbers.
#[derive(Clone, Copy)]
pub struct Scale {
    from: f64,
    to: f64,
    step: f64,
}

impl Scale {
    pub fn over(values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = values
            .into_iter()
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let (low, high) = match high - low {
            span if span > high.abs() * 1e-12 => (low, high),
            span if span >= 0.0 => (low - low.abs().max(1.0), high + high.abs().max(1.0)),
            _ => (0.0, 1.0),
        };
        let rough = (high - low) / 5.0;
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|factor| factor * power)
            .into_iter()
            .find(|step| *step >= rough)
            .unwrap_or(10.0 * power);
        Self { from: (low / step).floor() * step, to: (high / step).ceil() * step, step }
    }

    /// From 0 to 1.
    pub fn share(self, value: f64) -> f64 {
        (value - self.from) / (self.to - self.from)
    }

    /// The share and the text of each.
    pub fn ticks(self) -> impl Iterator<Item = (f64, String)> {
        let count = (((self.to - self.from) / self.step).round() as usize).min(12);
        (0..=count).map(move |index| {
            let value = self.from + index as f64 * self.step;
            let text = match self.step {
                _ if value.abs() < self.step / 2.0 => "0".to_owned(),
                1e-4..1e6 => decimal(value, (-self.step.log10().floor()).max(0.0) as usize),
                _ => format!("{value:.1e}"),
            };
            (self.share(value), text)
        })
    }
}

pub struct Plot {
    x: Scale,
    y: Scale,
}

impl Plot {
    pub fn over(points: &[(f64, f64)]) -> Self {
        Self {
            x: Scale::over(points.iter().map(|point| point.0)),
            y: Scale::over(points.iter().map(|point| point.1)),
        }
    }

    fn place(&self, (x, y): (f64, f64)) -> String {
        format!("{:.1} {:.1}", LEFT + self.x.share(x) * WIDTH, TOP + (1.0 - self.y.share(y)) * HEIGHT)
    }

    pub fn line(&self, class: &'static str, points: &[(f64, f64)]) -> AnyView {
        path(
            class,
            format!("M{}", points.iter().map(|point| self.place(*point)).collect::<Vec<_>>().join("L")),
        )
    }

    pub fn level(&self, y: f64) -> AnyView {
        self.line("guide", &[(self.x.from, y), (self.x.to, y)])
    }

    pub fn dots(&self, series: usize, points: impl Iterator<Item = (f64, f64)>) -> AnyView {
        path(
            format!("dots series-{}", series % 8),
            points.map(|point| format!("M{}h0", self.place(point))).collect(),
        )
    }

    pub fn view(&self, description: &str, [across, up]: [&str; 2], marks: Vec<AnyView>) -> AnyView {
        let bottom = TOP + HEIGHT;
        let mut parts = all(self.x.ticks(), |(share, text)| {
            let x = LEFT + share * WIDTH;
            vec![path("rule", format!("M{x} {TOP}V{bottom}")), label("middle", x, bottom + 16.0, text)]
                .into_any()
        });
        parts.extend(self.y.ticks().map(|(share, text)| {
            let y = bottom - share * HEIGHT;
            vec![path("rule", format!("M{LEFT} {y}h{WIDTH}")), label("end", LEFT - 6.0, y + 4.0, text)]
                .into_any()
        }));
        parts.push(label("middle", LEFT + WIDTH / 2.0, bottom + 34.0, across.into()));
        parts.push(label("middle upright", -TOP - HEIGHT / 2.0, 12.0, up.into()));
        parts.extend(marks);
        drawing(description.into(), LEFT + WIDTH + 18.0, bottom + 42.0, parts)
    }
}
