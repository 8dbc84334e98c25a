"""Summaries of numbers, and seeded samples that pick the items Spark picks."""

import math
import random
import sys
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, pairwise, repeat
from typing import TYPE_CHECKING, Any

from pyspark.core._actions import Actions
from pyspark.statcounter import StatCounter

if TYPE_CHECKING:
    from pyspark.core.rdd import RDD

# A generator and an item give how many times the item is picked.
Draw = Callable[[random.Random, Any], int]

_LARGEST_SEED = (1 << 63) - 1


class Statistics(Actions):
    def stats(self) -> StatCounter:
        return reduce(StatCounter.mergeStats, self._each("stats", StatCounter), StatCounter())

    def mean(self) -> Any:
        return self.stats().mean()

    def variance(self) -> Any:
        return self.stats().variance()

    def stdev(self) -> Any:
        return self.stats().stdev()

    def sampleVariance(self) -> Any:
        return self.stats().sampleVariance()

    def sampleStdev(self) -> Any:
        return self.stats().sampleStdev()

    def countApprox(self, timeout: int, confidence: float = 0.95) -> int:
        return self.count()

    def sumApprox(self, timeout: int, confidence: float = 0.95) -> float:
        return float(self.sum())

    def meanApprox(self, timeout: int, confidence: float = 0.95) -> float:
        return float(self.mean())

    def histogram(self, buckets: int | Sequence[Any]) -> tuple[Sequence[Any], list[int]]:
        """Each bucket holds its lower edge, and the last one its upper edge too."""
        known = self.filter(_is_known)
        if isinstance(buckets, int):
            edges: Sequence[Any] = known._even_edges(buckets)
        elif not isinstance(buckets, list | tuple):
            raise TypeError("The buckets are a number, or a list of their edges.")
        elif len(buckets) < 2 or not all(map(_is_known, buckets)) or any(a >= b for a, b in pairwise(buckets)):
            raise ValueError("The edges of the buckets must be at least two values, in strictly ascending order.")
        else:
            edges = buckets

        def tally(items: Iterator[Any]) -> list[int]:
            counts = [0] * (len(edges) - 1)
            for item in items:
                if edges[0] <= item <= edges[-1]:
                    counts[bisect_right(edges, item, hi=len(counts)) - 1] += 1
            return counts

        return edges, [sum(counts) for counts in zip(tally(iter(())), *known._each("histogram", tally), strict=True)]

    def _even_edges(self, buckets: int) -> list[Any]:
        if buckets < 1:
            raise ValueError(f"There must be at least one bucket, not {buckets}.")
        spans = self.map(lambda item: (item, item))
        low, high = spans._reduce("histogram", lambda a, b: (min(a[0], b[0]), max(a[1], b[1])))
        if low == high or buckets == 1:
            return [low, high]
        width = (high - low) / buckets
        if math.isinf(width):
            raise ValueError("An infinite range cannot be cut into even buckets.")
        # Whole edges stay integers.
        width = int(width) if int(width) * buckets == high - low else width
        return [*(low + n * width for n in range(buckets)), high]

    def sample(self, withReplacement: bool, fraction: float, seed: int | None = None) -> "RDD":
        _check_fractions([fraction])
        draw = _poisson if withReplacement else _bernoulli
        return self._sample("sample", lambda generator, _: draw(generator, fraction), seed)

    def sampleByKey(self, withReplacement: bool, fractions: dict[Any, float], seed: int | None = None) -> "RDD":
        _check_fractions(list(fractions.values()))
        draw = _poisson if withReplacement else _bernoulli
        return self._sample("sampleByKey", lambda generator, pair: draw(generator, fractions[pair[0]]), seed)

    def randomSplit(self, weights: Sequence[float], seed: int | None = None) -> list["RDD"]:
        _check_fractions(weights)
        total = float(sum(weights))
        if total <= 0:
            raise ValueError("At least one weight must be positive.")
        shared = random.getrandbits(32) if seed is None else seed

        def part(low: float, high: float) -> "RDD":
            return self._sample("randomSplit", lambda generator, _: low <= generator.random() < high, shared)

        return [part(*bounds) for bounds in pairwise(accumulate((w / total for w in weights), initial=0.0))]

    def _sample(self, operation: str, draw: Draw, seed: int | None) -> "RDD":
        chosen = random.getrandbits(63) if seed is None else seed

        def step(index: int, items: Iterator[Any]) -> Iterator[Any]:
            generator = random.Random(chosen ^ index)
            # Spark throws these draws away, to set the generators of neighbouring partitions apart.
            for _ in range(10):
                generator.randrange(2)
            for item in items:
                yield from repeat(item, draw(generator, item))

        return self._pipe(operation, step, keeps_keys=True)

    def takeSample(self, withReplacement: bool, num: int, seed: int | None = None) -> list[Any]:
        if not 0 <= num < sys.maxsize:
            raise ValueError(f"A sample cannot have {num} items.")
        total = self.count() if num else 0
        generator, picked = random.Random(seed), list[Any]()
        if total and not withReplacement and num >= total:
            picked = self.collect()
        elif total:
            fraction = _ample_fraction(num, total, withReplacement)
            while len(picked := self.sample(withReplacement, fraction, seed).collect()) < num:
                seed = generator.randint(0, _LARGEST_SEED)
        generator.shuffle(picked)
        return picked[:num]


def _is_known(value: Any) -> bool:
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def _check_fractions(fractions: Sequence[float]) -> None:
    if not all(fraction >= 0 for fraction in fractions):
        raise ValueError("Fractions and weights cannot be negative.")


def _bernoulli(generator: random.Random, fraction: float) -> int:
    return generator.random() < fraction


def _poisson(generator: random.Random, mean: float) -> int:
    """Counts arrivals in one unit of time: by products of uniform draws, or for large means by sums of waits."""
    arrivals = 0
    if mean < 20:
        product, threshold = generator.random(), math.exp(-mean)
        while product > threshold:
            arrivals, product = arrivals + 1, product * generator.random()
        return arrivals
    elapsed = 0.0
    while (elapsed := elapsed + generator.expovariate(mean)) < 1:
        arrivals += 1
    return arrivals


def _ample_fraction(wanted: int, total: int, with_replacement: bool) -> float:
    """A fraction that yields too few items about once in 20,000 times."""
    fraction = wanted / total
    if with_replacement:
        return fraction + (9 if wanted < 12 else 5) * math.sqrt(fraction / total)
    slack = -math.log(5e-5) / total
    return min(1, fraction + slack + math.sqrt(slack * slack + 2 * slack * fraction))
