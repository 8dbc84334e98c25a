//! k-means by Lloyd's iterations. It lowers `Σ wᵢ minⱼ d(xᵢ, cⱼ)`, where `d` is the squared or the
//! cosine distance, to a local minimum that depends on the seed.

mod fit;
mod model;
mod seeding;

pub use fit::fit_from;
pub use model::KMeansModel;

use super::{DISTANCE, K};
use crate::Class;
use crate::params::Param;
use crate::shared::*;

pub const PARAMS: &[Param] = &[
    K.or("2"),
    MAX_ITER.or("20"),
    TOL.or("1e-4"),
    Param::choice("initMode", &["k-means||", "random"], "how the first centres are drawn"),
    Param::integer("initSteps", "the rounds of draws that k-means|| makes").at_least(1.0).or("2"),
    DISTANCE,
    SEED,
    FEATURES_COL,
    PREDICTION_COL,
    WEIGHT_COL,
    Param::choice("solver", &["auto", "row", "block"], NO_EFFECT),
    MAX_BLOCK_SIZE,
];

pub const CLASS: Class = Class::estimator::<KMeansModel>("KMeans", &[PARAMS], fit::fit);
