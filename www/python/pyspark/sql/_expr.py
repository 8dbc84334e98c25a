"""Builds the JSON of the engine's expressions."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from typing import Any

from pyspark._engine import Json
from pyspark._unsupported import refuse
from pyspark.errors import SparkRuntimeException
from pyspark.sql import types as T
from pyspark.sql._names import split_name
from pyspark.sql._values import encoder

# A datetime is also a date, so it comes first.
_LITERAL_TYPES: list[tuple[Any, T.DataType]] = [
    (type(None), T.NullType()),
    (bool, T.BooleanType()),
    (str, T.StringType()),
    (float, T.DoubleType()),
    (bytes | bytearray, T.BinaryType()),
    (datetime, T.TimestampType()),
    (date, T.DateType()),
    (timedelta, T.DayTimeIntervalType()),
]


class Outer(dict[str, Any]):
    """An expression that may name a column of an enclosing query."""


def call(name: str, args: Iterable[Json] = (), **settings: Any) -> Json:
    return {"call": {"name": name, "args": list(args), **settings}}


def alias(expr: Json, *names: str, metadata: Json | None = None) -> Json:
    return {"alias": {"expr": expr, "names": names, "metadata": metadata}}


def named(text: str) -> Json:
    """What `col(text)` means: a column, a field inside one, or a star."""
    if text == "*" or text.endswith(".*"):
        return {"star": {"target": split_name(text)[:-1]}}
    return {"column": {"name": split_name(text)}}


def sort_key(expr: Json) -> Json:
    key: Json = expr.get("ordered") or {"expr": expr, "descending": False}
    return key


def literal(value: Any) -> Json:
    if isinstance(value, list):
        return call("array", map(literal, value))
    if type(value).__module__ == "numpy":
        from pyspark.sql._numpy import numpy_literal

        return numpy_literal(value)
    return {"literal": typed_value(value)}


def typed_value(value: Any, data_type: T.DataType | None = None) -> Json:
    if isinstance(value, Enum):
        value = value.value
    elif type(value).__module__ == "numpy" and value.ndim == 0:
        value = value.item()
    data_type = data_type or _literal_type(value)
    return {"value": encoder(data_type)(value), "type": data_type.jsonValue()}


def _literal_type(value: Any) -> T.DataType:
    for kind, data_type in _LITERAL_TYPES:
        if isinstance(value, kind):
            return data_type
    if isinstance(value, int):
        return T.IntegerType() if -(2**31) <= value < 2**31 else T.LongType()
    if isinstance(value, Decimal) and isinstance(exponent := value.as_tuple().exponent, int):
        scale = max(-exponent, 0)
        return T.DecimalType(max(len(value.as_tuple().digits) + max(exponent, 0), scale), scale)
    if isinstance(value, time):
        raise refuse("the TIME type")
    message = f"A {type(value).__name__} cannot be a literal: {value!r}."
    raise SparkRuntimeException(message, "UNSUPPORTED_FEATURE.LITERAL_TYPE")


def has_outer(json: Any) -> bool:
    if isinstance(json, dict):
        return isinstance(json, Outer) or any(map(has_outer, json.values()))
    return isinstance(json, list | tuple) and any(map(has_outer, json))
