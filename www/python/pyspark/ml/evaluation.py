"""Evaluators."""

from typing import Any, ClassVar

from pyspark.ml._stages import EngineStage
from pyspark.ml.param import ParamMap, Params
from pyspark.sql import DataFrame


class Evaluator(Params):
    def _evaluate(self, dataset: DataFrame) -> Any:
        raise NotImplementedError

    def evaluate(self, dataset: DataFrame, params: ParamMap | None = None) -> Any:
        return (self.copy(params) if params else self)._evaluate(dataset)

    def isLargerBetter(self) -> bool:
        return True


class _EngineEvaluator(EngineStage, Evaluator):
    _losses: ClassVar[tuple[str, ...]] = ()

    def _evaluate(self, dataset: DataFrame) -> Any:
        return self._measure(dataset)

    def isLargerBetter(self) -> bool:
        return self.getOrDefault("metricName") not in self._losses


class BinaryClassificationEvaluator(_EngineEvaluator): ...


class MulticlassClassificationEvaluator(_EngineEvaluator):
    _losses = ("weightedFalsePositiveRate", "falsePositiveRateByLabel", "logLoss", "hammingLoss")


class MultilabelClassificationEvaluator(_EngineEvaluator):
    _losses = ("hammingLoss",)


class RegressionEvaluator(_EngineEvaluator):
    _losses = ("rmse", "mse", "mae")


class ClusteringEvaluator(_EngineEvaluator): ...


class RankingEvaluator(_EngineEvaluator): ...
