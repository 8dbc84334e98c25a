//! A linear support vector machine for two classes. With `y` as −1 or 1, it minimises
//!
//! `Σ wᵢ max(0, 1 − yᵢ (β·xᵢ + b)) / Σ wᵢ + λ ‖β‖² / 2`.

mod fit;
mod model;

pub use fit::hinge;

use crate::Class;
use crate::params::Param;
use crate::shared::*;

const PARAMS: &[Param] = &[
    MAX_ITER.or("100"),
    REG_PARAM,
    TOL,
    FIT_INTERCEPT,
    STANDARDIZATION,
    Param::number("threshold", "the score above which the second class is predicted").or("0.0"),
    RAW_PREDICTION_COL,
    AGGREGATION_DEPTH,
    MAX_BLOCK_SIZE,
];

pub const CLASS: Class = Class::estimator::<model::SvcModel>("LinearSVC", &[SUPERVISED, PARAMS], fit::fit);
