"""Frequent patterns."""

from typing import Any

from pyspark.ml._stages import EngineEstimator, EngineModel, EngineStage, Learnt
from pyspark.sql import DataFrame


class FPGrowthModel(EngineModel):
    _shown = ("numTrainingRecords",)
    numTrainingRecords = Learnt()

    @property
    def freqItemsets(self) -> Any:
        return self._ask("freqItemsets")

    @property
    def associationRules(self) -> Any:
        return self._ask("associationRules")


class FPGrowth(EngineEstimator, model=FPGrowthModel): ...


class PrefixSpan(EngineStage):
    def findFrequentSequentialPatterns(self, dataset: DataFrame) -> Any:
        return self._measure(dataset)
