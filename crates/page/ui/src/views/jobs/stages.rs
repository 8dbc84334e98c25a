//! What each stage read and wrote, and how evenly.

use super::badge;
use crate::widgets::chart::{drawing, rectangle};
use crate::widgets::{all, block, span, table};
use crate::words::{self, bytes, t};
use etincelle_protocol::jobs::{JobInfo, Metrics, StageInfo, Status, Volume};
use leptos::prelude::AnyView;
use std::collections::BTreeMap;

pub fn view(job: &JobInfo) -> AnyView {
    let headings = [
        "Stage",
        t("Tasks", "Tâches"),
        t("Input", "Entrée"),
        t("Shuffle read", "Shuffle lu"),
        t("Shuffle write", "Shuffle écrit"),
        t("Output", "Sortie"),
        t("Rows by partition", "Lignes par partition"),
    ];
    table(headings.map(String::from).into(), job.stages.iter().map(row).collect())
}

fn row(stage: &StageInfo) -> Vec<AnyView> {
    // A partition that was computed again counts once.
    let succeeded = stage.tasks.iter().filter(|task| task.status == Status::Succeeded);
    let done: BTreeMap<usize, Metrics> = succeeded.map(|task| (task.partition, task.metrics)).collect();
    let total = |part: fn(&Metrics) -> Volume| {
        let mut total = Volume::default();
        done.values().for_each(|metrics| total += part(metrics));
        match total {
            Volume { rows: 0, bytes: 0 } => span("muted", "–"),
            _ => block(
                "stack",
                vec![span("", words::rows(total.rows as usize)), span("muted", bytes(total.bytes))],
            ),
        }
    };
    let progress = format!("{} / {}", done.len(), stage.partitions);
    let tasks = match stage.tasks.iter().filter(|task| task.status == Status::Lost).count() {
        0 => progress,
        lost => say!("{progress} (lost: {lost})", "{progress} (perdues : {lost})"),
    };
    vec![
        block("bar", vec![span("", stage.id.to_string()), badge(stage.status)]),
        span("", tasks),
        total(|metrics| metrics.input),
        total(|metrics| metrics.shuffle_read),
        total(|metrics| metrics.shuffle_write),
        total(|metrics| metrics.output),
        sizes(&done),
    ]
}

/// A bar for each partition: one that towers over the others is skew.
fn sizes(done: &BTreeMap<usize, Metrics>) -> AnyView {
    let rows = |metrics: &Metrics| (metrics.input.rows + metrics.shuffle_read.rows) as usize;
    let largest = done.values().map(rows).max().unwrap_or(0);
    let width = (130.0 / done.len().max(1) as f64).min(16.0);
    let bars = all(done.iter().enumerate(), |(index, (partition, metrics))| {
        let height = (28.0 * rows(metrics) as f64 / largest.max(1) as f64).max(1.0);
        let tip = format!("Partition {partition} · {}", words::rows(rows(metrics)));
        rectangle("series-0".into(), [index as f64 * width, 28.0 - height, width * 0.85, height], tip)
    });
    drawing(say!("At most {}", "Au plus {}", words::rows(largest)), 130.0, 28.0, bars)
}
