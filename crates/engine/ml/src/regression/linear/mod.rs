//! Linear regression. With the label divided by its standard deviation `s`, it minimises
//!
//! `Σ wᵢ (β·xᵢ + b − yᵢ)² / (2 Σ wᵢ) + (λ / s) (α ‖β‖₁ + (1 − α) ‖β‖² / 2)`
//!
//! where `λ` is `regParam` and `α` is `elasticNetParam`.

mod fit;
mod huber;
mod model;

use crate::Class;
use crate::params::Param;
use crate::shared::*;

const PARAMS: &[Param] = &[
    MAX_ITER.or("100"),
    REG_PARAM,
    ELASTIC_NET,
    TOL,
    FIT_INTERCEPT,
    STANDARDIZATION,
    Param::choice(
        "solver",
        &["auto", "normal", "l-bfgs"],
        "the method; auto uses the normal equations up to 4,096 features",
    ),
    Param::choice("loss", &["squaredError", "huber"], "the loss; outliers sway huber less"),
    Param::number("epsilon", "where the huber loss turns linear").at_least(1.0).or("1.35"),
    AGGREGATION_DEPTH,
    MAX_BLOCK_SIZE,
];

pub const CLASS: Class =
    Class::estimator::<model::LinearModel>("LinearRegression", &[SUPERVISED, PARAMS], fit::fit);
