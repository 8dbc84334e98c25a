//! Word vectors by the skip-gram model with a hierarchical softmax (Mikolov and others, 2013).
//! Stochastic descent raises the probability of each word given each of its neighbours.

mod fit;
mod model;
mod vocabulary;

use crate::Class;
use crate::params::Param;
use crate::shared::*;

const PARAMS: &[Param] = &[
    Param::integer("vectorSize", "the size of each word's vector").at_least(1.0).or("100"),
    Param::integer("minCount", "the fewest times that a word must occur to get a vector")
        .at_least(0.0)
        .or("5"),
    Param::integer("windowSize", "the furthest that a neighbour can be").between(1.0, 1e6).or("5"),
    Param::integer("maxSentenceLength", "the length at which a sentence is cut").at_least(1.0).or("1000"),
    Param::integer("numPartitions", "how many copies learn in parallel, to be averaged")
        .between(1.0, 1000.0)
        .or("1"),
    STEP_SIZE.or("0.025"),
    MAX_ITER.or("1"),
    SEED,
];

pub const CLASS: Class = Class::estimator::<model::WordVectors>("Word2Vec", &[ONE_COLUMN, PARAMS], fit::fit);
