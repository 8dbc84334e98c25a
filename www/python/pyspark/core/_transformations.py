"""Transformations that do not look at keys."""

import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, count, product
from typing import TYPE_CHECKING, Any

from pyspark._unsupported import refuse
from pyspark.core._blocks import Items, batches, pack, read_pickles, sides, unpack
from pyspark.core._lineage import Lineage, Source, define, gather
from pyspark.errors import PySparkRuntimeError

if TYPE_CHECKING:
    from pyspark.core.rdd import RDD

Function = Callable[[Any], Any]

# `repartition` deals out so many items at a time.
_HAND = 10


class Transformations(Lineage):
    def map(self, f: Function, preservesPartitioning: bool = False) -> "RDD":
        # Unlike the built-in map, a generator does not take a StopIteration of `f` for the end.
        return self._pipe("map", lambda _, items: (f(item) for item in items), preservesPartitioning)

    def flatMap(self, f: Function, preservesPartitioning: bool = False) -> "RDD":
        return self._pipe("flatMap", lambda _, items: (x for item in items for x in f(item)), preservesPartitioning)

    def filter(self, f: Function) -> "RDD":
        return self._pipe("filter", lambda _, items: (item for item in items if f(item)), keeps_keys=True)

    def mapPartitions(self, f: Function, preservesPartitioning: bool = False) -> "RDD":
        return self._pipe("mapPartitions", lambda _, items: f(items), preservesPartitioning)

    def mapPartitionsWithIndex(self, f: Callable[[int, Any], Any], preservesPartitioning: bool = False) -> "RDD":
        return self._pipe("mapPartitionsWithIndex", f, preservesPartitioning)

    mapPartitionsWithSplit = mapPartitionsWithIndex

    def glom(self) -> "RDD":
        return self._pipe("glom", lambda _, items: [list(items)])

    def keyBy(self, f: Function) -> "RDD":
        return self._pipe("keyBy", lambda _, items: ((f(item), item) for item in items))

    def union(self, other: "RDD") -> "RDD":
        return self.ctx.union([self, other])

    def __add__(self, other: "RDD") -> "RDD":
        return self.union(other) if isinstance(other, Lineage) else NotImplemented

    def cartesian(self, other: "RDD") -> "RDD":
        pairs = product(range(self.getNumPartitions()), range(other.getNumPartitions()))
        node = gather("cartesian", [self, other], [[(0, a), (1, b)] for a, b in pairs], paired=True)
        return self._derive("CartesianRDD", "cartesian", Source.of(node, _read_product), other)

    def zip(self, other: "RDD") -> "RDD":
        partitions = self.getNumPartitions()
        if partitions != other.getNumPartitions():
            raise ValueError(f"RDDs of {partitions} and {other.getNumPartitions()} partitions cannot be zipped.")
        node = gather("zip", [self, other], [[(0, n), (1, n)] for n in range(partitions)], paired=True)
        return self._derive("ZippedPartitionsRDD2", "zip", Source.of(node, _read_zipped), other)

    def zipWithIndex(self) -> "RDD":
        before_last = range(self.getNumPartitions() - 1)
        starts = [0, *accumulate(self._each("zipWithIndex", length, before_last) if before_last else [])]
        return self._pipe("zipWithIndex", lambda index, items: zip(items, count(starts[index])))

    def zipWithUniqueId(self) -> "RDD":
        partitions = self.getNumPartitions()
        return self._pipe("zipWithUniqueId", lambda index, items: zip(items, count(index, partitions)))

    def repartition(self, numPartitions: int) -> "RDD":
        return self.coalesce(numPartitions, shuffle=True)

    def coalesce(self, numPartitions: int, shuffle: bool = False) -> "RDD":
        if numPartitions < 1:
            raise ValueError(f"There must be at least one partition, not {numPartitions}.")
        if shuffle:
            hands = self._compile(lambda items: map(pack, batches(items, _HAND)))
            node = define("repartition", "shuffle", input=hands.handle, partitions=numPartitions, dealt=True)
            return self._derive("ShuffledRDD", "repartition", Source.of(node))
        before = self.getNumPartitions()
        after = min(numPartitions, before)
        runs = [[(0, own) for own in range(n * before // after, (n + 1) * before // after)] for n in range(after)]
        return self._derive("CoalescedRDD", "coalesce", Source.of(gather("coalesce", [self], runs)))

    def pipe(self, command: str, env: dict[str, str] | None = None, checkCode: bool = False) -> "RDD":
        if sys.platform == "emscripten":
            raise refuse("RDD.pipe, since a browser cannot start programs")
        return self._pipe("pipe", lambda _, items: _through(command, env or {}, checkCode, items))


def length(items: Iterable[Any]) -> int:
    return sum(1 for _ in items)


def _read_product(blocks: list[bytes]) -> Iterator[tuple[Any, Any]]:
    left, right = sides(blocks)
    for own, other in product(left, right):
        yield from product(unpack(own), unpack(other))


def _read_zipped(blocks: list[bytes]) -> Items:
    try:
        return list(zip(*map(read_pickles, sides(blocks)), strict=True))
    except ValueError:
        raise ValueError("Zipped RDDs must have as many items as each other in every partition.") from None


def _through(command: str, env: dict[str, str], check: bool, items: Items) -> list[str]:
    import shlex
    import subprocess

    lines = "".join(str(item).rstrip("\n") + "\n" for item in items)
    done = subprocess.run(shlex.split(command), input=lines.encode(), stdout=subprocess.PIPE, env=env, check=False)
    if check and done.returncode:
        raise PySparkRuntimeError(f"`{command}` ended with status {done.returncode}.", "PIPE_FUNCTION_EXITED")
    return [line.decode() for line in done.stdout.splitlines()]
