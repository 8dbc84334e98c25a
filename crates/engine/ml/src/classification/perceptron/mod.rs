//! A multilayer perceptron with sigmoid hidden layers and a softmax on top. It lowers the mean
//! cross-entropy `Σ −log p(yᵢ | xᵢ) / n` to a local minimum that depends on the seed.

mod fit;
mod model;

use crate::Class;
use crate::params::{Kind, Param};
use crate::shared::*;

const PARAMS: &[Param] = &[
    Param::new("layers", Kind::Integers, "the size of each layer, from the features to the classes")
        .at_least(1.0),
    MAX_ITER.or("100"),
    TOL,
    SEED,
    Param::choice("solver", &["l-bfgs", "gd"], "the method: L-BFGS or gradient descent"),
    Param::number("stepSize", "the first step of gradient descent").at_least(0.0).or("0.03"),
    Param::new("initialWeights", Kind::Vector, "the weights to start from, in place of random ones"),
    Param::integer("blockSize", "the number of rows whose losses are averaged together")
        .at_least(1.0)
        .or("128"),
    FEATURES_COL,
    LABEL_COL,
    PREDICTION_COL,
];

pub const CLASS: Class = Class::estimator::<model::Perceptron>(
    "MultilayerPerceptronClassifier",
    &[PROBABILISTIC, PARAMS],
    fit::fit,
);
