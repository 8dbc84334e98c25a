//! What a model has learnt: coefficients, centres, a tree, topics or recommendations.

use super::figures::{self, captioned, scrolling, share_bar, swatch};
use super::{applying, tree};
use crate::state::model::{Model, ModelCell};
use crate::widgets::{all, block, hint, live, span, table, when};
use crate::words::{self, counted, decimal, t};
use etincelle_protocol::ml::{Learnt, Ranking};
use leptos::prelude::*;

const MOST_COLUMNS: usize = 40;
/// Beyond this many, features are listed by weight rather than in the order of the columns.
const FEW_FEATURES: usize = 30;

pub fn title(learnt: &Learnt) -> &'static str {
    match learnt {
        Learnt::Coefficients { .. } => "Coefficients",
        Learnt::Clusters { .. } => t("Clusters", "Groupes"),
        Learnt::Trees { .. } => t("Importances and tree", "Importances et arbre"),
        Learnt::Topics(_) => t("Topics", "Thèmes"),
        Learnt::Recommendations(_) => t("Recommendations", "Recommandations"),
        Learnt::Curve { .. } | Learnt::Network { .. } | Learnt::PerClass { .. } => t("Model", "Modèle"),
    }
}

pub fn view(own: ModelCell, model: &Model) -> Vec<AnyView> {
    match &model.trained.learnt {
        Learnt::Coefficients { features, rows } => {
            let names = [vec![t("(intercept)", "(constante)").to_owned()], features.clone()].concat();
            let columns = rows.iter().map(|row| {
                let heading = row
                    .class
                    .as_ref()
                    .map_or("Coefficient".into(), |class| say!("For {class}", "Pour {class}"));
                (heading, [&[row.intercept], &row.values[..]].concat())
            });
            let about = match model.spec.algorithm.as_str() {
                "FMClassifier" | "FMRegressor" => t(
                    "The linear part only. The model also weighs each pair of features.",
                    "La partie linéaire seulement. Le modèle pondère aussi chaque paire de variables.",
                ),
                "NaiveBayes" => t(
                    "Log probabilities in each class, or means under the gaussian distribution.",
                    "Log-probabilités dans chaque classe, ou moyennes sous la loi gaussian.",
                ),
                _ => t(
                    "The effect of one more unit of each feature. Features in unlike units cannot be compared by it.",
                    "L’effet d’une unité de plus de chaque variable. Il ne permet pas de comparer des variables d’unités différentes.",
                ),
            };
            vec![hint(about), weights("Coefficients", &names, columns.collect(), false)]
        }
        Learnt::Clusters { features, centers, sizes } => {
            let columns = centers.iter().zip(sizes).enumerate();
            let columns = columns
                .map(|(index, (center, size))| (format!("{index} ({})", words::rows(*size)), center.clone()));
            let about = t(
                "The mean of each cluster’s training rows.",
                "La moyenne des lignes d’entraînement de chaque groupe.",
            );
            vec![
                hint(about),
                weights(t("Cluster centres", "Centres des groupes"), features, columns.collect(), true),
            ]
        }
        Learnt::Trees { features, importances, .. } => {
            let mut ranked: Vec<_> = features.iter().cloned().zip(importances.iter().copied()).collect();
            ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
            let (caption, model) = (t("Feature importances", "Importance des variables"), model.clone());
            let (names, values): (Vec<_>, Vec<_>) = ranked.into_iter().unzip();
            let bars = weights(caption, &names, vec![("Importance".into(), values)], false);
            vec![
                block("importances", vec![captioned(caption, vec![bars])]),
                live(move || tree::view(own, &model)),
            ]
        }
        Learnt::Curve { feature, points } => vec![figures::fitted_curve(feature, &model.spec.label, points)],
        Learnt::Network { layers } => vec![network(layers)],
        Learnt::Topics(topics) => vec![block("topics", all(topics.iter().enumerate(), topic))],
        Learnt::Recommendations(users) => {
            vec![recommendations(users), live(move || applying::recommendations(own))]
        }
        Learnt::PerClass { classes } => vec![hint(say!(
            "One model tells each of these classes from the others, and the surest decides: {}.",
            "Un modèle distingue chacune de ces classes des autres, et le plus sûr l’emporte : {}.",
            classes.join(", ")
        ))],
    }
}

/// A row for each feature, with a bar behind each figure. `by_row` measures bars within their own row.
fn weights(
    label: &'static str,
    features: &[String],
    mut columns: Vec<(String, Vec<f64>)>,
    by_row: bool,
) -> AnyView {
    let hidden = columns.len().saturating_sub(MOST_COLUMNS);
    columns.truncate(MOST_COLUMNS);
    let values = |index: usize| columns.iter().filter_map(move |(_, values)| values.get(index).copied());
    let largest_in =
        |index: usize| values(index).fold(f64::MIN_POSITIVE, |largest, value| largest.max(value.abs()));
    let largest = (0..features.len()).map(largest_in).fold(f64::MIN_POSITIVE, f64::max);
    let mut order: Vec<_> = (0..features.len()).collect();
    if features.len() > FEW_FEATURES && columns.len() == 1 {
        order[1..].sort_by(|a, b| largest_in(*b).total_cmp(&largest_in(*a)));
    }
    let row = |index: usize| {
        let scale = if by_row { largest_in(index) } else { largest };
        [span("", &features[index])]
            .into_iter()
            .chain(values(index).map(|value| share_bar(value, scale)))
            .collect()
    };
    let headings =
        [t("Feature", "Variable").to_owned()].into_iter().chain(columns.iter().map(|(name, _)| name.clone()));
    let parts = vec![
        scrolling(label, table(headings.collect(), order.into_iter().map(row).collect())),
        when(hidden > 0, || hint(say!("Columns not shown: {hidden}", "Colonnes non affichées : {hidden}"))),
    ];
    block("weights", parts)
}

fn network(layers: &[usize]) -> AnyView {
    let boxes = all(layers.iter().enumerate(), |(index, size)| {
        let role = match index {
            0 => t("Input", "Entrée"),
            _ if index + 1 == layers.len() => t("Output", "Sortie"),
            _ => t("Hidden layer", "Couche cachée"),
        };
        let parts = vec![span("muted", role), span("term", counted(*size, "neuron", "neurone"))];
        view! { <li>{parts}</li> }.into_any()
    });
    captioned(t("Layers", "Couches"), vec![view! { <ol class="layers">{boxes}</ol> }.into_any()])
}

fn topic((number, Ranking { entries, .. }): (usize, &Ranking)) -> AnyView {
    let largest = entries.first().map_or(1.0, |(_, weight)| weight.max(f64::MIN_POSITIVE));
    let words = all(entries, |(word, weight)| {
        let style = format!("--share:{:.0}%", 100.0 * weight / largest);
        let parts = vec![span("", word), span("share", say!("{}%", "{} %", decimal(100.0 * weight, 1)))];
        view! { <li style=style>{parts}</li> }.into_any()
    });
    let (class, name) =
        (format!("topic series-{}", number % 8), swatch(number, say!("Topic {number}", "Thème {number}")));
    view! { <div class=class>{name}<ol>{words}</ol></div> }.into_any()
}

fn recommendations(users: &[Ranking]) -> AnyView {
    let width = users.iter().map(|user| user.entries.len()).max().unwrap_or_default();
    let headings = [t("User", "Utilisateur").to_owned()]
        .into_iter()
        .chain((1..=width).map(|rank| say!("No. {rank}", "Nº {rank}")));
    let item = |(item, score): &(String, f64)| {
        block("named", vec![span("", item), span("muted", decimal(*score, 2))])
    };
    let row =
        |user: &Ranking| [span("", &user.name)].into_iter().chain(user.entries.iter().map(item)).collect();
    let caption =
        t("Best items for the most active users", "Meilleurs articles pour les utilisateurs les plus actifs");
    let about = t(
        "With their predicted ratings. As in Spark, items that a user has already rated are included.",
        "Avec leur note prédite. Comme dans Spark, les articles déjà notés par l’utilisateur en font partie.",
    );
    captioned(
        caption,
        vec![hint(about), scrolling(caption, table(headings.collect(), users.iter().map(row).collect()))],
    )
}
