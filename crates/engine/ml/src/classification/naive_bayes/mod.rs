//! Naive Bayes. It maximises `Σ wᵢ log p(yᵢ) Πⱼ p(xᵢⱼ | yᵢ)`, which has a closed form: counts with
//! `smoothing` added to each, or for Gaussian features their means and variances.

mod fit;
mod model;

use crate::Class;
use crate::params::Param;
use crate::shared::*;

const PARAMS: &[Param] = &[
    Param::number("smoothing", "what is added to every count").at_least(0.0).or("1.0"),
    Param::choice(
        "modelType",
        &["multinomial", "bernoulli", "complement", "gaussian"],
        "what the features are: counts, flags, counts with uneven classes, or measurements",
    ),
];

pub const CLASS: Class =
    Class::estimator::<model::BayesModel>("NaiveBayes", &[SUPERVISED, PROBABILISTIC, PARAMS], fit::fit);
