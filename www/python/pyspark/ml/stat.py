"""Statistics of columns of vectors."""

from typing import Any

from pyspark.ml._stages import lacking, measure
from pyspark.sql import DataFrame

__getattr__ = lacking(__name__, "KolmogorovSmirnovTest Summarizer")


class Correlation:
    @staticmethod
    def corr(dataset: DataFrame, column: str, method: str = "pearson") -> Any:
        return measure("Correlation", dataset, featuresCol=column, method=method)


class ChiSquareTest:
    @staticmethod
    def test(dataset: DataFrame, featuresCol: str, labelCol: str, flatten: bool = False) -> Any:
        return measure("ChiSquareTest", dataset, featuresCol=featuresCol, labelCol=labelCol, flatten=flatten)
