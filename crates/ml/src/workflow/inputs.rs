//! From the user's columns to plain numbers and strings, with a count of the rows that lack one.

use super::input_name;
use crate::attributes::{Attribute, Scale};
use crate::columns::doubles;
use crate::frame::Chunk;
use crate::{Frame, Slot};
use arrow::array::{Array, ArrayRef, AsArray, BooleanArray, Float64Array, StringArray};
use etincelle_cluster::Job;
use etincelle_columnar::{Key, Zone, display, value_at};
use etincelle_plan::{DataType, Error, Field, Result, Value};
use etincelle_protocol::ml::{Feature, FeatureKind, RowCounts, Task, Training};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub const MISSING_CATEGORY: &str = "(missing)";
const MOST_CLASSES: usize = 200;

pub struct Label {
    /// In regression, its type is double.
    pub field: Field,
    /// In order. Empty in regression.
    pub classes: Vec<Value>,
}

pub struct Inputs {
    pub features: Vec<Feature>,
    pub label: Option<Label>,
}

/// Rows that lack nothing, in memory: the features by [`input_name`], then `label`.
pub struct Complete<'a> {
    pub frame: Frame<'a>,
    pub counts: RowCounts,
    /// The model's classes, then any others that these rows have.
    pub classes: Vec<Value>,
}

impl Inputs {
    pub fn learn<'a>(
        training: &Training,
        task: Task,
        frame: &Frame<'a>,
        job: &Job,
    ) -> Result<(Self, Frame<'a>, RowCounts)> {
        if training.features.is_empty() {
            return Err(Error::illegal_argument("Choose at least one feature."));
        }
        let label = match (task, &training.label) {
            (Task::Clustering, _) => None,
            (_, None) => return Err(Error::illegal_argument("Choose the column to predict.")),
            (_, Some(name)) if training.features.iter().any(|feature| feature.column == *name) => {
                return Err(Error::illegal_argument(format!(
                    "Column {name} is the one to predict, so it cannot be a feature."
                )));
            }
            (Task::Regression, Some(name)) => Some(Field::new(name, DataType::Double, true)),
            (Task::Classification, Some(name)) => {
                Some(frame.typed(name, "plain values", |kind| !kind.is_nested())?.0)
            }
        };
        let label = label.map(|field| Label { field, classes: Vec::new() });
        let mut inputs = Self { features: training.features.clone(), label };
        let Complete { frame, counts, classes } = inputs.complete(task, frame, job)?;
        if counts.used == 0 {
            let lacking: Vec<_> = counts.missing.iter().map(|(column, _)| column.as_str()).collect();
            return Err(Error::illegal_argument(match lacking.is_empty() {
                true => "There are no rows to learn from.".into(),
                false => format!(
                    "No row can be used: each lacks a value in {}. A numeric column must hold numbers.",
                    lacking.join(" or ")
                ),
            }));
        }
        if let Some(label) = inputs.label.as_mut().filter(|_| task == Task::Classification) {
            let (name, count) = (&label.field.name, classes.len());
            if !(2..=MOST_CLASSES).contains(&count) {
                let advice = if count < 2 { "" } else { " To predict a quantity, choose a regression." };
                return Err(Error::illegal_argument(format!(
                    "A classifier takes from 2 to {MOST_CLASSES} different values, and column {name} has {count} in the training rows.{advice}"
                )));
            }
            label.classes = classes;
        }
        Ok((inputs, frame, counts))
    }

    /// One column for each feature. Only a number that is missing and has no fill value is null.
    pub fn read(&self, frame: &mut Frame) -> Result<Vec<(Field, Slot)>> {
        let read = |(index, feature): (usize, &Feature)| {
            let column = frame.column(&feature.column)?;
            let (data_type, slot) = match feature.kind {
                FeatureKind::Numeric { fill } => (DataType::Double, finite_or(frame, &column, fill)?),
                FeatureKind::Categorical => (DataType::String, text_or(frame, &column, MISSING_CATEGORY)?),
                FeatureKind::Text => (DataType::String, text_or(frame, &column, "")?),
            };
            Ok((Field::new(input_name(index, feature.kind), data_type, true), slot))
        };
        self.features.iter().enumerate().map(read).collect()
    }

    pub fn complete<'a>(&self, task: Task, frame: &Frame<'a>, job: &Job) -> Result<Complete<'a>> {
        let mut frame = frame.clone();
        let (mut fields, mut slots): (Vec<_>, Vec<_>) = self.read(&mut frame)?.into_iter().unzip();
        if let Some(Label { field, .. }) = &self.label {
            let column = frame.column(&field.name)?;
            slots.push(match field.data_type {
                DataType::Double => finite_or(&mut frame, &column, None)?,
                _ => frame.cast(&column, &field.data_type)?,
            });
        }
        let scanned = frame.scan(job, "check rows", &slots, &|chunk| {
            let (mask, nulls) = (
                all_present(&chunk),
                chunk.iter().map(|array| array.logical_null_count()).collect::<Vec<_>>(),
            );
            let kept =
                chunk.iter().map(|array| arrow::compute::filter(array, &mask).map_err(Error::internal));
            Ok((kept.collect::<Result<Chunk>>()?, (mask.len(), nulls)))
        })?;
        let (mut chunks, tallies): (Vec<_>, Vec<_>) = scanned.into_iter().unzip();
        let used = chunks.iter().map(|chunk| chunk[0].len()).sum();
        let names = self
            .features
            .iter()
            .map(|feature| &feature.column)
            .chain(self.label.iter().map(|label| &label.field.name));
        let missing = names
            .enumerate()
            .map(|(index, name)| (name.clone(), tallies.iter().map(|(_, nulls)| nulls[index]).sum()));
        let skipped = tallies.iter().map(|(rows, _)| rows).sum::<usize>() - used;
        let counts = RowCounts { used, skipped, missing: missing.filter(|(_, count)| *count > 0).collect() };

        let mut classes = Vec::new();
        if let Some(label) = &self.label {
            let mut scale = Scale::Numeric;
            if task == Task::Classification {
                classes = number_classes(&mut chunks, fields.len(), &label.classes);
                scale = Scale::Nominal(vec![String::new(); classes.len()]);
            }
            fields.push(Attribute::new("label", scale).field(false));
        }
        Ok(Complete { frame: Frame::in_memory(chunks, fields, frame.settings()), counts, classes })
    }

    pub fn class_names(&self, classes: &[Value]) -> Vec<String> {
        let data_type = self.label.as_ref().map_or(&DataType::String, |label| &label.field.data_type);
        classes.iter().map(|class| display(class, data_type, &Zone::UTC)).collect()
    }
}

pub fn all_present(arrays: &[ArrayRef]) -> BooleanArray {
    let nulls: Vec<_> = arrays.iter().filter_map(|array| array.logical_nulls()).collect();
    (0..arrays[0].len()).map(|row| Some(nulls.iter().all(|nulls| nulls.is_valid(row)))).collect()
}

/// Replaces a column's values by their places among `known`, followed by any others in order.
fn number_classes(chunks: &mut [Chunk], column: usize, known: &[Value]) -> Vec<Value> {
    let keys = |array: &ArrayRef| (0..array.len()).map(|row| Key(value_at(array, row))).collect::<Vec<_>>();
    let mut others: BTreeSet<Key> = chunks.iter().flat_map(|chunk| keys(&chunk[column])).collect();
    known.iter().for_each(|class| _ = others.remove(&Key(class.clone())));
    let classes: Vec<Value> = known.iter().cloned().chain(others.into_iter().map(|key| key.0)).collect();
    let numbers: BTreeMap<Key, f64> = classes.iter().cloned().map(Key).zip((0..).map(f64::from)).collect();
    for chunk in chunks {
        chunk[column] = Arc::new(Float64Array::from_iter(
            keys(&chunk[column]).iter().map(|key| numbers.get(key).copied()),
        ));
    }
    classes
}

pub fn finite_or(frame: &mut Frame, column: &(Field, Slot), fill: Option<f64>) -> Result<Slot> {
    let slot = frame.cast(column, &DataType::Double)?;
    Ok(frame.compute(&[slot], DataType::Double, move |arrays| {
        let values: Float64Array = doubles(&arrays[0])?
            .iter()
            .map(|value| value.filter(|value| value.is_finite()).or(fill))
            .collect();
        Ok(Arc::new(values))
    }))
}

fn text_or(frame: &mut Frame, column: &(Field, Slot), fill: &'static str) -> Result<Slot> {
    let slot = frame.cast(column, &DataType::String)?;
    Ok(frame.compute(&[slot], DataType::String, move |arrays| {
        Ok(Arc::new(StringArray::from_iter_values(
            arrays[0].as_string::<i32>().iter().map(|text| text.unwrap_or(fill)),
        )))
    }))
}
