"""Labelled points, and regressions."""

from bisect import bisect_right
from typing import Any

from pyspark.ml import regression
from pyspark.ml._stages import lacking
from pyspark.ml.linalg._array import as_array
from pyspark.mllib._frames import frame, is_rdd, rdd_of
from pyspark.mllib._linear import LinearModel as LinearModel
from pyspark.mllib._linear import descent, fit_weights
from pyspark.mllib._saving import Saved
from pyspark.mllib.linalg import Vectors

__getattr__ = lacking(__name__, "StreamingLinearRegressionWithSGD")


class LabeledPoint:
    def __init__(self, label: float, features: Any) -> None:
        self.label, self.features = float(label), Vectors.fromML(features)

    def __str__(self) -> str:
        return f"({self.label},{self.features})"

    def __repr__(self) -> str:
        return f"LabeledPoint({self.label}, {self.features})"


class LinearRegressionModel(LinearModel): ...


class LassoModel(LinearModel): ...


class RidgeRegressionModel(LinearModel): ...


class LinearRegressionWithSGD:
    @staticmethod
    def train(
        data: Any,
        iterations: int = 100,
        step: float = 1.0,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        regParam: float = 0.0,
        regType: str | None = None,
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> LinearRegressionModel:
        settings = descent(iterations, step, miniBatchFraction, regParam, convergenceTol)
        return LinearRegressionModel(*fit_weights(data, initialWeights, regType, intercept, **settings))


class _Penalised:
    _penalty: str
    _model: type[LinearModel]

    @classmethod
    def train(
        cls,
        data: Any,
        iterations: int = 100,
        step: float = 1.0,
        regParam: float = 0.01,
        miniBatchFraction: float = 1.0,
        initialWeights: Any = None,
        intercept: bool = False,
        validateData: bool = True,
        convergenceTol: float = 0.001,
    ) -> LinearModel:
        settings = descent(iterations, step, miniBatchFraction, regParam, convergenceTol)
        return cls._model(*fit_weights(data, initialWeights, cls._penalty, intercept, **settings))


class LassoWithSGD(_Penalised):
    _penalty, _model = "l1", LassoModel


class RidgeRegressionWithSGD(_Penalised):
    _penalty, _model = "l2", RidgeRegressionModel


class IsotonicRegressionModel(Saved):
    def __init__(self, boundaries: Any, predictions: Any, isotonic: bool) -> None:
        self._xs, self._ys, self.isotonic = list(map(float, boundaries)), list(map(float, predictions)), isotonic

    @property
    def boundaries(self) -> Any:
        return as_array(self._xs)

    @property
    def predictions(self) -> Any:
        return as_array(self._ys)

    def predict(self, x: Any) -> Any:
        if is_rdd(x):
            return x.map(self.predict)
        if hasattr(x, "__iter__"):
            return as_array([self.predict(float(value)) for value in x])
        xs, ys, after = self._xs, self._ys, bisect_right(self._xs, x)
        if after in (0, len(xs)):
            return ys[-1 if after else 0]
        return ys[after - 1] + (ys[after] - ys[after - 1]) / (xs[after] - xs[after - 1]) * (x - xs[after - 1])


class IsotonicRegression:
    @staticmethod
    def train(data: Any, isotonic: bool = True) -> IsotonicRegressionModel:
        """From triples of a label, a feature and a weight."""
        rows = frame(rdd_of(data).map(lambda row: tuple(map(float, row))), "label double, features double, w double")
        model = regression.IsotonicRegression(isotonic=isotonic, weightCol="w").fit(rows)
        return IsotonicRegressionModel(model.boundaries, model.predictions, isotonic)
