//! Cross-validation of the estimator, on rows that are already encoded.

use super::predictor::{Learner, Predictor};
use super::{judging, refusals};
use crate::columns::doubles;
use crate::{Answer, Frame, Stage};
use arrow::array::BooleanArray;
use etincelle_cluster::Job;
use etincelle_model::{Recipe, is_larger_better};
use etincelle_plan::{DataType, Expr, Plan, Result, Value};
use etincelle_protocol::ml::{ParamValues, Trial, Tuning};

/// Among the user's columns.
pub const DRAWN_FOLD: &str = "__etincelle_fold";
/// Among ours.
pub const FOLD: &str = "fold";

/// Draws each row's fold as the cell's PySpark does, with `rand`, which depends on the plan's partitions.
pub fn with_folds(plan: Plan, tuning: Option<&Tuning>) -> Plan {
    let Some(tuning) = tuning else { return plan };
    let draw = Expr::call("rand", vec![Expr::literal(tuning.seed, DataType::Long)]);
    let scaled = Expr::call("*", vec![draw, Expr::literal(tuning.folds as f64, DataType::Double)]);
    Plan::WithColumns { input: Box::new(plan), items: vec![scaled.cast(DataType::Integer).alias(DRAWN_FOLD)] }
}

/// The trials, best first, and the number of fits that they took.
pub fn search(learner: &Learner, tuning: &Tuning, rows: &Frame, job: &Job) -> Result<(Vec<Trial>, usize)> {
    let combinations = combinations(tuning);
    combinations.iter().try_for_each(|params| learner.stage(params).map(drop))?;
    let (fits, mut scores) = (tuning.folds * combinations.len(), vec![Vec::new(); combinations.len()]);
    for fold in 0..tuning.folds {
        let (rest, held_out) = (part(rows, fold, false, job)?, part(rows, fold, true, job)?);
        for (index, params) in combinations.iter().enumerate() {
            job.watch_fit(fold * combinations.len() + index, fits + 1);
            let predictor = learner.fit(params, &rest, job)?;
            scores[index].push(score(learner.recipe, &predictor, held_out.clone(), job)?);
        }
    }
    let trial = |(params, scores): (ParamValues, Vec<f64>)| {
        let score = scores.iter().sum::<f64>() / tuning.folds as f64;
        let variance = scores.iter().map(|own| (own - score).powi(2)).sum::<f64>() / tuning.folds as f64;
        Trial { params, score, spread: variance.sqrt() }
    };
    let mut trials: Vec<_> = combinations.into_iter().zip(scores).map(trial).collect();
    trials.retain(|trial| (trial.score + trial.spread).is_finite());
    if trials.is_empty() {
        return Err(refusals::empty_fold());
    }
    let sign = if is_larger_better(learner.recipe.metric) { -1.0 } else { 1.0 };
    trials.sort_by(|a, b| (sign * a.score).total_cmp(&(sign * b.score)));
    Ok((trials, fits))
}

/// The rows of a fold, or all the others.
fn part<'a>(rows: &Frame<'a>, fold: usize, inside: bool, job: &Job) -> Result<Frame<'a>> {
    let (mut rows, slot) = (rows.clone(), rows.column(FOLD)?.1);
    rows.filter(&[slot], move |arrays| {
        Ok(BooleanArray::from_unary(&doubles(&arrays[0])?, |own| (own == fold as f64) == inside))
    });
    let has_rows =
        rows.scan(job, "count a fold", &[slot], &|chunk| Ok(!chunk[0].is_empty()))?.contains(&true);
    if has_rows { rows.materialize(job, rows.columns().to_vec()) } else { Err(refusals::empty_fold()) }
}

fn score(recipe: &Recipe, predictor: &Predictor, mut rows: Frame, job: &Job) -> Result<f64> {
    let Some(evaluator) = recipe.evaluator(recipe.metric) else {
        let figures = judging::likelihoods(predictor, &rows, job)?;
        return Ok(figures
            .iter()
            .find(|(name, _)| *name == recipe.metric)
            .map_or(f64::NAN, |(_, value)| *value));
    };
    predictor.transform_known(&mut rows)?;
    Ok(match Stage::new(evaluator.class, &evaluator.params, None)?.measure(&rows, job)? {
        Answer::Plain(Value::Float(score)) => score,
        _ => f64::NAN,
    })
}

/// In the order of `ParamGridBuilder`, which settles ties.
fn combinations(tuning: &Tuning) -> Vec<ParamValues> {
    let mut all = vec![ParamValues::new()];
    for (name, values) in &tuning.grid {
        let extended = |params: &ParamValues, value: &serde_json::Value| {
            params.clone().into_iter().chain([(name.clone(), value.clone())]).collect()
        };
        all = all.iter().flat_map(|params| values.iter().map(|value| extended(params, value))).collect();
    }
    all
}
