"""What the linear models of classification and regression share."""

from typing import Any

from pyspark.ml._stages import measure
from pyspark.mllib._frames import for_each, labelled
from pyspark.mllib._saving import Saved
from pyspark.mllib.linalg import DenseVector, Vector, Vectors


class LinearModel(Saved):
    def __init__(self, weights: Any, intercept: float) -> None:
        self._weights, self.intercept = [float(weight) for weight in weights], float(intercept)

    @property
    def weights(self) -> DenseVector:
        return DenseVector(self._weights)

    def predict(self, x: Any) -> Any:
        return for_each(self._predict, x)

    def _predict(self, features: Vector) -> float:
        return float(features.dot(self._weights) + self.intercept)

    def __repr__(self) -> str:
        return f"(weights={self.weights}, intercept={self.intercept!r})"


def fit_weights(
    data: Any, initial: Any, penalty: str | None, intercept: bool, **params: Any
) -> tuple[list[float], float]:
    """With more than two classes, the intercepts stay among the weights."""
    if penalty not in ("l1", "l2", None):
        raise ValueError(f'regType is "l1", "l2" or None, not {penalty!r}.')
    start = None if initial is None else Vectors.fromML(initial)
    weights = measure(
        "LinearWeights", labelled(data), initialWeights=start, regType=penalty, fitIntercept=bool(intercept), **params
    )
    return (weights[:-1], weights[-1]) if intercept and params.get("numClasses", 2) == 2 else (weights, 0.0)


def descent(iterations: int, step: float, fraction: float, strength: float, tolerance: float) -> dict[str, Any]:
    return dict(maxIter=int(iterations), stepSize=step, miniBatchFraction=fraction, regParam=strength, tol=tolerance)
