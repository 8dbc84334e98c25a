//! Cluster centres, and the distances of rows to them.

use crate::columns::bad_row;
use crate::instances::Instances;
use crate::linalg::{VectorRef, dot, norm, scale};
use crate::params::Params;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Centers {
    pub points: Vec<Vec<f64>>,
    squared_norms: Vec<f64>,
    pub cosine: bool,
}

impl Centers {
    /// None yet, with the stage's `distanceMeasure`.
    pub fn for_rows(params: &Params, instances: &Instances) -> Result<Self> {
        let cosine = params.text("distanceMeasure")? == "cosine";
        if cosine && instances.iter().any(|row| row.features.squared_norm() == 0.0) {
            return Err(bad_row(
                &instances.features_field.name,
                "has a vector of zeros, which has no cosine distance",
            ));
        }
        Ok(Self { points: Vec::new(), squared_norms: Vec::new(), cosine })
    }

    pub fn euclidean(points: Vec<Vec<f64>>) -> Self {
        Self { points: Vec::new(), squared_norms: Vec::new(), cosine: false }.at(points)
    }

    /// Other centres, with the same distance.
    pub fn at(&self, mut points: Vec<Vec<f64>>) -> Self {
        for point in points.iter_mut().filter(|_| self.cosine) {
            let length = norm(point);
            scale(point, if length > 0.0 { 1.0 / length } else { 1.0 });
        }
        Self {
            squared_norms: points.iter().map(|point| dot(point, point)).collect(),
            points,
            cosine: self.cosine,
        }
    }

    /// What a row adds to the sum that its centre is the mean of, as a multiple of itself.
    pub fn pull(&self, row: VectorRef) -> f64 {
        if self.cosine { 1.0 / row.squared_norm().sqrt() } else { 1.0 }
    }

    /// The squared or the cosine distance.
    pub fn cost(&self, center: usize, row: VectorRef) -> f64 {
        let point = &self.points[center];
        match row.indices {
            _ if self.cosine => (1.0 - row.dot(point) * self.pull(row)).max(0.0),
            Some(_) => (row.squared_norm() + self.squared_norms[center] - 2.0 * row.dot(point)).max(0.0),
            None => row.values.iter().zip(point).map(|(a, b)| (a - b) * (a - b)).sum(),
        }
    }

    /// With the cost of putting the row there.
    pub fn nearest(&self, row: VectorRef) -> (usize, f64) {
        let costs = (0..self.points.len()).map(|center| (center, self.cost(center, row)));
        costs.fold((0, f64::INFINITY), |best, other| if other.1 < best.1 { other } else { best })
    }
}
