//! Sentences about a model's task, columns and rows.

use crate::words::{self, counted, t, whole};
use etincelle_model::{Judge, ModelSpec};
use etincelle_protocol::ml::{RowCounts, Task};

const MOST_NAMED_COLUMNS: usize = 5;

pub fn task(task: Task) -> &'static str {
    match task {
        Task::Classification => t("Predict a category", "Prédire une catégorie"),
        Task::Regression => t("Predict a number", "Prédire un nombre"),
        Task::Clustering => t("Find clusters", "Former des groupes"),
        Task::Topics => t("Find topics in texts", "Trouver les thèmes de textes"),
        Task::Recommendation => t("Recommend", "Recommander"),
    }
}

pub fn columns(spec: &ModelSpec) -> String {
    let used = spec.offer().map(|offer| spec.used_features(offer)).unwrap_or_default();
    match used.len() {
        0 => format!("{}, {}", spec.user, spec.item),
        1..=MOST_NAMED_COLUMNS => {
            Vec::from_iter(used.iter().map(|feature| feature.column.as_str())).join(", ")
        }
        count => counted(count, "feature", "variable"),
    }
}

pub fn judged_rows(spec: &ModelSpec) -> String {
    let evaluation = &spec.evaluation;
    match evaluation.on {
        Judge::Split => {
            let held_out = ((100.0 - evaluation.percent.as_f64().unwrap_or_default()) * 1e6).round() / 1e6;
            say!("{held_out}%, seed {}", "{held_out} %, graine {}", evaluation.seed)
        }
        Judge::Table => evaluation.table.clone(),
        Judge::Training => say!("training rows", "lignes d’entraînement"),
    }
}

pub fn row_counts(counts: &RowCounts) -> String {
    let mut text = words::rows(counts.used) + ".";
    if counts.skipped > 0 {
        let causes =
            counts.missing.iter().map(|(column, count)| format!("{column} ({})", whole(*count as u64)));
        let others = (counts.missing.len() > MOST_NAMED_COLUMNS).then(|| "…".to_owned());
        let causes = Vec::from_iter(causes.take(MOST_NAMED_COLUMNS).chain(others)).join(", ");
        let skipped = words::rows(counts.skipped);
        text += &say!(
            " Skipped: {skipped}, for missing values in {causes}.",
            " Hors calcul : {skipped}, faute de valeur dans {causes}."
        );
    }
    if counts.unknown > 0 {
        text += &say!(
            " Skipped: {}, with a user or an item not seen in training.",
            " Hors calcul : {}, dont l’utilisateur ou l’article est inconnu du modèle.",
            words::rows(counts.unknown)
        );
    }
    text
}
