//! Gradient boosting.

use super::bags::Bags;
use super::bins::Binned;
use super::grow::Grower;
use super::impurity::Impurity;
use super::model::TreeModel;
use super::nodes::{Combination, Ensemble, Tree};
use crate::instances::Instances;
use crate::params::Params;
use crate::{Frame, Model};
use arrow::array::AsArray;
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Result};
use std::sync::Arc;

/// Given a label and a score, gives the loss and its negative gradient.
type Loss = fn(f64, f64) -> (f64, f64);

/// Rows, with what the trees so far make of them.
struct Scored {
    instances: Instances,
    loss: Loss,
    /// Two classes are −1 and 1.
    labels: Vec<f64>,
    weights: Vec<f64>,
    scores: Vec<f64>,
    /// What the next tree should predict.
    targets: Vec<f64>,
}

fn logistic_loss(label: f64, score: f64) -> (f64, f64) {
    let margin = 2.0 * label * score;
    (2.0 * ((-margin.abs()).exp().ln_1p() - margin.min(0.0)), 4.0 * label / (1.0 + libm::exp(margin)))
}

impl Scored {
    fn read(params: &Params, frame: &Frame, job: &Job) -> Result<Self> {
        let (instances, name) = (Instances::read(params, frame, job)?, params.text("lossType")?);
        if name == "logistic" && instances.class_weights()?.iter().skip(2).any(|&weight| weight > 0.0) {
            return Err(instances.bad_label("has more than the two classes that GBTClassifier takes"));
        }
        let loss: Loss = match name {
            "logistic" => logistic_loss,
            "absolute" => |y, score| ((y - score).abs(), if y < score { -1.0 } else { 1.0 }),
            _ => |y, score| ((y - score).powi(2), 2.0 * (y - score)),
        };
        let label = |label: f64| if name == "logistic" { 2.0 * label - 1.0 } else { label };
        let (labels, weights): (Vec<_>, _) =
            instances.iter().map(|row| (label(row.label), row.weight)).unzip();
        Ok(Self {
            loss,
            scores: vec![0.0; labels.len()],
            targets: labels.clone(),
            labels,
            weights,
            instances,
        })
    }

    /// Gives the mean loss once the tree is added.
    fn add(&mut self, tree: &Tree, weight: f64, job: &Job) -> Result<f64> {
        let predictions =
            self.instances.map(job, "apply a tree", &|row| tree.leaf(row.features).0.prediction)?;
        let mut total = 0.0;
        for (row, prediction) in predictions.into_iter().enumerate() {
            self.scores[row] += weight * prediction;
            let (loss, descent) = (self.loss)(self.labels[row], self.scores[row]);
            self.targets[row] = descent;
            total += self.weights[row] * loss;
        }
        Ok(total / self.weights.iter().sum::<f64>())
    }
}

/// The rows to learn from, and those that say when to stop.
fn read_rows(params: &Params, frame: &Frame, job: &Job) -> Result<(Scored, Option<Scored>)> {
    let Some(name) = params.optional("validationIndicatorCol") else {
        return Ok((Scored::read(params, frame, job)?, None));
    };
    let (_, slot) = frame.typed(name, "booleans", |kind| *kind == DataType::Boolean)?;
    let marked = |wanted: bool| {
        let mut rows = frame.clone();
        rows.filter(&[slot], move |arrays| {
            Ok(arrays[0].as_boolean().iter().map(|mark| Some(mark == Some(wanted))).collect())
        });
        Scored::read(params, &rows, job)
    };
    Ok((marked(false)?, Some(marked(true)?)))
}

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let ((mut rows, mut held_out), seed) = (read_rows(params, frame, job)?, params.integer("seed")?);
    let features = rows.instances.features;
    held_out.iter().try_for_each(|held_out| held_out.instances.require_features(features))?;
    let binned = Binned::new(&rows.instances, params.count("maxBins")?, seed, job)?;
    let grower = Grower::new(params, &binned, Impurity::Variance, rows.instances.total_weight())?;
    let (mut trees, mut weights, mut history, mut best) = (Vec::new(), Vec::new(), Vec::new(), f64::INFINITY);
    for round in 0..params.count("maxIter")?.max(1) {
        let seed = seed.wrapping_add(round as i64);
        let bags = Bags::draw(&rows.instances, (&rows.targets, &rows.weights), params, seed, job)?;
        let tree = grower.grow(&bags, seed, job)?.swap_remove(0);
        let weight = if round == 0 { 1.0 } else { params.number("stepSize")? };
        if let Some(held_out) = &mut held_out {
            let loss = held_out.add(&tree, weight, job)?;
            if std::mem::replace(&mut best, loss) - loss < params.number("validationTol")? * loss.max(0.01) {
                break;
            }
        }
        let loss = rows.add(&tree, weight, job)?;
        job.report_loss(loss);
        history.push(loss);
        trees.push(tree);
        weights.push(weight);
    }
    let ensemble = Ensemble { trees, weights, combination: Combination::Boosted, features };
    let classes = (params.text("lossType")? == "logistic").then_some(2);
    Ok(Arc::new(TreeModel { ensemble, classes, history }))
}

/// The mean loss on these rows with one tree, with two, and so on.
pub fn losses(ensemble: &Ensemble, params: &Params, frame: &Frame, job: &Job) -> Result<Vec<f64>> {
    let mut rows = Scored::read(params, frame, job)?;
    rows.instances.require_features(ensemble.features)?;
    ensemble.trees.iter().zip(&ensemble.weights).map(|(tree, &weight)| rows.add(tree, weight, job)).collect()
}
