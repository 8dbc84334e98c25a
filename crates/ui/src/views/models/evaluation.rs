//! How well a model does: metrics, confusion matrix and charts.

use super::wording;
use crate::widgets::chart::Plot;
use crate::widgets::{all, block, hint, span, table};
use crate::words::{figure, t, whole};
use etincelle_protocol::ml::{Confusion, Evaluation};
use leptos::prelude::*;

/// A matrix with more classes would have too many cells to read, or to draw.
const MOST_CLASSES: usize = 40;

pub fn view(evaluation: &Evaluation) -> Vec<AnyView> {
    let metrics = all(&evaluation.metrics, |(name, value)| {
        view! { <div><dt>{wording::metric(name)}</dt><dd>{figure(*value)}</dd></div> }.into_any()
    });
    let mut figures = all(&evaluation.confusion, confusion);
    if !evaluation.roc.is_empty() {
        figures.push(roc(&evaluation.roc));
    }
    if !evaluation.residuals.is_empty() {
        figures.push(residuals(&evaluation.residuals));
    }
    if !evaluation.points.is_empty() {
        figures.push(clusters(&evaluation.points));
    }
    let metrics = view! { <dl class="metrics">{metrics}</dl> }.into_any();
    vec![hint(wording::row_counts(&evaluation.rows)), metrics, block("figures", figures)]
}

fn captioned(caption: &'static str, content: AnyView) -> AnyView {
    view! { <figure><figcaption>{caption}</figcaption>{content}</figure> }.into_any()
}

fn confusion(Confusion { labels, counts }: &Confusion) -> AnyView {
    let caption = t("Confusion matrix", "Matrice de confusion");
    if labels.len() > MOST_CLASSES {
        return captioned(
            caption,
            hint(say!("Not drawn for {} classes.", "Non affichée pour {} classes.", labels.len())),
        );
    }
    let row = |(actual, (label, counts)): (usize, (&String, &Vec<usize>))| {
        let total = counts.iter().sum::<usize>().max(1);
        let cell = |(predicted, count): (usize, &usize)| {
            let class = if predicted == actual { "tally right" } else { "tally" };
            view! { <span class=class style=format!("--share:{}%", 55 * count / total)>{whole(*count as u64)}</span> }.into_any()
        };
        [span("", label)].into_iter().chain(counts.iter().enumerate().map(cell)).collect()
    };
    let headings = [vec![t("actual ↓ predicted →", "réel ↓ prédit →").to_owned()], labels.clone()].concat();
    captioned(
        caption,
        block("confusion", vec![table(headings, labels.iter().zip(counts).enumerate().map(row).collect())]),
    )
}

fn roc(curve: &[(f64, f64)]) -> AnyView {
    let (caption, chance) = (t("ROC curve", "Courbe ROC"), [(0.0, 0.0), (1.0, 1.0)]);
    let plot = Plot::over(&chance);
    let axes = [
        t("False positive rate", "Taux de faux positifs"),
        t("True positive rate", "Taux de vrais positifs"),
    ];
    captioned(caption, plot.view(caption, axes, vec![plot.line("guide", &chance), plot.line("curve", curve)]))
}

fn residuals(points: &[(f64, f64)]) -> AnyView {
    let caption = t("Residuals", "Résidus");
    let plot = Plot::over(&[points, &[(points[0].0, 0.0)]].concat());
    let axes = [t("Prediction", "Prédiction"), t("Actual minus predicted", "Réel moins prédit")];
    captioned(caption, plot.view(caption, axes, vec![plot.dots(0, points.iter().copied()), plot.level(0.0)]))
}

fn clusters(points: &[(f64, f64, usize)]) -> AnyView {
    let caption = t("Rows by cluster", "Lignes par groupe");
    let plot = Plot::over(&points.iter().map(|(x, y, _)| (*x, *y)).collect::<Vec<_>>());
    let last = points.iter().map(|point| point.2).max().unwrap_or_default();
    let marks = all(0..=last, |cluster| {
        plot.dots(cluster, points.iter().filter(|point| point.2 == cluster).map(|(x, y, _)| (*x, *y)))
    });
    let axes = [
        t("First principal axis", "Premier axe principal"),
        t("Second principal axis", "Second axe principal"),
    ];
    captioned(caption, plot.view(caption, axes, marks))
}
