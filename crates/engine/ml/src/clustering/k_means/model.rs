use crate::clustering::centers::Centers;
use crate::clustering::{add_cluster, training_figures};
use crate::linalg::Vector;
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct KMeansModel {
    pub centers: Centers,
    #[serde(skip)]
    pub sizes: Vec<usize>,
    #[serde(skip)]
    pub history: Vec<f64>,
}

impl Model for KMeansModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        add_cluster(params, frame, self.centers.points[0].len(), move |features| {
            self.centers.nearest(features).0
        })
    }

    fn ask(&self, name: &str, args: &[Json], _: &Params) -> Result<Option<Answer>> {
        let size = self.centers.points[0].len();
        Ok(Some(match name {
            "clusterCenters" => Answer::list(self.centers.points.iter().map(Vec::as_slice)),
            "numFeatures" => size.into(),
            "predict" => self.centers.nearest(Vector::argument(args, size)?.view()).0.into(),
            "training" => training_figures(
                &self.sizes,
                self.history.last().copied().unwrap_or_default(),
                self.history.len(),
            ),
            _ => return Ok(None),
        }))
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
