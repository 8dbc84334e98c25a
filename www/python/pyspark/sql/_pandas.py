"""To and from pandas and NumPy, as PySpark converts them through Arrow."""

from datetime import UTC
from typing import TYPE_CHECKING, Any

from pyspark._engine import Json
from pyspark.errors import PySparkTypeError, PySparkValueError
from pyspark.sql import _expr
from pyspark.sql import types as T
from pyspark.sql._inference import common_type
from pyspark.sql._local import rename_fields
from pyspark.sql.conf import RuntimeConfig

if TYPE_CHECKING:
    from pyspark.sql.classic.actions import Actions

_BY_DTYPE: dict[str, T.DataType] = {
    "bool": T.BooleanType(),
    "int8": T.ByteType(),
    "int16": T.ShortType(),
    "int32": T.IntegerType(),
    "int64": T.LongType(),
    "float32": T.FloatType(),
    "float64": T.DoubleType(),
}
_DTYPES = {data_type: dtype for dtype, data_type in _BY_DTYPE.items()} | {
    T.TimestampType(): "datetime64[ns]",
    T.TimestampNTZType(): "datetime64[ns]",
    T.DayTimeIntervalType(): "timedelta64[ns]",
}


def to_pandas(df: "Actions") -> Any:
    import pandas

    schema, rows = df._fresh_schema(), df.collect()
    columns = {n: _series(pandas, [row[n] for row in rows], field.dataType) for n, field in enumerate(schema)}
    return pandas.DataFrame(columns, index=pandas.RangeIndex(len(rows))).set_axis(schema.names, axis="columns")


def _series(pandas: Any, values: list[Any], data_type: T.DataType, zone: str = "") -> Any:
    if isinstance(data_type, T.TimestampType):
        instants = pandas.to_datetime(pandas.Series([value and value.astimezone(UTC) for value in values]), utc=True)
        return instants.dt.tz_convert(zone or _session_zone()).dt.tz_localize(None).astype(_DTYPES[data_type])
    if isinstance(data_type, T.StringType) and values:
        return pandas.Series(values)
    has_nulls = any(value is None for value in values)
    if has_nulls and isinstance(data_type, T.IntegralType | T.BooleanType):
        return pandas.Series(values, dtype="float64" if isinstance(data_type, T.IntegralType) else object)
    return pandas.Series(values, dtype=_DTYPES.get(data_type, object))


def from_table(data: Any, schema: Any) -> tuple[list[Any], Any]:
    """The rows of a pandas DataFrame or a NumPy array, and their schema."""
    names, series = _columns(data)
    columns = [_python_values(column) for column in series]
    if not isinstance(schema, T.DataType):
        types = map(_column_type, series, columns)
        given, schema = schema, T.StructType(list(map(T.StructField, names, types)))
        rename_fields(schema, given)
    if isinstance(schema, T.StructType) and len(schema) == len(columns):
        columns = [_fitted(values, field.dataType) for values, field in zip(columns, schema, strict=True)]
    return list(zip(*columns, strict=True)), schema


def _columns(data: Any) -> tuple[list[str], list[Any]]:
    if hasattr(data, "columns"):
        return [str(name) for name in data.columns], [column for _, column in data.items()]
    if hasattr(data, "iloc") or data.ndim not in (1, 2):
        message = "Give a pandas DataFrame, or an array of 1 or 2 dimensions."
        raise PySparkValueError(message, "INVALID_NDARRAY_DIMENSION")
    columns = [data] if data.ndim == 1 else list(data.T)
    return ["value"] if len(columns) == 1 else [f"_{n + 1}" for n in range(len(columns))], columns


def _python_values(column: Any, zone: str = "") -> list[Any]:
    """What pandas counts as missing becomes None, and its naive timestamps are in the session's zone."""
    if not hasattr(column, "isna"):
        return list(column.tolist())
    if column.dtype.kind == "M" and column.dt.tz is None:
        column = column.dt.tz_localize(zone or _session_zone(), ambiguous=False, nonexistent="shift_forward")
    return [None if missing else _plain(value) for value, missing in zip(column.tolist(), column.isna(), strict=True)]


def _session_zone() -> str:
    return str(RuntimeConfig().get("spark.sql.session.timeZone"))


def _plain(value: Any) -> Any:
    for method in ("to_pydatetime", "to_pytimedelta", "tolist"):
        if hasattr(value, method):
            return getattr(value, method)()
    return value


def _column_type(column: Any, values: list[Any]) -> T.DataType:
    if column.dtype.name.lower() in _BY_DTYPE:
        return _BY_DTYPE[column.dtype.name.lower()]
    return T.DoubleType() if {type(value) for value in values} - {type(None)} == {int, float} else common_type(values)


def _fitted(values: list[Any], data_type: T.DataType) -> list[Any]:
    """pandas holds integers as floats when some are missing."""
    if isinstance(data_type, T.IntegralType):
        return [int(value) if isinstance(value, float) and value.is_integer() else value for value in values]
    if isinstance(data_type, T.DoubleType | T.FloatType):
        return [float(value) if isinstance(value, int) else value for value in values]
    return values


def numpy_literal(value: Any) -> Json:
    data_type = T.StringType() if value.dtype.kind == "U" else _BY_DTYPE.get(value.dtype.name)
    if data_type is None or value.ndim > 1:
        raise PySparkTypeError(f"NumPy's {value.dtype} cannot be a literal.", "UNSUPPORTED_NUMPY_ARRAY_SCALAR")
    return {"literal": _expr.typed_value(value.tolist(), T.ArrayType(data_type, False) if value.ndim else data_type)}
