"""Columns of pandas as the engine takes them. What Arrow would refuse raises TypeError or ValueError."""

from datetime import datetime
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy
import pandas

from pyspark.sql import types as T
from pyspark.sql._inference import infer_type
from pyspark.sql._numpy import type_of_dtype
from pyspark.sql._values import encoder
from pyspark.sql.pandas._packed import LAYOUTS, pack_fixed, pack_json

_NUMBERS = T.BooleanType | T.IntegralType | T.FloatType | T.DoubleType
_MOMENTS = T.TimestampType | T.TimestampNTZType


def pack(column: Any, data_type: T.DataType, zone: str) -> bytes:
    column = _castable(column, data_type)
    kind, nulls = column.dtype.kind, column.isna().to_numpy()
    if kind in "biuf" and isinstance(data_type, _NUMBERS):
        return pack_fixed(_numbers(column, nulls, data_type), nulls, data_type)
    if kind == "M" and isinstance(data_type, _MOMENTS | T.DateType):
        is_instant = isinstance(data_type, T.TimestampType)
        naive = _zoned(column, zone).dt.tz_convert(None) if is_instant else column.dt.tz_localize(None)
        unit = "M8[D]" if isinstance(data_type, T.DateType) else "M8[us]"
        return pack_fixed(numpy.where(nulls, 0, naive.to_numpy().astype(unit).view("int64")), nulls, data_type)
    if kind == "O" and isinstance(data_type, T.StringType):
        texts = column.to_numpy(object, copy=True)
        texts[nulls] = None
        if set(map(type, texts := texts.tolist())) <= {str, type(None)}:
            return pack_json(texts)
    return pack_json(list(map(encoder(data_type), python_values(column, data_type, zone))))


def python_values(column: Any, data_type: T.DataType, zone: str) -> list[Any]:
    """What pandas counts as missing becomes None, and its naive timestamps are in the session's zone."""
    column = _castable(column, data_type)
    if column.dtype.kind == "M":
        column = _zoned(column, zone) if isinstance(data_type, T.TimestampType) else column
    return [fitted(value, data_type, zone) for value in column.tolist()]


def fitted(value: Any, data_type: T.DataType, zone: str) -> Any:
    """A value of pandas or NumPy as the Python value of a type, where it has one."""
    if isinstance(value, numpy.datetime64 | numpy.timedelta64):
        value = pandas.Series([value]).iloc[0]
    value = value.tolist() if isinstance(value, numpy.generic) else value
    if _is_missing(value):
        return None
    if isinstance(value, float | bool) and isinstance(data_type, T.IntegralType):
        return int(value) if float(value).is_integer() else value
    if isinstance(value, int) and isinstance(data_type, T.DoubleType | T.FloatType):
        return float(value)
    if isinstance(value, datetime):
        moment = value.to_pydatetime(warn=False) if isinstance(value, pandas.Timestamp) else value
        if isinstance(data_type, T.TimestampType) and moment.tzinfo is None:
            return _zoned(pandas.Series([moment]), zone).iloc[0].to_pydatetime()
        return moment.date() if isinstance(data_type, T.DateType) else moment
    if isinstance(value, pandas.Timedelta):
        return value.to_pytimedelta()
    if isinstance(data_type, T.ArrayType) and isinstance(value, list | tuple | set | numpy.ndarray | pandas.Series):
        return [fitted(item, data_type.elementType, zone) for item in value]
    if isinstance(data_type, T.MapType) and isinstance(value, dict):
        return {fitted(k, data_type.keyType, zone): fitted(v, data_type.valueType, zone) for k, v in value.items()}
    if isinstance(data_type, T.StructType) and isinstance(value, dict | tuple | list):
        items = list(map(value.get, data_type.names)) if isinstance(value, dict) else value
        return tuple(fitted(item, field.dataType, zone) for item, field in zip(items, data_type, strict=True))
    return value


def column_type(column: Any) -> T.DataType:
    if isinstance(column.dtype, pandas.CategoricalDtype):
        return column_type(column.dtype.categories)
    if isinstance(column.dtype, pandas.StringDtype):
        return T.StringType()
    if column.dtype == object:
        return _common_type(column.tolist())
    return _of_dtype(getattr(column.dtype, "numpy_dtype", column.dtype))


def _of_dtype(dtype: Any) -> T.DataType:
    found = {"M": T.TimestampType(), "m": T.DayTimeIntervalType()}.get(dtype.kind) or type_of_dtype(dtype)
    if found is None:
        raise TypeError(f"Spark has no type for {dtype}.")
    return found


def _common_type(values: list[Any]) -> T.DataType:
    values = [value for value in values if not _is_missing(value)]
    samples = {type(value): value for value in values}
    if not values:
        return T.NullType()
    if all(isinstance(value, numpy.ndarray) and value.ndim == 1 and value.dtype != object for value in values):
        return T.ArrayType(_of_dtype(numpy.result_type(*{value.dtype for value in values})))
    if all(issubclass(kind, list | tuple | set | numpy.ndarray) for kind in samples):
        return T.ArrayType(_common_type(list(chain.from_iterable(values))))
    if all(issubclass(kind, dict) for kind in samples):
        names = dict.fromkeys(chain.from_iterable(values))
        if not all(isinstance(name, str) for name in names):
            raise TypeError("The keys of a struct are text.")
        return T.StructType([T.StructField(name, _common_type([own.get(name) for own in values])) for name in names])
    if samples.keys() == {Decimal}:
        scale = max(0, *(-value.as_tuple().exponent for value in values))
        return T.DecimalType(max(0, *(value.adjusted() + 1 for value in values)) + scale, scale)
    types = {_scalar_type(value) for value in samples.values()}
    if len(types) > 1 and all(isinstance(own, T.NumericType) for own in types):
        return T.LongType() if all(isinstance(own, T.IntegralType) for own in types) else T.DoubleType()
    if len(types) > 1 or not isinstance(found := types.pop(), T.AtomicType):
        raise TypeError("Arrow has no type for these values.")
    return found


def _scalar_type(value: Any) -> T.DataType:
    if isinstance(value, numpy.generic):
        return _of_dtype(value.dtype)
    return T.TimestampType() if isinstance(value, datetime) else infer_type(value)


def _is_missing(value: Any) -> bool:
    return value is None or value is pandas.NA or value is pandas.NaT or (isinstance(value, float) and value != value)


def _castable(column: Any, data_type: T.DataType) -> Any:
    """Arrow reads numbers and dates from a column of text, and numbers as truth values."""
    if isinstance(column.dtype, pandas.CategoricalDtype):
        return column.astype(object).infer_objects()
    if isinstance(column.dtype, pandas.StringDtype):
        if isinstance(data_type, T.IntegralType | T.FloatType | T.DoubleType):
            return column.astype("Int64" if isinstance(data_type, T.IntegralType) else "float64")
        if isinstance(data_type, T.DateType | _MOMENTS):
            return pandas.to_datetime(column, format="ISO8601")
    return column


def _numbers(column: Any, nulls: Any, data_type: T.DataType) -> Any:
    given = (column.fillna(column.dtype.type(0)) if nulls.any() else column).to_numpy()
    with numpy.errstate(all="ignore"):
        cast = given.astype(LAYOUTS[type(data_type)], copy=False)
    if isinstance(data_type, T.IntegralType) and cast.dtype != given.dtype and (lost := cast != given).any():
        raise ValueError(f"{given[lost][0]} is not a value of type {data_type.simpleString()}.")
    return cast


def _zoned(column: Any, zone: str) -> Any:
    return column if column.dt.tz else column.dt.tz_localize(zone, ambiguous=False, nonexistent="shift_forward")
