"""Searches among the rows that share a bucket under some hash function."""

from typing import Any, ClassVar

from pyspark.ml._stages import EngineModel, EngineTransformer
from pyspark.ml.functions import vector_to_array
from pyspark.ml.linalg._vectors import as_vector
from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F


class VectorDistance(EngineTransformer): ...


class LSHModel(EngineModel):
    _shown = ("numHashTables",)
    _compares_sets: ClassVar[bool] = False

    def _hashed(self, dataset: DataFrame) -> DataFrame:
        return dataset if self.getOrDefault("outputCol") in dataset.columns else self.transform(dataset)

    def _buckets(self) -> Column:
        return F.transform(F.col(f"`{self.getOrDefault('outputCol')}`"), lambda bucket: vector_to_array(bucket)[0])

    def approxNearestNeighbors(
        self, dataset: DataFrame, key: Any, numNearestNeighbors: int, distCol: str = "distCol"
    ) -> DataFrame:
        if numNearestNeighbors < 1:
            raise ValueError("numNearestNeighbors must be at least 1.")
        own = F.array(*map(F.lit, self._ask("hashes", as_vector(key))))
        shares_one = F.array_contains(F.zip_with(self._buckets(), own, lambda a, b: a == b), True)
        distance = VectorDistance(
            inputCol=self.getOrDefault("inputCol"), key=key, outputCol=distCol, jaccard=self._compares_sets
        )
        nearest: DataFrame = distance.transform(self._hashed(dataset).filter(shares_one)).sort(distCol)
        return nearest.limit(numNearestNeighbors)

    def approxSimilarityJoin(
        self, datasetA: DataFrame, datasetB: DataFrame, threshold: float, distCol: str = "distCol"
    ) -> DataFrame:
        left, right = (
            self._hashed(rows).select(F.struct("*").alias(name), F.posexplode(self._buckets()))
            for name, rows in (("datasetA", datasetA), ("datasetB", datasetB))
        )
        pairs = left.join(right, ["pos", "col"]).select("datasetA", "datasetB").distinct()
        name = self.getOrDefault("inputCol")
        distance = VectorDistance(
            inputCol=f"datasetA.{name}", otherCol=f"datasetB.{name}", outputCol=distCol, jaccard=self._compares_sets
        )
        near: DataFrame = distance.transform(pairs).filter(F.col(distCol) < threshold)
        return near
