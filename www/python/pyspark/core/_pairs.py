"""Operations on (key, value) pairs. Those that shuffle all go through `partitionBy`."""

import copy
from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import chain, product
from typing import TYPE_CHECKING, Any

from pyspark.core._actions import Binary
from pyspark.core._blocks import Items, pack
from pyspark.core._hashing import Partitioner, portable_hash
from pyspark.core._lineage import Source, define, positive
from pyspark.core._statistics import Statistics
from pyspark.core._transformations import Function
from pyspark.resultiterable import ResultIterable

if TYPE_CHECKING:
    from pyspark.core.rdd import RDD

Hash = Callable[[Any], int]

# To choose the bounds of a sort, about so many keys are sampled for each partition.
_SORT_SAMPLES = 20


def _same(value: Any) -> Any:
    return value


class Pairs(Statistics):
    def keys(self) -> "RDD":
        return self._pipe("keys", lambda _, pairs: (pair[0] for pair in pairs))

    def values(self) -> "RDD":
        return self._pipe("values", lambda _, pairs: (pair[1] for pair in pairs))

    def mapValues(self, f: Function) -> "RDD":
        return self._map_values("mapValues", f)

    def _map_values(self, operation: str, f: Function) -> "RDD":
        return self._pipe(operation, lambda _, pairs: ((pair[0], f(pair[1])) for pair in pairs), keeps_keys=True)

    def flatMapValues(self, f: Function) -> "RDD":
        return self._flat_map_values("flatMapValues", f)

    def _flat_map_values(self, operation: str, f: Function) -> "RDD":
        return self._pipe(operation, lambda _, pairs: ((p[0], x) for p in pairs for x in f(p[1])), keeps_keys=True)

    def collectAsMap(self) -> dict[Any, Any]:
        return dict(self._run("collectAsMap"))

    def countByKey(self) -> dict[Any, int]:
        return self.keys().countByValue()

    def reduceByKeyLocally(self, func: Binary) -> dict[Any, Any]:
        parts = self._each("reduceByKeyLocally", lambda pairs: _combine(pairs, _same, func))
        return _combine(chain.from_iterable(part.items() for part in parts), _same, func)

    def lookup(self, key: Any) -> list[Any]:
        values = self._pipe("lookup", lambda _, pairs: (pair[1] for pair in pairs if pair[0] == key))
        # The driver and the executors only agree for sure on the hash of plain keys.
        if self.partitioner is not None and isinstance(key, str | bytes | int | float):
            return values._run("lookup", [self.partitioner(key)])
        return values._run("lookup")

    def partitionBy(self, numPartitions: int | None, partitionFunc: Hash = portable_hash) -> "RDD":
        return self._shuffle("partitionBy", numPartitions, partitionFunc)

    def _reducers(self, wanted: int | None) -> int:
        if wanted is not None:
            return positive(wanted)
        configured = self.ctx._conf.contains("spark.default.parallelism")
        return self.ctx.defaultParallelism if configured else max(1, self.getNumPartitions())

    def _shuffle(self, operation: str, partitions: int | None, hash_key: Hash) -> "RDD":
        count = self._reducers(partitions)
        if self.partitioner == (count, hash_key):
            return self._pipe("", lambda _, pairs: pairs, keeps_keys=True)

        def write_buckets(pairs: Iterator[Any]) -> list[bytes]:
            buckets: list[list[Any]] = [[] for _ in range(count)]
            for key, value in pairs:
                buckets[hash_key(key) % count].append((key, value))
            return [pack(bucket) if bucket else b"" for bucket in buckets]

        node = define(operation, "shuffle", input=self._compile(write_buckets).handle, partitions=count, dealt=False)
        shuffled = self._derive("ShuffledRDD", operation, Source.of(node))
        shuffled.partitioner = Partitioner(count, hash_key)
        return shuffled

    def _by_key(
        self, operation: str, create: Function, add: Binary, merge: Binary, partitions: int | None, hash_key: Hash
    ) -> "RDD":
        """Combines within each partition, so that one value for each key crosses the shuffle."""
        combined = self._pipe(operation, lambda _, pairs: _combine(pairs, create, add).items(), keeps_keys=True)
        shuffled = combined._shuffle(operation, partitions, hash_key)
        return shuffled._pipe(operation, lambda _, pairs: _combine(pairs, _same, merge).items(), keeps_keys=True)

    def combineByKey(
        self,
        createCombiner: Function,
        mergeValue: Binary,
        mergeCombiners: Binary,
        numPartitions: int | None = None,
        partitionFunc: Hash = portable_hash,
    ) -> "RDD":
        return self._by_key("combineByKey", createCombiner, mergeValue, mergeCombiners, numPartitions, partitionFunc)

    def reduceByKey(self, func: Binary, numPartitions: int | None = None, partitionFunc: Hash = portable_hash) -> "RDD":
        return self._by_key("reduceByKey", _same, func, func, numPartitions, partitionFunc)

    def aggregateByKey(
        self,
        zeroValue: Any,
        seqFunc: Binary,
        combFunc: Binary,
        numPartitions: int | None = None,
        partitionFunc: Hash = portable_hash,
    ) -> "RDD":
        create = _starting_from(zeroValue, seqFunc)
        return self._by_key("aggregateByKey", create, seqFunc, combFunc, numPartitions, partitionFunc)

    def foldByKey(
        self, zeroValue: Any, func: Binary, numPartitions: int | None = None, partitionFunc: Hash = portable_hash
    ) -> "RDD":
        return self._by_key("foldByKey", _starting_from(zeroValue, func), func, func, numPartitions, partitionFunc)

    def _group(self, operation: str, partitions: int | None, hash_key: Hash = portable_hash) -> "RDD":
        return self._by_key(operation, lambda value: [value], _append, list.__iadd__, partitions, hash_key)

    def groupByKey(self, numPartitions: int | None = None, partitionFunc: Hash = portable_hash) -> "RDD":
        return self._group("groupByKey", numPartitions, partitionFunc)._map_values("groupByKey", ResultIterable)

    def groupBy(self, f: Function, numPartitions: int | None = None, partitionFunc: Hash = portable_hash) -> "RDD":
        return self.keyBy(f).groupByKey(numPartitions, partitionFunc)

    def _as_keys(self, operation: str) -> "RDD":
        return self._pipe(operation, lambda _, items: ((item, None) for item in items))

    def distinct(self, numPartitions: int | None = None) -> "RDD":
        unique = self._as_keys("distinct")._by_key("distinct", _same, _first, _first, numPartitions, portable_hash)
        return unique._pipe("distinct", lambda _, pairs: (key for key, _ in pairs))

    def countApproxDistinct(self, relativeSD: float = 0.05) -> int:
        return self.distinct().count()

    def _cogroup(self, operation: str, others: "tuple[RDD, ...]", partitions: int | None) -> "RDD":
        """For each key, a list of values from each RDD."""
        rdds, width = (self, *others), 1 + len(others)

        def tagged(side: int) -> "RDD":
            return rdds[side]._map_values(operation, lambda value: (side, value))

        def by_side(values: list[tuple[int, Any]]) -> list[list[Any]]:
            groups: list[list[Any]] = [[] for _ in range(width)]
            for side, value in values:
                groups[side].append(value)
            return groups

        together = self.ctx.union([tagged(side) for side in range(width)])
        return together._group(operation, partitions)._map_values(operation, by_side)

    def cogroup(self, other: "RDD", numPartitions: int | None = None) -> "RDD":
        return self._cogroup("cogroup", (other,), numPartitions)._map_values("cogroup", _iterables)

    def groupWith(self, other: "RDD", *others: "RDD") -> "RDD":
        return self._cogroup("groupWith", (other, *others), None)._map_values("groupWith", _iterables)

    def _join(self, operation: str, other: "RDD", partitions: int | None, no_left: Items, no_right: Items) -> "RDD":
        """`no_left` and `no_right` stand in for a side that lacks the key."""
        groups = self._cogroup(operation, (other,), partitions)
        return groups._flat_map_values(operation, lambda sides: product(sides[0] or no_left, sides[1] or no_right))

    def join(self, other: "RDD", numPartitions: int | None = None) -> "RDD":
        return self._join("join", other, numPartitions, [], [])

    def leftOuterJoin(self, other: "RDD", numPartitions: int | None = None) -> "RDD":
        return self._join("leftOuterJoin", other, numPartitions, [], [None])

    def rightOuterJoin(self, other: "RDD", numPartitions: int | None = None) -> "RDD":
        return self._join("rightOuterJoin", other, numPartitions, [None], [])

    def fullOuterJoin(self, other: "RDD", numPartitions: int | None = None) -> "RDD":
        return self._join("fullOuterJoin", other, numPartitions, [None], [None])

    def subtractByKey(self, other: "RDD", numPartitions: int | None = None) -> "RDD":
        groups = self._cogroup("subtractByKey", (other,), numPartitions)
        return groups._flat_map_values("subtractByKey", lambda sides: [] if sides[1] else sides[0])

    def subtract(self, other: "RDD", numPartitions: int | None = None) -> "RDD":
        return self._as_keys("subtract").subtractByKey(other._as_keys("subtract"), numPartitions).keys()

    def intersection(self, other: "RDD") -> "RDD":
        groups = self._as_keys("intersection")._cogroup("intersection", (other._as_keys("intersection"),), None)
        return groups._pipe("intersection", lambda _, pairs: (key for key, sides in pairs if all(sides)))

    def _sort_within(self, operation: str, ascending: bool, keyfunc: Function) -> "RDD":
        def step(_: int, pairs: Iterator[Any]) -> Items:
            return sorted(pairs, key=lambda pair: keyfunc(pair[0]), reverse=not ascending)

        return self._pipe(operation, step, keeps_keys=True)

    def repartitionAndSortWithinPartitions(
        self,
        numPartitions: int | None = None,
        partitionFunc: Hash = portable_hash,
        ascending: bool = True,
        keyfunc: Function = _same,
    ) -> "RDD":
        return self.partitionBy(numPartitions, partitionFunc)._sort_within("sort", ascending, keyfunc)

    def sortByKey(self, ascending: bool = True, numPartitions: int | None = None, keyfunc: Function = _same) -> "RDD":
        """Runs two jobs at once, to count and to sample the keys."""
        count = self._reducers(numPartitions)
        if count == 1:
            whole = self.coalesce(1) if self.getNumPartitions() > 1 else self
            return whole._sort_within("sortByKey", ascending, keyfunc)
        total = self.count()
        fraction = min(1.0, _SORT_SAMPLES * count / max(total, 1))
        sampled = sorted(map(keyfunc, self.sample(False, fraction, 1).keys()._run("sortByKey")))
        bounds = [sampled[len(sampled) * n // count] for n in range(1, count) if sampled]

        def by_range(key: Any) -> int:
            place = bisect_left(bounds, keyfunc(key))
            return place if ascending else count - 1 - place

        return self._shuffle("sortByKey", count, by_range)._sort_within("sortByKey", ascending, keyfunc)

    def sortBy(self, keyfunc: Function, ascending: bool = True, numPartitions: int | None = None) -> "RDD":
        return self.keyBy(keyfunc).sortByKey(ascending, numPartitions).values()


def _combine(pairs: Items, create: Function, add: Binary) -> dict[Any, Any]:
    combined: dict[Any, Any] = {}
    for key, value in pairs:
        combined[key] = add(combined[key], value) if key in combined else create(value)
    return combined


def _starting_from(zero: Any, add: Binary) -> Function:
    return lambda value: add(copy.deepcopy(zero), value)


def _append(values: list[Any], value: Any) -> list[Any]:
    values.append(value)
    return values


def _first(first: Any, _: Any) -> Any:
    return first


def _iterables(sides: list[list[Any]]) -> tuple[ResultIterable, ...]:
    return tuple(map(ResultIterable, sides))
