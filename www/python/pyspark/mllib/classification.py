"""Classifiers."""

import math
from typing import Any

from pyspark._unsupported import refuse
from pyspark.ml import classification
from pyspark.ml._stages import lacking
from pyspark.ml.linalg._array import as_array
from pyspark.mllib._frames import for_each, labelled
from pyspark.mllib._linear import LinearModel, descent, fit_weights
from pyspark.mllib._saving import Saved
from pyspark.mllib.linalg import Vector
from pyspark.mllib.regression import LabeledPoint as LabeledPoint
from pyspark.sql import functions as F

__getattr__ = lacking(__name__, "StreamingLogisticRegressionWithSGD")


def _highest(scores: list[float]) -> int:
    return max(range(len(scores)), key=scores.__getitem__)


class LinearClassificationModel(LinearModel):
    _first_threshold: float
    threshold: float | None

    def _after_load(self) -> None:
        self.threshold = self._first_threshold

    def setThreshold(self, value: float) -> None:
        self.threshold = value

    def clearThreshold(self) -> None:
        """Makes `predict` give scores."""
        self.threshold = None

    def _decide(self, score: float) -> float:
        return score if self.threshold is None else int(score > self.threshold)


class LogisticRegressionModel(LinearClassificationModel):
    _first_threshold = 0.5

    def __init__(self, weights: Any, intercept: float, numFeatures: int | None = None, numClasses: int = 2) -> None:
        super().__init__(weights, intercept)
        self.numFeatures, self.numClasses, self.threshold = (
            numFeatures or len(weights),
            numClasses,
            self._first_threshold,
        )

    def _predict(self, features: Vector) -> float:
        if self.numClasses == 2:
            margin = super()._predict(features)
            odds = math.exp(-abs(margin))
            return self._decide((1 if margin > 0 else odds) / (1 + odds))
        size, width = self.numFeatures, len(self._weights) // (self.numClasses - 1)
        rows = (self._weights[start : start + width] for start in range(0, len(self._weights), width))
        return _highest([0.0, *(features.dot(row[:size]) + sum(row[size:]) for row in rows)])

    def __repr__(self) -> str:
        return (
            f"pyspark.mllib.LogisticRegressionModel: intercept = {self.intercept}, numFeatures = {self.numFeatures}, "
            f"numClasses = {self.numClasses}, threshold = {self.threshold}"
        )


class SVMModel(LinearClassificationModel):
    _first_threshold = 0.0

    def __init__(self, weights: Any, intercept: float) -> None:
        super().__init__(weights, intercept)
        self.threshold = self._first_threshold

    def _predict(self, features: Vector) -> float:
        return self._decide(super()._predict(features))


class LogisticRegressionWithLBFGS:
    @staticmethod
    def train(
        data: Any,
        iterations: int = 100,
        initialWeights: Any = None,
        regParam: float = 0.0,
        regType: str | None = "l2",
        intercept: bool = False,
        corrections: int = 10,
        tolerance: float = 1e-6,
        validateData: bool = True,
        numClasses: int = 2,
    ) -> LogisticRegressionModel:
        # With two classes and a penalty, Spark does not use `corrections` either.
        if corrections != 10 and (numClasses > 2 or not regType):
            raise refuse("corrections other than 10 in LogisticRegressionWithLBFGS")
        settings = dict(solver="l-bfgs", maxIter=int(iterations), regParam=regParam, tol=tolerance)
        weights, constant = fit_weights(
            data, initialWeights, regType, intercept, loss="logistic", numClasses=numClasses, **settings
        )
        size = len(weights) // (numClasses - 1) - (intercept and numClasses > 2)
        return LogisticRegressionModel(weights, constant, size, numClasses)


class LogisticRegressionWithSGD:
    @staticmethod
    def train(
        data: Any,
        iterations: int = 100,
        step: float = 1.0,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        regParam: float = 0.01,
        regType: str | None = "l2",
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> LogisticRegressionModel:
        settings = descent(iterations, step, miniBatchFraction, regParam, convergenceTol)
        fitted = fit_weights(data, initialWeights, regType, intercept, loss="logistic", **settings)
        return LogisticRegressionModel(*fitted)


class SVMWithSGD:
    @staticmethod
    def train(
        data: Any,
        iterations: int = 100,
        step: float = 1.0,
        regParam: float = 0.01,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        regType: str | None = "l2",
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> SVMModel:
        settings = descent(iterations, step, miniBatchFraction, regParam, convergenceTol)
        return SVMModel(*fit_weights(data, initialWeights, regType, intercept, loss="hinge", **settings))


class NaiveBayesModel(Saved):
    _shape: Any = staticmethod(as_array)

    def __init__(self, labels: Any, pi: Any, theta: Any) -> None:
        self._labels, self._pi = list(map(float, labels)), list(map(float, pi))
        self._theta = [list(map(float, row)) for row in theta]

    labels = property(lambda self: self._shape(self._labels))
    pi = property(lambda self: self._shape(self._pi))
    theta = property(lambda self: as_array(self._theta))

    def _after_load(self) -> None:
        self._shape = list

    def predict(self, x: Any) -> Any:
        return for_each(self._predict, x)

    def _predict(self, features: Vector) -> Any:
        return self.labels[_highest([pi + features.dot(row) for pi, row in zip(self._pi, self._theta, strict=True)])]


class NaiveBayes:
    @staticmethod
    def train(data: Any, lambda_: float = 1.0) -> NaiveBayesModel:
        """Labels may be any numbers."""
        rows = labelled(data).localCheckpoint()
        labels = sorted(row.label for row in rows.select("label").distinct().collect())
        numbered = rows.withColumn("label", F.array_position(F.lit(labels), F.col("label")) - 1) if labels else rows
        model = classification.NaiveBayes(smoothing=lambda_).fit(numbered)
        return NaiveBayesModel(labels, model.pi, model.theta.toArray())
