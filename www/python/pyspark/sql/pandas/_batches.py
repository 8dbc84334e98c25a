"""Python values to and from pandas on an executor, which knows the session's time zone only by being told."""

from typing import Any

from pyspark.errors import PySparkRuntimeError, PySparkTypeError
from pyspark.sql import types as T
from pyspark.sql._pandas import _fitted, _python_values, _series


def to_series(values: list[Any], data_type: T.DataType, zone: str) -> Any:
    """A struct becomes a DataFrame."""
    import pandas

    if isinstance(data_type, T.StructType):
        columns = [[None if row is None else row[at] for row in values] for at in range(len(data_type))]
        series = {at: _column(columns[at], field.dataType, zone) for at, field in enumerate(data_type)}
        return pandas.DataFrame(series, index=pandas.RangeIndex(len(values))).set_axis(data_type.names, axis="columns")
    return _column(values, data_type, zone)


def _column(values: list[Any], data_type: T.DataType, zone: str) -> Any:
    import numpy
    import pandas

    if isinstance(data_type, T.ArrayType) and isinstance(data_type.elementType, T.NumericType | T.StringType):
        values = [None if items is None else numpy.array(items) for items in values]
    elif isinstance(data_type, T.StructType):
        values = [None if row is None else row.asDict(recursive=True) for row in values]
    return _series(pandas, values, data_type, zone)


def from_series(result: Any, data_type: T.DataType, zone: str) -> list[Any]:
    wanted = "DataFrame" if isinstance(data_type, T.StructType) else "Series"
    if not hasattr(result, "iloc") or hasattr(result, "columns") != (wanted == "DataFrame"):
        message = f"The function must return a pandas {wanted}, and returned a {type(result).__name__}."
        raise PySparkTypeError(message, "UDF_RETURN_TYPE")
    if not isinstance(data_type, T.StructType):
        return fitted(_python_values(result, zone), data_type)
    labels = list(result.columns)
    if not labels and not len(result):
        return []
    by_name = any(isinstance(label, str) for label in labels)
    if len(labels) != len(data_type) or (by_name and set(labels) != set(data_type.names)):
        message = f"The function returned the columns {labels}, and its schema has {data_type.names}."
        raise PySparkRuntimeError(message, "RESULT_COLUMN_NAMES_MISMATCH")
    columns = [
        fitted(_python_values(result[field.name] if by_name else result.iloc[:, at], zone), field.dataType)
        for at, field in enumerate(data_type)
    ]
    return list(zip(*columns, strict=True))


def fitted(values: list[Any], data_type: T.DataType) -> list[Any]:
    if isinstance(data_type, T.ArrayType):
        return [None if items is None else fitted(list(items), data_type.elementType) for items in values]
    values = [value.tolist() if type(value).__module__ == "numpy" else value for value in values]
    if isinstance(data_type, T.DateType):
        return [value.date() if hasattr(value, "date") else value for value in values]
    if isinstance(data_type, T.TimestampNTZType):
        return [value and value.replace(tzinfo=None) for value in values]
    if isinstance(data_type, T.IntegralType):
        values = [int(value) if isinstance(value, bool) else value for value in values]
    return _fitted(values, data_type)
