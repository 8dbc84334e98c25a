from typing import Any

from pyspark.ml._stages import lacking
from pyspark.ml.linalg._vectors import as_vector

__getattr__ = lacking(
    __name__, "LinearRegressionWithSGD RidgeRegressionWithSGD LassoWithSGD LinearRegression IsotonicRegression"
)


class LabeledPoint:
    def __init__(self, label: float, features: Any) -> None:
        self.label, self.features = float(label), as_vector(features)

    def __str__(self) -> str:
        return f"({self.label},{self.features})"

    def __repr__(self) -> str:
        return f"LabeledPoint({self.label}, {self.features})"
