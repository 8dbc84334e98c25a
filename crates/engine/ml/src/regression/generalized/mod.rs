//! Generalised linear models, by iteratively reweighted least squares. With `μᵢ = g⁻¹(β·xᵢ + b + oᵢ)`
//! for the link `g`, it minimises the family's deviance `Σ wᵢ d(yᵢ, μᵢ)`, with an optional L2 penalty.

mod family;
mod fit;
mod model;
mod summary;

use crate::Class;
use crate::params::{Kind, Param};
use crate::shared::*;

const LINKS: &[&str] = &["identity", "log", "inverse", "logit", "probit", "cloglog", "sqrt"];

const PARAMS: &[Param] = &[
    Param::choice(
        "family",
        &["gaussian", "binomial", "poisson", "gamma", "tweedie"],
        "the distribution of the label",
    ),
    Param::new("link", Kind::Choice(LINKS), "the link function, by default the family's own"),
    Param::number("variancePower", "the power of the mean in a tweedie variance: 0, or 1 and more")
        .at_least(0.0)
        .or("0.0"),
    Param::number("linkPower", "the power of a tweedie link, by default 1 - variancePower"),
    Param::text("linkPredictionCol", "the column for the linear predictor"),
    Param::text("offsetCol", "the column of amounts added to the linear predictor"),
    Param::choice("solver", &["irls"], "the method"),
    MAX_ITER.or("25"),
    REG_PARAM,
    TOL,
    FIT_INTERCEPT,
    AGGREGATION_DEPTH,
];

pub const CLASS: Class = Class::estimator::<model::GeneralizedModel>(
    "GeneralizedLinearRegression",
    &[SUPERVISED, PARAMS],
    fit::fit,
);
