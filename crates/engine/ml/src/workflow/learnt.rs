//! A model's coefficients, centres or trees, by the names of the user's columns and classes.

use super::Workflow;
use super::judging::clustered;
use super::projection::MOST_POINTS;
use crate::class::Insight;
use crate::linalg::scale;
use crate::tree::{Test, Tree};
use crate::{Answer, Frame, Stage};
use etincelle_cluster::Job;
use etincelle_plan::{Result, Value};
use etincelle_protocol::ml::{Coefficients, Learnt, Task, TreeNode};

const MOST_FEATURES: usize = 300;
const DRAWN_DEPTH: usize = 5;

impl Workflow {
    /// `rows` are the encoded training rows.
    pub(super) fn learnt(&self, rows: &Frame, job: &Job) -> Result<Learnt> {
        let (model, classes) = (self.predictor.first(), self.inputs.class_names(self.inputs.classes()));
        Ok(match (self.task(), self.recipe.offer.name, model.model()?.insight()) {
            (Task::Clustering, ..) => self.clusters(rows.clone(), job)?,
            (Task::Topics, ..) => Learnt::Topics(self.topics()?),
            (Task::Recommendation, ..) => Learnt::Recommendations(self.first_recommendations()?),
            _ if self.recipe.one_vs_rest => {
                let own_row = |stage: &Stage| match stage.model().ok()?.insight()? {
                    Insight::Linear(rows) if rows.len() == 1 => Some((rows[0].0, rows[0].1.to_vec())),
                    _ => None,
                };
                match self.predictor.models.iter().map(own_row).collect::<Option<Vec<_>>>() {
                    Some(rows) => self.coefficients(
                        &Vec::from_iter(rows.iter().map(|(own, row)| (*own, &row[..]))),
                        classes,
                    ),
                    None => Learnt::PerClass { classes },
                }
            }
            (.., Some(Insight::Linear(rows))) => self.coefficients(&rows, classes),
            (.., Some(Insight::Trees(ensemble))) => {
                let (features, importances) = self.weightiest(&[&ensemble.importances()]);
                let tree = self.draw(&ensemble.trees[0], &classes, 0);
                Learnt::Trees { features, importances: importances.concat(), tree }
            }
            (_, "MultilayerPerceptronClassifier", _) => {
                Learnt::Network { layers: model.params().counts("layers")? }
            }
            (_, "IsotonicRegression", _) => {
                let (xs, ys) = (numbers(model, "boundaries")?, numbers(model, "predictions")?);
                let stride = xs.len().div_ceil(MOST_POINTS).max(1);
                let points = xs.into_iter().zip(ys).step_by(stride).collect();
                Learnt::Curve { feature: self.encoding.names[0].clone(), points }
            }
            (_, class, _) => {
                let weights =
                    numbers(model, if class.starts_with("FM") { "linear" } else { "coefficients" })?;
                let intercept = numbers(model, "intercept")?.first().copied().unwrap_or_default();
                self.coefficients(&[(intercept, &weights)], classes)
            }
        })
    }

    fn coefficients(&self, rows: &[(f64, &[f64])], classes: Vec<String>) -> Learnt {
        let (features, values) = self.weightiest(&rows.iter().map(|(_, row)| *row).collect::<Vec<_>>());
        // A single row of weights speaks for the second of two classes.
        let mut speakers = classes.into_iter().skip(usize::from(rows.len() == 1));
        let rows = rows.iter().zip(values).map(|((intercept, _), values)| Coefficients {
            class: speakers.next(),
            intercept: finite(*intercept),
            values,
        });
        Learnt::Coefficients { features, rows: rows.collect() }
    }

    /// Means of the rows rather than the model's own centres, so that they are in the user's units.
    fn clusters(&self, mut rows: Frame, job: &Job) -> Result<Learnt> {
        self.predictor.transform(&mut rows)?;
        let instances = clustered(&rows, if rows.has("unscaled") { "unscaled" } else { "features" }, job)?;
        let count = instances.iter().map(|row| row.label as usize + 1).max().unwrap_or_default();
        let (mut centers, mut sizes) = (vec![vec![0.0; instances.features]; count], vec![0_usize; count]);
        for row in instances.iter() {
            row.features.add_to(&mut centers[row.label as usize], 1.0);
            sizes[row.label as usize] += 1;
        }
        centers.iter_mut().zip(&sizes).for_each(|(sum, size)| scale(sum, 1.0 / (*size).max(1) as f64));
        let (features, centers) = self.weightiest(&centers.iter().map(Vec::as_slice).collect::<Vec<_>>());
        Ok(Learnt::Clusters { features, centers, sizes })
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
        let class = (!tree.classes.is_empty()).then_some(tree.prediction as usize);
        let (rows, leaves) = (tree.rows, tree.leaves);
        let Some(split) = tree.split.as_ref().filter(|_| depth < DRAWN_DEPTH) else {
            let text = class.and_then(|class| classes.get(class)).cloned();
            let text = text.unwrap_or_else(|| brief(tree.prediction));
            return TreeNode { text, rows, children: Vec::new(), class, leaves };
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
            rows,
            class,
            leaves,
            children: branches.map(|branch| self.draw(branch, classes, depth + 1)).into(),
        }
    }
}

/// An attribute that is a vector or one number.
fn numbers(model: &Stage, attribute: &str) -> Result<Vec<f64>> {
    Ok(match model.ask(attribute, &[])? {
        Answer::Vector(vector) => vector.view().to_dense(),
        Answer::Plain(Value::Float(number)) => vec![number],
        _ => Vec::new(),
    })
}

/// JSON has no infinity, which an unsmoothed log probability can be.
fn finite(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(-1e300, 1e300) }
}

/// With six significant digits.
fn brief(value: f64) -> String {
    format!("{value:.5e}").parse().unwrap_or(value).to_string()
}
