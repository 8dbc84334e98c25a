"""Statistics of columns of vectors."""

from collections.abc import Callable
from typing import Any

from pyspark.ml._stages import measure
from pyspark.ml.linalg import Matrix, Vector
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql.functions._calls import invoke


class Correlation:
    @staticmethod
    def corr(dataset: DataFrame, column: str, method: str = "pearson") -> Any:
        return measure("Correlation", dataset, featuresCol=column, method=method)


class ChiSquareTest:
    @staticmethod
    def test(dataset: DataFrame, featuresCol: str, labelCol: str, flatten: bool = False) -> Any:
        return measure("ChiSquareTest", dataset, featuresCol=featuresCol, labelCol=labelCol, flatten=flatten)


class KolmogorovSmirnovTest:
    @staticmethod
    def test(dataset: DataFrame, sampleCol: str, distName: str, *params: float) -> Any:
        if len(params) not in (0, 2):
            raise ValueError("The normal distribution takes a mean and a standard deviation, or neither.")
        given = dict(zip(("mean", "std"), map(float, params), strict=False))
        return measure("KolmogorovSmirnovTest", dataset, sampleCol=sampleCol, distName=distName, **given)


class SummaryBuilder:
    def __init__(self, metrics: tuple[str, ...]) -> None:
        self._metrics = metrics

    def summary(self, featuresCol: Column, weightCol: Column | None = None) -> Column:
        weight = F.lit(1.0) if weightCol is None else weightCol
        return invoke("aggregate_metrics", featuresCol, weight, F.lit(" ".join(self._metrics)))


def _alone(metric: str) -> Callable[..., Column]:
    def aggregate(col: Column, weightCol: Column | None = None) -> Column:
        if not isinstance(col, Column):
            raise TypeError(f"Summarizer.{metric} takes a Column, such as df.features.")
        name = repr(col).removeprefix("Column<'").removesuffix("'>")
        return SummaryBuilder((metric,)).summary(col, weightCol).getField(metric).alias(f"{metric}({name})")

    return staticmethod(aggregate)


class Summarizer:
    mean, sum, variance, std, count = map(_alone, ("mean", "sum", "variance", "std", "count"))
    numNonZeros, max, min, normL1, normL2 = map(_alone, ("numNonZeros", "max", "min", "normL1", "normL2"))

    @staticmethod
    def metrics(*metrics: str) -> SummaryBuilder:
        if not metrics:
            raise ValueError("Name at least one metric.")
        return SummaryBuilder(metrics)


class MultivariateGaussian:
    def __init__(self, mean: Vector, cov: Matrix) -> None:
        self.mean, self.cov = mean, cov
