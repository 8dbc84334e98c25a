"""Choosing parameters on held-out rows."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any, Self

from pyspark.ml.base import Estimator, Model
from pyspark.ml.param import Configurable, Param, ParamMap, TypeConverters, declare
from pyspark.ml.util import Persistent
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

__all__ = [
    "CrossValidator",
    "CrossValidatorModel",
    "ParamGridBuilder",
    "TrainValidationSplit",
    "TrainValidationSplitModel",
]


class ParamGridBuilder:
    def __init__(self) -> None:
        self._grid: dict[Param, list[Any]] = {}

    def addGrid(self, param: Param, values: Iterable[Any]) -> Self:
        if not isinstance(param, Param):
            raise TypeError("A grid is over a Param, such as lr.regParam.")
        self._grid[param] = [param.typeConverter(value) for value in values]
        return self

    def baseOn(self, *args: Any) -> Self:
        for param, value in args[0].items() if isinstance(args[0], dict) else args:
            self.addGrid(param, [value])
        return self

    def build(self) -> list[ParamMap]:
        return [dict(zip(self._grid, values, strict=True)) for values in itertools.product(*self._grid.values())]


class _Validation(Configurable, Persistent):
    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = super().copy(extra)
        return twin._set(
            **{name: twin.getOrDefault(name).copy(extra) for name in ("estimator", "evaluator") if twin.isSet(name)}
        )

    def _try_all(self, train: DataFrame, validation: DataFrame) -> tuple[list[float], list[Any]]:
        """The score of each parameter map, and its model if those are collected."""
        estimator, evaluator = self.getOrDefault("estimator"), self.getOrDefault("evaluator")
        train, validation = train.cache(), validation.cache()
        scores, models = [], []
        try:
            for values in self.getOrDefault("estimatorParamMaps"):
                model = estimator.fit(train, values)
                scores.append(evaluator.evaluate(model.transform(validation, values)))
                models += [model] * self.getOrDefault("collectSubModels")
        finally:
            train.unpersist()
            validation.unpersist()
        return scores, models

    def _fit_best(self, dataset: DataFrame, scores: list[float]) -> Any:
        sign = 1 if self.getOrDefault("evaluator").isLargerBetter() else -1
        best = max(
            range(len(scores)), key=lambda index: -math.inf if math.isnan(scores[index]) else sign * scores[index]
        )
        return self.getOrDefault("estimator").fit(dataset, self.getOrDefault("estimatorParamMaps")[best])

    def _split(self, dataset: DataFrame, lower: float, upper: float) -> tuple[DataFrame, DataFrame]:
        """The rows whose seeded draw is outside the range, and those inside it."""
        draw = f"{self.uid}_rand"
        drawn = dataset.withColumn(draw, F.rand(self.getOrDefault("seed")))
        inside = (F.col(draw) >= lower) & (F.col(draw) < upper)
        return drawn.filter(~inside).drop(draw), drawn.filter(inside).drop(draw)


declare(_Validation, "estimator", "the estimator to tune", None)
declare(_Validation, "estimatorParamMaps", "the combinations of parameters to try", None)
declare(_Validation, "evaluator", "what scores each model", None)
declare(_Validation, "seed", "the seed of the split", TypeConverters.toInt, 0)
declare(_Validation, "parallelism", "accepted as in Spark; models are fitted in turn", TypeConverters.toInt, 1)
declare(_Validation, "collectSubModels", "whether to keep every model tried", TypeConverters.toBoolean, False)


class _Folded(_Validation): ...


declare(_Folded, "numFolds", "the number of folds", TypeConverters.toInt, 3)
declare(_Folded, "foldCol", "a column that gives each row's fold, in place of a draw", TypeConverters.toString, "")


class _SplitOnce(_Validation): ...


declare(_SplitOnce, "trainRatio", "the share of the rows to train on", TypeConverters.toFloat, 0.75)


class _Best(Model):
    bestModel: Any

    def _transform(self, dataset: DataFrame) -> DataFrame:
        transformed: DataFrame = self.bestModel.transform(dataset)
        return transformed

    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = super().copy(extra)
        twin.bestModel = self.bestModel.copy(extra)
        return twin


class CrossValidatorModel(_Best, _Folded):
    _saved_attributes = ("bestModel", "avgMetrics", "stdMetrics")

    def __init__(
        self,
        bestModel: Any = None,
        avgMetrics: Sequence[float] = (),
        subModels: Any = None,
        stdMetrics: Sequence[float] = (),
    ) -> None:
        super().__init__()
        self.bestModel, self.subModels = bestModel, subModels
        self.avgMetrics, self.stdMetrics = list(avgMetrics), list(stdMetrics)


class CrossValidator(_Folded, Estimator):
    def _fold(self, dataset: DataFrame, fold: int, count: int) -> tuple[DataFrame, DataFrame]:
        if not (name := self.getOrDefault("foldCol")):
            return self._split(dataset, fold * (1.0 / count), (fold + 1) * (1.0 / count))
        if fold == 0 and not dataset.filter(F.col(name).isNull() | ~F.col(name).between(0, count - 1)).isEmpty():
            raise ValueError(f"Column {name} must number the folds from 0 to {count - 1}.")
        return dataset.filter(F.col(name) != fold), dataset.filter(F.col(name) == fold)

    def _fit(self, dataset: DataFrame) -> Any:
        count = self.getOrDefault("numFolds")
        if count < 2:
            raise ValueError("numFolds must be at least 2.")
        folds = [self._try_all(*self._fold(dataset, fold, count)) for fold in range(count)]
        by_map = list(zip(*(scores for scores, _ in folds), strict=True))
        means = [sum(scores) / count for scores in by_map]
        spreads = [
            math.dist(scores, [mean] * count) / math.sqrt(count) for scores, mean in zip(by_map, means, strict=True)
        ]
        models = [models for _, models in folds] if self.getOrDefault("collectSubModels") else None
        return self._copyValues(CrossValidatorModel(self._fit_best(dataset, means), means, models, spreads))


class TrainValidationSplitModel(_Best, _SplitOnce):
    _saved_attributes = ("bestModel", "validationMetrics")

    def __init__(self, bestModel: Any = None, validationMetrics: Sequence[float] = (), subModels: Any = None) -> None:
        super().__init__()
        self.bestModel, self.validationMetrics, self.subModels = bestModel, list(validationMetrics), subModels


class TrainValidationSplit(_SplitOnce, Estimator):
    def _fit(self, dataset: DataFrame) -> Any:
        scores, models = self._try_all(*self._split(dataset, self.getOrDefault("trainRatio"), 1.0))
        return self._copyValues(TrainValidationSplitModel(self._fit_best(dataset, scores), scores, models or None))
