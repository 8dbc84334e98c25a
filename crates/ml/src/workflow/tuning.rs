//! Cross-validation of the estimator, on rows that are already encoded.

use crate::frame::Chunk;
use crate::{Answer, Frame, Stage};
use arrow::array::BooleanArray;
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::{Error, Result, Value};
use etincelle_protocol::ml::{ParamValues, Task, Trial, Tuning};

const MOST_TRIALS: usize = 1000;

/// Best first.
pub fn search(
    algorithm: &str,
    task: Task,
    base: &ParamValues,
    tuning: &Tuning,
    rows: &Frame,
    job: &Job,
) -> Result<Vec<Trial>> {
    let (evaluator, metric) = match task {
        Task::Classification => ("MulticlassClassificationEvaluator", "accuracy"),
        Task::Regression => ("RegressionEvaluator", "rmse"),
        Task::Clustering => ("ClusteringEvaluator", "silhouette"),
    };
    let evaluator = Stage::new(evaluator, &[("metricName".into(), metric.into())].into(), None)?;
    let mut trials: Vec<_> =
        combinations(tuning)?.into_iter().map(|params| Trial { params, score: 0.0 }).collect();
    let (fields, slots): (Vec<_>, Vec<_>) = rows.columns().iter().cloned().unzip();
    let chunks = rows.collect(job, &slots)?;
    let folds = deal(chunks.iter().map(|chunk| chunk[0].len()).sum(), tuning)?;
    for fold in 0..tuning.folds {
        let part = |held_out: bool| {
            let mut folds = folds.iter();
            let chunks = chunks.iter().map(|chunk| {
                let mask: BooleanArray =
                    folds.by_ref().take(chunk[0].len()).map(|&own| Some((own == fold) == held_out)).collect();
                chunk
                    .iter()
                    .map(|array| arrow::compute::filter(array, &mask).map_err(Error::internal))
                    .collect::<Result<Chunk>>()
            });
            Ok::<_, Error>(Frame::in_memory(chunks.collect::<Result<_>>()?, fields.clone(), rows.settings()))
        };
        let (train, validation) = (part(false)?, part(true)?);
        for trial in &mut trials {
            let params = base.clone().into_iter().chain(trial.params.clone()).collect();
            let mut predicted = validation.clone();
            Stage::new(algorithm, &params, None)?.fit(&train, job)?.transform(&mut predicted)?;
            if let Answer::Plain(Value::Float(score)) = evaluator.measure(&predicted, job)? {
                trial.score += score / tuning.folds as f64;
            }
        }
    }
    trials.retain(|trial| trial.score.is_finite());
    let sign = if task == Task::Regression { 1.0 } else { -1.0 };
    trials.sort_by(|a, b| (sign * a.score).total_cmp(&(sign * b.score)));
    Ok(trials)
}

fn combinations(tuning: &Tuning) -> Result<Vec<ParamValues>> {
    let mut all = vec![ParamValues::new()];
    for (name, values) in &tuning.grid {
        if values.is_empty() || all.len() * values.len() > MOST_TRIALS {
            return Err(Error::illegal_argument(format!(
                "Tuning takes a value for {name}, and at most {MOST_TRIALS} combinations."
            )));
        }
        let extended = |params: &ParamValues, value: &serde_json::Value| {
            params.clone().into_iter().chain([(name.clone(), value.clone())]).collect()
        };
        all = all.iter().flat_map(|params| values.iter().map(|value| extended(params, value))).collect();
    }
    Ok(all)
}

/// The fold of each row: shuffled, and of even sizes.
fn deal(rows: usize, tuning: &Tuning) -> Result<Vec<usize>> {
    if !(2..=rows).contains(&tuning.folds) {
        return Err(Error::illegal_argument(format!(
            "Cross-validation takes from 2 folds to one for each of the {rows} training rows."
        )));
    }
    let (mut folds, mut random): (Vec<_>, _) =
        ((0..rows).map(|row| row % tuning.folds).collect(), XorShift::new(tuning.seed));
    (1..rows).rev().for_each(|row| folds.swap(row, random.next_int(row as i32 + 1) as usize));
    Ok(folds)
}
