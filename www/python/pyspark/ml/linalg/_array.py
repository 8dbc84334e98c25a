"""NumPy's arrays where NumPy is installed, and a small stand-in where it is not."""

import math
import operator
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from importlib import import_module
from typing import Any

from pyspark.ml.linalg._printing import array_text


@cache
def _installed_numpy() -> Any:
    try:
        return import_module("numpy")
    except ImportError:
        return None


def as_array(items: list[Any], dtype: str = "float64") -> Any:
    numpy = sys.modules.get("numpy") or _installed_numpy()
    return numpy.array(items, dtype=dtype) if numpy else Array(items)


def as_number(value: float) -> float:
    """NumPy's, which a list prints as `np.float64(1.0)`."""
    numpy = sys.modules.get("numpy") or _installed_numpy()
    number: float = numpy.float64(value) if numpy else value
    return number


def _listed(value: Any) -> Any:
    value = value.toArray() if hasattr(value, "toArray") else value
    return value.tolist() if hasattr(value, "tolist") else list(value) if isinstance(value, tuple) else value


def _rank(value: Any) -> int:
    return 1 + (_rank(value[0]) if value else 0) if isinstance(value, list) else 0


def _combine(operation: Callable[[Any, Any], Any], left: Any, right: Any) -> Any:
    """Broadcasts as NumPy does."""
    if _rank(left) == _rank(right) == 0:
        return operation(left, right)
    if _rank(left) != _rank(right):
        left, right = ([left], right) if _rank(left) < _rank(right) else (left, [right])
    if len(left) != len(right) and 1 not in (len(left), len(right)):
        raise ValueError(f"Arrays of lengths {len(left)} and {len(right)} cannot be combined.")
    left, right = (left * len(right), right) if len(left) == 1 else (left, right * len(left))
    return [_combine(operation, a, b) for a, b in zip(left, right, strict=False)]


def _divide(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.copysign(math.inf, top) if top else math.nan


def _wrapped(value: Any) -> Any:
    return Array(value) if isinstance(value, list) else value


def _forward(operation: Callable[[Any, Any], Any]) -> Callable[["Array", Any], Any]:
    return lambda self, other: Array(_combine(operation, self._items, _listed(other)))


def _reflected(operation: Callable[[Any, Any], Any]) -> Callable[["Array", Any], Any]:
    return _forward(lambda own, other: operation(other, own))


def _reduction(reduce: Callable[[list[Any]], Any]) -> Callable[..., Any]:
    def method(self: "Array", axis: int | None = None) -> Any:
        if axis is None or self.ndim == 1:
            return reduce(self.flatten()._items)
        return Array([reduce(line) for line in (self.T if axis == 0 else self)._items])

    return method


class Array:
    """Numbers in one or two dimensions, which index, iterate, do arithmetic and print as NumPy's do."""

    def __init__(self, items: list[Any]) -> None:
        self._items = items

    __add__, __radd__ = _forward(operator.add), _reflected(operator.add)
    __sub__, __rsub__ = _forward(operator.sub), _reflected(operator.sub)
    __mul__, __rmul__ = _forward(operator.mul), _reflected(operator.mul)
    __truediv__, __rtruediv__ = _forward(_divide), _reflected(_divide)
    __mod__, __rmod__ = _forward(operator.mod), _reflected(operator.mod)
    __pow__, __rpow__ = _forward(operator.pow), _reflected(operator.pow)
    __lt__, __le__ = _forward(operator.lt), _forward(operator.le)
    __gt__, __ge__ = _forward(operator.gt), _forward(operator.ge)
    __eq__, __ne__ = _forward(operator.eq), _forward(operator.ne)
    sum, min, max = _reduction(sum), _reduction(min), _reduction(max)
    all, any = _reduction(all), _reduction(any)
    mean = _reduction(lambda line: math.fsum(line) / len(line))
    argmax = _reduction(lambda line: line.index(max(line)))
    argmin = _reduction(lambda line: line.index(min(line)))

    @property
    def ndim(self) -> int:
        return _rank(self._items)

    @property
    def shape(self) -> tuple[int, ...]:
        return (len(self), len(self._items[0])) if self.ndim == 2 else (len(self),)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def T(self) -> "Array":
        return Array([list(column) for column in zip(*self._items, strict=True)]) if self.ndim == 2 else self

    def transpose(self) -> "Array":
        return self.T

    def tolist(self) -> list[Any]:
        return [list(row) for row in self._items] if self.ndim == 2 else list(self._items)

    def copy(self) -> "Array":
        return Array(self.tolist())

    def flatten(self) -> "Array":
        return Array([item for row in self._items for item in row]) if self.ndim == 2 else self.copy()

    ravel = flatten

    def astype(self, kind: Callable[[Any], Any]) -> "Array":
        return Array(_combine(lambda item, _: kind(item), self._items, None))

    def round(self, decimals: int = 0) -> "Array":
        return Array(_combine(round, self._items, decimals))

    def argsort(self) -> "Array":
        if self.ndim == 2:
            return Array([row.argsort()._items for row in self])
        return Array(sorted(range(len(self)), key=self._items.__getitem__))

    def diagonal(self) -> "Array":
        return Array([self._items[index][index] for index in range(min(self.shape))])

    def dot(self, other: Iterable[Any]) -> Any:
        if self.ndim == 2:
            return Array([_listed(row.dot(other)) for row in self])
        right = Array(_listed(other))
        if right.ndim == 2:
            return right.T.dot(self)
        return sum(a * b for a, b in zip(self._items, right._items, strict=True))

    __matmul__ = dot

    def __neg__(self) -> "Array":
        return Array(_combine(operator.mul, self._items, -1))

    def __abs__(self) -> "Array":
        return self.astype(abs)

    def __bool__(self) -> bool:
        if self.size != 1:
            raise ValueError("An array of several values is neither true nor false. Use any() or all().")
        return bool(self.any())

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Any]:
        return map(_wrapped, self._items)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, tuple):
            rows, columns = key
            if isinstance(rows, int):
                return self[rows][columns]
            return Array([_listed(row[columns]) for row in self[rows]])
        if isinstance(key, list | Array):
            if len(key) and isinstance(key[0], bool):
                return Array([item for item, kept in zip(self._items, key, strict=True) if kept])
            return Array([self._items[index] for index in key])
        return _wrapped(self._items[key])

    def __setitem__(self, key: int | tuple[int, int], value: float) -> None:
        line, index = (self._items[key[0]], key[1]) if isinstance(key, tuple) else (self._items, key)
        line[index] = type(line[index])(value)

    def __repr__(self) -> str:
        return f"array({array_text(self._items, ', ', len('array('))})"

    def __str__(self) -> str:
        return array_text(self._items, " ", 0)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"NumPy is not installed, and the array that stands in for it has no `{name}`.")
