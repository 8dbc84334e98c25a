//! Clustering.

mod bisecting;
mod centers;
pub mod k_means;
mod lda;
mod mixture;
mod power_iteration;

use crate::columns::checked;
use crate::instances::Instances;
use crate::linalg::{VectorColumn, VectorRef};
use crate::params::{Param, Params};
use crate::{Answer, Class, Frame};
use arrow::array::Int32Array;
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Field, Result};
use std::sync::Arc;

pub const CLASSES: &[Class] =
    &[bisecting::CLASS, k_means::CLASS, lda::CLASS, mixture::CLASS, power_iteration::CLASS];

const K: Param = Param::integer("k", "the number of clusters").at_least(2.0);
const DISTANCE: Param =
    Param::choice("distanceMeasure", &["euclidean", "cosine"], "the distance between two rows");

/// Adds `predictionCol`: the cluster of each vector of `size` features.
fn add_cluster(
    params: &Params,
    frame: &mut Frame,
    size: usize,
    assign: impl Fn(VectorRef) -> usize + Send + Sync + 'static,
) -> Result<()> {
    let Some(name) = params.optional("predictionCol") else { return Ok(()) };
    let (input, slot) = frame.vectors_or_arrays(params.text("featuresCol")?)?;
    frame.add(Field::new(name, DataType::Integer, false), &[slot], move |arrays| {
        let vectors = VectorColumn::new(&arrays[0])?;
        let clusters =
            vectors.iter().map(|vector| Ok(assign(checked(vector, &input.name, Some(size))?) as i32));
        Ok(Arc::new(Int32Array::from(clusters.collect::<Result<Vec<_>>>()?)))
    })
}

fn cluster_sizes(
    instances: &Instances,
    k: usize,
    job: &Job,
    assign: &(dyn Fn(VectorRef) -> usize + Sync),
) -> Result<Vec<usize>> {
    let sizes = instances.sum(job, "count clusters", k, &|part, sizes| {
        part.iter().for_each(|row| sizes[assign(row.features)] += 1.0);
    })?;
    Ok(sizes.into_iter().map(|size| size as usize).collect())
}

fn training_figures(sizes: &[usize], cost: f64, iterations: usize) -> Answer {
    let sizes = Answer::list(sizes.iter().copied());
    Answer::Record(vec![
        ("clusterSizes", sizes),
        ("trainingCost", cost.into()),
        ("numIter", iterations.into()),
    ])
}
