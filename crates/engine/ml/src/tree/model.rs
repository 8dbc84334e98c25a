use super::nodes::{Combination, Ensemble, Tree, to_shares};
use crate::attributes::Slots;
use crate::class::Insight;
use crate::classification::{self, Classifier};
use crate::columns::map_vectors;
use crate::linalg::{Vector, VectorRef};
use crate::params::Params;
use crate::regression::add_prediction;
use crate::{Answer, Frame, Model};
use etincelle_cluster::Job;
use etincelle_plan::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub struct TreeModel {
    pub ensemble: Ensemble,
    /// None in regression.
    pub classes: Option<usize>,
    #[serde(skip)]
    pub history: Vec<f64>,
}

impl TreeModel {
    /// A model of one tree, from the text that an ensemble gives for it.
    pub fn from_tree(given: &Json) -> Option<Arc<dyn Model>> {
        let (tree, features, classes) = serde_json::from_str(given.as_str()?).ok()?;
        let ensemble =
            Ensemble { trees: vec![tree], weights: vec![1.0], combination: Combination::Single, features };
        Some(Arc::new(Self { ensemble, classes, history: Vec::new() }))
    }

    fn tree_text(&self, tree: &Tree) -> Result<Answer> {
        let classes = self.classes.filter(|_| !self.ensemble.is_boosted());
        let text =
            serde_json::to_string(&(tree, self.ensemble.features, classes)).map_err(Error::internal)?;
        Ok(text.as_str().into())
    }

    fn leaves(&self, features: VectorRef) -> Vec<f64> {
        self.ensemble.trees.iter().map(|tree| tree.leaf(features).1 as f64).collect()
    }

    fn add_leaves(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let size = self.features();
        if self.ensemble.combination == Combination::Single {
            return add_prediction(params, "leafCol", frame, size, move |features| self.leaves(features)[0]);
        }
        let Some(name) = params.optional("leafCol") else { return Ok(()) };
        let (input, slot) = frame.vectors(params.text("featuresCol")?)?;
        frame.add(Slots::field_of_size(name, Some(self.ensemble.trees.len())), &[slot], move |arrays| {
            map_vectors(&arrays[0], &input.name, Some(size), &|features| {
                Ok(Vector::dense(self.leaves(features)))
            })
        })
    }
}

fn outline(tree: &Tree) -> Answer {
    let mut text = String::new();
    tree.describe(0, &mut text);
    Answer::Record(vec![
        ("depth", tree.depth().into()),
        ("numNodes", tree.nodes().into()),
        ("text", text.as_str().into()),
    ])
}

impl Classifier for TreeModel {
    fn features(&self) -> usize {
        self.ensemble.features
    }

    fn classes(&self) -> usize {
        self.classes.unwrap_or_default()
    }

    fn scores(&self, features: VectorRef) -> Result<Vec<f64>> {
        if self.ensemble.is_boosted() {
            let margin = self.ensemble.value(features);
            return Ok(vec![-margin, margin]);
        }
        let mut votes = vec![0.0; self.classes()];
        for leaf in
            self.ensemble.trees.iter().map(|tree| tree.leaf(features).0).filter(|leaf| leaf.weight > 0.0)
        {
            let whole = if self.ensemble.combination == Combination::Single { 1.0 } else { leaf.weight };
            votes.iter_mut().zip(&leaf.classes).for_each(|(vote, class)| *vote += class / whole);
        }
        Ok(votes)
    }

    fn to_probabilities(&self, scores: &mut [f64]) {
        if self.ensemble.is_boosted() {
            scores[0] = 1.0 / (1.0 + (-2.0 * scores[0]).exp());
            scores[1] = 1.0 - scores[0];
        } else {
            to_shares(scores);
        }
    }
}

impl Model for TreeModel {
    fn transform(self: Arc<Self>, params: &Params, frame: &mut Frame) -> Result<()> {
        let (size, predictor, spread) = (self.features(), self.clone(), self.clone());
        match self.classes {
            Some(_) => classification::add_columns(predictor, params, frame)?,
            None => add_prediction(params, "predictionCol", frame, size, move |features| {
                predictor.ensemble.value(features)
            })?,
        }
        add_prediction(params, "varianceCol", frame, size, move |features| {
            spread.ensemble.trees[0].leaf(features).0.impurity
        })?;
        self.add_leaves(params, frame)
    }

    fn ask(&self, name: &str, args: &[Json], params: &Params) -> Result<Option<Answer>> {
        let (ensemble, row) = (&self.ensemble, || Vector::argument(args, self.features()));
        Ok(Some(match name {
            "numFeatures" => ensemble.features.into(),
            "depth" => ensemble.trees[0].depth().into(),
            "numNodes" | "totalNumNodes" => ensemble.trees.iter().map(Tree::nodes).sum::<usize>().into(),
            "getNumTrees" => ensemble.trees.len().into(),
            "treeWeights" => ensemble.weights.as_slice().into(),
            "outlines" => Answer::list(ensemble.trees.iter().map(outline)),
            "trees" => {
                Answer::List(ensemble.trees.iter().map(|tree| self.tree_text(tree)).collect::<Result<_>>()?)
            }
            "featureImportances" => Answer::Vector(Vector::sparse(
                ensemble.features,
                VectorRef::dense(&ensemble.importances()).nonzeros(),
            )),
            "predictLeaf" if ensemble.combination == Combination::Single => {
                self.leaves(row()?.view())[0].into()
            }
            "predictLeaf" => Answer::dense(&self.leaves(row()?.view())),
            _ if self.classes.is_some() => return classification::ask(self, name, args, params),
            "predict" => ensemble.value(row()?.view()).into(),
            _ => return Ok(None),
        }))
    }

    fn summarize(self: Arc<Self>, params: &Params, frame: &Frame, job: &Job) -> Result<Answer> {
        if self.ensemble.is_boosted() {
            return Ok(super::boost::losses(&self.ensemble, params, frame, job)?.as_slice().into());
        }
        classification::summarize(self, params, frame, job)
    }

    fn insight(&self) -> Option<Insight<'_>> {
        Some(Insight::Trees(&self.ensemble))
    }

    fn history(&self) -> &[f64] {
        &self.history
    }
}
