use super::model::{Perceptron, activations};
use crate::instances::{Instance, Instances};
use crate::linalg::{VectorRef, add_scaled, check_room, dot, norm, scale, softmax};
use crate::optim::{Minimum, Objective, Solver};
use crate::params::Params;
use crate::{Frame, Model};
use etincelle_cluster::Job;
use etincelle_columnar::XorShift;
use etincelle_plan::Result;
use std::sync::Arc;

pub fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (layers, mut instances) = (params.counts("layers")?, Instances::read(params, frame, job)?);
    let classes = instances.class_weights()?.iter().rposition(|&weight| weight > 0.0).unwrap_or_default() + 1;
    if layers.len() < 2 || layers[0] != instances.features || layers[layers.len() - 1] < classes {
        return Err(params.invalid(format!(
            "layers must begin with the {} features and end with the {classes} classes",
            instances.features
        )));
    }
    let start = first_weights(params, &layers)?;
    // Spark takes the mean of the means of blocks of rows, and the last block of a partition is shorter.
    let size = params.count("blockSize")?;
    let blocks = instances
        .partitions
        .iter()
        .flat_map(|&rows| (0..rows).step_by(size).map(move |first| size.min(rows - first)));
    let blocks: Vec<usize> = blocks.collect();
    instances.reweigh(blocks.iter().flat_map(|&rows| std::iter::repeat_n(1.0 / rows as f64, rows)));
    let objective = |weights: &[f64]| {
        let mut sums = instances.sum(job, "gradient", weights.len() + 1, &|part, sums| {
            part.iter().for_each(|row| propagate_back(&layers, weights, row, sums));
        })?;
        scale(&mut sums, 1.0 / blocks.len() as f64);
        Ok((sums.pop().unwrap_or_default(), sums))
    };
    let solver =
        Solver { max_iterations: params.count("maxIter")?, tolerance: params.number("tol")?, l1: None };
    let Minimum { x, history } = match params.text("solver")? {
        "gd" => descend(&objective, start, &solver, params.number("stepSize")?, job)?,
        _ => solver.minimize_in(job, &objective, start)?,
    };
    Ok(Arc::new(Perceptron { layers, weights: x, history }))
}

fn first_weights(params: &Params, layers: &[usize]) -> Result<Vec<f64>> {
    let (mut random, mut weights) = (XorShift::new(params.integer("seed")?), Vec::new());
    for sizes in layers.windows(2) {
        check_room(sizes[0] + 1, sizes[1], "a layer")?;
        weights.extend(
            (0..(sizes[0] + 1) * sizes[1])
                .map(|_| (random.next_double() * 4.8 - 2.4) / (sizes[0] as f64).sqrt()),
        );
    }
    match params.vector("initialWeights") {
        Ok(given) if given.size == weights.len() => Ok(given.view().to_dense()),
        Ok(_) => Err(params.invalid(format!("these layers take {} initialWeights", weights.len()))),
        Err(_) => Ok(weights),
    }
}

fn descend(
    objective: Objective,
    mut x: Vec<f64>,
    limits: &Solver,
    first_step: f64,
    job: &Job,
) -> Result<Minimum> {
    let mut history = Vec::new();
    for iteration in 1..=limits.max_iterations {
        let ((value, gradient), step) = (objective(&x)?, first_step / (iteration as f64).sqrt());
        add_scaled(&mut x, -step, &gradient);
        history.push(value);
        job.report_loss(value);
        if step * norm(&gradient) < limits.tolerance * norm(&x).max(1.0) {
            break;
        }
    }
    Ok(Minimum { x, history })
}

/// Adds a row's gradient to `sums`, and its loss after that.
fn propagate_back(layers: &[usize], weights: &[f64], row: Instance, sums: &mut [f64]) {
    let mut outputs = activations(layers, weights, row.features);
    let mut errors = outputs.pop().unwrap_or_default();
    let own = errors[row.label as usize];
    sums[weights.len()] += row.weight * (softmax(&mut errors) - own);
    errors[row.label as usize] -= 1.0;
    scale(&mut errors, row.weight);
    let mut end = weights.len();
    for sizes in layers.windows(2).rev() {
        let (start, hidden) = (end - (sizes[0] + 1) * sizes[1], outputs.pop());
        let inputs = hidden.as_deref().map_or(row.features, VectorRef::dense);
        inputs
            .nonzeros()
            .chain([(sizes[0], 1.0)])
            .for_each(|(input, value)| add_scaled(&mut sums[start + input * sizes[1]..], value, &errors));
        let blame = |(input, value): (usize, &f64)| {
            dot(&weights[start + input * sizes[1]..], &errors) * value * (1.0 - value)
        };
        (errors, end) = (hidden.iter().flatten().enumerate().map(blame).collect(), start);
    }
}
