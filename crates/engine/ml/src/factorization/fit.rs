use super::model::{Machine, score};
use crate::classification::binomial_loss;
use crate::instances::{Instance, Instances};
use crate::linalg::check_room;
use crate::optim::{Minimum, Update, descend};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::JavaRandom;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (instances, rank) = (Instances::read(params, frame, job)?, params.count("factorSize")?);
    let (size, classifies) = (instances.features, params.has("probabilityCol"));
    check_room(size, rank + 1, "a table of factors")?;
    if classifies && instances.class_weights()?.len() > 2 {
        return Err(instances.bad_label("has more than the two classes that FMClassifier takes"));
    }
    let (mut random, deviation) = (JavaRandom::new(params.integer("seed")?), params.number("initStd")?);
    let mut start: Vec<f64> = (0..size * rank).map(|_| random.next_gaussian() * deviation).collect();
    start.resize(size * (rank + 1) + 1, 0.0);
    let (linear, intercept) = (f64::from(params.flag("fitLinear")?), f64::from(params.flag("fitIntercept")?));
    let loss = |row: Instance, weights: &[f64], gradient: &mut [f64]| {
        let (value, sums) = score(weights, rank, row.features);
        let mut slope = [value];
        let loss = if classifies {
            binomial_loss(&row, &mut slope)
        } else {
            slope[0] = 2.0 * (value - row.label);
            (value - row.label).powi(2)
        };
        for (index, x) in row.features.nonzeros() {
            for (at, sum) in (index * rank..).zip(&sums) {
                gradient[at] += slope[0] * (x * sum - weights[at] * x * x);
            }
            gradient[size * rank + index] += linear * slope[0] * x;
        }
        gradient[size * (rank + 1)] += intercept * slope[0];
        loss
    };
    let update = if params.text("solver")? == "gd" { Update::L2 } else { Update::AdamW };
    let Minimum { x, history } = descend(&instances, &loss, update, start, params, job)?;
    Ok(Arc::new(Machine { rank, weights: x, classifies, history }))
}
