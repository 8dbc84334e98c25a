"""Frequent patterns. Items of any kind that can be hashed are mined as their texts."""

from typing import Any, NamedTuple

from pyspark.ml import fpm
from pyspark.mllib._frames import frame, rdd_of
from pyspark.mllib._saving import Saved
from pyspark.sql import SparkSession


class FreqItemset(NamedTuple):
    items: list[Any]
    freq: int


class FreqSequence(NamedTuple):
    sequence: list[list[Any]]
    freq: int


def _by_text(items: Any) -> tuple[dict[str, Any], str]:
    """Each distinct item by its text, and the type that the engine should see."""
    distinct = items.mapPartitions(set).collect()
    known = {str(item): item for item in distinct}
    if len(known) < len(set(distinct)):
        raise ValueError("Two different items print the same, such as 1 and '1'. Give them one type.")
    return known, "long" if all(type(item) is int for item in distinct) else "string"


def _spread(patterns: list[Any]) -> Any:
    return SparkSession.builder.getOrCreate().sparkContext.parallelize(patterns)


class FPGrowthModel(Saved):
    def __init__(self, itemsets: list[Any]) -> None:
        self._itemsets = itemsets

    def freqItemsets(self) -> Any:
        return _spread([FreqItemset(*itemset) for itemset in self._itemsets])


class FPGrowth:
    FreqItemset = FreqItemset

    @staticmethod
    def train(data: Any, minSupport: float = 0.3, numPartitions: int = -1) -> FPGrowthModel:
        known, kind = _by_text(rdd_of(data).flatMap(iter))
        baskets = frame(data.map(lambda basket: (list(map(str, basket)),)), "items array<string>")
        miner = fpm.FPGrowth(minSupport=minSupport, numPartitions=numPartitions if numPartitions > 0 else None)
        found = miner.fit(baskets.select(baskets["items"].cast(f"array<{kind}>"))).freqItemsets.collect()
        return FPGrowthModel([([known[str(item)] for item in items], count) for items, count in found])


class PrefixSpanModel:
    def __init__(self, sequences: list[FreqSequence]) -> None:
        self._sequences = sequences

    def freqSequences(self) -> Any:
        return _spread(self._sequences)


class PrefixSpan:
    FreqSequence = FreqSequence

    @staticmethod
    def train(
        data: Any, minSupport: float = 0.1, maxPatternLength: int = 10, maxLocalProjDBSize: int = 32000000
    ) -> PrefixSpanModel:
        known, _ = _by_text(rdd_of(data).flatMap(iter).flatMap(iter))
        texts = data.map(lambda sequence: ([list(map(str, itemset)) for itemset in sequence],))
        miner = fpm.PrefixSpan(minSupport=minSupport, maxPatternLength=maxPatternLength)
        found = miner.findFrequentSequentialPatterns(frame(texts, "sequence array<array<string>>")).collect()
        return PrefixSpanModel(
            [FreqSequence([[known[item] for item in items] for items in pattern], count) for pattern, count in found]
        )
