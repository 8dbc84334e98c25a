//! A training as Spark's stages, as far as they can be known without the rows.

use crate::metrics::{FOR_TWO_CLASSES, tuning_metrics};
use crate::{HIDDEN_LAYERS, Mistake, Offer};
use etincelle_protocol::ml::{FeatureKind, ParamValues, Task, Training};
use serde_json::{Value as Json, json};

pub const MISSING_CATEGORY: &str = "(missing)";
pub const MOST_TRIALS: usize = 1000;
const MOST_FOLDS: usize = 100;
pub(crate) const LANGUAGES: [&str; 2] = ["english", "french"];
/// Words are runs of letters and digits, in any alphabet.
const BETWEEN_WORDS: &str = r"[^\p{L}\p{N}]+";

/// One of Spark's classes, with the parameters to set on it.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub class: &'static str,
    pub params: ParamValues,
}

impl Call {
    fn new(class: &'static str, params: Json) -> Self {
        Self { class, params: serde_json::from_value(params).unwrap_or_default() }
    }
}

/// Two parameters are left for whoever has the rows: the `indices` of a `VectorSlicer`, which keeps
/// every value of a category but the first, and the `stopWords` of a `StopWordsRemover`.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub offer: &'static Offer,
    /// The stages that each feature goes through, from its [`input_name`].
    pub encoders: Vec<Vec<Call>>,
    /// Those that then make the column `features`.
    pub assembly: Vec<Call>,
    pub estimator: Call,
    pub one_vs_rest: bool,
    /// The one that tuning goes by.
    pub metric: &'static str,
}

/// Users' names may hold anything, so a model reads each column under one of ours.
pub fn input_name(index: usize, kind: FeatureKind) -> String {
    match kind {
        FeatureKind::Numeric { .. } => format!("number{}", index + 1),
        FeatureKind::Categorical => format!("category{}", index + 1),
        FeatureKind::Text => format!("text{}", index + 1),
        FeatureKind::User => "user".into(),
        FeatureKind::Item => "item".into(),
    }
}

impl Recipe {
    pub fn of(training: &Training) -> Result<Self, Mistake> {
        let offer = Offer::named(&training.algorithm)
            .ok_or_else(|| Mistake::UnknownAlgorithm(training.algorithm.clone()))?;
        check_columns(training, offer)?;
        check_settings(training)?;
        let one_vs_rest = training.one_vs_rest && offer.task == Task::Classification;
        let allowed = tuning_metrics(offer.task, one_vs_rest);
        let metric = match training.tuning.as_ref().and_then(|tuning| tuning.metric.as_ref()) {
            Some(name) => {
                allowed.iter().find(|own| *own == name).ok_or(Mistake::UnknownMetric(name.clone()))?
            }
            None => &allowed[0],
        };
        let (encoders, outputs): (Vec<_>, Vec<_>) =
            (0..training.features.len()).map(|index| encoder(training, index)).unzip();
        let assembly =
            if offer.task == Task::Recommendation { Vec::new() } else { assembly(training, outputs) };
        Ok(Self { offer, encoders, assembly, estimator: estimator(training, offer), one_vs_rest, metric })
    }

    /// None where the model itself gives the figure.
    pub fn evaluator(&self, metric: &str) -> Option<Call> {
        let mut params = json!({ "metricName": metric });
        let class = match self.offer.task {
            Task::Classification if FOR_TWO_CLASSES.contains(&metric) => {
                if self.offer.name != "LinearSVC" {
                    params["rawPredictionCol"] = "probability".into();
                }
                "BinaryClassificationEvaluator"
            }
            Task::Classification => "MulticlassClassificationEvaluator",
            Task::Regression | Task::Recommendation => "RegressionEvaluator",
            Task::Clustering => {
                if self.is_cosine() {
                    params["distanceMeasure"] = "cosine".into();
                }
                "ClusteringEvaluator"
            }
            Task::Topics => return None,
        };
        Some(Call::new(class, params))
    }

    pub fn is_cosine(&self) -> bool {
        self.estimator.params.get("distanceMeasure").is_some_and(|measure| measure == "cosine")
    }

    pub fn tunes_for_two_classes(&self) -> bool {
        FOR_TWO_CLASSES.contains(&self.metric)
    }
}

fn check_columns(training: &Training, offer: &Offer) -> Result<(), Mistake> {
    let kinds: Vec<_> = training.features.iter().map(|feature| feature.kind).collect();
    let is_id = |kind: &FeatureKind| matches!(kind, FeatureKind::User | FeatureKind::Item);
    if offer.task == Task::Recommendation {
        let columns: Vec<_> = training.features.iter().map(|feature| &feature.column).collect();
        let is_whole = kinds == [FeatureKind::User, FeatureKind::Item]
            && training
                .label
                .as_ref()
                .is_some_and(|rating| columns[0] != columns[1] && !columns.contains(&rating));
        return if is_whole { Ok(()) } else { Err(Mistake::NoRatings) };
    }
    match &training.label {
        None if offer.has_label() => Err(Mistake::NoLabel),
        Some(label) if offer.has_label() && training.features.iter().any(|own| own.column == *label) => {
            Err(Mistake::LabelIsFeature(label.clone()))
        }
        _ if offer.task == Task::Topics
            && (kinds.is_empty() || kinds.iter().any(|kind| *kind != FeatureKind::Text)) =>
        {
            Err(Mistake::NoText)
        }
        _ if kinds.is_empty() || kinds.iter().any(is_id) => Err(Mistake::NoFeature),
        _ if offer.name == "IsotonicRegression" && !matches!(kinds[..], [FeatureKind::Numeric { .. }]) => {
            Err(Mistake::NotOneNumber)
        }
        _ => Ok(()),
    }
}

fn check_settings(training: &Training) -> Result<(), Mistake> {
    let grid = training.tuning.as_ref().map_or(&[][..], |tuning| &tuning.grid);
    // A parameter's name is written into the program as code.
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_lowercase()) && name.chars().all(|c| c.is_ascii_alphanumeric())
    };
    if let Some(name) =
        training.params.keys().chain(grid.iter().map(|(name, _)| name)).find(|name| !is_name(name))
    {
        return Err(Mistake::UnknownParam(name.clone()));
    }
    if let Some(language) = training.stop_words.as_ref().filter(|name| !LANGUAGES.contains(&name.as_str())) {
        return Err(Mistake::UnknownLanguage(language.clone()));
    }
    let Some(tuning) = &training.tuning else { return Ok(()) };
    if !(2..=MOST_FOLDS).contains(&tuning.folds) {
        return Err(Mistake::BadFolds);
    }
    match grid
        .iter()
        .fold(usize::from(!grid.is_empty()), |count, (_, values)| count.saturating_mul(values.len()))
    {
        0 => Err(Mistake::EmptyGrid),
        1..=MOST_TRIALS => Ok(()),
        _ => Err(Mistake::TooManyTrials),
    }
}

/// A feature's stages, and the column that they end with.
fn encoder(training: &Training, index: usize) -> (Vec<Call>, String) {
    let kind = training.features[index].kind;
    let (input, mut calls) = (input_name(index, kind), Vec::new());
    let mut column = input.clone();
    let mut then = |class, suffix: &str, mut params: Json| {
        let output = format!("{input}_{suffix}");
        params["inputCol"] = std::mem::replace(&mut column, output.clone()).into();
        params["outputCol"] = output.into();
        calls.push(Call::new(class, params));
    };
    match kind {
        FeatureKind::Numeric { .. } => {}
        FeatureKind::User | FeatureKind::Item => {
            then("StringIndexer", "index", json!({ "handleInvalid": "keep" }))
        }
        FeatureKind::Categorical => {
            then("StringIndexer", "index", json!({ "handleInvalid": "keep" }));
            then("OneHotEncoder", "flags", json!({}));
            if has_reference_level(training) {
                then("VectorSlicer", "contrasts", json!({}));
            }
        }
        FeatureKind::Text => {
            then("RegexTokenizer", "words", json!({ "pattern": BETWEEN_WORDS }));
            if training.stop_words.is_some() {
                then("StopWordsRemover", "kept", json!({}));
            }
            then("CountVectorizer", "counts", json!({}));
        }
    }
    (calls, column)
}

/// Indicators for all of a column's values add up to the intercept's column. These models would then
/// have no single solution, so the most frequent value goes without one.
fn has_reference_level(training: &Training) -> bool {
    ["LinearRegression", "LogisticRegression", "GeneralizedLinearRegression"]
        .contains(&training.algorithm.as_str())
        && training.params.get("fitIntercept").is_none_or(|value| value != false)
}

fn assembly(training: &Training, columns: Vec<String>) -> Vec<Call> {
    let output = if training.standardize { "unscaled" } else { "features" };
    let mut calls = vec![Call::new("VectorAssembler", json!({ "inputCols": columns, "outputCol": output }))];
    if training.standardize {
        // Centring would make indicators and counts dense.
        let centres = training.features.iter().all(|own| matches!(own.kind, FeatureKind::Numeric { .. }));
        let params = json!({ "inputCol": output, "outputCol": "features", "withMean": centres });
        calls.push(Call::new("StandardScaler", params));
    }
    calls
}

fn estimator(training: &Training, offer: &Offer) -> Call {
    let mut params = training.params.clone();
    params.retain(|_, value| !value.is_null());
    for name in ["seed", HIDDEN_LAYERS] {
        if let Some(value) = offer.preset(name) {
            params.entry(name.into()).or_insert(value);
        }
    }
    // With a whole vocabulary as features, descent is far quicker than the normal equations.
    let has_text = training.features.iter().any(|feature| feature.kind == FeatureKind::Text);
    if offer.name == "LinearRegression" && has_text && params.get("solver").is_none_or(|name| name == "auto")
    {
        params.insert("solver".into(), "l-bfgs".into());
    }
    if offer.task == Task::Recommendation {
        let columns = [("userCol", "user_index"), ("itemCol", "item_index"), ("ratingCol", "label")];
        let fixed = columns.into_iter().chain([("coldStartStrategy", "drop")]);
        params.extend(fixed.map(|(name, value)| (name.into(), value.into())));
    }
    Call { class: offer.name, params }
}
