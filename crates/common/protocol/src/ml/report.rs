//! What the page is told about a model. Every number in it is finite.

use super::{ModelId, ParamValues};
use crate::frames::Frame;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trained {
    pub model: ModelId,
    pub training_rows: RowCounts,
    pub learnt: Learnt,
    /// The objective after each iteration. Empty for a model that is solved directly.
    pub loss: Vec<f64>,
    /// On the held-out rows, or on the training rows when none is held out.
    pub evaluation: Evaluation,
    /// The combinations that tuning tried, best first. The model uses the first.
    pub trials: Vec<Trial>,
    /// PySpark that fits and judges the same model. Where a plan is not a table, it expects the
    /// DataFrames `train` and `test`.
    pub program: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Applied {
    /// Every input row and column, then `prediction` in the label's own type and, where the model
    /// has one, the `probability` of that prediction. Both are null in a skipped row.
    pub frame: Frame,
    /// For clustering, or when the input has the label.
    pub evaluation: Option<Evaluation>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RowCounts {
    pub used: usize,
    pub skipped: usize,
    /// The columns that caused rows to be skipped, each with its number of missing values.
    pub missing: Vec<(String, usize)>,
    /// Rows left out besides, because ALS has not seen their user or their item.
    pub unknown: usize,
}

/// Features are named `age`, `sex=male` or `review:excellent`. Of a great many, only the few hundred
/// that weigh most are listed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Learnt {
    /// Linear weights, or for naive Bayes log probabilities with the log prior as intercept.
    Coefficients { features: Vec<String>, rows: Vec<Coefficients> },
    /// Each centre is the mean of a cluster's training rows, before any scaling.
    Clusters { features: Vec<String>, centers: Vec<Vec<f64>>, sizes: Vec<usize> },
    /// Importances add up to 1. `tree` is the top of the first tree.
    Trees { features: Vec<String>, importances: Vec<f64>, tree: TreeNode },
    /// The corners of an isotonic fit.
    Curve { feature: String, points: Vec<(f64, f64)> },
    /// The size of each layer of a perceptron.
    Network { layers: Vec<usize> },
    /// The likeliest words of each topic.
    Topics(Vec<Ranking>),
    /// The best items for the users who rated most.
    Recommendations(Vec<Ranking>),
    /// One-vs-rest, around a classifier that has no coefficients.
    PerClass { classes: Vec<String> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ranking {
    pub name: String,
    /// Highest first.
    pub entries: Vec<(String, f64)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Coefficients {
    /// The class that these weights speak for. None in regression.
    pub class: Option<String>,
    pub intercept: f64,
    /// One for each feature.
    pub values: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TreeNode {
    /// A test such as `age <= 9.5`, or in a leaf the prediction.
    pub text: String,
    pub rows: usize,
    /// None, or the branch where the test holds and then the other.
    pub children: Vec<TreeNode>,
    /// The number of the most frequent class. None in regression.
    pub class: Option<usize>,
    /// How many leaves it leads to, drawn or not.
    pub leaves: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    pub rows: RowCounts,
    /// By Spark's names, the main one first: `accuracy`, `f1`, `weightedPrecision`, `weightedRecall`,
    /// `areaUnderROC`, `areaUnderPR`; `rmse`, `mae`, `r2`; `silhouette`; `logPerplexity`,
    /// `logLikelihood`. An undefined one is left out.
    pub metrics: Vec<(String, f64)>,
    pub confusion: Option<Confusion>,
    /// With two classes: false and true positive rates, the second class being the positive one.
    pub roc: Vec<(f64, f64)>,
    /// In regression: prediction, and label minus prediction, for up to 2,000 evenly spaced rows.
    pub residuals: Vec<(f64, f64)>,
    /// In clustering: up to 2,000 rows on their two main axes, each with its cluster.
    pub points: Vec<(f64, f64, usize)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Confusion {
    pub labels: Vec<String>,
    /// `counts[actual][predicted]`.
    pub counts: Vec<Vec<usize>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub params: ParamValues,
    /// The chosen metric, averaged over the folds.
    pub score: f64,
    /// Its standard deviation over the folds.
    pub spread: f64,
}
