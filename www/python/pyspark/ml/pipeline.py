"""Stages that are fitted and applied in turn."""

from collections.abc import Sequence
from typing import Any, Self

from pyspark.ml.base import Estimator, Model, Transformer
from pyspark.ml.param import Configurable, ParamMap, declare
from pyspark.ml.util import Persistent
from pyspark.sql import DataFrame


class Pipeline(Configurable, Estimator, Persistent):
    def _fit(self, dataset: DataFrame) -> "PipelineModel":
        stages = self.getOrDefault("stages")
        for stage in stages:
            if not isinstance(stage, Estimator | Transformer):
                raise TypeError(f"A stage is an estimator or a transformer, not a {type(stage).__name__}.")
        fitted = []
        for index, stage in enumerate(stages):
            fitted.append(stage if isinstance(stage, Transformer) else stage.fit(dataset))
            if any(isinstance(later, Estimator) for later in stages[index + 1 :]):
                dataset = fitted[-1].transform(dataset)
        return PipelineModel(fitted)

    def copy(self, extra: ParamMap | None = None) -> Self:
        twin = super().copy(extra)
        return twin._set(stages=[stage.copy(extra) for stage in twin.getOrDefault("stages")])


declare(Pipeline, "stages", "the estimators and transformers, in order", None)


class PipelineModel(Model, Persistent):
    _saved_attributes = ("stages",)

    def __init__(self, stages: Sequence[Any] = ()) -> None:
        super().__init__()
        self.stages = list(stages)

    def _transform(self, dataset: DataFrame) -> DataFrame:
        for stage in self.stages:
            dataset = stage.transform(dataset)
        return dataset

    def copy(self, extra: ParamMap | None = None) -> Self:
        return type(self)([stage.copy(extra) for stage in self.stages])
