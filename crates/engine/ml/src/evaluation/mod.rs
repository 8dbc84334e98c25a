//! The evaluators, and the metrics that summaries and the page share with them.

mod binary;
mod multiclass;
mod multilabel;
mod ranking;
mod regression;
mod silhouette;

pub use binary::Curves;
pub use multiclass::Confusions;
pub use regression::Residuals;
pub use silhouette::silhouette;

use crate::columns::{doubles, null_in};
use crate::instances::finite_numbers;
use crate::params::Params;
use crate::{Class, Frame, Slot};
use arrow::array::{Array, ArrayRef, AsArray};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Field, Result};

pub const CLASSES: &[Class] = &[
    binary::CLASS,
    multiclass::CLASS,
    multilabel::CLASS,
    ranking::CLASS,
    regression::CLASS,
    silhouette::CLASS,
];

/// A row's prediction or score, against its label.
#[derive(Clone, Copy)]
pub struct Judged {
    pub predicted: f64,
    pub label: f64,
    pub weight: f64,
}

/// Reads `predicted`, `labelCol` and any `weightCol`. A prediction may be NaN.
pub fn judged_rows(
    params: &Params,
    frame: &Frame,
    predicted: &(Field, Slot),
    job: &Job,
) -> Result<Vec<Judged>> {
    let (label_name, weight_name) = (params.text("labelCol")?, params.optional("weightCol"));
    let mut slots = vec![predicted.1, frame.numbers(label_name)?.1];
    slots.extend(weight_name.map(|name| frame.numbers(name)).transpose()?.map(|(_, slot)| slot));
    let chunks = frame.scan(job, "read predictions", &slots, &|chunk| {
        if chunk[0].null_count() > 0 {
            return Err(null_in(&predicted.0.name));
        }
        let (predictions, labels) = (doubles(&chunk[0])?, finite_numbers(&chunk[1], label_name, f64::MIN)?);
        let weights = weight_name.map(|name| finite_numbers(&chunk[2], name, 0.0)).transpose()?;
        let row = |row| Judged {
            predicted: predictions.value(row),
            label: labels[row],
            weight: weights.as_ref().map_or(1.0, |weights| weights[row]),
        };
        Ok((0..labels.len()).map(row).collect::<Vec<_>>())
    })?;
    nonempty(params, chunks.concat())
}

/// The arrays of numbers in `predictionCol` and `labelCol`.
fn judged_lists(params: &Params, frame: &Frame, job: &Job) -> Result<Vec<(Vec<f64>, Vec<f64>)>> {
    let names = [params.text("predictionCol")?, params.text("labelCol")?];
    let slot = |name| {
        frame.typed(
            name,
            "arrays of numbers",
            |kind| matches!(kind, DataType::Array(item, _) if item.is_numeric()),
        )
    };
    let lists = |array: &ArrayRef, name: &str| -> Result<Vec<Vec<f64>>> {
        let list = |list: Option<ArrayRef>| {
            Ok(finite_numbers(&list.ok_or_else(|| null_in(name))?, name, f64::MIN)?.to_vec())
        };
        array.as_list::<i32>().iter().map(list).collect()
    };
    let chunks = frame.scan(job, "read predictions", &[slot(names[0])?.1, slot(names[1])?.1], &|chunk| {
        Ok(lists(&chunk[0], names[0])?.into_iter().zip(lists(&chunk[1], names[1])?).collect::<Vec<_>>())
    })?;
    nonempty(params, chunks.concat())
}

fn nonempty<T>(params: &Params, rows: Vec<T>) -> Result<Vec<T>> {
    if rows.is_empty() { Err(params.invalid("there are no rows to evaluate")) } else { Ok(rows) }
}

/// 0 where there is nothing to divide by.
fn ratio(part: f64, whole: f64) -> f64 {
    if whole == 0.0 { 0.0 } else { part / whole }
}

fn f_measure(precision: f64, recall: f64, beta: f64) -> f64 {
    ratio((1.0 + beta * beta) * precision * recall, beta * beta * precision + recall)
}
