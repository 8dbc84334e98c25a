//! A model's coefficients, centres or trees, by the names of the user's columns and classes.

use super::Workflow;
use crate::class::Insight;
use crate::tree::{Test, Tree};
use etincelle_plan::{Error, Result};
use etincelle_protocol::ml::{Coefficients, Learnt, TreeNode};

const MOST_FEATURES: usize = 300;
const DRAWN_DEPTH: usize = 5;

impl Workflow {
    pub(super) fn learnt(&self) -> Result<Learnt> {
        let classes = self
            .inputs
            .label
            .as_ref()
            .map(|label| self.inputs.class_names(&label.classes))
            .unwrap_or_default();
        let insight = self
            .estimator
            .model()?
            .insight()
            .ok_or_else(|| Error::internal("the page offers a model that it cannot show"))?;
        Ok(match insight {
            Insight::Linear(rows) => {
                let (features, values) =
                    self.weightiest(&rows.iter().map(|(_, row)| *row).collect::<Vec<_>>());
                // A single row of weights speaks for the second of two classes.
                let mut speakers = classes.into_iter().skip(usize::from(rows.len() == 1));
                let rows = rows.iter().zip(values).map(|((intercept, _), values)| Coefficients {
                    class: speakers.next(),
                    intercept: finite(*intercept),
                    values,
                });
                Learnt::Coefficients { features, rows: rows.collect() }
            }
            Insight::Clusters { centers, sizes } => {
                let (features, centers) =
                    self.weightiest(&centers.iter().map(Vec::as_slice).collect::<Vec<_>>());
                Learnt::Clusters { features, centers, sizes: sizes.to_vec() }
            }
            Insight::Trees(ensemble) => {
                let (features, importances) = self.weightiest(&[&ensemble.importances()]);
                Learnt::Trees {
                    features,
                    importances: importances.concat(),
                    tree: self.draw(&ensemble.trees[0], &classes, 0),
                }
            }
        })
    }

    /// The features with the largest values, or that most tell several rows apart, and those values.
    fn weightiest(&self, rows: &[&[f64]]) -> (Vec<String>, Vec<Vec<f64>>) {
        let weight = |feature: usize| {
            let values = || rows.iter().map(|row| finite(row[feature]));
            let spread = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
            if rows.len() == 1 { rows[0][feature].abs() } else { spread }
        };
        let mut ranked: Vec<_> =
            (0..self.encoding.names.len()).map(|feature| (weight(feature), feature)).collect();
        if ranked.len() > MOST_FEATURES {
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            ranked.truncate(MOST_FEATURES);
        }
        let values = rows.iter().map(|row| ranked.iter().map(|&(_, feature)| finite(row[feature])).collect());
        (ranked.iter().map(|&(_, feature)| self.encoding.names[feature].clone()).collect(), values.collect())
    }

    fn draw(&self, tree: &Tree, classes: &[String], depth: usize) -> TreeNode {
        let Some(split) = tree.split.as_ref().filter(|_| depth < DRAWN_DEPTH) else {
            let class = classes.get(tree.prediction as usize).filter(|_| !tree.classes.is_empty());
            return TreeNode {
                text: class.cloned().unwrap_or_else(|| brief(tree.prediction)),
                rows: tree.rows,
                children: Vec::new(),
            };
        };
        let name = &self.encoding.names[split.feature];
        let (text, branches) = match &split.test {
            Test::AtMost(threshold) => {
                (format!("{name} <= {}", brief(*threshold)), [&split.left, &split.right])
            }
            indicator if indicator.passes(1.0) => (name.clone(), [&split.left, &split.right]),
            _ => (name.clone(), [&split.right, &split.left]),
        };
        TreeNode {
            text,
            rows: tree.rows,
            children: branches.map(|branch| self.draw(branch, classes, depth + 1)).into(),
        }
    }
}

/// JSON has no infinity, which an unsmoothed log probability can be.
fn finite(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-1e300, 1e300) }
}

/// With six significant digits.
fn brief(value: f64) -> String {
    format!("{value:.5e}").parse().unwrap_or(value).to_string()
}
