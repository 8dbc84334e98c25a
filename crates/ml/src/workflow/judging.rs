//! Applying a trained workflow to rows, and measuring how well it does on them.

use super::Workflow;
use super::inputs::{Complete, all_present, finite_or};
use crate::columns::doubles;
use crate::evaluation::{Confusions, Curves, Judged, Residuals, judged_rows, silhouette};
use crate::instances::Instances;
use crate::linalg::{VectorColumn, add_scaled, dot, norm, scale};
use crate::params::Params;
use crate::{Frame, Slot};
use arrow::array::{ArrayRef, AsArray, Float64Array};
use arrow::compute::{not, nullif, take};
use etincelle_cluster::Job;
use etincelle_columnar::{XorShift, to_array};
use etincelle_plan::{DataType, Error, Field, Result};
use etincelle_protocol::ml::{Confusion, Evaluation, Task};
use std::sync::Arc;

const MOST_POINTS: usize = 2000;
const MOST_CONFUSED_CLASSES: usize = 400;
const POWER_ITERATIONS: usize = 40;

impl Workflow {
    /// Adds `prediction` and `probability`, under other names if those are taken.
    pub fn apply(&self, frame: &mut Frame) -> Result<()> {
        let original = frame.columns().to_vec();
        let mut inputs = self.inputs.read(frame)?;
        let slots: Vec<_> = inputs.iter().map(|(_, slot)| *slot).collect();
        let complete = frame.compute(&slots, DataType::Boolean, |arrays| Ok(Arc::new(all_present(arrays))));
        // A skipped row goes through the model with zeros, and its results are then blanked.
        for column in inputs.iter_mut().filter(|(field, _)| field.data_type == DataType::Double) {
            column.1 = finite_or(frame, column, Some(0.0))?;
        }
        frame.select(inputs);
        self.predict(frame)?;
        let results = self.readable_results(frame)?;
        frame.select(original);
        for (name, data_type, slot) in results {
            let mut names =
                (1..).map(|count| if count == 1 { name.to_owned() } else { format!("{name}_{count}") });
            let name = names.find(|name| !frame.has(name)).unwrap_or_default();
            frame.add(Field::new(name, data_type, true), &[slot, complete], |arrays| {
                not(arrays[1].as_boolean())
                    .and_then(|skipped| nullif(&arrays[0], &skipped))
                    .map_err(Error::internal)
            })?;
        }
        Ok(())
    }

    fn readable_results(&self, frame: &mut Frame) -> Result<Vec<(&'static str, DataType, Slot)>> {
        let (field, prediction) = frame.column("prediction")?;
        let Some(label) = self.inputs.label.as_ref().filter(|_| self.task == Task::Classification) else {
            return Ok(vec![("prediction", field.data_type, prediction)]);
        };
        let (data_type, classes) =
            (label.field.data_type.clone(), to_array(&label.classes, &label.field.data_type)?);
        let named = frame.compute(&[prediction], data_type.clone(), move |arrays| {
            let indices = arrow::compute::cast(&arrays[0], &arrow::datatypes::DataType::UInt32);
            indices.and_then(|indices| take(&classes, &indices, None)).map_err(Error::internal)
        });
        let mut results = vec![("prediction", data_type, named)];
        if let Ok((_, probabilities)) = frame.column("probability") {
            results.push((
                "probability",
                DataType::Double,
                frame.compute(&[probabilities, prediction], DataType::Double, chosen_entries),
            ));
        }
        Ok(results)
    }

    pub fn evaluate(&self, frame: &Frame, job: &Job) -> Result<Evaluation> {
        let Complete { mut frame, counts, classes } = self.inputs.complete(self.task, frame, job)?;
        let mut evaluation = Evaluation { rows: counts, ..Evaluation::default() };
        if evaluation.rows.used == 0 {
            return Ok(evaluation);
        }
        self.predict(&mut frame)?;
        let params = self.estimator.params();
        let metrics = match self.task {
            Task::Classification => {
                self.judge_classes(&frame, self.inputs.class_names(&classes), &mut evaluation, job)
            }
            Task::Regression => judge_values(params, &frame, &mut evaluation, job),
            Task::Clustering => judge_clusters(params, &frame, &mut evaluation, job),
        };
        let metrics = metrics.map_err(|error| self.encoding.blame(error))?;
        evaluation.metrics = metrics
            .into_iter()
            .filter(|(_, value)| value.is_finite())
            .map(|(name, value)| (name.into(), value))
            .collect();
        Ok(evaluation)
    }

    fn judge_classes(
        &self,
        frame: &Frame,
        labels: Vec<String>,
        evaluation: &mut Evaluation,
        job: &Job,
    ) -> Result<Metrics> {
        let params = self.estimator.params();
        let rows = predictions(params, frame, job)?;
        let confusions = Confusions::new(&rows);
        let mut metrics = ["accuracy", "f1", "weightedPrecision", "weightedRecall"]
            .map(|name| (name, confusions.overall(name, 1.0)))
            .to_vec();
        if labels.len() == 2 && rows.iter().any(|row| row.label != rows[0].label) {
            let scores = params.optional("probabilityCol").unwrap_or("rawPrediction");
            let curves = Curves::read(params, frame, scores, Curves::DEFAULT_BINS, job)?;
            metrics
                .extend([("areaUnderROC", curves.area_under_roc()), ("areaUnderPR", curves.area_under_pr())]);
            evaluation.roc = curves.roc();
        }
        if labels.len() <= MOST_CONFUSED_CLASSES {
            let mut counts = vec![vec![0; labels.len()]; labels.len()];
            rows.iter().for_each(|row| counts[row.label as usize][row.predicted as usize] += 1);
            evaluation.confusion = Some(Confusion { labels, counts });
        }
        Ok(metrics)
    }
}

type Metrics = Vec<(&'static str, f64)>;

fn chosen_entries(arrays: &[ArrayRef]) -> Result<ArrayRef> {
    let (vectors, indices) = (VectorColumn::new(&arrays[0])?, doubles(&arrays[1])?);
    let entries: Float64Array =
        vectors.iter().zip(&indices).map(|(vector, index)| Some(vector?.get(index? as usize))).collect();
    Ok(Arc::new(entries))
}

fn predictions(params: &Params, frame: &Frame, job: &Job) -> Result<Vec<Judged>> {
    judged_rows(params, frame, &frame.numbers("prediction")?, job)
}

fn judge_values(params: &Params, frame: &Frame, evaluation: &mut Evaluation, job: &Job) -> Result<Metrics> {
    let rows = predictions(params, frame, job)?;
    let spaced = rows
        .iter()
        .step_by(rows.len().div_ceil(MOST_POINTS))
        .map(|row| (row.predicted, row.label - row.predicted));
    evaluation.residuals = spaced.filter(|(_, residual)| residual.is_finite()).collect();
    let errors = Residuals::new(&rows, false);
    Ok(["rmse", "mae", "r2"].map(|name| (name, errors.metric(name))).to_vec())
}

fn judge_clusters(params: &Params, frame: &Frame, evaluation: &mut Evaluation, job: &Job) -> Result<Metrics> {
    let instances = Instances::labelled_by(Some("prediction"), params, frame, job)?;
    evaluation.points = on_main_axes(&instances);
    let cosine = params.text("distanceMeasure").is_ok_and(|measure| measure == "cosine");
    Ok(silhouette(&instances, cosine, job)?.map(|value| ("silhouette", value)).into_iter().collect())
}

/// The first two principal components of a sample, by power iteration, which keeps sparse rows sparse.
fn on_main_axes(instances: &Instances) -> Vec<(f64, f64, usize)> {
    let sample: Vec<_> = instances.iter().step_by(instances.rows.div_ceil(MOST_POINTS)).collect();
    let project = |axis: &[f64]| {
        let places: Vec<f64> = sample.iter().map(|row| row.features.dot(axis)).collect();
        let mean = places.iter().sum::<f64>() / places.len() as f64;
        places.into_iter().map(|place| place - mean).collect::<Vec<_>>()
    };
    let mut random = XorShift::new(0);
    let mut axis_across = |other: &[f64]| {
        let mut axis: Vec<f64> = (0..instances.features).map(|_| random.next_gaussian()).collect();
        for _ in 0..POWER_ITERATIONS {
            let places = project(&axis);
            axis.fill(0.0);
            sample.iter().zip(places).for_each(|(row, place)| row.features.add_to(&mut axis, place));
            let (whole, shared) = (norm(&axis), dot(&axis, other));
            add_scaled(&mut axis, -shared, other);
            let length = norm(&axis);
            scale(&mut axis, if length > 1e-9 * whole { 1.0 / length } else { 0.0 });
        }
        axis
    };
    let first = axis_across(&[]);
    let points = project(&first).into_iter().zip(project(&axis_across(&first))).zip(&sample);
    points.map(|((x, y), row)| (x, y, row.label as usize)).filter(|(x, y, _)| (x + y).is_finite()).collect()
}
