from typing import Any

from pyspark._unsupported import refuse
from pyspark.ml._stages import measure
from pyspark.mllib._frames import frame
from pyspark.mllib.linalg import DenseMatrix


class _Metrics:
    """Takes an RDD of predictions with their labels, and perhaps their weights."""

    _evaluator: str
    _predicted = "prediction"

    def __init__(self, pairs: Any) -> None:
        triples = pairs.map(lambda row: (float(row[0]), float(row[1]), float(row[2]) if len(row) > 2 else 1.0))
        self._rows = frame(triples, f"{self._predicted} double, label double, weight double").cache()

    def _metric(self, name: str, **params: Any) -> Any:
        return measure(self._evaluator, self._rows, metricName=name, weightCol="weight", **params)


def _figure(metric: str, **params: Any) -> Any:
    return property(lambda self: self._metric(metric, **params))


class BinaryClassificationMetrics(_Metrics):
    _evaluator, _predicted = "BinaryClassificationEvaluator", "rawPrediction"
    areaUnderROC = _figure("areaUnderROC", numBins=0)
    areaUnderPR = _figure("areaUnderPR", numBins=0)

    def unpersist(self) -> None:
        self._rows.unpersist()


class RegressionMetrics(_Metrics):
    _evaluator = "RegressionEvaluator"
    explainedVariance = _figure("var")
    meanAbsoluteError = _figure("mae")
    meanSquaredError = _figure("mse")
    rootMeanSquaredError = _figure("rmse")
    r2 = _figure("r2")


class MulticlassMetrics(_Metrics):
    _evaluator = "MulticlassClassificationEvaluator"
    accuracy = _figure("accuracy")
    weightedPrecision = _figure("weightedPrecision")
    weightedRecall = _figure("weightedRecall")
    weightedTruePositiveRate = _figure("weightedTruePositiveRate")
    weightedFalsePositiveRate = _figure("weightedFalsePositiveRate")

    def __init__(self, predictionAndLabels: Any) -> None:
        super().__init__(predictionAndLabels)
        self._given = predictionAndLabels

    def logLoss(self, eps: float = 1e-15) -> Any:
        """For rows that have the probability of each class as their fourth item."""
        scored = self._given.map(lambda row: (float(row[1]), float(row[2]), list(map(float, row[3]))))
        rows = frame(scored, "label double, weight double, probability array<double>")
        return measure(self._evaluator, rows, metricName="logLoss", weightCol="weight", eps=eps)

    def confusionMatrix(self) -> DenseMatrix:
        cells = {row[:2]: row[2] for row in self._rows.groupBy("label", "prediction").sum("weight").collect()}
        labels = sorted({label for label, _ in cells})
        values = [cells.get((label, predicted), 0.0) for predicted in labels for label in labels]
        return DenseMatrix(len(labels), len(labels), values)

    def precision(self, label: float) -> Any:
        return self._metric("precisionByLabel", metricLabel=label)

    def recall(self, label: float) -> Any:
        return self._metric("recallByLabel", metricLabel=label)

    truePositiveRate = recall

    def falsePositiveRate(self, label: float) -> Any:
        return self._metric("falsePositiveRateByLabel", metricLabel=label)

    def fMeasure(self, label: float, beta: float | None = None) -> Any:
        return self._metric("fMeasureByLabel", metricLabel=label, beta=beta)

    def weightedFMeasure(self, beta: float | None = None) -> Any:
        return self._metric("weightedFMeasure", beta=beta)


class _ListMetrics:
    """Takes an RDD of predicted lists with the true ones."""

    _evaluator: str

    def __init__(self, predictionAndLabels: Any) -> None:
        self._rows = frame(
            predictionAndLabels.map(self._numbers), "prediction array<double>, label array<double>"
        ).cache()

    @staticmethod
    def _numbers(row: Any) -> list[list[float]]:
        return [[float(item) for item in items] for items in row]

    def _metric(self, name: str, **params: Any) -> Any:
        return measure(self._evaluator, self._rows, metricName=name, **params)


class RankingMetrics(_ListMetrics):
    _evaluator = "RankingEvaluator"
    meanAveragePrecision = _figure("meanAveragePrecision")

    def __init__(self, predictionAndLabels: Any) -> None:
        super().__init__(predictionAndLabels.map(self._numbered))

    @staticmethod
    def _numbered(row: Any) -> list[list[int]]:
        """Items of any kind, as numbers."""
        if len(row) > 2:
            raise refuse("relevance grades in RankingMetrics")
        numbers: dict[Any, int] = {}
        return [[numbers.setdefault(item, len(numbers)) for item in items] for items in row]

    def meanAveragePrecisionAt(self, k: int) -> Any:
        return self._metric("meanAveragePrecisionAtK", k=k)

    def precisionAt(self, k: int) -> Any:
        return self._metric("precisionAtK", k=k)

    def recallAt(self, k: int) -> Any:
        return self._metric("recallAtK", k=k)

    def ndcgAt(self, k: int) -> Any:
        return self._metric("ndcgAtK", k=k)


class MultilabelMetrics(_ListMetrics):
    _evaluator = "MultilabelClassificationEvaluator"
    accuracy = _figure("accuracy")
    subsetAccuracy = _figure("subsetAccuracy")
    hammingLoss = _figure("hammingLoss")
    microPrecision = _figure("microPrecision")
    microRecall = _figure("microRecall")
    microF1Measure = _figure("microF1Measure")

    def _of(self, metric: str, label: float | None) -> Any:
        return self._metric(metric) if label is None else self._metric(f"{metric}ByLabel", metricLabel=label)

    def precision(self, label: float | None = None) -> Any:
        return self._of("precision", label)

    def recall(self, label: float | None = None) -> Any:
        return self._of("recall", label)

    def f1Measure(self, label: float | None = None) -> Any:
        return self._of("f1Measure", label)
