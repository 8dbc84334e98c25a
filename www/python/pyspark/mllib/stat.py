"""Statistics of RDDs of vectors and of numbers."""

import math
from typing import Any, NamedTuple

from pyspark.ml._stages import measure
from pyspark.ml.linalg import Matrix
from pyspark.ml.linalg._array import as_array
from pyspark.ml.stat import ChiSquareTest, Correlation, KolmogorovSmirnovTest, Summarizer
from pyspark.mllib._frames import frame, is_rdd, labelled, rdd_of, unlabelled
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

_INDEPENDENCE = "the occurrence of the outcomes is statistically independent."


class MultivariateGaussian(NamedTuple):
    mu: Any
    sigma: Any


def _metric(name: str) -> Any:
    return lambda self: self._figures[name].toArray()


class MultivariateStatisticalSummary:
    _metrics = ("mean", "variance", "numNonZeros", "max", "min", "normL1", "normL2")
    mean, variance, numNonzeros, max, min, normL1, normL2 = map(_metric, _metrics)

    def __init__(self, vectors: Any) -> None:
        summary = Summarizer.metrics("count", *self._metrics).summary(F.col("features"))
        self._figures = unlabelled(vectors).select(summary).collect()[0][0]

    def count(self) -> Any:
        return self._figures["count"]


class TestResult:
    _title: str

    def __init__(self, statistic: float, degreesOfFreedom: int, pValue: float, nullHypothesis: str) -> None:
        self.statistic, self.degreesOfFreedom, self.pValue = statistic, degreesOfFreedom, pValue
        self.nullHypothesis = nullHypothesis

    def __str__(self) -> str:
        texts = (F.lit(value).cast("string") for value in (self.statistic, self.pValue))
        statistic, p_value = SparkSession.builder.getOrCreate().range(1).select(*texts).collect()[0]
        levels = ((0.01, "Very strong"), (0.05, "Strong"), (0.1, "Low"))
        strength = next((word for limit, word in levels if self.pValue <= limit), "No")
        return (
            f"{self._title}\ndegrees of freedom = {self.degreesOfFreedom} \nstatistic = {statistic} \n"
            f"pValue = {p_value} \n{strength} presumption against null hypothesis: {self.nullHypothesis}."
        )


class ChiSqTestResult(TestResult):
    method, _title = "pearson", "Chi squared test summary:\nmethod: pearson"


class KolmogorovSmirnovTestResult(TestResult):
    _title = "Kolmogorov-Smirnov test summary:"


class Statistics:
    @staticmethod
    def colStats(rdd: Any) -> MultivariateStatisticalSummary:
        return MultivariateStatisticalSummary(rdd)

    @staticmethod
    def corr(x: Any, y: Any = None, method: str | None = None) -> Any:
        """The matrix for an RDD of vectors, or the number for two RDDs of numbers."""
        if isinstance(y, str):
            raise TypeError("Give the method by its name, as in method='spearman'.")
        vectors = x if y is None else rdd_of(x).zip(y)
        matrix = Correlation.corr(unlabelled(vectors), "features", method or "pearson").collect()[0][0]
        return matrix.toArray() if y is None else float(matrix[0, 1])

    @staticmethod
    def chiSqTest(observed: Any, expected: Any = None) -> Any:
        """Of a vector against shares, of a matrix, or of each feature of an RDD against its label."""
        if is_rdd(observed):
            tests = ChiSquareTest.test(labelled(observed), "features", "label", flatten=True).collect()
            return [ChiSqTestResult(own.statistic, own.degreesOfFreedom, own.pValue, _INDEPENDENCE) for own in tests]
        if isinstance(observed, Matrix):
            table, shares, hypothesis = observed.toArray().tolist(), None, _INDEPENDENCE
        else:
            table, hypothesis = [list(map(float, observed))], "observed follows the same distribution as expected."
            shares = [1.0] * len(observed) if expected is None else list(map(float, expected))
        nothing = SparkSession.builder.getOrCreate().range(0)
        statistic, degrees, p_value = measure("ChiSquareOfCounts", nothing, observed=table, expected=shares)
        return ChiSqTestResult(statistic, degrees, p_value, hypothesis)

    @staticmethod
    def kolmogorovSmirnovTest(data: Any, distName: str = "norm", *params: float) -> KolmogorovSmirnovTestResult:
        values = frame(rdd_of(data).map(lambda value: (float(value),)), "value double")
        p_value, statistic = KolmogorovSmirnovTest.test(values, "value", distName, *params).collect()[0]
        return KolmogorovSmirnovTestResult(statistic, 0, p_value, "Sample follows theoretical distribution")


class KernelDensity:
    def __init__(self) -> None:
        self._bandwidth, self._sample = 1.0, None

    def setBandwidth(self, bandwidth: float) -> None:
        self._bandwidth = bandwidth

    def setSample(self, sample: Any) -> None:
        self._sample = rdd_of(sample)

    def estimate(self, points: Any) -> Any:
        if self._sample is None or self._bandwidth <= 0:
            raise ValueError("Set a sample, and a bandwidth above 0.")
        values, width = frame(self._sample.map(lambda value: (float(value),)), "value double"), self._bandwidth
        bumps = (F.exp(-0.5 * ((F.col("value") - float(point)) / width) ** 2) for point in points)
        return as_array([mean / width / math.sqrt(math.tau) for mean in values.select(*map(F.avg, bumps)).collect()[0]])
