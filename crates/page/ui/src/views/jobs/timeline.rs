//! A job's tasks over time, a lane for each executor.

use super::status;
use crate::state::app;
use crate::widgets::chart::{Scale, drawing, label, path, rectangle};
use crate::words::{duration, t};
use etincelle_protocol::jobs::{JobInfo, Status};
use leptos::prelude::*;

const LEFT: f64 = 90.0;
const LANE: f64 = 28.0;
const MOST_TASKS: usize = 2000;

pub fn view(job: &JobInfo) -> AnyView {
    let tasks = || {
        job.stages
            .iter()
            .enumerate()
            .flat_map(|(rank, stage)| stage.tasks.iter().map(move |task| (rank, stage.id, task)))
    };
    let width = if app().panels.wide_jobs.get() { 560.0 } else { 380.0 };
    let now = job.ended.unwrap_or_else(js_sys::Date::now);
    let scale = Scale::over([0.0, (now - job.started).max(1.0)]);
    let x = |time: f64| LEFT + scale.share(time - job.started).clamp(0.0, 1.0) * width;
    let lanes =
        tasks().map(|(.., task)| task.executor + 1).max().unwrap_or(1).max(app().jobs.executors.get());
    let bottom = lanes as f64 * LANE;
    let mut marks = Vec::new();
    for (share, text) in scale.ticks() {
        let x = LEFT + share * width;
        marks.extend([
            path("rule", format!("M{x} 0V{bottom}")),
            label("middle", x, bottom + 16.0, text + " ms"),
        ]);
    }
    marks.extend(
        (0..lanes).map(|lane| {
            label("", 0.0, lane as f64 * LANE + 18.0, say!("Executor {lane}", "Exécuteur {lane}"))
        }),
    );
    marks.extend(tasks().take(MOST_TASKS).map(|(rank, stage, task)| {
        let end = task.ended.unwrap_or(now);
        let (class, state) = status(task.status);
        let class = if task.status == Status::Succeeded {
            format!("task series-{}", rank % 8)
        } else {
            format!("task {class}")
        };
        let tip = format!(
            "Stage {stage}, partition {} · {state} · {}",
            task.partition,
            duration(end - task.started)
        );
        let area = [
            x(task.started),
            task.executor as f64 * LANE + 4.0,
            (x(end) - x(task.started)).max(3.0),
            LANE - 8.0,
        ];
        rectangle(class, area, tip)
    }));
    for loss in &job.losses {
        let top = loss.executor as f64 * LANE;
        marks.extend([
            path("loss", format!("M{} {top}v{LANE}", x(loss.at))),
            label("killed", x(loss.at) + 4.0, top + 18.0, t("killed", "tué").into()),
        ]);
    }
    drawing(
        t("Timeline of tasks", "Chronologie des tâches").into(),
        LEFT + width + 36.0,
        bottom + 24.0,
        marks,
    )
}
