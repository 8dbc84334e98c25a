//! Bisecting k-means. Level by level, it splits the largest clusters in two with 2-means, each split
//! lowering `Σ wᵢ d(xᵢ, c(xᵢ))`, until there are `k`.

mod fit;
mod model;

use super::{DISTANCE, K};
use crate::Class;
use crate::params::Param;
use crate::shared::*;

const PARAMS: &[Param] = &[
    K.or("4"),
    MAX_ITER.or("20"),
    Param::number(
        "minDivisibleClusterSize",
        "the fewest rows in a cluster that is split; below 1, their share",
    )
    .at_least(0.0)
    .or("1.0"),
    DISTANCE,
    SEED,
    FEATURES_COL,
    PREDICTION_COL,
    WEIGHT_COL,
];

pub const CLASS: Class = Class::estimator::<model::BisectingModel>("BisectingKMeans", &[PARAMS], fit::fit);
