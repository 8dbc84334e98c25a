//! Metrics of a confusion matrix, and the log loss.

use super::{Judged, f_measure, judged_rows, ratio};
use crate::columns::{bad_row, checked, doubles};
use crate::linalg::VectorColumn;
use crate::params::{Param, Params};
use crate::shared::{LABEL_COL, PREDICTION_COL, PROBABILITY_COL, WEIGHT_COL};
use crate::{Answer, Class, Frame};
use arrow::array::Float64Array;
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Result};
use std::sync::Arc;

const METRICS: &[&str] = &[
    "f1",
    "accuracy",
    "weightedPrecision",
    "weightedRecall",
    "weightedTruePositiveRate",
    "weightedFalsePositiveRate",
    "weightedFMeasure",
    "truePositiveRateByLabel",
    "falsePositiveRateByLabel",
    "precisionByLabel",
    "recallByLabel",
    "fMeasureByLabel",
    "logLoss",
    "hammingLoss",
];

const PARAMS: &[Param] = &[
    LABEL_COL,
    PREDICTION_COL,
    PROBABILITY_COL,
    WEIGHT_COL,
    Param::choice("metricName", METRICS, "the metric to compute"),
    Param::number("metricLabel", "the class that a metric by label is about").at_least(0.0).or("0.0"),
    Param::number("beta", "how much more recall counts than precision in an F-measure")
        .at_least(0.0)
        .or("1.0"),
    Param::number("eps", "how far the log loss keeps probabilities from 0 and 1")
        .between(0.0, 0.5)
        .or("1e-15"),
];

pub const CLASS: Class = Class::measure("MulticlassClassificationEvaluator", &[PARAMS], evaluate);

/// The weights of the rows that have a label, that were given it, and both.
struct Tally {
    label: f64,
    actual: f64,
    predicted: f64,
    right: f64,
}

pub struct Confusions {
    /// For the labels that occur, in order.
    tallies: Vec<Tally>,
    total: f64,
}

impl Confusions {
    pub fn new(rows: &[Judged]) -> Self {
        let mut labels: Vec<f64> = rows.iter().map(|row| row.label).collect();
        labels.sort_by(f64::total_cmp);
        labels.dedup();
        let mut tallies: Vec<_> =
            labels.iter().map(|&label| Tally { label, actual: 0.0, predicted: 0.0, right: 0.0 }).collect();
        let index = |value: f64| labels.partition_point(|label| *label < value);
        for row in rows {
            tallies[index(row.label)].actual += row.weight;
            if let Some(tally) =
                tallies.get_mut(index(row.predicted)).filter(|tally| tally.label == row.predicted)
            {
                tally.predicted += row.weight;
                tally.right += if row.predicted == row.label { row.weight } else { 0.0 };
            }
        }
        Self { tallies, total: rows.iter().map(|row| row.weight).sum() }
    }

    /// The figure of one class that a metric is made of.
    fn rate(&self, metric: &str, tally: &Tally, beta: f64) -> f64 {
        let (precision, recall) = (ratio(tally.right, tally.predicted), ratio(tally.right, tally.actual));
        match metric {
            "weightedPrecision" | "precisionByLabel" => precision,
            "weightedFalsePositiveRate" | "falsePositiveRateByLabel" => {
                (tally.predicted - tally.right) / (self.total - tally.actual)
            }
            "weightedFMeasure" | "fMeasureByLabel" => f_measure(precision, recall, beta),
            "f1" => f_measure(precision, recall, 1.0),
            _ => recall,
        }
    }

    /// A metric that covers all classes.
    pub fn overall(&self, metric: &str, beta: f64) -> f64 {
        let right: f64 = self.tallies.iter().map(|tally| tally.right).sum();
        match metric {
            "accuracy" => right / self.total,
            "hammingLoss" => (self.total - right) / self.total,
            _ => self
                .tallies
                .iter()
                .map(|tally| self.rate(metric, tally, beta) * tally.actual / self.total)
                .sum(),
        }
    }

    pub fn summary(&self) -> Vec<(&'static str, Answer)> {
        let figure = |&metric: &&'static str| match metric.ends_with("ByLabel") {
            true => (metric, Answer::list(self.tallies.iter().map(|tally| self.rate(metric, tally, 1.0)))),
            false => (metric, self.overall(metric, 1.0).into()),
        };
        let wanted = METRICS.iter().filter(|metric| !metric.ends_with("Loss") && **metric != "f1");
        wanted
            .map(figure)
            .chain([("labels", Answer::list(self.tallies.iter().map(|tally| tally.label)))])
            .collect()
    }
}

fn evaluate(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let (metric, beta) = (params.text("metricName")?, params.number("beta")?);
    if metric == "logLoss" {
        return log_loss(params, frame.clone(), job).map(Answer::from);
    }
    let confusions =
        Confusions::new(&judged_rows(params, frame, &frame.numbers(params.text("predictionCol")?)?, job)?);
    if !metric.ends_with("ByLabel") {
        return Ok(confusions.overall(metric, beta).into());
    }
    let label = params.number("metricLabel")?;
    let tally = confusions.tallies.iter().find(|tally| tally.label == label);
    Ok(confusions
        .rate(metric, tally.ok_or_else(|| params.invalid(format!("no row has the label {label}")))?, beta)
        .into())
}

fn log_loss(params: &Params, mut frame: Frame, job: &Job) -> Result<f64> {
    let (field, probabilities) = frame.vectors_or_arrays(params.text("probabilityCol")?)?;
    let (name, labels, least) =
        (field.name.clone(), frame.numbers(params.text("labelCol")?)?.1, params.number("eps")?);
    let losses = frame.compute(&[probabilities, labels], DataType::Double, move |arrays| {
        let (vectors, labels) = (VectorColumn::new(&arrays[0])?, doubles(&arrays[1])?);
        let losses = vectors.iter().zip(labels.values()).map(|(vector, &label)| {
            let vector = checked(vector, &name, None)?;
            if !(0.0..vector.size as f64).contains(&label) {
                return Err(bad_row(&name, format!("has no probability for the label {label}")));
            }
            Ok(-vector.get(label as usize).clamp(least, 1.0 - least).ln())
        });
        Ok(Arc::new(Float64Array::from(losses.collect::<Result<Vec<_>>>()?)))
    });
    let rows = judged_rows(params, &frame, &(field, losses), job)?;
    Ok(rows.iter().map(|row| row.predicted * row.weight).sum::<f64>()
        / rows.iter().map(|row| row.weight).sum::<f64>())
}
