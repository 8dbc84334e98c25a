"""Count, mean, variance and extremes in one pass, by Welford's method."""

import copy
import math
from collections.abc import Iterable
from typing import Any


class StatCounter:
    def __init__(self, values: Iterable[Any] | None = None) -> None:
        self._count = 0
        self._mean: Any = 0.0
        self._squares: Any = 0.0
        self._least, self._greatest = math.inf, -math.inf
        for value in values or ():
            self.merge(value)

    def merge(self, value: Any) -> "StatCounter":
        self._count += 1
        deviation = value - self._mean
        self._mean = self._mean + deviation / self._count
        self._squares = self._squares + deviation * (value - self._mean)
        self._widen(value, value)
        return self

    def mergeStats(self, other: "StatCounter") -> "StatCounter":
        own, theirs = self._count, other._count
        if not own or not theirs:
            vars(self).update(vars(other if theirs else self))
            return self
        gap, total = other._mean - self._mean, own + theirs
        # Correcting the mean of a much larger sample loses fewer digits than averaging the two.
        if own > 10 * theirs:
            mean = self._mean + gap * theirs / total
        elif theirs > 10 * own:
            mean = other._mean - gap * own / total
        else:
            mean = (self._mean * own + other._mean * theirs) / total
        self._squares = self._squares + (other._squares + gap * gap * own * theirs / total)
        self._count, self._mean = total, mean
        self._widen(other._least, other._greatest)
        return self

    def _widen(self, least: Any, greatest: Any) -> None:
        if getattr(least, "ndim", 0):
            import numpy

            self._least, self._greatest = numpy.minimum(self._least, least), numpy.maximum(self._greatest, greatest)
        else:
            self._least, self._greatest = float(min(self._least, least)), float(max(self._greatest, greatest))

    def copy(self) -> "StatCounter":
        return copy.deepcopy(self)

    def count(self) -> int:
        return self._count

    def mean(self) -> Any:
        return self._mean

    def sum(self) -> Any:
        return self._count * self._mean

    def min(self) -> float:
        return self._least

    def max(self) -> float:
        return self._greatest

    def variance(self) -> Any:
        return self._squares / self._count if self._count else math.nan

    def sampleVariance(self) -> Any:
        return self._squares / (self._count - 1) if self._count > 1 else math.nan

    def stdev(self) -> Any:
        return _root(self.variance())

    def sampleStdev(self) -> Any:
        return _root(self.sampleVariance())

    def asDict(self, sample: bool = False) -> dict[str, Any]:
        """As in Spark, the sample's spread is what `sample=False` gives."""
        variance = self.variance() if sample else self.sampleVariance()
        plain = {name: getattr(self, name)() for name in ("count", "mean", "sum", "min", "max")}
        return {**plain, "stdev": _root(variance), "variance": variance}

    def __repr__(self) -> str:
        figures = (f"{name}: {getattr(self, name)()}" for name in ("count", "mean", "stdev", "max", "min"))
        return f"({', '.join(figures)})"


def _root(value: Any) -> Any:
    return value**0.5 if getattr(value, "ndim", 0) else math.sqrt(value)
