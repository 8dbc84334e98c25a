//! Metrics for rows that have a set of labels.

use super::{f_measure, judged_lists, ratio};
use crate::params::{Param, Params};
use crate::shared::{LABEL_COL, PREDICTION_COL};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::collections::BTreeSet;

const METRICS: &[&str] = &[
    "f1Measure",
    "subsetAccuracy",
    "accuracy",
    "hammingLoss",
    "precision",
    "recall",
    "precisionByLabel",
    "recallByLabel",
    "f1MeasureByLabel",
    "microPrecision",
    "microRecall",
    "microF1Measure",
];

const PARAMS: &[Param] = &[
    LABEL_COL,
    PREDICTION_COL,
    Param::choice("metricName", METRICS, "the metric to compute"),
    Param::number("metricLabel", "the label that a metric by label is about").at_least(0.0).or("0.0"),
];

pub const CLASS: Class = Class::measure("MultilabelClassificationEvaluator", &[PARAMS], evaluate);

fn evaluate(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let (rows, metric) = (judged_lists(params, frame, job)?, params.text("metricName")?);
    let only = metric.ends_with("ByLabel").then(|| params.number("metricLabel")).transpose()?;
    let counted = |label: &&f64| only.is_none_or(|only| only == **label);
    let sizes = |(predicted, actual): &(Vec<f64>, Vec<f64>)| {
        let shared = predicted.iter().filter(counted).filter(|label| actual.contains(label)).count();
        (
            shared as f64,
            predicted.iter().filter(counted).count() as f64,
            actual.iter().filter(counted).count() as f64,
        )
    };
    // Of a figure made from the numbers of labels that are shared, predicted and actual.
    let mean = |figure: fn(f64, f64, f64) -> f64| {
        rows.iter()
            .map(sizes)
            .map(|(shared, predicted, actual)| figure(shared, predicted, actual))
            .sum::<f64>()
            / rows.len() as f64
    };
    let shared = mean(|shared, _, _| shared);
    let (precision, recall) =
        (ratio(shared, mean(|_, predicted, _| predicted)), ratio(shared, mean(|_, _, actual| actual)));
    let value = match metric {
        "subsetAccuracy" => {
            rows.iter().filter(|(predicted, actual)| predicted == actual).count() as f64 / rows.len() as f64
        }
        "accuracy" => mean(|shared, predicted, actual| shared / (predicted + actual - shared)),
        "hammingLoss" => {
            let labels: BTreeSet<_> =
                rows.iter().flat_map(|(_, actual)| actual).map(|label| label.to_bits()).collect();
            mean(|shared, predicted, actual| predicted + actual - 2.0 * shared) / labels.len() as f64
        }
        "precision" => mean(|shared, predicted, _| ratio(shared, predicted)),
        "recall" => mean(|shared, _, actual| shared / actual),
        "f1Measure" => mean(|shared, predicted, actual| 2.0 * shared / (predicted + actual)),
        "precisionByLabel" | "microPrecision" => precision,
        "recallByLabel" | "microRecall" => recall,
        _ => f_measure(precision, recall, 1.0),
    };
    Ok(value.into())
}
