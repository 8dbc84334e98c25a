//! Model cells: training, following a fit, and applying its model.

mod comparison;
mod progress;

pub use comparison::PastRun;
pub use progress::FitProgress;

use super::activity::Outcome;
use super::app;
use super::notebook::Cell;
use crate::engine::{self, Lease, Rows};
use crate::failure::{Failure, Result};
use crate::words::t;
use etincelle_model::ModelSpec;
use etincelle_notebook::{Cell as Data, Kind, Output};
use etincelle_plan::Plan;
use etincelle_protocol::catalog::Seen;
use etincelle_protocol::ml::{Algorithm, Applied, Evaluation, ParamDefinition, Trained, Training, ask};
use etincelle_steps::{Problem, same_name};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen_futures::spawn_local;

pub const RECOMMENDED_ITEMS: usize = 10;

/// What all model cells share.
#[derive(Clone, Copy, Default)]
pub struct Models {
    algorithms: RwSignal<Vec<Algorithm>>,
    /// Oldest first.
    runs: RwSignal<Vec<PastRun>>,
    /// Of the cell that is training. The engine trains one at a time.
    pub progress: RwSignal<FitProgress>,
}

/// What one cell knows besides its spec.
#[derive(Clone, Copy, Default)]
pub struct ModelCell {
    pub is_training: RwSignal<bool>,
    pub model: RwSignal<Option<Model>>,
    pub page: RwSignal<Page>,
    pub tree_levels: RwSignal<Option<usize>>,
    pub target: RwSignal<String>,
    pub is_applying: RwSignal<bool>,
    pub predictions: RwSignal<Option<Outcome<Predictions>>>,
    pub prediction_reads: RwSignal<Vec<Seen>>,
    pub recommendations: RwSignal<Option<Outcome<Rows>>>,
}

/// The parts of a report.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Page {
    #[default]
    Evaluation,
    Learnt,
    Tuning,
    Runs,
    Apply,
}

#[derive(Clone)]
pub struct Model {
    /// As it was when the model was trained.
    pub spec: Arc<ModelSpec>,
    pub trained: Arc<Trained>,
    /// Its number among the [`PastRun`]s.
    pub run: usize,
    _lease: Arc<Lease>,
}

#[derive(Clone)]
pub struct Predictions {
    pub table: String,
    pub rows: Rows,
    pub evaluation: Option<Evaluation>,
}

pub fn blank(table: Option<String>) -> Data {
    let spec = ModelSpec { table: table.unwrap_or_default(), ..ModelSpec::default() };
    Data::with_form(Kind::Model, &spec, spec.to_cell_source())
}

/// Lets go of the cell's model, and of what was computed with it.
pub fn forget(cell: Cell) {
    let own = cell.local::<ModelCell>();
    own.model.set(None);
    own.predictions.set(None);
    own.recommendations.set(None);
}

pub fn edit(cell: Cell, spec: &ModelSpec) {
    cell.set_spec(spec, spec.to_cell_source());
}

pub async fn run(cell: Cell) -> Result<Vec<Output>> {
    let (models, own) = (app().models, cell.local::<ModelCell>());
    let spec: ModelSpec = untrack(|| cell.spec()).unwrap_or_default();
    // A model of the settings before must not pass for the result of these.
    forget(cell);
    let training = spec.training()?;
    models.load().await?;
    spec.check_params(&untrack(|| models.params(&spec.algorithm)))?;
    cell.set_pyspark(spec.to_cell_source());

    models.progress.set(FitProgress::default());
    own.is_training.set(true);
    let started = js_sys::Date::now();
    let answer = engine::ask(ask::Train { training: Box::new(training.clone()) }).await;
    own.is_training.set(false);
    let trained = answer.map_err(|failure| absent_column(&spec, &training).unwrap_or(failure))?;

    let _lease = Lease::new(ask::Release { models: vec![trained.model] });
    let (spec, trained) = (Arc::new(spec), Arc::new(trained));
    let run = models.remember(spec.clone(), &trained, js_sys::Date::now() - started);
    own.target.set(spec.tables().last().copied().unwrap_or_default().to_owned());
    let saved = crate::views::model::saved_output(&spec, &trained);
    own.model.set(Some(Model { spec, trained, run, _lease }));
    Ok(vec![saved])
}

fn absent_column(spec: &ModelSpec, training: &Training) -> Option<Failure> {
    let tables: Vec<_> =
        untrack(|| spec.tables().into_iter().map(|name| app().tables.fields(name)).collect());
    let is_absent = |name: &&String| {
        tables.iter().any(|fields| !fields.is_empty() && !fields.iter().any(|own| same_name(&own.name, name)))
    };
    let column =
        training.features.iter().map(|feature| &feature.column).chain(&training.label).find(is_absent)?;
    Some(Problem::UnknownColumn(column.clone()).into())
}

impl Models {
    /// Asks the engine for the definitions of the parameters, once.
    pub async fn load(self) -> Result<()> {
        if self.algorithms.read_untracked().is_empty() {
            self.algorithms.set(engine::ask(ask::Algorithms {}).await?);
        }
        Ok(())
    }

    /// Empty until they are loaded.
    pub fn params(self, algorithm: &str) -> Vec<ParamDefinition> {
        let algorithms = self.algorithms.read();
        algorithms.iter().find(|own| own.name == algorithm).map(|own| own.params.clone()).unwrap_or_default()
    }
}

impl ModelCell {
    pub fn apply(self) {
        let table = self.target.get_untracked();
        self.with_model(
            t("Applying the model", "Application du modèle"),
            self.predictions,
            async move |model| {
                let request = ask::Apply { model: model.trained.model, plan: Plan::table(&table) };
                let predict = async {
                    let Applied { frame, evaluation } = engine::ask(request).await?;
                    Ok(Predictions { table, rows: Rows::keep(frame).computed().await?, evaluation })
                };
                let (predictions, report) = engine::recording(predict).await;
                self.prediction_reads.set(report.reads);
                predictions
            },
        );
    }

    pub fn recommend(self) {
        self.with_model(
            t("Recommending", "Calcul des recommandations"),
            self.recommendations,
            async |model| {
                let request = ask::Recommend { model: model.trained.model, count: RECOMMENDED_ITEMS };
                Rows::keep(engine::ask(request).await?).computed().await
            },
        );
    }

    fn with_model<T: Send + Sync + 'static>(
        self,
        label: &'static str,
        result: RwSignal<Option<Outcome<T>>>,
        work: impl AsyncFnOnce(Model) -> Result<T> + 'static,
    ) {
        let Some(model) = self.model.get_untracked().filter(|_| !self.is_applying.get_untracked()) else {
            return;
        };
        self.is_applying.set(true);
        spawn_local(async move {
            let run = model.run;
            let outcome = app().activity.track(label, work(model)).await;
            if self.model.with_untracked(|model| model.as_ref().is_some_and(|model| model.run == run)) {
                result.set(Some(outcome));
            }
            self.is_applying.set(false);
        });
    }
}
