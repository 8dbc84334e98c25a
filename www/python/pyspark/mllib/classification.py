import math
from typing import Any

from pyspark._unsupported import refuse
from pyspark.ml._stages import lacking
from pyspark.ml.classification import LogisticRegression
from pyspark.ml.linalg import DenseVector, Vector
from pyspark.mllib._frames import for_each, labelled
from pyspark.mllib.regression import LabeledPoint as LabeledPoint

__getattr__ = lacking(__name__, "LogisticRegressionWithSGD SVMWithSGD SVM NaiveBayes")


class LogisticRegressionModel:
    numClasses = 2

    def __init__(self, weights: Vector, intercept: float) -> None:
        self.weights, self.intercept, self.numFeatures = DenseVector(weights), intercept, len(weights)
        self.threshold: float | None = 0.5

    def setThreshold(self, value: float) -> None:
        self.threshold = value

    def clearThreshold(self) -> None:
        """Makes `predict` give probabilities."""
        self.threshold = None

    def predict(self, x: Any) -> Any:
        return for_each(self._predict, x)

    def _predict(self, features: Vector) -> float:
        probability = (1 + math.tanh((features.dot(self.weights) + self.intercept) / 2)) / 2
        return probability if self.threshold is None else int(probability > self.threshold)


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
        if initialWeights is not None or (corrections, numClasses) != (10, 2):
            raise refuse("initialWeights, corrections or numClasses in LogisticRegressionWithLBFGS")
        if regType not in ("l1", "l2", None):
            raise ValueError(f'regType is "l1", "l2" or None, not {regType!r}.')
        penalty = {"regParam": regParam if regType else 0.0, "elasticNetParam": float(regType == "l1")}
        estimator = LogisticRegression(
            family="binomial", maxIter=iterations, fitIntercept=intercept, tol=tolerance, **penalty
        )
        model = estimator.fit(labelled(data))
        return LogisticRegressionModel(model.coefficients, model.intercept)
