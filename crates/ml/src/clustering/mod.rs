//! Clustering.

mod centers;
mod k_means;

use crate::columns::checked;
use crate::linalg::{VectorColumn, VectorRef};
use crate::params::{Param, Params};
use crate::{Class, Frame};
use arrow::array::Int32Array;
use etincelle_plan::{DataType, Field, Result};
use std::sync::Arc;

pub const CLASSES: &[Class] = &[k_means::CLASS];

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
