//! The charts of a report, and the frames around its tables.

use crate::widgets::chart::Plot;
use crate::widgets::{all, nothing, span};
use crate::words::{figure, t};
use leptos::prelude::*;

const MOST_CURVE_POINTS: usize = 600;
const MOST_LEGEND_ENTRIES: usize = 8;

pub fn captioned(caption: impl Into<String>, content: Vec<AnyView>) -> AnyView {
    view! { <figure><figcaption>{caption.into()}</figcaption>{content}</figure> }.into_any()
}

/// It takes the focus, so that the keyboard can scroll it.
pub fn scrolling(label: &'static str, content: AnyView) -> AnyView {
    view! { <div class="scrolling" role="group" aria-label=label tabindex="0">{content}</div> }.into_any()
}

/// A figure over a bar of its size.
pub fn share_bar(value: f64, largest: f64) -> AnyView {
    let class = if value < 0.0 { "weight negative" } else { "weight" };
    let style = format!("--share:{:.0}%", (100.0 * value.abs() / largest).min(100.0));
    view! { <span class=class style=style>{figure(value)}</span> }.into_any()
}

pub fn swatch(series: usize, text: String) -> AnyView {
    view! { <span class=format!("swatch series-{}", series % 8)>{text}</span> }.into_any()
}

pub fn loss(values: &[f64]) -> AnyView {
    let caption = t("Loss curve", "Courbe de perte");
    let stride = values.len().div_ceil(MOST_CURVE_POINTS).max(1);
    let points: Vec<_> = values
        .iter()
        .enumerate()
        .rev()
        .step_by(stride)
        .rev()
        .map(|(index, value)| (index as f64 + 1.0, *value))
        .collect();
    let Some(&(_, last)) = points.last() else { return nothing() };
    // At least five iterations wide, so that the ticks are whole numbers.
    let plot = Plot::over(&[&points[..], &[(0.0, last), (5.0, last)]].concat());
    let marks = vec![plot.line("curve", &points), plot.dots(0, points.last().copied().into_iter())];
    captioned(caption, vec![plot.view(caption, [t("Iteration", "Itération"), t("Loss", "Perte")], marks)])
}

pub fn roc(curve: &[(f64, f64)]) -> AnyView {
    let (caption, chance) = (t("ROC curve", "Courbe ROC"), [(0.0, 0.0), (1.0, 1.0)]);
    let plot = Plot::over(&chance);
    let axes = [
        t("False positive rate", "Taux de faux positifs"),
        t("True positive rate", "Taux de vrais positifs"),
    ];
    captioned(
        caption,
        vec![plot.view(caption, axes, vec![plot.line("guide", &chance), plot.line("curve", curve)])],
    )
}

pub fn residuals(points: &[(f64, f64)]) -> AnyView {
    let caption = t("Residuals", "Résidus");
    let plot = Plot::over(&[points, &[(points[0].0, 0.0)]].concat());
    let axes = [t("Prediction", "Prédiction"), t("Actual minus predicted", "Réel moins prédit")];
    captioned(
        caption,
        vec![plot.view(caption, axes, vec![plot.dots(0, points.iter().copied()), plot.level(0.0)])],
    )
}

pub fn fitted_curve(feature: &str, label: &str, points: &[(f64, f64)]) -> AnyView {
    let (caption, plot) = (t("Fitted curve", "Courbe ajustée"), Plot::over(points));
    captioned(caption, vec![plot.view(caption, [feature, label], vec![plot.line("curve", points)])])
}

pub fn clusters(caption: &'static str, points: &[(f64, f64, usize)]) -> AnyView {
    let plot = Plot::over(&points.iter().map(|(x, y, _)| (*x, *y)).collect::<Vec<_>>());
    let count = points.iter().map(|point| point.2 + 1).max().unwrap_or_default();
    let marks = all(0..count, |cluster| {
        plot.dots(cluster, points.iter().filter(|point| point.2 == cluster).map(|(x, y, _)| (*x, *y)))
    });
    let axes = [
        t("First principal axis", "Premier axe principal"),
        t("Second principal axis", "Second axe principal"),
    ];
    let legend = match count {
        ..=MOST_LEGEND_ENTRIES => all(0..count, |cluster| swatch(cluster, cluster.to_string())),
        _ => vec![span(
            "muted",
            t("Colours repeat after the eighth.", "Les couleurs se répètent après la huitième."),
        )],
    };
    captioned(caption, vec![plot.view(caption, axes, marks), crate::widgets::block("swatches", legend)])
}
