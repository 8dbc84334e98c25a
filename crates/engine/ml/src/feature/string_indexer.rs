//! From labels to their numbers, and back.

use crate::attributes::{Attribute, Scale};
use crate::columns::{bad_row, doubles};
use crate::params::{Kind, Param, Params};
use crate::shared::{HANDLE_INVALID, ONE_COLUMN, ONE_OR_MORE_COLUMNS};
use crate::{Answer, Class, Frame, Model, Slot};
use arrow::array::{AsArray, Float64Array, StringArray};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Error, Field, Result};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::collections::BTreeMap;
use std::sync::Arc;

pub const ORDERS: &[&str] = &["frequencyDesc", "frequencyAsc", "alphabetDesc", "alphabetAsc"];
const ORDER: Param =
    Param::choice("stringOrderType", ORDERS, "how labels are numbered; ties go in alphabetical order");
const LABELS: Param =
    Param::new("labels", Kind::Texts, "the label of each index; by default, those in the column's metadata");

pub const STRING_INDEXER: Class =
    Class::estimator::<Indexer>("StringIndexer", &[ONE_OR_MORE_COLUMNS, &[HANDLE_INVALID, ORDER]], fit)
        .built_by(|given| Some(Arc::new(Indexer { labels: Deserialize::deserialize(given).ok()? })));
pub const INDEX_TO_STRING: Class = Class::transformer("IndexToString", &[ONE_COLUMN, &[LABELS]], to_strings);

#[derive(Serialize, Deserialize)]
pub struct Indexer {
    /// For each column.
    pub labels: Vec<Vec<String>>,
}

fn as_strings(frame: &mut Frame, name: &str) -> Result<Slot> {
    let column =
        frame.typed(name, "strings or numbers", |kind| *kind == DataType::String || kind.is_numeric())?;
    frame.cast(&column, &DataType::String)
}

/// The values of each column, in one of the [`ORDERS`].
pub fn ordered_labels(frame: &Frame, columns: &[&str], order: &str, job: &Job) -> Result<Vec<Vec<String>>> {
    let mut frame = frame.clone();
    let slots = columns.iter().map(|name| as_strings(&mut frame, name)).collect::<Result<Vec<_>>>()?;
    let partial = frame.scan(job, "count labels", &slots, &|chunk| {
        let counted = chunk.iter().map(|array| {
            let mut counts = HashMap::<&str, u64>::default();
            array
                .as_string::<i32>()
                .iter()
                .flatten()
                .for_each(|label| *counts.entry(label).or_default() += 1);
            counts.into_iter().map(|(label, count)| (label.to_owned(), count)).collect::<Vec<_>>()
        });
        Ok(counted.collect::<Vec<_>>())
    })?;
    let labels = (0..columns.len()).map(|column| {
        let mut counts = BTreeMap::<&String, u64>::new();
        partial
            .iter()
            .flat_map(|chunk| &chunk[column])
            .for_each(|(label, count)| *counts.entry(label).or_default() += count);
        let mut counts: Vec<_> = counts.into_iter().collect();
        match order {
            "frequencyDesc" => counts.sort_by_key(|(_, count)| u64::MAX - count),
            "frequencyAsc" => counts.sort_by_key(|(_, count)| *count),
            "alphabetDesc" => counts.reverse(),
            _ => {}
        }
        counts.into_iter().map(|(label, _)| label.clone()).collect()
    });
    Ok(labels.collect())
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let columns: Vec<_> = params.column_pairs()?.into_iter().map(|(input, _)| input).collect();
    Ok(Arc::new(Indexer { labels: ordered_labels(frame, &columns, params.text("stringOrderType")?, job)? }))
}

/// The number of each row's label. `on_invalid` is a value of `handleInvalid`.
pub fn index(frame: &mut Frame, column: &str, labels: &[String], on_invalid: &str) -> Result<Slot> {
    let strings = as_strings(frame, column)?;
    let numbers: Arc<HashMap<String, f64>> =
        Arc::new(labels.iter().cloned().zip((0..).map(f64::from)).collect());
    if on_invalid == "skip" {
        let numbers = numbers.clone();
        frame.filter(&[strings], move |arrays| {
            Ok(arrays[0]
                .as_string::<i32>()
                .iter()
                .map(|label| Some(label.is_some_and(|label| numbers.contains_key(label))))
                .collect())
        });
    }
    let (column, other) = (column.to_owned(), (on_invalid != "error").then_some(labels.len() as f64));
    Ok(frame.compute(&[strings], DataType::Double, move |arrays| {
        let indices = arrays[0].as_string::<i32>().iter().map(|label| {
            label.and_then(|label| numbers.get(label).copied()).or(other).ok_or_else(|| {
                let found = label.map_or("a null".into(), |label| format!("the unseen label {label}"));
                bad_row(
                    &column,
                    format!("has {found}. Set handleInvalid to \"keep\" or \"skip\" to allow it"),
                )
            })
        });
        Ok(Arc::new(Float64Array::from(indices.collect::<Result<Vec<_>>>()?)))
    }))
}

impl Model for Indexer {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let on_invalid = params.text("handleInvalid")?;
        for ((input, output), labels) in
            params.column_pairs_for(self.labels.len())?.into_iter().zip(&self.labels)
        {
            // As in Spark, so that a pipeline which indexes the label applies to rows without one.
            if !frame.has(input) {
                continue;
            }
            let slot = index(frame, input, labels, on_invalid)?;
            let names = labels.iter().cloned().chain((on_invalid == "keep").then(|| "__unknown".into()));
            frame.publish(Attribute::new(output, Scale::Nominal(names.collect())).field(false), slot)?;
        }
        Ok(())
    }

    fn ask(&self, name: &str, _: &[Json], params: &Params) -> Result<Option<Answer>> {
        Ok(Some(match (name, &self.labels[..]) {
            ("labels", [labels]) => labels.as_slice().into(),
            ("labels", _) => {
                return Err(params.invalid("a model of several columns has labelsArray instead of labels"));
            }
            ("labelsArray", all) => Answer::list(all.iter().map(Vec::as_slice)),
            _ => return Ok(None),
        }))
    }
}

fn to_strings(params: &Params, frame: &mut Frame) -> Result<()> {
    let (input, slot) = frame.numbers(params.text("inputCol")?)?;
    let labels: Vec<String> = match (params.texts("labels"), Attribute::of(&input).scale) {
        (Ok(labels), _) if !labels.is_empty() => labels.into_iter().map(String::from).collect(),
        (_, Scale::Nominal(labels)) => labels,
        _ => {
            return Err(Error::illegal_argument(format!(
                "Column {} does not carry its labels: set labels.",
                input.name
            )));
        }
    };
    frame.add(Field::new(params.text("outputCol")?, DataType::String, true), &[slot], move |arrays| {
        let label = |index: f64| {
            labels
                .get(index as usize)
                .filter(|_| index > -1.0)
                .ok_or_else(|| bad_row(&input.name, format!("has the index {index}, which has no label")))
        };
        let strings: Result<StringArray> =
            doubles(&arrays[0])?.iter().map(|index| index.map(label).transpose()).collect();
        Ok(Arc::new(strings?))
    })
}
