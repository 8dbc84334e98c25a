//! What each of Spark's classes is to the engine, and the list of them.

use crate::params::{Param, Params};
use crate::tree::Ensemble;
use crate::{Answer, Frame};
use etincelle_cluster::Job;
use etincelle_plan::{Error, Result};
use etincelle_protocol::ml::{ParamDefinition, ParamValues};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const FAMILIES: &[&[Class]] = &[
    crate::classification::CLASSES,
    crate::clustering::CLASSES,
    crate::evaluation::CLASSES,
    crate::factorization::CLASSES,
    crate::feature::CLASSES,
    crate::fpm::CLASSES,
    crate::rdd_api::CLASSES,
    crate::recommendation::CLASSES,
    crate::regression::CLASSES,
    crate::stat::CLASSES,
    crate::tree::CLASSES,
];

/// Begins a saved model, which a checksum ends. The last byte is the version of the format: raise it when the fields of
/// any model change, and keep reading the older ones. Fields and variants are stored by position.
const SAVED_HEADER: &[u8] = b"etincelle-model\x01";

pub struct Class {
    name: &'static str,
    params: &'static [&'static [Param]],
    role: Role,
    build: Option<Build>,
}

type Transform = fn(&Params, &mut Frame) -> Result<()>;
type Measure = fn(&Params, &Frame, &Job) -> Result<Answer>;
type Fit = fn(&Params, &Frame, &Job) -> Result<Arc<dyn Model>>;
type Build = fn(&Json) -> Option<Arc<dyn Model>>;
type Load = fn(&[u8]) -> Option<Arc<dyn Model>>;

enum Role {
    Transformer(Transform),
    Estimator(Fit, Load),
    Measure(Measure),
}

/// What an estimator has learnt. Its parameters stay outside, since a program may change them.
pub trait Model: Save + Send + Sync {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()>;

    /// An attribute, or the result of a method, by Spark's name. None if there is no such name.
    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>>;

    /// The figures of its summary on these rows.
    fn summarize(self: Arc<Self>, params: &Params, _frame: &Frame, _job: &Job) -> Result<Answer> {
        Err(Error::unsupported(format!("summaries of {}", params.class)))
    }

    fn insight(&self) -> Option<Insight<'_>> {
        None
    }

    /// The objective after each iteration of the fit.
    fn history(&self) -> &[f64] {
        &[]
    }
}

/// What the page can show of a model.
pub enum Insight<'a> {
    /// Intercept and weights: one row, or one for each class.
    Linear(Vec<(f64, &'a [f64])>),
    Trees(&'a Ensemble),
}

impl<'a> Insight<'a> {
    pub fn linear(intercepts: &[f64], rows: &'a [Vec<f64>]) -> Self {
        Self::Linear(intercepts.iter().copied().zip(rows.iter().map(Vec::as_slice)).collect())
    }
}

/// Reads a last field that models saved before it existed lack. The checksum has ruled out damage.
pub fn if_saved<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    source: D,
) -> std::result::Result<Option<T>, D::Error> {
    Ok(Option::deserialize(source).unwrap_or_default())
}

pub trait Save {
    fn save(&self) -> Result<Vec<u8>>;
}

impl<T: Serialize> Save for T {
    fn save(&self) -> Result<Vec<u8>> {
        let mut bytes = postcard::to_extend(self, SAVED_HEADER.to_vec()).map_err(Error::internal)?;
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        Ok(bytes)
    }
}

fn load<M: Model + DeserializeOwned + 'static>(bytes: &[u8]) -> Option<Arc<dyn Model>> {
    Some(Arc::new(postcard::from_bytes::<M>(bytes).ok()?))
}

impl Class {
    pub(crate) const fn transformer(
        name: &'static str,
        params: &'static [&'static [Param]],
        run: Transform,
    ) -> Self {
        Self { name, params, role: Role::Transformer(run), build: None }
    }

    /// `M` is the type of the models that `fit` makes.
    pub(crate) const fn estimator<M: Model + DeserializeOwned + 'static>(
        name: &'static str,
        params: &'static [&'static [Param]],
        fit: Fit,
    ) -> Self {
        Self { name, params, role: Role::Estimator(fit, load::<M>), build: None }
    }

    /// An evaluator or a statistic.
    pub(crate) const fn measure(
        name: &'static str,
        params: &'static [&'static [Param]],
        run: Measure,
    ) -> Self {
        Self { name, params, role: Role::Measure(run), build: None }
    }

    /// For a class whose models a program can also make itself, from labels or a vocabulary.
    pub(crate) const fn built_by(self, build: Build) -> Self {
        Self { build: Some(build), ..self }
    }

    pub fn build(&self, given: &Json) -> Result<Arc<dyn Model>> {
        let model = self.build.and_then(|build| build(given));
        model.ok_or_else(|| {
            Error::illegal_argument(format!("A {} model cannot be made from these values.", self.name))
        })
    }

    pub fn named(name: &str) -> Result<&'static Self> {
        FAMILIES
            .iter()
            .copied()
            .flatten()
            .find(|class| class.name == name)
            .ok_or_else(|| Error::unsupported(name))
    }

    pub fn definitions(&self) -> Vec<ParamDefinition> {
        self.params.concat().iter().map(Param::definition).collect()
    }

    /// Reads what [`Stage::save`] wrote.
    pub fn load(&self, bytes: &[u8]) -> Result<Arc<dyn Model>> {
        let intact =
            bytes.split_last_chunk().filter(|(content, sum)| crc32fast::hash(content).to_le_bytes() == **sum);
        let model = match (&self.role, intact.and_then(|(content, _)| content.strip_prefix(SAVED_HEADER))) {
            (Role::Estimator(_, load), Some(body)) => load(body),
            _ => None,
        };
        model.ok_or_else(|| {
            Error::illegal_argument(format!(
                "The saved {} model is damaged, or comes from a later version of Étincelle.",
                self.name
            ))
        })
    }
}

/// A class with checked parameters and, once fitted, its model.
#[derive(Clone)]
pub struct Stage {
    class: &'static Class,
    params: Params,
    model: Option<Arc<dyn Model>>,
}

impl Stage {
    pub fn new(class: &str, values: &ParamValues, model: Option<Arc<dyn Model>>) -> Result<Self> {
        let class = Class::named(class)?;
        Ok(Self { class, params: Params::new(class.name, &class.params.concat(), values)?, model })
    }

    pub(crate) fn params(&self) -> &Params {
        &self.params
    }

    pub fn model(&self) -> Result<&Arc<dyn Model>> {
        self.model.as_ref().ok_or_else(|| self.params.invalid("this needs a fitted model"))
    }

    fn with_fields<'a>(&self, frame: &Frame<'a>) -> Frame<'a> {
        let mut frame = frame.clone();
        frame.reach_fields(self.params.column_names());
        frame
    }

    /// A transformer has nothing to learn, and comes back as it is.
    pub fn fit(mut self, frame: &Frame, job: &Job) -> Result<Self> {
        if let Role::Estimator(fit, _) = self.class.role {
            self.model = Some(fit(&self.params, &self.with_fields(frame), job)?);
        }
        Ok(self)
    }

    pub fn transform(&self, frame: &mut Frame) -> Result<()> {
        frame.reach_fields(self.params.column_names());
        match self.class.role {
            Role::Transformer(transform) => transform(&self.params, frame),
            _ => self.model()?.clone().transform(&self.params, frame),
        }
    }

    pub fn measure(&self, frame: &Frame, job: &Job) -> Result<Answer> {
        let frame = &self.with_fields(frame);
        match self.class.role {
            Role::Measure(measure) => measure(&self.params, frame, job),
            _ => self.model()?.clone().summarize(&self.params, frame, job),
        }
    }

    pub fn ask(&self, name: &str, args: &[Json]) -> Result<Answer> {
        if name == "objectiveHistory" {
            return Ok(self.model()?.history().into());
        }
        let answer = self.model()?.ask(name, args, &self.params)?;
        answer.ok_or_else(|| Error::unsupported(format!("{name} on a model of {}", self.class.name)))
    }

    pub fn save(&self) -> Result<Vec<u8>> {
        self.model()?.as_ref().save()
    }
}
