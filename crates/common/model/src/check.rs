//! From what a person chose to the request that it stands for, or to what is wrong with it.

use crate::spec::VERSION;
use crate::typed::shown;
use crate::{FeatureSpec, Judge, MOST_TRIALS, ModelSpec, Offer, Recipe, Role, TuningSpec};
use etincelle_plan::Plan;
use etincelle_protocol::ml::{
    Feature, FeatureKind, Holdout, ParamDefinition, ParamKind, Task, Training, Tuning,
};
use serde_json::Value as Json;
use std::fmt;

/// Facts, which the page words in its user's language.
#[derive(Clone, Debug, PartialEq)]
pub enum Mistake {
    Newer,
    Damaged,
    NoTable,
    NoTestTable,
    NoLabel,
    NoFeature,
    NoText,
    NoRatings,
    NotOneNumber,
    LabelIsFeature(String),
    UnknownAlgorithm(String),
    UnknownMetric(String),
    UnknownParam(String),
    UnknownLanguage(String),
    BadFill { column: String, value: String },
    BadParam { name: String, value: String, kind: ParamKind },
    BadPercent,
    BadSeed,
    BadFolds,
    EmptyGrid,
    TooManyTrials,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Newer => {
                write!(f, "This model comes from a later version of Étincelle. Update the lab to use it.")
            }
            Self::Damaged => write!(f, "The settings of this model cannot be read."),
            Self::NoTable => write!(f, "Choose a table to learn from."),
            Self::NoTestTable => write!(f, "Choose the test table."),
            Self::NoLabel => write!(f, "Choose the column to predict."),
            Self::NoFeature => write!(f, "Tick at least one feature."),
            Self::NoText => write!(f, "Topics are found in texts: tick a column of text."),
            Self::NoRatings => {
                write!(f, "Choose three different columns: the user, the item and the rating.")
            }
            Self::NotOneNumber => {
                write!(f, "Isotonic regression takes exactly one feature, read as a number.")
            }
            Self::LabelIsFeature(name) => {
                write!(f, "“{name}” is the column to predict, so it cannot be a feature.")
            }
            Self::UnknownAlgorithm(name) => write!(f, "A model cell does not offer “{name}”."),
            Self::UnknownMetric(name) => write!(f, "This model cannot be tuned for “{name}”."),
            Self::UnknownParam(name) => write!(f, "This algorithm has no parameter “{name}”."),
            Self::UnknownLanguage(name) => write!(f, "There is no list of common words for “{name}”."),
            Self::BadFill { column, value } => {
                write!(f, "“{value}” is not a number, so it cannot fill “{column}”.")
            }
            Self::BadParam { name, value, .. } => write!(f, "{name} cannot be “{value}”."),
            Self::BadPercent => write!(f, "The training share must be above 0 and below 100."),
            Self::BadSeed => write!(f, "A seed must be a whole number."),
            Self::BadFolds => write!(f, "Cross-validation takes from 2 to 100 folds."),
            Self::EmptyGrid => write!(f, "To tune, choose a parameter and give it values to try."),
            Self::TooManyTrials => write!(f, "Tuning tries at most {MOST_TRIALS} combinations."),
        }
    }
}

impl ModelSpec {
    pub fn offer(&self) -> Result<&'static Offer, Mistake> {
        match self.unreadable {
            Some(_) if self.version > VERSION => Err(Mistake::Newer),
            Some(_) => Err(Mistake::Damaged),
            None => {
                Offer::named(&self.algorithm).ok_or_else(|| Mistake::UnknownAlgorithm(self.algorithm.clone()))
            }
        }
    }

    /// The ticked columns that the algorithm reads.
    pub fn used_features(&self, offer: &Offer) -> Vec<&FeatureSpec> {
        let is_used = |feature: &&FeatureSpec| match offer.task {
            Task::Recommendation => false,
            Task::Topics => feature.role == Role::Text,
            Task::Clustering => true,
            Task::Classification | Task::Regression => feature.column != self.label,
        };
        self.features.iter().filter(is_used).collect()
    }

    pub fn training(&self) -> Result<Training, Mistake> {
        let offer = self.offer()?;
        let table =
            |name: &String, mistake| if name.is_empty() { Err(mistake) } else { Ok(Plan::table(name)) };
        let plan = table(&self.table, Mistake::NoTable)?;
        let holdout = match self.evaluation.on {
            Judge::Split => {
                let percent = self.evaluation.percent.as_f64().filter(|share| *share > 0.0 && *share < 100.0);
                Holdout::Split {
                    train: percent.ok_or(Mistake::BadPercent)? / 100.0,
                    seed: seed(&self.evaluation.seed)?,
                }
            }
            Judge::Table => Holdout::Plan(table(&self.evaluation.table, Mistake::NoTestTable)?),
            Judge::Training => Holdout::None,
        };
        let mut features =
            self.used_features(offer).into_iter().map(feature).collect::<Result<Vec<_>, _>>()?;
        if offer.task == Task::Recommendation {
            let ids = [(&self.user, FeatureKind::User), (&self.item, FeatureKind::Item)];
            let chosen = ids.into_iter().filter(|(column, _)| !column.is_empty());
            features.extend(chosen.map(|(column, kind)| Feature { column: column.clone(), kind }));
        }
        let mut params = self.params.clone();
        params.retain(|name, _| self.tuning.as_ref().is_none_or(|tuning| !tuning.grid.contains_key(name)));
        let training = Training {
            plan,
            holdout,
            algorithm: self.algorithm.clone(),
            label: (offer.has_label() && !self.label.is_empty()).then(|| self.label.clone()),
            features,
            params,
            tuning: self.tuning.as_ref().map(tuning).transpose()?,
            standardize: self.standardize,
            one_vs_rest: self.one_vs_rest,
            stop_words: self.stop_words.clone(),
        };
        Recipe::of(&training).map(|_| training)
    }

    /// Against the engine's definitions of the algorithm's parameters.
    pub fn check_params(&self, definitions: &[ParamDefinition]) -> Result<(), Mistake> {
        let grid = self.tuning.iter().flat_map(|tuning| &tuning.grid);
        let is_tuned = |name: &String| grid.clone().any(|(tuned, _)| tuned == name);
        let fixed = self.params.iter().filter(|(name, value)| !value.is_null() && !is_tuned(name));
        let tried = grid.clone().flat_map(|(name, values)| values.iter().map(move |value| (name, value)));
        for (name, value) in fixed.chain(tried) {
            let param = definitions.iter().find(|param| param.name == *name);
            let kind = &param.ok_or_else(|| Mistake::UnknownParam(name.clone()))?.kind;
            if !suits(kind, value) {
                return Err(Mistake::BadParam {
                    name: name.clone(),
                    value: shown(value),
                    kind: kind.clone(),
                });
            }
        }
        Ok(())
    }
}

fn suits(kind: &ParamKind, value: &Json) -> bool {
    match kind {
        ParamKind::Integer { min } => value.as_i64().is_some_and(|value| min.is_none_or(|min| value >= min)),
        ParamKind::Number { min, max } => value
            .as_f64()
            .is_some_and(|value| min.is_none_or(|min| value >= min) && max.is_none_or(|max| value <= max)),
        ParamKind::Boolean => value.is_boolean(),
        ParamKind::Choice(options) => options.iter().any(|option| value == option),
        ParamKind::Integers => value
            .as_array()
            .is_some_and(|sizes| sizes.iter().all(|size| size.as_u64().is_some_and(|size| size > 0))),
        _ => true,
    }
}

fn seed(value: &Json) -> Result<i64, Mistake> {
    value.as_i64().ok_or(Mistake::BadSeed)
}

fn feature(FeatureSpec { column, role, fill }: &FeatureSpec) -> Result<Feature, Mistake> {
    let kind = match role {
        Role::Number if fill.is_null() || fill.is_number() => FeatureKind::Numeric { fill: fill.as_f64() },
        Role::Number => return Err(Mistake::BadFill { column: column.clone(), value: shown(fill) }),
        Role::Category => FeatureKind::Categorical,
        Role::Text => FeatureKind::Text,
    };
    Ok(Feature { column: column.clone(), kind })
}

fn tuning(spec: &TuningSpec) -> Result<Tuning, Mistake> {
    Ok(Tuning {
        grid: spec.grid.clone().into_iter().collect(),
        folds: spec.folds.as_u64().and_then(|folds| folds.try_into().ok()).ok_or(Mistake::BadFolds)?,
        seed: seed(&spec.seed)?,
        metric: spec.metric.clone(),
    })
}
