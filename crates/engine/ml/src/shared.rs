//! Parameters that many classes have.

use crate::params::{Kind, Param};

pub const INPUT_COL: Param = Param::text("inputCol", "the column to read");
pub const OUTPUT_COL: Param = Param::text("outputCol", "the column to add");
pub const INPUT_COLS: Param = Param::new("inputCols", Kind::Texts, "the columns to read");
pub const OUTPUT_COLS: Param = Param::new("outputCols", Kind::Texts, "the columns to add");
pub const FEATURES_COL: Param = Param::text("featuresCol", "the column of feature vectors").or("features");
pub const LABEL_COL: Param = Param::text("labelCol", "the column of true values").or("label");
pub const WEIGHT_COL: Param =
    Param::text("weightCol", "the column of row weights, which are otherwise all 1");
pub const PREDICTION_COL: Param = Param::text("predictionCol", "the column of predictions").or("prediction");
pub const RAW_PREDICTION_COL: Param =
    Param::text("rawPredictionCol", "the column of scores, one for each class").or("rawPrediction");
pub const PROBABILITY_COL: Param =
    Param::text("probabilityCol", "the column of probabilities, one for each class").or("probability");
pub const THRESHOLDS: Param = Param::new(
    "thresholds",
    Kind::Numbers,
    "one for each class: the class with the highest probability over its threshold is predicted",
)
.at_least(0.0);

pub const ONE_COLUMN: &[Param] = &[INPUT_COL, OUTPUT_COL];
pub const ONE_OR_MORE_COLUMNS: &[Param] = &[INPUT_COL, OUTPUT_COL, INPUT_COLS, OUTPUT_COLS];
pub const SUPERVISED: &[Param] = &[FEATURES_COL, LABEL_COL, WEIGHT_COL, PREDICTION_COL];
pub const PROBABILISTIC: &[Param] = &[RAW_PREDICTION_COL, PROBABILITY_COL, THRESHOLDS];

pub const MAX_ITER: Param = Param::integer("maxIter", "the most iterations to run").at_least(0.0);
pub const TOL: Param =
    Param::number("tol", "the change below which iterations stop").at_least(0.0).or("1e-6");
pub const REG_PARAM: Param =
    Param::number("regParam", "the strength of the penalty on coefficients").at_least(0.0).or("0.0");
pub const ELASTIC_NET: Param =
    Param::number("elasticNetParam", "the mix of penalties, from 0 for L2 to 1 for L1")
        .between(0.0, 1.0)
        .or("0.0");
pub const FIT_INTERCEPT: Param = Param::flag("fitIntercept", true, "whether to fit a constant term");
pub const STANDARDIZATION: Param =
    Param::flag("standardization", true, "whether the penalty applies to features scaled to unit variance");
pub const STEP_SIZE: Param = Param::number("stepSize", "the size of the first step").at_least(0.0).or("1.0");
pub const BATCH_FRACTION: Param =
    Param::number("miniBatchFraction", "the share of the rows that each step looks at")
        .between(0.0, 1.0)
        .or("1.0");
pub const SEED: Param = Param::integer("seed", "the seed of the random draws").or("0");
pub const HANDLE_INVALID: Param = Param::choice(
    "handleInvalid",
    &["error", "skip", "keep"],
    "whether an invalid value is an error, drops its row, or is kept apart",
);
pub const RELATIVE_ERROR: Param =
    Param::number("relativeError", "the error allowed in quantiles, which are exact here")
        .between(0.0, 1.0)
        .or("0.001");

/// For settings that only change how Spark spreads its work.
pub const NO_EFFECT: &str = "accepted as in Spark; it has no effect here";
pub const AGGREGATION_DEPTH: Param = Param::integer("aggregationDepth", NO_EFFECT).at_least(2.0).or("2");
pub const MAX_BLOCK_SIZE: Param = Param::number("maxBlockSizeInMB", NO_EFFECT).at_least(0.0).or("0.0");
pub const CHECKPOINT_INTERVAL: Param = Param::integer("checkpointInterval", NO_EFFECT).or("10");
