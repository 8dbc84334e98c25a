//! What the page trains: a pipeline from plain columns to readable predictions.
//!
//! It is built from the stages that `pyspark.ml` uses, so the PySpark in its report fits the same model.

mod encoding;
mod inputs;
mod judging;
mod learnt;
mod program;
mod tuning;

use crate::{Class, Frame, Stage};
use encoding::Encoding;
use etincelle_cluster::Job;
use etincelle_plan::{Error, Result};
use etincelle_protocol::ml::{
    Algorithm, FeatureKind, ModelId, ParamKind, ParamValues, Task, Trained, Training,
};
use inputs::Inputs;

const OFFERED: &[(&str, Task)] = &[
    ("LogisticRegression", Task::Classification),
    ("NaiveBayes", Task::Classification),
    ("LinearSVC", Task::Classification),
    ("DecisionTreeClassifier", Task::Classification),
    ("RandomForestClassifier", Task::Classification),
    ("GBTClassifier", Task::Classification),
    ("LinearRegression", Task::Regression),
    ("DecisionTreeRegressor", Task::Regression),
    ("RandomForestRegressor", Task::Regression),
    ("GBTRegressor", Task::Regression),
    ("KMeans", Task::Clustering),
];

/// Parameters that only matter beside something the page does not offer.
const NOT_IN_FORMS: &[&str] = &["loss", "epsilon", "validationTol", "minWeightFractionPerNode"];

/// Above this many features, least squares is quicker by descent than by the normal equations.
const WIDE: usize = 500;

pub fn algorithms() -> Result<Vec<Algorithm>> {
    let describe = |&(name, task): &(&str, Task)| {
        let mut params = Class::named(name)?.definitions();
        params.retain(|param| {
            let adjustable = match &param.kind {
                ParamKind::Choice(options) => options.len() > 1,
                kind => {
                    matches!(kind, ParamKind::Integer { .. } | ParamKind::Number { .. } | ParamKind::Boolean)
                }
            };
            adjustable
                && param.doc != crate::shared::NO_EFFECT
                && !NOT_IN_FORMS.contains(&param.name.as_str())
        });
        Ok(Algorithm { name: name.into(), task, params })
    };
    OFFERED.iter().map(describe).collect()
}

pub struct Workflow {
    task: Task,
    inputs: Inputs,
    encoding: Encoding,
    estimator: Stage,
}

impl Workflow {
    /// The report names the model `id`.
    pub fn train(
        training: &Training,
        train: &Frame,
        test: Option<&Frame>,
        id: ModelId,
        job: &Job,
    ) -> Result<(Self, Trained)> {
        let algorithm = training.algorithm.as_str();
        let offered = OFFERED.iter().find(|(name, _)| *name == algorithm);
        let task =
            offered.ok_or_else(|| Error::unsupported(format!("training {algorithm} from the page")))?.1;
        let mut params = training.params.clone();
        Stage::new(algorithm, &params, None)?;

        let (inputs, rows, training_rows) = Inputs::learn(training, task, train, job)?;
        let (encoding, rows) = Encoding::fit(&inputs, has_reference_level(algorithm, &params), rows, job)?;
        if algorithm == "LinearRegression"
            && encoding.names.len() > WIDE
            && params.get("solver").is_none_or(|solver| solver == "auto")
        {
            params.insert("solver".into(), "l-bfgs".into());
        }
        let blame = |error| encoding.blame(error);
        let trials = match &training.tuning {
            Some(tuning) => tuning::search(algorithm, task, &params, tuning, &rows, job).map_err(blame)?,
            None => Vec::new(),
        };
        params.extend(trials.first().map(|best| best.params.clone()).unwrap_or_default());
        let estimator = Stage::new(algorithm, &params, None)?.fit(&rows, job).map_err(blame)?;

        let workflow = Self { task, inputs, encoding, estimator };
        let trained = Trained {
            model: id,
            training_rows,
            learnt: workflow.learnt()?,
            loss: workflow.loss()?,
            evaluation: workflow.evaluate(test.unwrap_or(train), job)?,
            trials,
            program: workflow.program(algorithm, &params),
        };
        Ok((workflow, trained))
    }

    fn loss(&self) -> Result<Vec<f64>> {
        let history = self.estimator.model()?.history();
        Ok(history.iter().copied().filter(|value| history.len() > 1 && value.is_finite()).collect())
    }

    /// Whether `evaluate` has what it needs.
    pub fn can_evaluate(&self, frame: &Frame) -> bool {
        self.inputs.label.as_ref().is_none_or(|label| frame.has(&label.field.name))
    }

    /// Adds the estimator's columns to rows that `Inputs` has prepared.
    fn predict(&self, frame: &mut Frame) -> Result<()> {
        self.encoding.stages.iter().try_for_each(|(stage, _)| stage.transform(frame))?;
        self.estimator.transform(frame)
    }
}

/// Indicators for all of a column's values add up to the intercept's column. These models would then
/// have no single solution, so the most frequent value goes without one.
fn has_reference_level(algorithm: &str, params: &ParamValues) -> bool {
    matches!(algorithm, "LinearRegression" | "LogisticRegression")
        && params.get("fitIntercept").is_none_or(|value| value != false)
}

fn input_name(index: usize, kind: FeatureKind) -> String {
    let prefix = match kind {
        FeatureKind::Numeric { .. } => "number",
        FeatureKind::Categorical => "category",
        FeatureKind::Text => "text",
    };
    format!("{prefix}{}", index + 1)
}
