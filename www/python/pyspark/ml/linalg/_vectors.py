import math
import operator
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

from pyspark.ml.linalg._array import as_array, as_number
from pyspark.ml.linalg._printing import brief
from pyspark.sql import types as T


class VectorUDT(T.UserDefinedType):
    @classmethod
    def sqlType(cls) -> T.DataType:
        return (
            T.StructType()
            .add("type", T.ByteType(), False)
            .add("size", T.IntegerType())
            .add("indices", T.ArrayType(T.IntegerType(), False))
            .add("values", T.ArrayType(T.DoubleType(), False))
        )

    @classmethod
    def module(cls) -> str:
        return "pyspark.ml.linalg"

    @classmethod
    def scalaUDT(cls) -> str:
        return "org.apache.spark.ml.linalg.VectorUDT"

    def serialize(self, obj: Any) -> tuple[int, int | None, list[int] | None, list[float]]:
        if isinstance(obj, SparseVector):
            return 0, obj.size, obj._listed("indices"), obj._listed("values")
        if isinstance(obj, DenseVector):
            return 1, None, None, obj._listed("array")
        raise TypeError(f"{obj!r} is not a vector.")

    def deserialize(self, datum: Any) -> "Vector":
        kind, size, indices, values = datum
        return DenseVector(values) if kind else SparseVector(size, indices, values)

    def simpleString(self) -> str:
        return "vector"


class Vector:
    __UDT__: Any = VectorUDT()
    values: Any
    _lists: dict[str, list[Any]]

    def _listed(self, name: str) -> list[Any]:
        """Each array is a list until it is asked for, so that collecting and printing vectors loads no NumPy."""
        return list(vars(self)[name].tolist() if name in vars(self) else self._lists[name])

    def __len__(self) -> int:
        raise NotImplementedError

    def toArray(self) -> Any:
        raise NotImplementedError

    def _nonzeros(self) -> list[tuple[int, float]]:
        raise NotImplementedError

    def __iter__(self) -> Iterator[Any]:
        yield from self.toArray()

    def numNonzeros(self) -> int:
        return len(self._nonzeros())

    def norm(self, p: float) -> float:
        sizes = [abs(value) for _, value in self._nonzeros()]
        if p in (0, math.inf):
            return as_number(max(sizes, default=0.0) if p else float(len(sizes)))
        return as_number(sum(size**p for size in sizes) ** (1 / p))

    def dot(self, other: Any) -> Any:
        assert len(self) == len(other), "dimension mismatch"
        return sum((value * other[index] for index, value in self._nonzeros()), as_number(0.0))

    def squared_distance(self, other: Any) -> float:
        assert len(self) == len(other), "dimension mismatch"
        gaps = dict(self._nonzeros())
        for index, value in as_vector(other)._nonzeros():
            gaps[index] = gaps.get(index, 0.0) - value
        return as_number(sum((gap * gap for gap in gaps.values()), 0.0))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Vector) and len(self) == len(other) and self._nonzeros() == other._nonzeros()

    def __hash__(self) -> int:
        return hash((len(self), *self._nonzeros()))


def _arithmetic(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Callable[[Any, Any], Any]:
    def method(self: "DenseVector", other: Any) -> "DenseVector":
        other = other.toArray() if isinstance(other, Vector) else other
        return type(self)(operation(other, self.array) if reflected else operation(self.array, other))

    return method


class DenseVector(Vector):
    def __init__(self, ar: Iterable[Any]) -> None:
        self._lists = {"array": [math.nan if value is None else float(value) for value in ar]}

    @cached_property
    def array(self) -> Any:
        return as_array(self._lists["array"])

    values = property(lambda self: self.array)

    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(operator.add, True)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, True)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(operator.mul, True)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(operator.truediv, True)
    __mod__, __rmod__ = _arithmetic(operator.mod), _arithmetic(operator.mod, True)

    def __neg__(self) -> "DenseVector":
        return type(self)(-self.array)

    def toArray(self) -> Any:
        return self.array

    def _nonzeros(self) -> list[tuple[int, float]]:
        return [(index, value) for index, value in enumerate(self._listed("array")) if value]

    def __len__(self) -> int:
        return len(vars(self).get("array", self._lists["array"]))

    def __getitem__(self, item: Any) -> Any:
        return self.array[item]

    def __getattr__(self, name: str) -> Any:
        if name in ("array", "_lists") or name.startswith(("_repr_", "_ipython")):
            raise AttributeError(name)
        return getattr(self.array, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._listed("array"),)

    def __str__(self) -> str:
        return f"[{','.join(map(str, self._listed('array')))}]"

    def __repr__(self) -> str:
        return f"DenseVector([{', '.join(map(brief, self._listed('array')))}])"


class SparseVector(Vector):
    """From a dict, from (index, value) pairs, or from rising indices and their values."""

    def __init__(self, size: int, *args: Any) -> None:
        assert len(args) in (1, 2), "a sparse vector takes pairs, or indices and values"
        if len(args) == 1:
            pairs = sorted(args[0].items() if isinstance(args[0], dict) else args[0])
            args = [index for index, _ in pairs], [value for _, value in pairs]
        indices, values = list(map(int, args[0])), list(map(float, args[1]))
        assert len(indices) == len(values), "there must be as many indices as values"
        if any(first >= second for first, second in pairwise(indices)):
            raise TypeError("The indices of a sparse vector must rise.")
        assert not indices or 0 <= indices[0] <= indices[-1] < size, f"an index is outside a vector of size {size}"
        self.size, self._lists = int(size), {"indices": indices, "values": values}

    @cached_property
    def indices(self) -> Any:
        return as_array(self._lists["indices"], "int32")

    @cached_property
    def values(self) -> Any:
        return as_array(self._lists["values"])

    def _entries(self) -> Iterator[tuple[int, float]]:
        return zip(self._listed("indices"), self._listed("values"), strict=True)

    def toArray(self) -> Any:
        dense = [0.0] * self.size
        for index, value in self._entries():
            dense[index] = value
        return as_array(dense)

    def _nonzeros(self) -> list[tuple[int, float]]:
        return [(index, value) for index, value in self._entries() if value]

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int) -> Any:
        if not -self.size <= operator.index(index) < self.size:
            raise IndexError(f"A vector of size {self.size} has no entry {index}.")
        place = bisect_left(self.indices, index % self.size)
        is_stored = place < len(self.indices) and self.indices[place] == index % self.size
        return self.values[place] if is_stored else as_number(0.0)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.size, self._listed("indices"), self._listed("values"))

    def __str__(self) -> str:
        return f"({self.size},{self._listed('indices')},{self._listed('values')})".replace(" ", "")

    def __repr__(self) -> str:
        entries = ", ".join(f"{index}: {brief(value)}" for index, value in self._entries())
        return f"SparseVector({self.size}, {{{entries}}})"


def as_vector(value: Any) -> Vector:
    if isinstance(value, Vector):
        return value
    if isinstance(value, str | dict) or not isinstance(value, Iterable):
        raise TypeError(f"{value!r} is not a vector.")
    return DenseVector(value)


class Vectors:
    @staticmethod
    def dense(*elements: Any) -> DenseVector:
        return DenseVector(elements[0] if len(elements) == 1 and isinstance(elements[0], Iterable) else elements)

    @staticmethod
    def sparse(size: int, *args: Any) -> SparseVector:
        return SparseVector(size, *args)

    @staticmethod
    def zeros(size: int) -> DenseVector:
        return DenseVector([0.0] * size)

    @staticmethod
    def norm(vector: Any, p: float) -> float:
        return as_vector(vector).norm(p)

    @staticmethod
    def squared_distance(v1: Any, v2: Any) -> float:
        return as_vector(v1).squared_distance(v2)
