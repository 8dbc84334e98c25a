//! A job's stages as boxes of operators, each to the right of those it reads.

use super::status;
use crate::widgets::chart::{drawing, label, path, rectangle};
use crate::widgets::hint;
use crate::words::{counted, t};
use etincelle_protocol::jobs::{JobInfo, StageInfo};
use leptos::prelude::*;
use std::collections::BTreeMap;

const WIDTH: f64 = 200.0;
const GAP: f64 = 76.0;
const TITLE: f64 = 44.0;
const OPERATOR: f64 = 26.0;
/// Training repeats one stage many times.
const MOST_STAGES: usize = 24;

struct Place {
    column: usize,
    top: f64,
}

pub fn view(job: &JobInfo) -> AnyView {
    let mut places = BTreeMap::<u32, Place>::new();
    let mut bottoms = Vec::<f64>::new();
    let mut marks = Vec::new();
    for stage in job.stages.iter().take(MOST_STAGES) {
        let parents: Vec<_> = stage.parents.iter().filter_map(|parent| places.get(parent)).collect();
        let column = parents.iter().map(|parent| parent.column + 1).max().unwrap_or(0);
        bottoms.resize(bottoms.len().max(column + 1), 1.0);
        let place = Place { column, top: bottoms[column] };
        marks.extend(parents.iter().map(|parent| arrow(parent, &place)));
        if !parents.is_empty() && stage.tasks.iter().any(|task| task.metrics.shuffle_read.rows > 0) {
            marks.push(label("end", place.left() - 10.0, place.top + 14.0, "shuffle".into()));
        }
        marks.extend(stage_box(stage, &place));
        bottoms[column] += height(stage) + 14.0;
        places.insert(stage.id, place);
    }
    let (width, height) =
        (bottoms.len().max(1) as f64 * (WIDTH + GAP) - GAP + 2.0, bottoms.into_iter().fold(1.0, f64::max));
    let mut parts = vec![drawing(counted(job.stages.len(), "stage", "stage"), width, height, marks)];
    if job.stages.len() > MOST_STAGES {
        parts.push(hint(say!(
            "The first {MOST_STAGES} stages are drawn.",
            "Seuls les {MOST_STAGES} premiers stages sont dessinés."
        )));
    }
    // It shrinks to fit the panel for as long as it stays legible.
    view! { <div class="dag" tabindex="0" style=format!("--least:{}px", width * 0.8)>{parts}</div> }
        .into_any()
}

impl Place {
    fn left(&self) -> f64 {
        1.0 + self.column as f64 * (WIDTH + GAP)
    }
}

fn height(stage: &StageInfo) -> f64 {
    TITLE + stage.operators.len() as f64 * OPERATOR + 4.0
}

fn arrow(from: &Place, to: &Place) -> AnyView {
    let (x1, y1, x2, y2) = (from.left() + WIDTH, from.top + TITLE / 2.0, to.left(), to.top + TITLE / 2.0);
    let middle = x2 - GAP / 2.0;
    path("edge", format!("M{x1} {y1}C{middle} {y1} {middle} {y2} {x2} {y2}m-6 -4l6 4l-6 4"))
}

fn stage_box(stage: &StageInfo, place: &Place) -> Vec<AnyView> {
    let (x, y) = (place.left(), place.top);
    let (class, state) = status(stage.status);
    let mut marks = vec![
        rectangle(format!("stage {class}"), [x, y, WIDTH, height(stage)], stage.name.clone()),
        label("strong", x + 10.0, y + 18.0, format!("Stage {}", stage.id)),
        label("", x + 10.0, y + 34.0, format!("{} · {state}", counted(stage.partitions, "task", "tâche"))),
    ];
    for (index, operator) in stage.operators.iter().enumerate() {
        let top = y + TITLE + index as f64 * OPERATOR;
        let (class, note) = if operator.cached {
            ("operator cached", t(" (cached)", " (en cache)"))
        } else {
            ("operator", "")
        };
        let room = 27 - note.len();
        let mut name: String = operator.name.chars().take(room).collect();
        if name != operator.name {
            name.push('…');
        }
        marks.push(rectangle(
            class.into(),
            [x + 8.0, top, WIDTH - 16.0, OPERATOR - 4.0],
            operator.name.clone(),
        ));
        marks.push(label("plain", x + 14.0, top + 15.0, name + note));
    }
    marks
}
