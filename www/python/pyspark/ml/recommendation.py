"""Collaborative filtering."""

from typing import Any, Self

from pyspark.ml._stages import EngineEstimator, EngineModel
from pyspark.sql import DataFrame
from pyspark.sql import functions as F


class ALSModel(EngineModel):
    _shown = ("rank",)

    def __getattribute__(self, name: str) -> Any:
        """On a model, `rank` is the number and not the parameter."""
        return self.getOrDefault(name) if name == "rank" else super().__getattribute__(name)

    @property
    def userFactors(self) -> Any:
        return self._ask("userFactors")

    @property
    def itemFactors(self) -> Any:
        return self._ask("itemFactors")

    def recommendForAllUsers(self, numItems: int) -> Any:
        return self._ask("recommendForUsers", numItems)

    def recommendForAllItems(self, numUsers: int) -> Any:
        return self._ask("recommendForItems", numUsers)

    def recommendForUserSubset(self, dataset: DataFrame, numItems: int) -> Any:
        return self._ask("recommendForUsers", numItems, self._ids(dataset, "userCol"))

    def recommendForItemSubset(self, dataset: DataFrame, numUsers: int) -> Any:
        return self._ask("recommendForItems", numUsers, self._ids(dataset, "itemCol"))

    def _ids(self, dataset: DataFrame, param: str) -> list[int]:
        ids = dataset.select(F.col(self.getOrDefault(param)).cast("int")).dropna().distinct()
        return [row[0] for row in ids.collect()]


class ALS(EngineEstimator, model=ALSModel):
    def setNumBlocks(self, value: int) -> Self:
        return self._set(numUserBlocks=value, numItemBlocks=value)
