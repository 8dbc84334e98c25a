//! Training a model and applying it.

use super::activity::Outcome;
use super::app;
use super::model_form::{Judge, ModelForm};
use crate::engine::{self, Lease, Rows};
use crate::failure::Failure;
use crate::words::t;
use etincelle_plan::Plan;
use etincelle_protocol::Request;
use etincelle_protocol::ml::{Algorithm, Applied, Evaluation, MlRequest, Trained};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen_futures::spawn_local;

#[derive(Clone, Copy, Default)]
pub struct Models {
    pub algorithms: RwSignal<Vec<Algorithm>>,
    pub form: RwSignal<ModelForm>,
    pub busy: RwSignal<bool>,
    /// Of the latest training. The model before it stays.
    pub failure: RwSignal<Option<Failure>>,
    pub model: RwSignal<Option<Model>>,
    pub target: RwSignal<String>,
    pub predictions: RwSignal<Option<Outcome<Predictions>>>,
}

#[derive(Clone)]
pub struct Model {
    pub form: ModelForm,
    pub trained: Arc<Trained>,
    pub milliseconds: f64,
    pub jobs: Vec<u32>,
    _lease: Arc<Lease>,
}

#[derive(Clone)]
pub struct Predictions {
    pub table: String,
    pub rows: Rows,
    pub evaluation: Option<Evaluation>,
}

impl Models {
    /// Until a feature is ticked, the tab opens on the table that was last looked at.
    pub fn follow_selection(self) {
        let is_blank = self.form.read_untracked().features.values().all(|feature| !feature.used);
        if let Some(table) = app().tables.selected.get_untracked().filter(|_| is_blank) {
            self.form.write().table = table;
        }
    }

    /// Fills in what the form lacks.
    pub fn prepare(self) {
        let tables = app().tables;
        if !tables.exists(&self.form.read_untracked().table) {
            let first = || untrack(|| tables.names()).into_iter().next();
            self.form.write().table = tables.selected.get_untracked().or_else(first).unwrap_or_default();
        }
        if self.algorithms.read_untracked().is_empty() {
            app().activity.attempt(async move {
                let algorithms: Vec<Algorithm> = engine::ml(MlRequest::Algorithms).await?;
                self.form.write().algorithm =
                    algorithms.first().map(|first| first.name.clone()).unwrap_or_default();
                self.algorithms.set(algorithms);
                Ok(())
            });
        }
    }

    pub fn algorithm(self, name: &str) -> Option<Algorithm> {
        self.algorithms.read().iter().find(|algorithm| algorithm.name == name).cloned()
    }

    pub fn train(self) {
        let form = self.form.get_untracked();
        let (algorithm, fields) =
            untrack(|| (self.algorithm(&form.algorithm), app().tables.fields(&form.table)));
        let Some(algorithm) = algorithm.filter(|_| !self.busy.get_untracked()) else { return };
        self.busy.set(true);
        self.failure.set(None);
        spawn_local(async move {
            let work = async {
                engine::ml::<Trained>(MlRequest::Train(Box::new(form.training(&algorithm, &fields)?))).await
            };
            let Outcome { result, milliseconds, jobs } =
                app().activity.track(t("Training", "Entraînement"), work).await;
            match result {
                Ok(trained) => {
                    let _lease =
                        Lease::new(Request::Ml(Box::new(MlRequest::Release { models: vec![trained.model] })));
                    self.target
                        .set(if form.judge == Judge::Table { &form.test_table } else { &form.table }.clone());
                    self.predictions.set(None);
                    self.model.set(Some(Model {
                        form,
                        trained: Arc::new(trained),
                        milliseconds,
                        jobs,
                        _lease,
                    }));
                }
                Err(failure) => self.failure.set(Some(failure)),
            }
            self.busy.set(false);
        });
    }

    pub fn apply(self) {
        let Some(model) = self.model.get_untracked().filter(|_| !self.busy.get_untracked()) else { return };
        let table = self.target.get_untracked();
        self.busy.set(true);
        spawn_local(async move {
            let work = async {
                let request = MlRequest::Apply { model: model.trained.model, plan: Plan::table(&table) };
                let Applied { frame, evaluation } = engine::ml(request).await?;
                Ok(Predictions { table, rows: Rows::keep(frame).computed().await?, evaluation })
            };
            let outcome = app().activity.track(t("Applying the model", "Application du modèle"), work).await;
            self.predictions.set(Some(outcome));
            self.busy.set(false);
        });
    }

    pub(super) fn forget(self) {
        self.model.set(None);
        self.predictions.set(None);
    }
}
