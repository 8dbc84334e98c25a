//! From the user's columns to plain numbers and strings, with a count of the rows that lack one.

use super::refusals;
use super::tuning::{DRAWN_FOLD, FOLD};
use crate::columns::doubles;
use crate::{Frame, Slot};
use arrow::array::{Array, ArrayRef, AsArray, BooleanArray, Float64Array, StringArray};
use arrow::compute::nullif;
use etincelle_cluster::Job;
use etincelle_columnar::{Key, Zone, display, value_at};
use etincelle_model::{MISSING_CATEGORY, Recipe, input_name};
use etincelle_plan::{DataType, Error, Field, Result, Value};
use etincelle_protocol::ml::{Feature, FeatureKind, RowCounts, Task, Training};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

const MOST_CLASSES: usize = 200;

pub struct Label {
    /// In regression, its type is double.
    pub field: Field,
    /// In order. None in regression.
    pub classes: Option<Vec<Value>>,
}

pub struct Inputs {
    pub features: Vec<Feature>,
    pub label: Option<Label>,
}

/// Rows that lack nothing: the features by [`input_name`], then `label` and any `fold`.
pub struct Complete<'a> {
    pub frame: Frame<'a>,
    pub counts: RowCounts,
    /// The model's classes, then any others that these rows have.
    pub classes: Vec<Value>,
}

/// What one chunk holds.
struct Tally {
    rows: usize,
    complete: usize,
    nulls: Vec<usize>,
    classes: BTreeSet<Key>,
}

impl Inputs {
    pub fn learn<'a>(
        training: &Training,
        recipe: &Recipe,
        frame: &Frame<'a>,
        job: &Job,
    ) -> Result<(Self, Frame<'a>, RowCounts)> {
        let label = match training.label.as_ref().filter(|_| recipe.offer.has_label()) {
            Some(name) if recipe.offer.task == Task::Classification => {
                let field = frame.typed(name, "plain values", |kind| !kind.is_nested())?.0;
                Some(Label { field, classes: Some(Vec::new()) })
            }
            name => name.map(|name| Label { field: Field::new(name, DataType::Double, true), classes: None }),
        };
        let mut inputs = Self { features: training.features.clone(), label };
        let Complete { frame, counts, classes } = inputs.complete(frame, job)?;
        if counts.used == 0 {
            return Err(inputs.why_no_rows(&counts));
        }
        if let Some(Label { field, classes: Some(known) }) = &mut inputs.label {
            let most = if recipe.one_vs_rest { MOST_CLASSES } else { recipe.offer.most_classes };
            match classes.len() {
                count if count > MOST_CLASSES => {
                    return Err(refusals::class_count(&field.name, count, MOST_CLASSES));
                }
                count if !(2..=most).contains(&count) => {
                    return Err(refusals::class_count(&field.name, count, most));
                }
                count @ 3.. if recipe.tunes_for_two_classes() => {
                    return Err(refusals::metric_for_two_classes(recipe.metric, &field.name, count));
                }
                _ => *known = classes,
            }
        }
        Ok((inputs, frame, counts))
    }

    fn why_no_rows(&self, counts: &RowCounts) -> Error {
        let is_void =
            |name: &String| counts.missing.iter().any(|(own, count)| own == name && *count == counts.skipped);
        let quantity = self.label.iter().find(|label| label.classes.is_none() && is_void(&label.field.name));
        let mut numbers = self.features.iter().filter(|own| matches!(own.kind, FeatureKind::Numeric { .. }));
        match (quantity, numbers.find(|feature| is_void(&feature.column))) {
            _ if counts.skipped == 0 => refusals::no_rows(),
            (Some(label), _) => refusals::label_without_numbers(&label.field.name),
            (_, Some(feature)) => refusals::no_numbers(&feature.column),
            _ => refusals::no_complete_row(&Vec::from_iter(
                counts.missing.iter().map(|(name, _)| name.as_str()),
            )),
        }
    }

    /// One column for each feature. Only an id, or a number without a fill value, can be null.
    pub fn read(&self, frame: &mut Frame) -> Result<Vec<(Field, Slot)>> {
        let read = |(index, feature): (usize, &Feature)| {
            let column = frame.column(&feature.column)?;
            let (data_type, slot) = match feature.kind {
                FeatureKind::Numeric { fill } => (DataType::Double, finite_or(frame, &column, fill)?),
                FeatureKind::Categorical => (DataType::String, text_or(frame, &column, MISSING_CATEGORY)?),
                FeatureKind::Text => (DataType::String, text_or(frame, &column, "")?),
                FeatureKind::User | FeatureKind::Item => {
                    (DataType::String, frame.cast(&column, &DataType::String)?)
                }
            };
            Ok((Field::new(input_name(index, feature.kind), data_type, true), slot))
        };
        self.features.iter().enumerate().map(read).collect()
    }

    pub fn complete<'a>(&self, frame: &Frame<'a>, job: &Job) -> Result<Complete<'a>> {
        let mut frame = frame.clone();
        let mut columns = self.read(&mut frame)?;
        if let Some(label) = &self.label {
            columns.push((Field::new("label", label.field.data_type.clone(), true), label.read(&mut frame)?));
        }
        if let Ok((field, slot)) = frame.column(DRAWN_FOLD) {
            columns.push((Field::new(FOLD, field.data_type, true), slot));
        }
        let mut frame = frame.materialize(job, columns)?;
        let slots: Vec<_> = frame.columns().iter().map(|(_, slot)| *slot).collect();
        let class_column =
            self.label.as_ref().and_then(|label| label.classes.as_ref()).map(|_| self.features.len());
        let tallies = frame.scan(job, "check rows", &slots, &|chunk| Ok(Tally::of(&chunk, class_column)))?;
        let counts = self.counts(&tallies);
        frame.filter(&slots, |arrays| Ok(all_present(arrays)));

        let known = self.classes();
        let mut others: BTreeSet<Key> = tallies.into_iter().flat_map(|tally| tally.classes).collect();
        known.iter().for_each(|class| _ = others.remove(&Key(class.clone())));
        let classes: Vec<Value> = known.iter().cloned().chain(others.into_iter().map(|key| key.0)).collect();
        if let Some(column) = class_column {
            let numbers: BTreeMap<Key, f64> =
                classes.iter().cloned().map(Key).zip((0..).map(f64::from)).collect();
            let numbered = frame.compute(&[slots[column]], DataType::Double, move |arrays| {
                let number = |row| numbers.get(&Key(value_at(&arrays[0], row))).copied();
                Ok(Arc::new(Float64Array::from_iter((0..arrays[0].len()).map(number))))
            });
            frame.replace(Field::new("label", DataType::Double, false), numbered);
        }
        Ok(Complete { frame, counts, classes })
    }

    fn counts(&self, tallies: &[Tally]) -> RowCounts {
        let names = self.features.iter().map(|feature| &feature.column);
        let names = names.chain(self.label.iter().map(|label| &label.field.name)).enumerate();
        let missing =
            names.map(|(index, name)| (name.clone(), tallies.iter().map(|own| own.nulls[index]).sum()));
        RowCounts {
            used: tallies.iter().map(|tally| tally.complete).sum(),
            skipped: tallies.iter().map(|tally| tally.rows - tally.complete).sum(),
            missing: missing.filter(|(_, count)| *count > 0).collect(),
            unknown: 0,
        }
    }

    /// Empty unless the model is a classifier.
    pub fn classes(&self) -> &[Value] {
        self.label.as_ref().and_then(|label| label.classes.as_deref()).unwrap_or_default()
    }

    pub fn class_names(&self, classes: &[Value]) -> Vec<String> {
        let data_type = self.label.as_ref().map_or(&DataType::String, |label| &label.field.data_type);
        classes.iter().map(|class| display(class, data_type, &Zone::UTC)).collect()
    }
}

impl Label {
    fn read(&self, frame: &mut Frame) -> Result<Slot> {
        let (column, data_type) = (frame.column(&self.field.name)?, &self.field.data_type);
        if self.classes.is_none() {
            return finite_or(frame, &column, None)
                .map_err(|_| refusals::label_without_numbers(&self.field.name));
        }
        let slot = frame.cast(&column, data_type)?;
        if !matches!(data_type, DataType::Double | DataType::Float) {
            return Ok(slot);
        }
        // As for `dropna`, NaN is missing.
        Ok(frame.compute(&[slot], data_type.clone(), |arrays| {
            let is_nan = BooleanArray::from_unary(&doubles(&arrays[0])?, f64::is_nan);
            nullif(&arrays[0], &is_nan).map_err(Error::internal)
        }))
    }
}

impl Tally {
    fn of(chunk: &[ArrayRef], class_column: Option<usize>) -> Self {
        let mask = all_present(chunk);
        let classes = class_column.map(|column| {
            mask.values().set_indices().map(|row| Key(value_at(&chunk[column], row))).collect::<BTreeSet<_>>()
        });
        let nulls = chunk.iter().map(|array| array.logical_null_count()).collect();
        Self { rows: mask.len(), complete: mask.true_count(), nulls, classes: classes.unwrap_or_default() }
    }
}

pub fn all_present(arrays: &[ArrayRef]) -> BooleanArray {
    let nulls: Vec<_> = arrays.iter().filter_map(|array| array.logical_nulls()).collect();
    (0..arrays[0].len()).map(|row| Some(nulls.iter().all(|nulls| nulls.is_valid(row)))).collect()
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
