//! The older linear models. Their intercept is one more weight: it starts at 1 and is penalised.
//! With several classes, the first has a score of 0 and each of the others a row of weights.

use crate::classification::{binomial_loss, hinge, logistic_from};
use crate::instances::{Instance, Instances};
use crate::linalg::{check_room, softmax};
use crate::optim::{Solver, Update, descend, mean_loss};
use crate::params::{Kind, Param, Params};
use crate::shared::*;
use crate::stat::Moments;
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::Result;

const PARAMS: &[Param] = &[
    Param::choice("loss", &["squared", "logistic", "hinge"], "the loss of a row"),
    Param::choice("solver", &["sgd", "l-bfgs"], "the method"),
    Param::choice("regType", &["none", "l1", "l2"], "the penalty"),
    Param::integer("numClasses", "the number of classes").between(2.0, 100_000.0).or("2"),
    Param::new("initialWeights", Kind::Vector, "the weights to start from"),
    FEATURES_COL,
    LABEL_COL,
    FIT_INTERCEPT,
    REG_PARAM,
    STEP_SIZE,
    BATCH_FRACTION,
    MAX_ITER.or("100"),
    TOL,
];

/// Gives the weights, each row of them followed by its intercept if there is one.
pub const CLASS: Class = Class::measure("LinearWeights", &[PARAMS], fit);

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let (instances, outputs) = (Instances::read(params, frame, job)?, params.count("numClasses")? - 1);
    let (name, has_intercept) = (params.text("loss")?, params.flag("fitIntercept")?);
    if name != "squared" && instances.class_weights()?.len() > outputs + 1 {
        return Err(instances.bad_label(format!("has more than the {} classes of this model", outputs + 1)));
    }
    let (size, width) = (instances.features, instances.features + usize::from(has_intercept));
    check_room(outputs, width, "a linear model")?;
    let given = if outputs == 1 { size } else { outputs * width };
    let mut start =
        params.vector("initialWeights").map_or(vec![0.0; given], |weights| weights.view().to_dense());
    if start.len() != given {
        return Err(params.invalid(format!("this model takes {given} initialWeights, not {}", start.len())));
    }
    start.resize(outputs * width, 1.0);
    let update = match params.text("regType")? {
        "l1" => Update::L1,
        "l2" => Update::L2,
        _ => Update::Plain,
    };
    let single: fn(&Instance, &mut [f64]) -> f64 = match name {
        "logistic" => binomial_loss,
        "hinge" => hinge,
        _ => squared_loss,
    };
    let loss = |row: Instance, weights: &[f64], gradient: &mut [f64]| {
        let score = |own: &[f64]| row.features.dot(own) + own.get(size).unwrap_or(&0.0);
        let mut blame = |output: usize, slope: f64| {
            let own = &mut gradient[output * width..][..width];
            row.features.add_to(own, slope);
            own[size..].iter_mut().for_each(|intercept| *intercept += slope);
        };
        if outputs == 1 {
            let mut slope = [score(weights)];
            let value = single(&row, &mut slope);
            blame(0, slope[0]);
            return value;
        }
        let mut scores: Vec<f64> = [0.0].into_iter().chain(weights.chunks(width).map(score)).collect();
        let own = scores[row.label as usize];
        let value = softmax(&mut scores) - own;
        scores[row.label as usize] -= 1.0;
        scores[1..].iter().enumerate().for_each(|(output, &slope)| blame(output, slope));
        value
    };
    if params.text("solver")? == "sgd" {
        return Ok(descend(&instances, &loss, update, start, params, job)?.x.as_slice().into());
    }
    let strength = params.number("regParam")?;
    if outputs == 1 && update != Update::Plain {
        // Spark hands this case to the newer model, whose intercept is free of the penalty.
        return Ok(logistic_from(&start, update == Update::L1, &instances, params, job)?.as_slice().into());
    }
    let inverse = |deviation: f64| if deviation > 0.0 { 1.0 / deviation } else { 0.0 };
    let factors: Vec<_> =
        Moments::of(&instances, job)?.deviations().into_iter().map(inverse).enumerate().collect();
    let scaled = instances.rescaled(job, &factors)?;
    let objective = |weights: &[f64]| {
        let (value, mut gradient) = mean_loss(&scaled, &loss, weights, job)?;
        for (slope, weight) in gradient.iter_mut().zip(weights).filter(|_| update != Update::Plain) {
            *slope +=
                if update == Update::L1 { weight.clamp(-strength, strength) } else { strength * weight };
        }
        Ok((value + strength * update.penalty(weights), gradient))
    };
    let solver =
        Solver { max_iterations: params.count("maxIter")?, tolerance: params.number("tol")?, l1: None };
    let mut weights = solver.minimize_in(job, &objective, start)?.x;
    for row in weights.chunks_mut(width.max(1)) {
        row.iter_mut().zip(&factors).for_each(|(weight, (_, factor))| *weight *= factor);
    }
    Ok(weights.as_slice().into())
}

fn squared_loss(row: &Instance, scores: &mut [f64]) -> f64 {
    scores[0] -= row.label;
    0.5 * scores[0] * scores[0]
}
