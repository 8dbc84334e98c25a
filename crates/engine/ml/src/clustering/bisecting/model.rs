use crate::clustering::centers::Centers;
use crate::clustering::{add_cluster, training_figures};
use crate::instances::Instances;
use crate::linalg::{Vector, VectorRef};
use crate::params::Params;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::Result;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct BisectingModel {
    /// The root comes first.
    pub nodes: Centers,
    /// The second child follows the first.
    pub first_child: Vec<Option<usize>>,
    #[serde(skip)]
    pub sizes: Vec<usize>,
    #[serde(skip)]
    pub cost: f64,
    #[serde(skip)]
    pub iterations: usize,
}

impl BisectingModel {
    /// The node where a row ends, by going to the nearer child each time.
    pub fn descend(&self, row: VectorRef) -> usize {
        let mut node = 0;
        while let Some(first) = self.first_child[node] {
            node = first + usize::from(self.nodes.cost(first + 1, row) < self.nodes.cost(first, row));
        }
        node
    }

    /// The node of each cluster, from left to right.
    pub fn leaves(&self) -> Vec<usize> {
        let (mut leaves, mut pending) = (Vec::new(), vec![0]);
        while let Some(node) = pending.pop() {
            match self.first_child[node] {
                Some(first) => pending.extend([first + 1, first]),
                None => leaves.push(node),
            }
        }
        leaves
    }

    fn cluster(&self, leaves: &[usize], row: VectorRef) -> usize {
        let node = self.descend(row);
        leaves.iter().position(|&leaf| leaf == node).unwrap_or_default()
    }

    /// A node's centre, with its cluster or else its two children.
    fn hierarchy(&self, node: usize, leaves: &[usize]) -> Answer {
        let below = match self.first_child[node] {
            Some(first) => Answer::list([first, first + 1].map(|child| self.hierarchy(child, leaves))),
            None => leaves.iter().position(|&leaf| leaf == node).unwrap_or_default().into(),
        };
        Answer::List(vec![self.nodes.points[node].as_slice().into(), below])
    }

    fn features(&self) -> usize {
        self.nodes.points[0].len()
    }
}

impl Model for BisectingModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let leaves = self.leaves();
        add_cluster(params, frame, self.features(), move |row| self.cluster(&leaves, row))
    }

    fn ask(&self, name: &str, args: &[Json], _: &Params) -> Result<Option<Answer>> {
        Ok(Some(match name {
            "clusterCenters" => {
                Answer::list(self.leaves().into_iter().map(|leaf| self.nodes.points[leaf].as_slice()))
            }
            "hierarchy" => self.hierarchy(0, &self.leaves()),
            "numFeatures" => self.features().into(),
            "predict" => self.cluster(&self.leaves(), Vector::argument(args, self.features())?.view()).into(),
            "training" => training_figures(&self.sizes, self.cost, self.iterations),
            _ => return Ok(None),
        }))
    }

    /// The cost of these rows, whatever their weights.
    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        let instances = Instances::read(params, frame, job)?;
        instances.require_features(self.features())?;
        let total = instances.sum(job, "cost", 1, &|part, total| {
            total[0] = part.iter().map(|row| self.nodes.cost(self.descend(row.features), row.features)).sum();
        })?;
        Ok(total[0].into())
    }
}
