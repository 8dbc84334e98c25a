"""NumPy's arrays and numbers as frames and literals."""

from typing import Any

from pyspark._engine import Json
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import _expr
from pyspark.sql import types as T
from pyspark.sql._inference import common_type

SPARKS_INT = {"spark": "int"}
"""Marks the dtype of an `int` column on its way to pandas, so that it comes back as one."""

_BY_NAME: dict[str, T.DataType] = {
    "bool": T.BooleanType(),
    "int8": T.ByteType(),
    "int16": T.ShortType(),
    "int32": T.IntegerType(),
    "int64": T.LongType(),
    "float32": T.FloatType(),
    "float64": T.DoubleType(),
}


def type_of_dtype(dtype: Any) -> T.DataType | None:
    if dtype.kind == "U":
        return T.StringType()
    # C's long is NumPy's default integer. It has 32 bits in a browser, where the same program on a laptop has 64.
    is_default = dtype.char == "l" and dtype.metadata != SPARKS_INT
    return T.LongType() if is_default else _BY_NAME.get(dtype.name)


def rows_of_array(data: Any, schema: Any) -> tuple[list[Any], Any]:
    """The rows, and a schema that is given only if it has types."""
    if data.ndim not in (1, 2):
        raise PySparkValueError("Give an array of 1 or 2 dimensions.", "INVALID_NDARRAY_DIMENSION")
    columns = [data.tolist()] if data.ndim == 1 else data.T.tolist()
    if not isinstance(schema, T.DataType):
        names = schema or (["value"] if len(columns) == 1 else [f"_{n + 1}" for n in range(len(columns))])
        if len(names) != len(columns):
            raise PySparkValueError(f"{names} are not the names of {len(columns)} columns.", "AXIS_LENGTH_MISMATCH")
        types = [type_of_dtype(data.dtype) or common_type(column) for column in columns]
        schema = T.StructType(list(map(T.StructField, names, types)))
    elif not isinstance(schema, T.StructType):
        schema = T.StructType([T.StructField("value", schema)])
    if len(schema) == len(columns):
        columns = [_cast(column, field.dataType) for column, field in zip(columns, schema, strict=True)]
    return list(zip(*columns, strict=True)), schema


def _cast(values: list[Any], data_type: T.DataType) -> list[Any]:
    if isinstance(data_type, T.IntegralType):
        return [int(value) if isinstance(value, float) and value.is_integer() else value for value in values]
    if isinstance(data_type, T.DoubleType | T.FloatType):
        return [float(value) if isinstance(value, int) else value for value in values]
    return values


def numpy_literal(value: Any) -> Json:
    data_type = type_of_dtype(value.dtype)
    if data_type is None or value.ndim > 1:
        raise PySparkTypeError(f"NumPy's {value.dtype} cannot be a literal.", "UNSUPPORTED_NUMPY_ARRAY_SCALAR")
    return {"literal": _expr.typed_value(value.tolist(), T.ArrayType(data_type, False) if value.ndim else data_type)}
