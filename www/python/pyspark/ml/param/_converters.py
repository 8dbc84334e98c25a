from collections.abc import Iterable
from numbers import Real
from typing import Any

from pyspark.ml.linalg import Matrix, Vector
from pyspark.ml.linalg._vectors import as_vector


def _require(accepted: bool, value: object, wanted: str) -> None:
    if not accepted:
        raise TypeError(f"{value!r} is not {wanted}")


class TypeConverters:
    @staticmethod
    def identity(value: Any) -> Any:
        return value

    @staticmethod
    def toFloat(value: Any) -> float:
        _require(isinstance(value, Real) and not isinstance(value, bool), value, "a number")
        return float(value)

    @staticmethod
    def toInt(value: Any) -> int:
        _require(TypeConverters.toFloat(value).is_integer(), value, "a whole number")
        return int(value)

    @staticmethod
    def toString(value: Any) -> str:
        _require(isinstance(value, str), value, "a string")
        return str(value)

    @staticmethod
    def toBoolean(value: Any) -> bool:
        _require(isinstance(value, bool), value, "True or False")
        return bool(value)

    @staticmethod
    def toList(value: Any) -> list[Any]:
        _require(isinstance(value, Iterable) and not isinstance(value, str | dict | set), value, "a list")
        return list(value)

    @staticmethod
    def toListFloat(value: Any) -> list[float]:
        return list(map(TypeConverters.toFloat, TypeConverters.toList(value)))

    @staticmethod
    def toListListFloat(value: Any) -> list[list[float]]:
        return list(map(TypeConverters.toListFloat, TypeConverters.toList(value)))

    @staticmethod
    def toListInt(value: Any) -> list[int]:
        return list(map(TypeConverters.toInt, TypeConverters.toList(value)))

    @staticmethod
    def toListString(value: Any) -> list[str]:
        return list(map(TypeConverters.toString, TypeConverters.toList(value)))

    @staticmethod
    def toVector(value: Any) -> Vector:
        return as_vector(value)

    @staticmethod
    def toMatrix(value: Any) -> Any:
        _require(isinstance(value, Matrix), value, "a matrix")
        return value
