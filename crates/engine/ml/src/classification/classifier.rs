//! What all classifiers share: from scores to probabilities, predictions and summaries.

use crate::attributes::{Attribute, Scale, Slots};
use crate::columns::{map_vectors, vectors_to_doubles};
use crate::evaluation::{Confusions, Curves, judged_rows};
use crate::linalg::{Vector, VectorRef, argmax, softmax};
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Result};
use serde_json::Value as Json;
use std::sync::Arc;

pub trait Classifier: Send + Sync {
    fn features(&self) -> usize;

    fn classes(&self) -> usize;

    /// One for each class: Spark's raw prediction.
    fn scores(&self, features: VectorRef) -> Result<Vec<f64>>;

    fn to_probabilities(&self, scores: &mut [f64]) {
        softmax(scores);
    }

    fn rule(&self, params: &Params) -> Result<Rule> {
        Rule::from_thresholds(params, self.classes())
    }
}

/// How a class is chosen.
pub enum Rule {
    HighestScore,
    HighestProbabilityOver(Vec<f64>),
    /// The second of two classes, when its probability exceeds this.
    ProbabilityAbove(f64),
    ScoreAbove(f64),
}

impl Rule {
    pub fn from_thresholds(params: &Params, classes: usize) -> Result<Self> {
        let Ok(thresholds) = params.numbers("thresholds") else { return Ok(Self::HighestScore) };
        if thresholds.len() != classes || thresholds.iter().filter(|&&threshold| threshold == 0.0).count() > 1
        {
            return Err(
                params.invalid(format!("thresholds needs {classes} values, of which at most one is 0"))
            );
        }
        Ok(Self::HighestProbabilityOver(thresholds))
    }

    fn choose(&self, model: &dyn Classifier, scores: &[f64]) -> f64 {
        let probabilities = || probabilities(model, scores);
        match self {
            Self::HighestScore => argmax(scores) as f64,
            Self::HighestProbabilityOver(thresholds) => argmax(
                &probabilities()
                    .iter()
                    .zip(thresholds)
                    .map(|(chance, threshold)| chance / threshold)
                    .collect::<Vec<_>>(),
            ) as f64,
            Self::ProbabilityAbove(threshold) => f64::from(probabilities()[1] > *threshold),
            Self::ScoreAbove(threshold) => f64::from(scores[1] > *threshold),
        }
    }
}

fn probabilities(model: &dyn Classifier, scores: &[f64]) -> Vec<f64> {
    let mut values = scores.to_vec();
    model.to_probabilities(&mut values);
    values
}

pub fn add_columns(model: Arc<dyn Classifier>, params: &Params, frame: &mut Frame) -> Result<()> {
    let (input, slot) = frame.vectors(params.text("featuresCol")?)?;
    let (classes, scorer) = (Some(model.classes()), model.clone());
    let scores = frame.compute(&[slot], DataType::Vector, move |arrays| {
        map_vectors(&arrays[0], &input.name, Some(scorer.features()), &|features| {
            scorer.scores(features).map(Vector::dense)
        })
    });
    if let Some(name) = params.optional("rawPredictionCol") {
        frame.publish(Slots::field_of_size(name, classes), scores)?;
    }
    if let Some(name) = params.optional("probabilityCol") {
        let model = model.clone();
        frame.add(Slots::field_of_size(name, classes), &[scores], move |arrays| {
            map_vectors(&arrays[0], "", None, &|scores| {
                Ok(Vector::dense(probabilities(&*model, scores.values)))
            })
        })?;
    }
    if let Some(name) = params.optional("predictionCol") {
        let rule = model.rule(params)?;
        let scale = Scale::Nominal((0..model.classes()).map(|class| class.to_string()).collect());
        frame.add(Attribute::new(name, scale).field(false), &[scores], move |arrays| {
            vectors_to_doubles(&arrays[0], "", None, &|scores| rule.choose(&*model, scores.values))
        })?;
    }
    Ok(())
}

/// The attributes and methods that every classifier has.
pub fn ask(model: &dyn Classifier, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
    let scores = || model.scores(Vector::argument(args, model.features())?.view());
    Ok(Some(match name {
        "numFeatures" => model.features().into(),
        "numClasses" => model.classes().into(),
        "predict" => model.rule(params)?.choose(model, &scores()?).into(),
        "predictRaw" => Answer::dense(&scores()?),
        "predictProbability" => Answer::dense(&probabilities(model, &scores()?)),
        _ => return Ok(None),
    }))
}

pub fn summarize<M: Classifier + Model>(
    model: Arc<M>,
    params: &Params,
    frame: &Frame,
    job: &Job,
) -> Result<Answer> {
    let mut frame = frame.clone();
    model.clone().transform(params, &mut frame)?;
    let rows = judged_rows(params, &frame, &frame.numbers(params.text("predictionCol")?)?, job)?;
    let mut figures = Confusions::new(&rows).summary();
    let scores = params.optional("probabilityCol").or(params.optional("rawPredictionCol"));
    if let Some(column) = scores.filter(|_| model.classes() == 2) {
        figures.extend(Curves::read(params, &frame, column, Curves::DEFAULT_BINS, job)?.summary());
    }
    Ok(Answer::Record(figures))
}
