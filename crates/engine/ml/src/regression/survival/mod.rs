//! The accelerated failure time model, for lifetimes with a Weibull distribution. With
//! `εᵢ = (log tᵢ − β·xᵢ − b) / σ`, and `δᵢ` as 1 where the end was seen, it minimises the mean of
//! `δᵢ (log σ − εᵢ) + exp εᵢ`.

mod fit;
mod model;

use crate::Class;
use crate::params::{Kind, Param};
use crate::shared::*;

const PARAMS: &[Param] = &[
    FEATURES_COL,
    LABEL_COL,
    PREDICTION_COL,
    Param::text("censorCol", "the column that is 1 where the end was seen, and 0 where it came later")
        .or("censor"),
    Param::new("quantileProbabilities", Kind::Numbers, "the quantiles of the lifetime to predict")
        .between(0.0, 1.0)
        .or("[0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99]"),
    Param::text("quantilesCol", "the column for those quantiles"),
    FIT_INTERCEPT,
    MAX_ITER.or("100"),
    TOL,
    AGGREGATION_DEPTH,
    MAX_BLOCK_SIZE,
];

pub const CLASS: Class =
    Class::estimator::<model::SurvivalModel>("AFTSurvivalRegression", &[PARAMS], fit::fit);
