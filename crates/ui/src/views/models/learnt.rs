//! What a model has learnt: coefficients, cluster centres or a tree.

use crate::widgets::{all, block, section, span, table, when};
use crate::words::{self, figure, t};
use etincelle_protocol::ml::{Learnt, TreeNode};
use leptos::prelude::*;

const MOST_COLUMNS: usize = 40;

pub fn view(learnt: &Learnt) -> AnyView {
    match learnt {
        Learnt::Coefficients { features, rows } => {
            let names = [vec![t("(intercept)", "(constante)").to_owned()], features.clone()].concat();
            let columns = rows.iter().map(|row| {
                let heading = row
                    .class
                    .as_ref()
                    .map_or("Coefficient".into(), |class| say!("For {class}", "Pour {class}"));
                (heading, [&[row.intercept], &row.values[..]].concat())
            });
            section("card", "Coefficients", weights(&names, columns.collect()))
        }
        Learnt::Clusters { features, centers, sizes } => {
            let columns = centers.iter().zip(sizes).enumerate();
            let columns = columns
                .map(|(index, (center, size))| (format!("{index} ({})", words::rows(*size)), center.clone()));
            section("card", t("Cluster centres", "Centres des groupes"), weights(features, columns.collect()))
        }
        Learnt::Trees { features, importances, tree } => {
            let mut parts = weights(features, vec![("Importance".into(), importances.clone())]);
            parts.push(view! { <ul class="tree">{node(tree, "")}</ul> }.into_any());
            section("card", t("Importances and first tree", "Importances et premier arbre"), parts)
        }
        _ => crate::widgets::nothing(),
    }
}

/// A row for each feature, with a bar behind each figure.
fn weights(features: &[String], mut columns: Vec<(String, Vec<f64>)>) -> Vec<AnyView> {
    let hidden = columns.len().saturating_sub(MOST_COLUMNS);
    columns.truncate(MOST_COLUMNS);
    let largest = columns
        .iter()
        .flat_map(|(_, values)| values)
        .fold(f64::MIN_POSITIVE, |largest, value| largest.max(value.abs()));
    let cell = |value: &f64| {
        let class = if *value < 0.0 { "weight negative" } else { "weight" };
        view! { <span class=class style=format!("--share:{:.0}%", 100.0 * value.abs() / largest)>{figure(*value)}</span> }.into_any()
    };
    let row = |(index, name): (usize, &String)| {
        [span("", name)]
            .into_iter()
            .chain(columns.iter().filter_map(|(_, values)| values.get(index)).map(cell))
            .collect()
    };
    let headings = [t("Feature", "Variable").to_owned()]
        .into_iter()
        .chain(columns.iter().map(|(heading, _)| heading.clone()));
    vec![
        block("weights", vec![table(headings.collect(), features.iter().enumerate().map(row).collect())]),
        when(hidden > 0, || {
            span("muted", say!("Columns not shown: {hidden}", "Colonnes non affichées : {hidden}"))
        }),
    ]
}

fn node(tree: &TreeNode, answer: &'static str) -> AnyView {
    let branches =
        all(tree.children.iter().zip([t("yes: ", "oui : "), t("no: ", "non : ")]), |(child, answer)| {
            node(child, answer)
        });
    let parts = vec![
        span("muted", answer),
        span("", &tree.text),
        span("muted", format!(" ({})", words::rows(tree.rows))),
    ];
    view! { <li>{parts}<ul>{branches}</ul></li> }.into_any()
}
