//! Requests to fit and apply models, and the models that they leave.

mod rows;

use crate::Session;
use crate::requests::reply;
use etincelle_io::{absolute, file_error};
use etincelle_ml::{Class, Model, Stage, Workflow};
use etincelle_plan::{Error, Plan, Result};
use etincelle_protocol::frames::Frame;
use etincelle_protocol::ml::{self, Applied, Holdout, MlRequest, ModelId, Trained, Training, ask};
use rows::PlannedRows;
use serde_json::Value as Json;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Default)]
pub(crate) struct Models {
    last: ModelId,
    fitted: HashMap<ModelId, Arc<dyn Model>>,
    workflows: HashMap<ModelId, Rc<Workflow>>,
}

impl Models {
    fn next_id(&mut self) -> ModelId {
        self.last += 1;
        self.last
    }
}

fn forgotten() -> Error {
    Error::illegal_argument("This model is no longer in the engine. Train it again.")
}

impl Session {
    pub(crate) fn handle_ml(&self, request: MlRequest) -> Result<Json> {
        match request {
            MlRequest::Algorithms => reply::<ask::Algorithms>(etincelle_ml::algorithms()?),
            MlRequest::Train(training) => reply::<ask::Train>(self.train(&training)?),
            MlRequest::Apply { model, plan } => reply::<ask::Apply>(self.apply_workflow(model, &plan)?),
            MlRequest::Recommend { model, count } => {
                reply::<ask::Recommend>(self.keep_table(self.workflow(model)?.recommendations(count)?)?)
            }
            MlRequest::Release { models } => {
                let mut kept = self.models.borrow_mut();
                kept.fitted.retain(|id, _| !models.contains(id));
                kept.workflows.retain(|id, _| !models.contains(id));
                Ok(Json::Null)
            }
            MlRequest::Params { class } => reply::<ask::Params>(Class::named(&class)?.definitions()),
            MlRequest::Fit { stage, plan } => {
                let (estimator, rows) = (self.stage(&stage)?, PlannedRows::new(self, &plan)?);
                let fitted = self
                    .cluster
                    .job(&format!("fit {}", stage.class), |job| estimator.fit(&rows.frame(), job))?;
                reply::<ask::Fit>(self.keep_model(fitted.model()?.clone()))
            }
            MlRequest::Transform { stage, plan } => {
                let rows = PlannedRows::new(self, &plan)?;
                let mut frame = rows.frame();
                self.stage(&stage)?.transform(&mut frame)?;
                reply::<ask::Transform>(self.keep(rows.extended(&frame)))
            }
            MlRequest::Measure { stage, plan } => {
                let (measurer, rows) = (self.stage(&stage)?, PlannedRows::new(self, &plan)?);
                let description =
                    format!("{}{}", if stage.model.is_some() { "summarise " } else { "" }, stage.class);
                let figures = self.cluster.job(&description, |job| measurer.measure(&rows.frame(), job))?;
                figures.into_json(&|table| self.table_in_figures(table))
            }
            MlRequest::Ask { stage, name, args } => {
                self.stage(&stage)?.ask(&name, &args)?.into_json(&|table| self.table_in_figures(table))
            }
            MlRequest::Build { class, given } => {
                reply::<ask::Build>(self.keep_model(Class::named(&class)?.build(&given)?))
            }
            MlRequest::Save { stage, path } => {
                let (io, bytes) = (self.io(), self.stage(&stage)?.save()?);
                let path = absolute(&io.directory, &path);
                reply::<ask::Save>(
                    io.files.write(&path, bytes.into()).map_err(|cause| file_error(&path, &cause))?,
                )
            }
            MlRequest::Load { class, path } => {
                let io = self.io();
                let path = absolute(&io.directory, &path);
                self.note_paths([&path]);
                let bytes = io.files.read(&path).map_err(|cause| file_error(&path, &cause))?;
                reply::<ask::Load>(self.keep_model(Class::named(&class)?.load(&bytes)?))
            }
        }
    }

    fn stage(&self, stage: &ml::Stage) -> Result<Stage> {
        let model = stage.model.map(|id| self.models.borrow().fitted.get(&id).cloned().ok_or_else(forgotten));
        Stage::new(&stage.class, &stage.params, model.transpose()?)
    }

    fn keep_model(&self, model: Arc<dyn Model>) -> ModelId {
        let mut models = self.models.borrow_mut();
        let id = models.next_id();
        models.fitted.insert(id, model);
        id
    }

    fn keep_table(&self, table: etincelle_ml::Table) -> Result<Frame> {
        let batches = table.batches()?;
        Ok(self.keep(crate::frames::in_memory(table.fields, vec![batches], "LocalTableScan")))
    }

    fn table_in_figures(&self, table: etincelle_ml::Table) -> Result<Json> {
        serde_json::to_value(self.keep_table(table)?).map_err(Error::internal)
    }

    fn train(&self, training: &Training) -> Result<Trained> {
        let part = |lower, upper, seed| Plan::Sample {
            input: Box::new(training.plan.clone()),
            lower,
            upper,
            with_replacement: false,
            seed: Some(seed),
            split: true,
        };
        let (train, test) = match &training.holdout {
            Holdout::None => (training.plan.clone(), None),
            Holdout::Plan(test) => (training.plan.clone(), Some(test.clone())),
            &Holdout::Split { train, seed } if train > 0.0 && train < 1.0 => {
                (part(0.0, train, seed), Some(part(train, 1.0, seed)))
            }
            Holdout::Split { .. } => {
                return Err(Error::illegal_argument(
                    "The share of training rows must be above 0 and below 1.",
                ));
            }
        };
        let train = etincelle_ml::with_folds(train, training.tuning.as_ref());
        let (train, test) =
            (PlannedRows::new(self, &train)?, test.map(|plan| PlannedRows::new(self, &plan)).transpose()?);
        let id = self.models.borrow_mut().next_id();
        let (workflow, trained) = self.cluster.job(&format!("train {}", training.algorithm), |job| {
            Workflow::train(training, &train.frame(), test.as_ref().map(PlannedRows::frame).as_ref(), id, job)
        })?;
        self.models.borrow_mut().workflows.insert(id, Rc::new(workflow));
        Ok(trained)
    }

    fn workflow(&self, model: ModelId) -> Result<Rc<Workflow>> {
        self.models.borrow().workflows.get(&model).cloned().ok_or_else(forgotten)
    }

    fn apply_workflow(&self, model: ModelId, plan: &Plan) -> Result<Applied> {
        let workflow = self.workflow(model)?;
        let rows = PlannedRows::new(self, plan)?;
        let mut frame = rows.frame();
        workflow.apply(&mut frame)?;
        let evaluate = || self.cluster.job("evaluate a model", |job| workflow.evaluate(&rows.frame(), job));
        let evaluation = workflow.can_evaluate(&rows.frame()).then(evaluate).transpose()?;
        Ok(Applied { frame: self.keep(rows.extended(&frame)), evaluation })
    }
}
