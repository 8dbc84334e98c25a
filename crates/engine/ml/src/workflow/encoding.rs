//! The stages that turn numbers, categories and texts into one vector.

use super::refusals;
use super::tuning::FOLD;
use crate::{Answer, Frame, Stage};
use etincelle_cluster::Job;
use etincelle_model::{Call, Recipe};
use etincelle_plan::{Error, Result, Value};
use etincelle_protocol::ml::{FeatureKind, ParamValues, Task, Training};

/// What estimators, tuning and reports read.
const KEPT: [&str; 6] = ["features", "unscaled", "label", FOLD, "user_index", "item_index"];

#[derive(Default)]
pub struct Encoding {
    stages: Vec<Stage>,
    /// Of the entries of the vector.
    pub names: Vec<String>,
    /// For each feature, the categories, words or ids that its entries or its numbers stand for.
    pub values: Vec<Vec<String>>,
}

impl Encoding {
    /// Also gives the encoded rows, in memory.
    pub fn fit<'a>(
        training: &Training,
        recipe: &Recipe,
        mut rows: Frame<'a>,
        job: &Job,
    ) -> Result<(Self, Frame<'a>)> {
        let mut encoding = Self::default();
        for (feature, calls) in training.features.iter().zip(&recipe.encoders) {
            let mut values = Vec::new();
            for call in calls {
                let mut call = call.clone();
                if call.class == "VectorSlicer" {
                    let first = usize::from(values.len() > 1);
                    call.params.insert("indices".into(), (first..values.len()).collect());
                    values.drain(..first);
                } else if call.class == "StopWordsRemover" {
                    let language =
                        ParamValues::from([("language".into(), training.stop_words.clone().into())]);
                    let words = texts(Stage::new("StopWords", &language, None)?.measure(&rows, job)?);
                    call.params.insert("stopWords".into(), words.into());
                }
                let stage = encoding.push(&call, &mut rows, job)?;
                match call.class {
                    "StringIndexer" => values = texts(stage.ask("labels", &[])?),
                    "CountVectorizer" => values = texts(stage.ask("vocabulary", &[])?),
                    _ => {}
                }
            }
            let (names, column) = (&mut encoding.names, &feature.column);
            match feature.kind {
                FeatureKind::Numeric { .. } => names.push(column.clone()),
                FeatureKind::Categorical => {
                    names.extend(values.iter().map(|value| format!("{column}={value}")))
                }
                FeatureKind::Text => names.extend(values.iter().map(|word| format!("{column}:{word}"))),
                FeatureKind::User | FeatureKind::Item => {}
            }
            encoding.values.push(values);
        }
        if encoding.names.is_empty() && recipe.offer.task != Task::Recommendation {
            return Err(refusals::no_words());
        }
        for call in &recipe.assembly {
            encoding.push(call, &mut rows, job)?;
        }
        let kept = KEPT.into_iter().filter_map(|name| rows.column(name).ok());
        Ok((encoding, rows.materialize(job, kept.collect())?))
    }

    fn push(&mut self, call: &Call, rows: &mut Frame, job: &Job) -> Result<Stage> {
        let stage = Stage::new(call.class, &call.params, None)?.fit(rows, job)?;
        stage.transform(rows)?;
        self.stages.push(stage.clone());
        Ok(stage)
    }

    pub fn transform(&self, rows: &mut Frame) -> Result<()> {
        self.stages.iter().try_for_each(|stage| stage.transform(rows))
    }

    /// Names the feature that an error only gives the number of.
    pub fn blame(&self, error: Error) -> Error {
        let named = error
            .parameters
            .get("feature")
            .and_then(|number| Some((number, self.names.get(number.parse::<usize>().ok()?)?)));
        match named {
            Some((number, name)) => {
                let problem = error.message.split_once(": ").map_or(&*error.message, |(_, problem)| problem);
                refusals::unfit_feature(name, problem.replacen(number, name, 1))
            }
            None => error,
        }
    }
}

fn texts(answer: Answer) -> Vec<String> {
    let Answer::List(items) = answer else { return Vec::new() };
    items
        .into_iter()
        .filter_map(|item| if let Answer::Plain(Value::String(text)) = item { Some(text) } else { None })
        .collect()
}
