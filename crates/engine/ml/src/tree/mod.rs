//! Decision trees, random forests and gradient-boosted trees.
//!
//! A tree is grown greedily. Each node takes the test that most lowers the weighted impurity (Gini,
//! entropy or variance) of its rows, among at most `maxBins − 1` tests for each feature. A forest
//! averages trees grown on resampled rows and random subsets of the features. Boosting fits each tree
//! to the negative gradient of the loss: `2 log(1 + exp(−2 y F))`, `(y − F)²` or `|y − F|`.

mod bags;
mod bins;
mod boost;
mod fit;
mod grow;
mod impurity;
mod model;
mod nodes;
mod split;
mod thresholds;

pub use nodes::{Ensemble, Test, Tree};

use crate::Class;
use crate::params::Param;
use crate::shared::*;
use model::TreeModel;

const IMPURITY: &str = "the measure of how mixed a node is";
const SUBSET: Param = Param::text(
    "featureSubsetStrategy",
    "the features that each node looks at: auto, all, sqrt, log2, onethird, a share or a count",
);
const SUBSAMPLING: Param =
    Param::number("subsamplingRate", "the share of the rows that each tree sees").between(0.0, 1.0).or("1.0");
const LOSS: &str = "the loss that boosting lowers";

const TREE: &[Param] = &[
    Param::integer("maxDepth", "the most tests between the root and a leaf").between(0.0, 30.0).or("5"),
    Param::integer("maxBins", "the most intervals that a feature is cut into")
        .between(2.0, 65_535.0)
        .or("32"),
    Param::integer("minInstancesPerNode", "the fewest rows in a leaf").at_least(1.0).or("1"),
    Param::number("minInfoGain", "the least that a test must lower the impurity").at_least(0.0).or("0.0"),
    Param::number("minWeightFractionPerNode", "the least share of the total weight in a leaf")
        .between(0.0, 0.5)
        .or("0.0"),
    SEED,
    Param::text("leafCol", "the column for the leaf that each row reaches").or(""),
    Param::flag("cacheNodeIds", false, NO_EFFECT),
    Param::integer("maxMemoryInMB", "the room for the histograms of the nodes that are split together")
        .or("256"),
    CHECKPOINT_INTERVAL,
];
const CLASSES_IMPURITY: &[Param] = &[Param::choice("impurity", &["gini", "entropy"], IMPURITY)];
const VARIANCE: &[Param] = &[Param::choice("impurity", &["variance"], IMPURITY)];
const VARIANCE_COL: &[Param] =
    &[Param::text("varianceCol", "the column for the variance of the labels in each row's leaf")];
const FOREST: &[Param] = &[
    Param::integer("numTrees", "the number of trees").between(1.0, 100_000.0).or("20"),
    SUBSET.or("auto"),
    SUBSAMPLING,
    Param::flag("bootstrap", true, "whether each tree's rows are drawn with replacement"),
];
const BOOSTING: &[Param] = &[
    MAX_ITER.or("20"),
    Param::number("stepSize", "the weight of each tree after the first").between(0.0, 1.0).or("0.1"),
    SUBSET.or("all"),
    SUBSAMPLING,
    Param::text(
        "validationIndicatorCol",
        "the column that marks the rows to hold out, which say when to stop",
    ),
    Param::number("validationTol", "the gain on validation rows below which boosting stops")
        .at_least(0.0)
        .or("0.01"),
];
const LOGISTIC_LOSS: &[Param] = &[Param::choice("lossType", &["logistic"], LOSS)];
const REGRESSION_LOSS: &[Param] = &[Param::choice("lossType", &["squared", "absolute"], LOSS)];

pub const CLASSES: &[Class] = &[
    Class::estimator::<TreeModel>(
        "DecisionTreeClassifier",
        &[SUPERVISED, PROBABILISTIC, TREE, CLASSES_IMPURITY],
        fit::bag,
    )
    .built_by(TreeModel::from_tree),
    Class::estimator::<TreeModel>(
        "DecisionTreeRegressor",
        &[SUPERVISED, TREE, VARIANCE, VARIANCE_COL],
        fit::bag,
    )
    .built_by(TreeModel::from_tree),
    Class::estimator::<TreeModel>(
        "RandomForestClassifier",
        &[SUPERVISED, PROBABILISTIC, FOREST, TREE, CLASSES_IMPURITY],
        fit::bag,
    ),
    Class::estimator::<TreeModel>("RandomForestRegressor", &[SUPERVISED, FOREST, TREE, VARIANCE], fit::bag),
    Class::estimator::<TreeModel>(
        "GBTClassifier",
        &[SUPERVISED, PROBABILISTIC, BOOSTING, LOGISTIC_LOSS, TREE, VARIANCE],
        boost::fit,
    ),
    Class::estimator::<TreeModel>(
        "GBTRegressor",
        &[SUPERVISED, BOOSTING, REGRESSION_LOSS, TREE, VARIANCE],
        boost::fit,
    ),
];
