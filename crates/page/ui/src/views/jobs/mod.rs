//! The Jobs panel. It draws the scheduler's events and nothing else.

mod dag;
mod stages;
mod timeline;

use crate::state::app;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, select};
use crate::widgets::{
    all, block, disclosure, heading, hint, live, nothing, preformatted, section, span, table, when,
};
use crate::words::{self, bytes, counted, duration, t};
use etincelle_protocol::jobs::{CachedInfo, JobInfo, Plans, Status};
use leptos::prelude::*;
use std::collections::BTreeMap;

pub fn view() -> AnyView {
    let jobs = app().jobs;
    let job = Memo::new(move |_| {
        let history = jobs.history.read();
        history.jobs.iter().rfind(|job| Some(job.id) == jobs.selected.get()).or(history.jobs.last()).cloned()
    });
    let detail =
        block("report", vec![live(move || job.read().as_ref().map_or_else(empty, detail)), live(storage)]);
    let jobs = live(move || list(job.read().as_ref().map(|job| job.id)));
    block("jobs", vec![live(controls), block("body", vec![jobs, block("scroll", vec![detail])])])
}

fn empty() -> AnyView {
    let about = t(
        "No job yet. Spark is lazy: work starts only when rows are asked for, by a preview, a query, an action or a training.",
        "Aucun job pour l’instant. Spark est paresseux : il ne travaille que lorsqu’un aperçu, une requête, une action ou un entraînement réclame des lignes.",
    );
    block("empty", vec![hint(about)])
}

fn controls() -> AnyView {
    let jobs = app().jobs;
    let Some(info) = app().engine.get().and_then(Result::ok).filter(|info| info.threaded) else {
        return nothing();
    };
    let executors = Binding::new(jobs.executors.get(), move |count| {
        jobs.executors.set(count);
        jobs.configure();
    });
    let delay = Binding::new(jobs.task_delay_ms.get(), move |delay| {
        jobs.task_delay_ms.set(delay);
        jobs.configure();
    });
    let delays = [0, 200, 1000, 3000].map(|delay| {
        (delay, if delay == 0 { t("no", "non").into() } else { format!("+ {}", duration(delay.into())) })
    });
    let mut parts = vec![
        select(
            t("Executors", "Exécuteurs"),
            (1..=info.max_executors).map(|count| (count, count.to_string())),
            executors,
        ),
        select(t("Slow tasks down", "Ralentir les tâches"), delays, delay),
    ];
    let kills = all(0..jobs.executors.get(), |executor| {
        button(say!("Kill executor {executor}", "Tuer l’exécuteur {executor}"))
            .class("button danger")
            .on(move || jobs.kill(executor))
    });
    parts.push(block("bar", kills));
    block("cluster", parts)
}

/// Its class in the style sheet, and its name.
fn status(status: Status) -> (&'static str, &'static str) {
    match status {
        Status::Running => ("state running", t("running", "en cours")),
        Status::Succeeded => ("state succeeded", t("succeeded", "réussi")),
        Status::Failed => ("state failed", t("failed", "en échec")),
        Status::Cancelled => ("state cancelled", t("cancelled", "annulé")),
        Status::Skipped => ("state skipped", t("skipped", "sauté")),
        Status::Lost => ("state lost", t("lost", "perdu")),
    }
}

fn badge(of: Status) -> AnyView {
    let (class, name) = status(of);
    span(class, name)
}

fn list(shown: Option<u32>) -> AnyView {
    let jobs = app().jobs;
    let history = jobs.history.read();
    let latest = history.jobs.last().map(|job| job.id);
    let entries = all(history.jobs.iter().rev(), |job| {
        let id = job.id;
        let mut facts = vec![counted(job.stages.len(), "stage", "stage")];
        facts.extend(job.ended.map(|ended| duration(ended - job.started)));
        let origin = jobs.origins.read().get(&id).map_or_else(nothing, hint);
        let content = vec![origin, block("bar", vec![badge(job.status), span("muted", facts.join(" · "))])];
        let entry = button(format!("{id}. {}", job.description)).class("show").current(shown == Some(id));
        entry.holding(content, move || jobs.selected.set((latest != Some(id)).then_some(id)))
    });
    view! { <section class="job-list" aria-label=t("History", "Historique")>{entries}</section> }.into_any()
}

fn detail(job: &JobInfo) -> AnyView {
    vec![
        block("bar", vec![heading(format!("Job {} · {}", job.id, job.description)), badge(job.status)]),
        job.error.clone().map_or_else(nothing, |error| preformatted("traceback", error)),
        section("card", t("Graph of stages", "Graphe des stages"), vec![dag::view(job)]),
        section("card", t("Tasks by executor", "Tâches par exécuteur"), vec![timeline::view(job)]),
        section("card", "Stages", vec![stages::view(job)]),
        job.plans.clone().map_or_else(nothing, plans),
    ]
    .into_any()
}

fn plans(Plans { analyzed, optimized, physical }: Plans) -> AnyView {
    let plans = [
        (t("As written", "Tel qu’écrit"), analyzed),
        (t("After optimisation", "Après optimisation"), optimized),
        (t("As it runs", "Tel qu’exécuté"), physical),
    ];
    section(
        "card",
        "Plans",
        all(plans, |(title, text)| disclosure("", title.into(), vec![preformatted("reading", text)])),
    )
}

fn storage() -> AnyView {
    let history = app().jobs.history.read();
    let row = |cached: &CachedInfo| {
        let mut places = BTreeMap::<usize, u64>::new();
        cached.blocks.iter().for_each(|block| *places.entry(block.executor).or_default() += block.size.bytes);
        let place = |(executor, size): (&usize, &u64)| {
            say!("{} on executor {executor}", "{} sur l’exécuteur {executor}", bytes(*size))
        };
        vec![
            span("", &cached.name),
            span("", format!("{} / {}", cached.blocks.len(), cached.partitions)),
            span("", words::whole(cached.blocks.iter().map(|block| block.size.rows).sum::<u64>())),
            span("", places.iter().map(place).collect::<Vec<_>>().join(", ")),
        ]
    };
    let headings = [
        t("Cached", "En cache"),
        t("Partitions in memory", "Partitions en mémoire"),
        t("Rows", "Lignes"),
        t("Size", "Taille"),
    ];
    when(!history.storage.is_empty(), || {
        section(
            "card",
            t("Storage", "Stockage"),
            vec![table(headings.map(String::from).into(), history.storage.iter().map(row).collect())],
        )
    })
}
