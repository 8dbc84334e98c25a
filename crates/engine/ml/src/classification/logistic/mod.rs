//! Logistic regression, binomial or multinomial. It minimises
//!
//! `Σ wᵢ (−log p(yᵢ | xᵢ)) / Σ wᵢ + λ (α ‖β‖₁ + (1 − α) ‖β‖² / 2)`
//!
//! where `λ` is `regParam` and `α` is `elasticNetParam`. The intercepts are not penalised.

mod bounds;
mod fit;
mod model;

pub use fit::{binomial_loss, fit_from};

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
        "family",
        &["auto", "binomial", "multinomial"],
        "the form of the model; auto is binomial for two classes",
    ),
    Param::number("threshold", "the probability above which the second of two classes is predicted")
        .between(0.0, 1.0)
        .or("0.5"),
    AGGREGATION_DEPTH,
    MAX_BLOCK_SIZE,
];

pub const CLASS: Class = Class::estimator::<model::LogisticModel>(
    "LogisticRegression",
    &[SUPERVISED, PROBABILISTIC, PARAMS, bounds::PARAMS],
    fit::fit,
);
