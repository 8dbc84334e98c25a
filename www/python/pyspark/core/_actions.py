"""Actions: each runs a job, in which every task sums up its partition for the driver to combine."""

import copy
import heapq
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from functools import reduce
from itertools import chain, islice
from typing import Any

from pyspark.core._transformations import Function, Transformations, length

Binary = Callable[[Any, Any], Any]

# `take` reads at most so many times the partitions that it has read so far.
_SCALE_UP = 4


class Actions(Transformations):
    def collect(self) -> list[Any]:
        return self._run("collect")

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[Any]:
        return chain.from_iterable(self._run("toLocalIterator", [n]) for n in range(self.getNumPartitions()))

    def take(self, num: int) -> list[Any]:
        found: list[Any] = []
        read, partitions = 0, self.getNumPartitions()
        while len(found) < num and read < partitions:
            # At the rate so far, and half as much again.
            wanted = 3 * num * read // (2 * len(found)) - read if found else read * _SCALE_UP
            end = min(partitions, read + max(1, min(wanted, read * _SCALE_UP)))
            found += self._first(num - len(found))._run("take", range(read, end))
            read = end
        return found[:num]

    def _first(self, num: int) -> "Actions":
        return self._pipe("", lambda _, items: islice(items, num))

    def first(self) -> Any:
        for item in self.take(1):
            return item
        raise ValueError("This RDD is empty, so it has no first item.")

    def isEmpty(self) -> bool:
        return not self.take(1)

    def count(self) -> int:
        return sum(self._each("count", length))

    def countByValue(self) -> dict[Any, int]:
        counts: dict[Any, int] = defaultdict(int)
        for value, times in chain.from_iterable(part.items() for part in self._each("countByValue", Counter)):
            counts[value] += times
        return counts

    def foreach(self, f: Function) -> None:
        self._each("foreach", lambda items: length(f(item) for item in items))

    def foreachPartition(self, f: Function) -> None:
        def visit(items: Iterator[Any]) -> None:
            # A generator function does nothing until it is read.
            if isinstance(result := f(items), Iterator):
                deque(result, maxlen=0)

        self._each("foreachPartition", visit)

    def reduce(self, f: Binary) -> Any:
        return self._reduce("reduce", f)

    def _reduce(self, action: str, f: Binary) -> Any:
        results = self._pipe("", lambda _, items: [reduce(f, items, first) for first in items])._run(action)
        if not results:
            raise ValueError(f"This RDD is empty, so {action} has nothing to give.")
        return reduce(f, results)

    def treeReduce(self, f: Binary, depth: int = 2) -> Any:
        _check_depth(depth)
        return self._reduce("treeReduce", f)

    def fold(self, zeroValue: Any, op: Binary) -> Any:
        return reduce(op, self._folds("fold", zeroValue, op), zeroValue)

    def aggregate(self, zeroValue: Any, seqOp: Binary, combOp: Binary) -> Any:
        return reduce(combOp, self._folds("aggregate", zeroValue, seqOp), zeroValue)

    def treeAggregate(self, zeroValue: Any, seqOp: Binary, combOp: Binary, depth: int = 2) -> Any:
        _check_depth(depth)
        return reduce(combOp, self._folds("treeAggregate", zeroValue, seqOp) or [zeroValue])

    def _folds(self, action: str, zero: Any, op: Binary) -> list[Any]:
        return self._each(action, lambda items: reduce(op, items, copy.deepcopy(zero)))

    def sum(self) -> Any:
        return reduce(lambda a, b: a + b, self._each("sum", sum), 0)

    def max(self, key: Function | None = None) -> Any:
        return self._reduce("max", lambda a, b: max(a, b, key=key))

    def min(self, key: Function | None = None) -> Any:
        return self._reduce("min", lambda a, b: min(a, b, key=key))

    def top(self, num: int, key: Function | None = None) -> list[Any]:
        return self._best("top", lambda items: heapq.nlargest(num, items, key))

    def takeOrdered(self, num: int, key: Function | None = None) -> list[Any]:
        if num < 0:
            raise ValueError(f"{num} items cannot be taken.")
        return self._best("takeOrdered", lambda items: heapq.nsmallest(num, items, key))

    def _best(self, action: str, pick: Callable[[Any], list[Any]]) -> list[Any]:
        return pick(chain.from_iterable(self._each(action, pick)))


def _check_depth(depth: int) -> None:
    if depth < 1:
        raise ValueError(f"The depth must be at least 1, not {depth}.")
