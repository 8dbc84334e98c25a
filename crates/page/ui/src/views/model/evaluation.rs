//! How well a model does: metrics, confusion matrix and charts.

use super::figures::{self, captioned, scrolling};
use super::glossary;
use crate::widgets::{all, hint, span, table};
use crate::words::{figure, t, whole};
use etincelle_protocol::ml::{Confusion, Evaluation, Task};
use leptos::prelude::*;

/// A matrix with more classes would have too many cells to read, or to draw.
const MOST_CLASSES: usize = 40;

pub fn metrics(evaluation: &Evaluation) -> AnyView {
    if evaluation.metrics.is_empty() {
        return hint(match evaluation.rows.used {
            0 => t(
                "No row is left to evaluate the model on.",
                "Il ne reste aucune ligne pour évaluer le modèle.",
            ),
            _ => t(
                "The metrics are undefined on these rows.",
                "Les métriques ne sont pas définies sur ces lignes.",
            ),
        });
    }
    let tiles = all(&evaluation.metrics, |(name, value)| {
        view! { <div><dt>{glossary::metric(name)}</dt><dd>{figure(*value)}</dd></div> }.into_any()
    });
    view! { <dl class="metrics">{tiles}</dl> }.into_any()
}

pub fn figures(evaluation: &Evaluation, task: Task) -> Vec<AnyView> {
    let mut drawn = all(&evaluation.confusion, confusion);
    if !evaluation.roc.is_empty() {
        drawn.push(figures::roc(&evaluation.roc));
    }
    if !evaluation.residuals.is_empty() {
        drawn.push(figures::residuals(&evaluation.residuals));
    }
    if !evaluation.points.is_empty() {
        let caption = match task {
            Task::Topics => t("Texts by main topic", "Textes par thème principal"),
            _ => t("Rows by cluster", "Lignes par groupe"),
        };
        drawn.push(figures::clusters(caption, &evaluation.points));
    }
    drawn
}

fn confusion(Confusion { labels, counts }: &Confusion) -> AnyView {
    let caption = t("Confusion matrix", "Matrice de confusion");
    if labels.len() > MOST_CLASSES {
        let reason = say!("Not drawn for {} classes.", "Non affichée pour {} classes.", labels.len());
        return captioned(caption, vec![hint(reason)]);
    }
    let row = |(actual, (label, counts)): (usize, (&String, &Vec<usize>))| {
        let total = counts.iter().sum::<usize>().max(1);
        let cell = |(predicted, count): (usize, &usize)| {
            let class = if predicted == actual { "tally right" } else { "tally" };
            let style = format!("--share:{:.0}%", 50.0 * *count as f64 / total as f64);
            view! { <span class=class style=style>{whole(*count as u64)}</span> }.into_any()
        };
        [span("", label)].into_iter().chain(counts.iter().enumerate().map(cell)).collect()
    };
    let headings = [vec![t("actual ↓ predicted →", "réel ↓ prédit →").to_owned()], labels.clone()].concat();
    let matrix =
        scrolling(caption, table(headings, labels.iter().zip(counts).enumerate().map(row).collect()));
    let class = if labels.len() > 4 { "confusion wide" } else { "confusion" };
    crate::widgets::block(class, vec![captioned(caption, vec![matrix])])
}
