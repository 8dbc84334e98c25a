//! Principal components: the eigenvectors of the covariance. As in Spark, rows are not centred
//! before they are projected.

use crate::columns::bad_row;
use crate::instances::Instances;
use crate::linalg::{Matrix, Vector};
use crate::params::{Param, Params};
use crate::shared::ONE_COLUMN;
use crate::stat::correlation::covariance;
use crate::{Answer, Class, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

const K: Param = Param::integer("k", "the number of components").at_least(1.0);

pub const CLASS: Class = Class::estimator::<Components>("PCA", &[ONE_COLUMN, &[K]], fit);

#[derive(Serialize, Deserialize)]
struct Components {
    axes: Vec<Vec<f64>>,
    explained: Vec<f64>,
}

fn fit(params: &Params, frame: &Frame, job: &Job) -> Result<Arc<dyn Model>> {
    let (column, k) = (params.text("inputCol")?, params.count("k")?);
    let instances = Instances::unlabelled(frame, column, job)?;
    if k > instances.features {
        return Err(params.invalid(format!("k is {k}, but the vectors have {} entries", instances.features)));
    }
    let pairs = covariance(&instances, job)?
        .singular()
        .ok_or_else(|| bad_row(column, "needs two rows or more, with no NaN or infinity"))?;
    let total: f64 = pairs.iter().map(|(variance, _)| variance.abs()).sum();
    let (explained, axes) =
        pairs.into_iter().take(k).map(|(variance, axis)| (variance.abs() / total, axis)).unzip();
    Ok(Arc::new(Components { axes, explained }))
}

impl Model for Components {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let sizes = (Some(self.axes[0].len()), Some(self.axes.len()));
        frame.map_input_vectors(params, sizes, move |vector| {
            Ok(Vector::dense(self.axes.iter().map(|axis| vector.dot(axis)).collect()))
        })
    }

    fn ask(&self, name: &str, _: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(match name {
            "pc" => Some(Answer::Matrix(Matrix::from_columns(&self.axes))),
            "explainedVariance" => Some(Answer::dense(&self.explained)),
            _ => None,
        })
    }
}
