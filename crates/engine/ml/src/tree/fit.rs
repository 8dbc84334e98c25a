//! One tree, or a forest.

use super::bags::Bags;
use super::bins::Binned;
use super::grow::Grower;
use super::impurity::Impurity;
use super::model::TreeModel;
use super::nodes::{Combination, Ensemble};
use crate::instances::Instances;
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn bag(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (instances, seed) = (Instances::read(params, frame, job)?, params.integer("seed")?);
    let (impurity, classes) = match params.text("impurity")? {
        "variance" => (Impurity::Variance, None),
        name => {
            let classes = instances.class_weights()?.len();
            (if name == "gini" { Impurity::Gini(classes) } else { Impurity::Entropy(classes) }, Some(classes))
        }
    };
    let binned = Binned::new(&instances, params.count("maxBins")?, seed, job)?;
    let grower = Grower::new(params, &binned, impurity, instances.total_weight())?;
    let (labels, weights): (Vec<_>, Vec<_>) = instances.iter().map(|row| (row.label, row.weight)).unzip();
    let trees = grower.grow(&Bags::draw(&instances, (&labels, &weights), params, seed, job)?, seed, job)?;
    let combination = if params.has("numTrees") { Combination::Average } else { Combination::Single };
    let ensemble =
        Ensemble { weights: vec![1.0; trees.len()], trees, combination, features: instances.features };
    Ok(Arc::new(TreeModel { ensemble, classes, history: vec![0.0] }))
}
