//! The silhouette of a clustering. With squared or cosine distances, a row's mean distance to a
//! cluster follows from that cluster's sums, so it takes two passes rather than all pairs.

use crate::instances::{Instance, Instances};
use crate::linalg::check_room;
use crate::params::{Param, Params};
use crate::shared::{FEATURES_COL, PREDICTION_COL, WEIGHT_COL};
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::Result;

const PARAMS: &[Param] = &[
    FEATURES_COL,
    PREDICTION_COL,
    WEIGHT_COL,
    Param::choice("metricName", &["silhouette"], "the metric to compute"),
    Param::choice("distanceMeasure", &["squaredEuclidean", "cosine"], "the distance between two rows"),
];

pub const CLASS: Class = Class::measure("ClusteringEvaluator", &[PARAMS], evaluate);

/// Each row's label is its cluster. None if there is only one.
pub fn silhouette(instances: &Instances, cosine: bool, job: &Job) -> Result<Option<f64>> {
    let mut clusters: Vec<f64> =
        instances.iter().filter(|row| row.weight > 0.0).map(|row| row.label).collect();
    clusters.sort_by(f64::total_cmp);
    clusters.dedup();
    if clusters.len() < 2 {
        return Ok(None);
    }
    // For each cluster: the sum of its vectors, of their squared norms, and of its weights.
    let (size, width) = (instances.features, instances.features + 2);
    check_room(clusters.len(), width, "a table of clusters")?;
    let cluster_of = |row: &Instance| clusters.partition_point(|cluster| *cluster < row.label);
    let unit = |squared: f64| if cosine { 1.0 / squared.sqrt() } else { 1.0 };
    let sums = instances.sum(job, "sum clusters", clusters.len() * width, &|part, sums| {
        for row in part.iter().filter(|row| row.weight > 0.0) {
            let (own, squared) = (&mut sums[cluster_of(&row) * width..], row.features.squared_norm());
            row.features.add_to(own, row.weight * unit(squared));
            own[size] += row.weight * squared;
            own[size + 1] += row.weight;
        }
    })?;
    let coefficient = |row: &Instance| {
        let (own, squared) = (cluster_of(row), row.features.squared_norm());
        let distance = |cluster: usize| {
            let sums = &sums[cluster * width..][..width];
            let product = row.features.dot(sums) * unit(squared) / sums[size + 1];
            if cosine { 1.0 - product } else { squared + sums[size] / sums[size + 1] - 2.0 * product }
        };
        let weight = sums[own * width + size + 1];
        let inside = distance(own) * weight / (weight - row.weight);
        let outside =
            (0..clusters.len()).filter(|&other| other != own).map(distance).fold(f64::INFINITY, f64::min);
        if weight == row.weight || inside == outside { 0.0 } else { (outside - inside) / inside.max(outside) }
    };
    let totals = instances.sum(job, "silhouette", 2, &|part, totals| {
        for row in part.iter().filter(|row| row.weight > 0.0) {
            totals[0] += row.weight * coefficient(&row);
            totals[1] += row.weight;
        }
    })?;
    Ok(Some(totals[0] / totals[1]))
}

fn evaluate(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let instances = Instances::labelled_by(params.optional("predictionCol"), params, frame, job)?;
    let value = silhouette(&instances, params.text("distanceMeasure")? == "cosine", job)?;
    value.map(Answer::from).ok_or_else(|| params.invalid("a silhouette takes at least two clusters"))
}
