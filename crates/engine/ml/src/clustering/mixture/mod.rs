//! A mixture of Gaussians, by expectation-maximisation. It raises `Σ wᵢ log Σⱼ πⱼ N(xᵢ | μⱼ, Σⱼ)` to a
//! local maximum that depends on the seed.

mod density;
mod fit;
mod model;

use super::K;
use crate::Class;
use crate::params::Param;
use crate::shared::*;

const PARAMS: &[Param] = &[
    K.or("2"),
    MAX_ITER.or("100"),
    TOL.or("0.01"),
    SEED,
    FEATURES_COL,
    PREDICTION_COL,
    PROBABILITY_COL,
    WEIGHT_COL,
    AGGREGATION_DEPTH,
];

pub const CLASS: Class = Class::estimator::<model::Mixture>("GaussianMixture", &[PARAMS], fit::fit);
