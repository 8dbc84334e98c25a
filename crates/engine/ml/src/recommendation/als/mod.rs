//! Matrix factorisation by alternating least squares. For ratings, it lowers
//!
//! `Σ (rᵤᵢ − pᵤ·qᵢ)² + λ (Σ nᵤ ‖pᵤ‖² + Σ nᵢ ‖qᵢ‖²)`
//!
//! where `n` counts ratings. With `implicitPrefs`, the first sum is `Σ (1 + α |r|) ([r > 0] − p·q)²`
//! over all pairs (Hu, Koren and Volinsky, 2008).

mod fit;
mod model;

use crate::Class;
use crate::params::Param;
use crate::shared::*;

const BLOCKS: &str = "the number of groups in which the first factors are drawn";

const PARAMS: &[Param] = &[
    Param::integer("rank", "the number of factors").between(1.0, 2000.0).or("10"),
    MAX_ITER.or("10"),
    REG_PARAM.or("0.1"),
    Param::flag("implicitPrefs", false, "whether ratings are amounts of use rather than opinions"),
    Param::number("alpha", "how much confidence a unit of use gives").at_least(0.0).or("1.0"),
    Param::flag("nonnegative", false, "whether factors are kept at 0 or above"),
    Param::choice(
        "coldStartStrategy",
        &["nan", "drop"],
        "whether an unknown user or item gets NaN or drops its row",
    ),
    Param::text("userCol", "the column of user ids, which are whole numbers").or("user"),
    Param::text("itemCol", "the column of item ids, which are whole numbers").or("item"),
    Param::text("ratingCol", "the column of ratings").or("rating"),
    PREDICTION_COL,
    SEED,
    Param::integer("numUserBlocks", BLOCKS).at_least(1.0).or("10"),
    Param::integer("numItemBlocks", BLOCKS).at_least(1.0).or("10"),
    Param::integer("blockSize", NO_EFFECT).or("4096"),
    Param::text("intermediateStorageLevel", NO_EFFECT).or("MEMORY_AND_DISK"),
    Param::text("finalStorageLevel", NO_EFFECT).or("MEMORY_AND_DISK"),
    CHECKPOINT_INTERVAL,
];

pub const CLASS: Class = Class::estimator::<model::AlsModel>("ALS", &[PARAMS], fit::fit);
