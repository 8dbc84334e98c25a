//! Covariance, and Pearson's and Spearman's correlations.

use super::Moments;
use crate::instances::Instances;
use crate::linalg::{Matrix, Symmetric, VectorRef, add_scaled, check_room, scale};
use crate::params::{Param, Params};
use crate::shared::FEATURES_COL;
use crate::{Answer, Class, Frame};
use etincelle_cluster::Job;
use etincelle_plan::{DataType, Result};

const METHOD: Param =
    Param::choice("method", &["pearson", "spearman"], "whether to correlate values or their ranks");

pub const CLASS: Class = Class::measure("Correlation", &[&[FEATURES_COL, METHOD]], correlate);

/// Unbiased.
pub fn covariance(instances: &Instances, job: &Job) -> Result<Symmetric> {
    let means = Moments::of(instances, job)?.means();
    let mut matrix = scatter(instances, job, &|index, value| value - means[index])?;
    scale(&mut matrix.packed, 1.0 / (instances.rows as f64 - 1.0));
    Ok(matrix)
}

/// The sum of `x xᵀ`, where `centre` gives each entry of `x` from its index and value.
fn scatter(
    instances: &Instances,
    job: &Job,
    centre: &(dyn Fn(usize, f64) -> f64 + Sync),
) -> Result<Symmetric> {
    let size = instances.features;
    check_room(size, size, "a covariance matrix")?;
    let parts = instances.pass(job, "covariance", &|part| {
        let mut sum = Symmetric::zeros(size);
        for row in part.iter() {
            let mut dense = row.features.to_dense();
            dense.iter_mut().enumerate().for_each(|(index, value)| *value = centre(index, *value));
            sum.add_outer(1.0, VectorRef::dense(&dense));
        }
        Ok(sum)
    })?;
    let mut total = Symmetric::zeros(size);
    parts.iter().for_each(|part| add_scaled(&mut total.packed, 1.0, &part.packed));
    Ok(total)
}

fn scatter_of_ranks(instances: &Instances, job: &Job) -> Result<Symmetric> {
    check_room(instances.rows, instances.features, "a table of ranks")?;
    let sorted = instances.sorted_features();
    let middle = instances.rows as f64 / 2.0;
    scatter(instances, job, &|index, value| {
        let below = sorted[index].partition_point(|other| *other < value);
        let through = sorted[index].partition_point(|other| *other <= value);
        (below + through) as f64 / 2.0 - middle
    })
}

fn correlate(params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
    let (column, method) = (params.text("featuresCol")?, params.text("method")?);
    let instances = Instances::unlabelled(frame, column, job)?;
    if instances.rows < 2 {
        return Err(params.invalid("it takes at least two rows"));
    }
    let spread =
        if method == "pearson" { covariance(&instances, job)? } else { scatter_of_ranks(&instances, job)? };
    let entry = |row: usize, column: usize| match row == column {
        true => 1.0,
        false => spread.get(row, column) / (spread.get(row, row).sqrt() * spread.get(column, column).sqrt()),
    };
    let columns: Vec<Vec<f64>> =
        (0..spread.size).map(|column| (0..spread.size).map(|row| entry(row, column)).collect()).collect();
    let value = Matrix::from_columns(&columns).to_value();
    Ok(Answer::table(&[(&format!("{method}({column})"), DataType::Matrix, false)], vec![vec![value]]))
}
