//! All that the page knows, and the actions that change it.

pub mod activity;
pub mod catalog;
pub mod chains;
pub mod chart;
pub mod dependents;
pub mod files;
pub mod freshness;
pub mod import_form;
pub mod intake;
pub mod jobs;
pub mod model;
pub mod notebook;
pub mod owners;
pub mod panels;
pub mod reference;
pub mod replacing;
pub mod steps;
pub mod storage;
pub mod tables;
pub mod variables;

use crate::browser::{self, decode};
use crate::engine::{self, Info};
use crate::failure::{Failure, Result};
use crate::words::Language;
use activity::Notice;
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy)]
pub struct App {
    pub language: RwSignal<Language>,
    pub dark: RwSignal<bool>,
    pub panels: panels::Panels,
    /// None while the engine starts.
    pub engine: RwSignal<Option<Result<Info>>>,
    pub activity: activity::Activity,
    pub tables: tables::Tables,
    pub files: files::Files,
    pub freshness: freshness::Freshness,
    pub import_form: import_form::ImportForm,
    pub catalog: catalog::Catalog,
    pub chains: chains::ChainState,
    pub notebooks: notebook::Notebooks,
    pub runner: notebook::Runner,
    pub models: model::Models,
    pub jobs: jobs::Jobs,
    pub reference: reference::Reference,
    pub variables: variables::Variables,
    pub storage: storage::Storage,
}

thread_local! {
    static ROOT: Owner = Owner::new();
    static APP: App = lasting(|| App {
        language: RwSignal::new(Language::from_tag(&browser::root_attribute("lang"))),
        dark: RwSignal::new(browser::root_attribute("data-theme") == "dark"),
        panels: Default::default(),
        engine: RwSignal::default(),
        activity: Default::default(),
        tables: Default::default(),
        files: Default::default(),
        freshness: Default::default(),
        import_form: Default::default(),
        catalog: Default::default(),
        chains: Default::default(),
        notebooks: Default::default(),
        runner: Default::default(),
        models: Default::default(),
        jobs: Default::default(),
        reference: Default::default(),
        variables: Default::default(),
        storage: Default::default(),
    });
}

pub fn app() -> App {
    APP.with(|app| *app)
}

/// Signals otherwise end with the view whose event created them.
fn lasting<T>(create: impl FnOnce() -> T) -> T {
    ROOT.with(|root| root.with(create))
}

pub fn start(lab: js_sys::Promise) {
    engine::connect(lab);
    Language::from_tag(&browser::root_attribute("lang")).adopt();
    spawn_local(app().tables.list_samples());
    spawn_local(async { app().engine.set(Some(listen().await)) });
}

async fn listen() -> Result<Info> {
    engine::on("progress", |progress| app().activity.progress.set(decode(&progress))).await?;
    engine::on("jobs", |events| app().jobs.record(decode(&events).unwrap_or_default())).await?;
    engine::on("python", |phase| app().runner.loading_python.set(phase == "loading")).await?;
    engine::on("package", |package| app().activity.package.set(decode(&package))).await?;
    engine::on("note", |note| app().activity.tell(Notice::Note(note.as_string().unwrap_or_default())))
        .await?;
    engine::on("unfinished", |paths| app().activity.tell_unfinished(decode(&paths).unwrap_or_default()))
        .await?;
    engine::on("crash", |error| {
        forget_results();
        app().activity.tell(Notice::Crashed(Failure::from(error)));
    })
    .await?;
    engine::on("restart", |event| {
        forget_results();
        let lost = js_sys::Reflect::get(&event, &"lost".into()).ok().and_then(|lost| decode(&lost));
        app().activity.tell(Notice::Restarted { lost: lost.unwrap_or_default() });
        app().jobs.restart();
        spawn_local(catalog::refresh());
    })
    .await?;
    let info = engine::info().await?;
    app().jobs.executors.set(info.executors);
    Ok(info)
}

fn forget_results() {
    engine::forget_ids();
    app().runner.forget();
    app().variables.forget();
}

impl App {
    pub fn switch_language(self) {
        let language = if crate::words::french() { Language::English } else { Language::French };
        language.adopt();
        browser::remember("language", language.tag());
        browser::set_root_attribute("lang", language.tag());
        self.language.set(language);
    }

    pub fn switch_theme(self) {
        self.dark.update(|dark| *dark = !*dark);
        let theme = if self.dark.get_untracked() { "dark" } else { "light" };
        browser::remember("theme", theme);
        browser::set_root_attribute("data-theme", theme);
    }
}
