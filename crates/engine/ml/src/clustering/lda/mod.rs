//! Latent Dirichlet allocation by online variational Bayes (Hoffman, Blei and Bach, 2010). It raises
//! a lower bound on the likelihood of the documents, one random batch of them at a time. [`em`] is the
//! other method.

mod em;
mod fit;
mod inference;
mod model;

use crate::Class;
use crate::params::{Kind, Param};
use crate::shared::*;

const PARAMS: &[Param] = &[
    Param::integer("k", "the number of topics").at_least(2.0).or("10"),
    MAX_ITER.or("20"),
    Param::choice("optimizer", &["online", "em"], "the method: on batches of documents, or on all of them"),
    Param::new("docConcentration", Kind::Numbers, "the prior on a document's topics, by default 1 / k")
        .at_least(1e-9),
    Param::number("topicConcentration", "the prior on a topic's words, by default 1 / k").at_least(1e-9),
    Param::flag("optimizeDocConcentration", true, "whether docConcentration is learnt"),
    Param::number("learningOffset", "how much early iterations are slowed").at_least(0.0).or("1024.0"),
    Param::number("learningDecay", "how fast the learning rate falls").at_least(0.0).or("0.51"),
    Param::number("subsamplingRate", "the share of the documents in each batch").between(0.0, 1.0).or("0.05"),
    Param::text("topicDistributionCol", "the column for each document's topics").or("topicDistribution"),
    SEED,
    FEATURES_COL,
    Param::flag("keepLastCheckpoint", true, NO_EFFECT),
    CHECKPOINT_INTERVAL,
];

pub const CLASS: Class = Class::estimator::<model::TopicModel>("LDA", &[PARAMS], fit::fit);
