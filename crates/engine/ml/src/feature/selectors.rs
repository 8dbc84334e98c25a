//! Keeping the features that vary, or that depend most on the label.

use super::slicer::slice;
use crate::instances::Instances;
use crate::params::{Kind, Param, Params};
use crate::shared::{FEATURES_COL, LABEL_COL, OUTPUT_COL};
use crate::stat::Moments;
use crate::stat::independence::{Outcome, anova, chi_squared, linear_fit};
use crate::{Answer, Class, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const MODES: &[&str] = &["numTopFeatures", "percentile", "fpr", "fdr", "fwe"];
const TYPES: Kind = Kind::Choice(&["categorical", "continuous"]);
const COLUMNS: &[Param] = &[FEATURES_COL, OUTPUT_COL];

const CHI_SQUARED_PARAMS: &[Param] = &[
    LABEL_COL,
    Param::choice("selectorType", MODES, "the parameter that decides how many features are kept"),
    Param::integer("numTopFeatures", "the number of features to keep").at_least(1.0).or("50"),
    Param::number("percentile", "the share of the features to keep").between(0.0, 1.0).or("0.1"),
    Param::number("fpr", "the p value below which a feature is kept").between(0.0, 1.0).or("0.05"),
    Param::number("fdr", "the false discovery rate to allow").between(0.0, 1.0).or("0.05"),
    Param::number("fwe", "the family-wise error rate to allow").between(0.0, 1.0).or("0.05"),
];
const UNIVARIATE_PARAMS: &[Param] = &[
    LABEL_COL,
    Param::new("featureType", TYPES, "what the features are"),
    Param::new("labelType", TYPES, "what the label is"),
    Param::choice("selectionMode", MODES, "what selectionThreshold means"),
    Param::number("selectionThreshold", "by default 50 features, a share of 0.1 or a rate of 0.05")
        .at_least(0.0),
];
const VARIANCE: Param =
    Param::number("varianceThreshold", "the variance that a feature must exceed").at_least(0.0).or("0.0");

pub const CHI_SQUARED: Class =
    Class::estimator::<Selection>("ChiSqSelector", &[COLUMNS, CHI_SQUARED_PARAMS], fit_chi_squared);
pub const UNIVARIATE: Class =
    Class::estimator::<Selection>("UnivariateFeatureSelector", &[COLUMNS, UNIVARIATE_PARAMS], fit_univariate);
pub const VARIANCE_THRESHOLD: Class =
    Class::estimator::<Selection>("VarianceThresholdSelector", &[COLUMNS, &[VARIANCE]], fit_variance);

#[derive(Serialize, Deserialize)]
struct Selection {
    /// In order.
    kept: Vec<usize>,
}

fn select(outcomes: &[Outcome], mode: &str, threshold: f64) -> Arc<dyn Model> {
    let p_value = |index: usize| outcomes[index].p_value.abs();
    let mut kept: Vec<usize> = (0..outcomes.len()).collect();
    kept.sort_by(|&a, &b| p_value(a).total_cmp(&p_value(b)));
    let all = kept.len() as f64;
    let count = match mode {
        "numTopFeatures" => threshold as usize,
        "percentile" => (all * threshold) as usize,
        "fpr" => kept.partition_point(|&index| p_value(index) < threshold),
        "fwe" => kept.partition_point(|&index| p_value(index) < threshold / all),
        // Benjamini and Hochberg's procedure.
        _ => (1..=kept.len())
            .rfind(|&rank| p_value(kept[rank - 1]) <= threshold * rank as f64 / all)
            .unwrap_or(0),
    };
    kept.truncate(count);
    kept.sort_unstable();
    Arc::new(Selection { kept })
}

fn fit_chi_squared(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let mode = params.text("selectorType")?;
    Ok(select(&chi_squared(&Instances::read(params, frame, job)?, job)?, mode, params.number(mode)?))
}

fn fit_univariate(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let test = match (params.text("featureType")?, params.text("labelType")?) {
        ("categorical", "categorical") => chi_squared,
        ("continuous", "categorical") => anova,
        ("continuous", "continuous") => linear_fit,
        _ => return Err(params.invalid("there is no test for categorical features and a continuous label")),
    };
    let mode = params.text("selectionMode")?;
    let default = match mode {
        "numTopFeatures" => 50.0,
        "percentile" => 0.1,
        _ => 0.05,
    };
    Ok(select(
        &test(&Instances::read(params, frame, job)?, job)?,
        mode,
        params.number("selectionThreshold").unwrap_or(default),
    ))
}

fn fit_variance(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let variances =
        Moments::of(&Instances::unlabelled(frame, params.text("featuresCol")?, job)?, job)?.variances();
    let least = params.number("varianceThreshold")?;
    Ok(Arc::new(Selection { kept: (0..variances.len()).filter(|&index| variances[index] > least).collect() }))
}

impl Model for Selection {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        slice(frame, params.text("featuresCol")?, params.text("outputCol")?, self.kept.clone())
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok((name == "selectedFeatures").then(|| Answer::list(self.kept.iter().copied())))
    }
}
