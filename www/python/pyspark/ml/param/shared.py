"""Common parameters, for a program's own transformers and estimators to inherit."""

from collections.abc import Callable
from typing import Any

from pyspark.ml.param import Param, Params, TypeConverters, declare


def _having(name: str, doc: str, converter: Callable[[Any], Any] = TypeConverters.toString, default: Any = None) -> Any:
    mixin = type(f"Has{name[0].upper()}{name[1:]}", (Params,), {"__module__": __name__})
    declare(mixin, name, doc, converter, default, setter=False)
    return mixin


HasInputCol = _having("inputCol", "the column to read")
HasInputCols = _having("inputCols", "the columns to read", TypeConverters.toListString)
HasOutputCol = _having("outputCol", "the column to add")
HasOutputCols = _having("outputCols", "the columns to add", TypeConverters.toListString)
HasFeaturesCol = _having("featuresCol", "the column of feature vectors", default="features")
HasLabelCol = _having("labelCol", "the column of true values", default="label")
HasPredictionCol = _having("predictionCol", "the column of predictions", default="prediction")
HasProbabilityCol = _having("probabilityCol", "the column of probabilities", default="probability")
HasRawPredictionCol = _having("rawPredictionCol", "the column of scores", default="rawPrediction")
HasWeightCol = _having("weightCol", "the column of row weights")
HasHandleInvalid = _having("handleInvalid", "what to do with an invalid value")
HasMaxIter = _having("maxIter", "the most iterations to run", TypeConverters.toInt)
HasNumFeatures = _having("numFeatures", "the size of the vectors", TypeConverters.toInt, 1 << 18)
HasParallelism = _having("parallelism", "accepted as in Spark; models are fitted in turn", TypeConverters.toInt, 1)
HasRegParam = _having("regParam", "the strength of the penalty on coefficients", TypeConverters.toFloat)
HasSeed = _having("seed", "the seed of the random draws", TypeConverters.toInt, 0)
HasStepSize = _having("stepSize", "the size of each step", TypeConverters.toFloat)
HasThreshold = _having("threshold", "the value that parts two classes", TypeConverters.toFloat, 0.5)
HasThresholds = _having("thresholds", "one threshold for each class", TypeConverters.toListFloat)
HasTol = _having("tol", "the change below which iterations stop", TypeConverters.toFloat)
HasElasticNetParam = _having("elasticNetParam", "the share of the penalty that is L1", TypeConverters.toFloat, 0.0)
HasFitIntercept = _having("fitIntercept", "whether to fit a constant term", TypeConverters.toBoolean, True)
HasStandardization = _having("standardization", "whether to scale the features", TypeConverters.toBoolean, True)
HasSolver = _having("solver", "the method", default="auto")
HasLoss = _having("loss", "the loss to lower")
HasDistanceMeasure = _having("distanceMeasure", "the distance between two rows", default="euclidean")
HasVarianceCol = _having("varianceCol", "the column for the variance of each prediction")
HasValidationIndicatorCol = _having("validationIndicatorCol", "the column that marks the rows to hold out")
HasRelativeError = _having("relativeError", "the error allowed in quantiles", TypeConverters.toFloat, 0.001)
HasCollectSubModels = _having("collectSubModels", "whether to keep every model tried", TypeConverters.toBoolean, False)

__all__ = ["Param", "Params", "TypeConverters"]
__all__ += [name for name in dir() if name.startswith("Has")]
