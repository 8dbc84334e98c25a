//! Factorization machines (Rendle, 2010). The score of a row is `b + β·x + Σ (vᵢ·vⱼ) xᵢ xⱼ` over `i < j`.
//! Gradient descent lowers its mean logistic or squared loss to a local minimum that depends on the seed.

mod fit;
mod model;

use crate::Class;
use crate::params::Param;
use crate::shared::*;
use model::Machine;

const PARAMS: &[Param] = &[
    Param::integer("factorSize", "the number of factors of each feature").at_least(1.0).or("8"),
    FIT_INTERCEPT,
    Param::flag("fitLinear", true, "whether to fit a coefficient for each feature alone"),
    REG_PARAM,
    BATCH_FRACTION,
    Param::number("initStd", "the standard deviation of the first factors").at_least(0.0).or("0.01"),
    MAX_ITER.or("100"),
    STEP_SIZE,
    TOL,
    Param::choice("solver", &["adamW", "gd"], "the method: AdamW or plain gradient descent"),
    SEED,
    FEATURES_COL,
    LABEL_COL,
    PREDICTION_COL,
];

pub const CLASSES: &[Class] = &[
    Class::estimator::<Machine>("FMClassifier", &[PARAMS, PROBABILISTIC], fit::fit),
    Class::estimator::<Machine>("FMRegressor", &[PARAMS], fit::fit),
];
