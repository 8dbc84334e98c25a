//! What a model cell trains: a pipeline from plain columns to readable predictions.
//!
//! It fits the stages of a [`Recipe`], which are those of `pyspark.ml` and those of the cell's PySpark.

mod algorithms;
mod applying;
mod encoding;
mod inputs;
mod judging;
mod learnt;
mod predictor;
mod projection;
mod rankings;
mod refusals;
mod tuning;

pub use algorithms::algorithms;
pub use tuning::with_folds;

use crate::Frame;
use encoding::Encoding;
use etincelle_cluster::Job;
use etincelle_model::Recipe;
use etincelle_plan::{Error, Result};
use etincelle_protocol::ml::{ModelId, Task, Trained, Training};
use inputs::Inputs;
use predictor::{Learner, Predictor};

pub struct Workflow {
    recipe: Recipe,
    inputs: Inputs,
    encoding: Encoding,
    predictor: Predictor,
}

impl Workflow {
    /// `train` comes from [`with_folds`]. The report names the model `id`.
    pub fn train(
        training: &Training,
        train: &Frame,
        test: Option<&Frame>,
        id: ModelId,
        job: &Job,
    ) -> Result<(Self, Trained)> {
        let recipe = Recipe::of(training).map_err(|mistake| Error::illegal_argument(mistake.to_string()))?;
        let (inputs, rows, training_rows) = Inputs::learn(training, &recipe, train, job)?;
        let (encoding, rows) = Encoding::fit(training, &recipe, rows, job)?;
        let learner =
            Learner { recipe: &recipe, features: encoding.names.len(), classes: inputs.classes().len() };
        let blame = |error| encoding.blame(error);
        let (trials, earlier_fits) = match &training.tuning {
            Some(tuning) => tuning::search(&learner, tuning, &rows, job).map_err(blame)?,
            None => (Vec::new(), 0),
        };
        let best = trials.first().map(|best| best.params.clone()).unwrap_or_default();
        job.watch_fit(earlier_fits, earlier_fits + 1);
        let predictor = learner.fit(&best, &rows, job).map_err(blame)?;
        let loss = predictor.loss(job.take_losses())?;

        let program = etincelle_model::program(training, &recipe);
        let workflow = Self { recipe, inputs, encoding, predictor };
        let learnt = workflow.learnt(&rows, job)?;
        let evaluation = workflow.evaluate(test.unwrap_or(train), job)?;
        Ok((workflow, Trained { model: id, training_rows, learnt, loss, evaluation, trials, program }))
    }

    fn task(&self) -> Task {
        self.recipe.offer.task
    }

    /// Whether `evaluate` has what it needs.
    pub fn can_evaluate(&self, frame: &Frame) -> bool {
        self.inputs.label.as_ref().is_none_or(|label| frame.has(&label.field.name))
    }
}
